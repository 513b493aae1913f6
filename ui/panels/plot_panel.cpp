#include "ui/panels/plot_panel.hpp"

#include <QBoxLayout>

#include "ui/document/scene_edits.hpp"
#include "ui/panels/chart.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

std::vector<Chart::Curve> energyCurves(const History& history) {
    std::vector<Chart::Curve> curves{
        {"Kinetic", theme::accent}, {"Elastic", theme::warning}, {"Potential", theme::success}, {"Total", theme::text}};
    for (const auto& [kinetic, elastic, potential] : history.energies) {
        curves[0].values.push_back(kinetic);
        curves[1].values.push_back(elastic);
        curves[2].values.push_back(potential);
        curves[3].values.push_back(kinetic + elastic + potential);
    }
    return curves;
}

std::vector<Chart::Curve> vectorCurves(const std::vector<Vec3>& vectors, const QString& length) {
    std::vector<Chart::Curve> curves{
        {"x", theme::axes[0]}, {"y", theme::axes[1]}, {"z", theme::axes[2]}, {length, theme::text}};
    for (const Vec3& vector : vectors) {
        for (int axis = 0; axis < 3; ++axis) curves[axis].values.push_back(vector[axis]);
        curves[3].values.push_back(vector.norm());
    }
    return curves;
}

/// A choice's label and key. A key is a word, and after a space a probe's name or a collider's index.
using Quantities = QList<std::pair<QString, QString>>;

/// Keeps the choice, if it is still among them.
void offer(QComboBox& choice, const Quantities& quantities) {
    Quantities present;
    for (int index = 0; index < choice.count(); ++index)
        present.append({choice.itemText(index), choice.itemData(index).toString()});
    if (present == quantities) return;
    const QVariant chosen = choice.currentData();
    choice.clear();
    for (const auto& [label, key] : quantities) choice.addItem(label, key);
    choice.setCurrentIndex(std::max(0, choice.findData(chosen)));
}

/// Null if the key is not that of a vector in the history.
const std::vector<Vec3>* vectorsOf(const History& history, const QString& key) {
    const QString kind = key.section(' ', 0, 0);
    const QString which = key.section(' ', 1);
    if (kind == "pins") return &history.pinForces;
    if (kind == "probe") {
        const auto probe = std::ranges::find(history.probes, which.toStdString(), &ProbeHistory::name);
        return probe != history.probes.end() ? &probe->displacements : nullptr;
    }
    if (kind == "pull")
        return which.toInt() < count(history.attachmentForces) ? &history.attachmentForces[which.toInt()] : nullptr;
    if (which.isEmpty() || which.toInt() >= count(history.colliders)) return nullptr;
    const ColliderHistory& collider = history.colliders[which.toInt()];
    return kind == "force" ? &collider.forces : &collider.displacements;
}

}  // namespace

PlotPanel::PlotPanel(Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      quantity_(new ChoiceField),
      against_(new ChoiceField),
      span_(new ChoiceField),
      chart_(new Chart) {
    quantity_->setObjectName("quantity");
    quantity_->setToolTip(tr("What to plot"));
    against_->setObjectName("against");
    against_->setToolTip(tr("Time, or how far a probe or a collider has moved"));
    span_->addItem(tr("5 seconds"), 5.0);
    span_->addItem(tr("30 seconds"), 30.0);
    span_->addItem(tr("Whole take"), 0.0);

    auto* choices = new QHBoxLayout;
    for (QComboBox* choice : {quantity_, against_, span_}) {
        choice->setMinimumContentsLength(choice == quantity_ ? 16 : 9);
        connect(choice, &QComboBox::activated, this, &PlotPanel::plot);
        choices->addWidget(choice);
    }
    choices->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 4, 10, 6);
    layout->addLayout(choices);
    layout->addWidget(chart_, 1);

    connect(&document, &Document::sceneChanged, this, &PlotPanel::listQuantities);
    connect(&document, &Document::selectionChanged, this, &PlotPanel::listQuantities);
    connect(&document, &Document::statusChanged, this, &PlotPanel::plot);
    listQuantities();
}

void PlotPanel::showEvent(QShowEvent* /*event*/) {
    plot();
}

void PlotPanel::listQuantities() {
    const BodySpec* body = document_.subject();
    const QString name = body != nullptr ? QString::fromStdString(body->name) : tr("a body");
    Quantities quantities{{tr("Energy of %1").arg(name), "energy"},
                          {tr("Volume of %1").arg(name), "volume"},
                          {tr("Force of %1 on its pins").arg(name), "pins"}};
    Quantities against{{tr("Against time"), "time"}};
    const std::vector<ColliderSpec>& colliders = document_.scene()->environment.colliders;
    for (int index = 0; index < count(colliders); ++index) {
        const QString collider = colliders[index].name.empty() ? tr("collider %1").arg(index + 1)
                                                               : QString::fromStdString(colliders[index].name);
        quantities.append({tr("Force on %1").arg(collider), "force " + QString::number(index)});
        against.append({tr("Against the travel of %1").arg(collider), "travel " + QString::number(index)});
    }
    const std::vector<Attachment>& attachments = document_.scene()->environment.attachments;
    for (int index = 0; index < count(attachments); ++index)
        quantities.append({tr("Force in %1").arg(titleOf(attachments[index])), "pull " + QString::number(index)});
    const int probes = body != nullptr ? count(body->probes) : 0;
    for (int index = 0; index < probes; ++index) {
        const QString probe = QString::fromStdString(body->probes[index].name);
        quantities.append({tr("Displacement of %1").arg(probe), "probe " + probe});
        against.append({tr("Against the displacement of %1").arg(probe), "probe " + probe});
    }
    offer(*quantity_, quantities);
    offer(*against_, against);
    // A probe that has just been added is what the user wants to see.
    if (probes > std::exchange(probes_, probes)) quantity_->setCurrentIndex(quantity_->count() - 1);
    plot();
}

void PlotPanel::plot() {
    if (!isVisible()) return;
    const BodySpec* body = document_.subject();
    if (body == nullptr) {
        chart_->setData({});
        return;
    }
    const SimulatorStatus& status = document_.status();
    const double chosenSpan = span_->currentData().toDouble();
    const double span = chosenSpan > 0 ? chosenSpan : std::max(status.takeSeconds, 1.0);
    const double from = std::max(0.0, std::min(status.time - span / 2, status.takeSeconds - span));
    const QString key = quantity_->currentData().toString();
    History history = document_.simulator().history(body->name, {from, key == "volume"});

    Chart::Data plotted{.unit = Unit::Joules, .from = from, .to = from + span, .now = status.time};
    if (key == "energy") {
        plotted.curves = energyCurves(history);
    } else if (key == "volume") {
        plotted.curves = {{tr("Volume"), theme::accent, history.volumes}};
        plotted.unit = Unit::CubicMetres;
    } else if (const std::vector<Vec3>* vectors = vectorsOf(history, key)) {
        const bool probe = key.startsWith("probe");
        plotted.curves = vectorCurves(*vectors, probe ? tr("Distance") : tr("Size"));
        plotted.unit = probe ? Unit::Metres : Unit::Newtons;
    }
    if (const std::vector<Vec3>* displacements = vectorsOf(history, against_->currentData().toString())) {
        for (const Vec3& displacement : *displacements) plotted.across.push_back(displacement.norm());
        plotted.acrossUnit = Unit::Metres;
    }
    if (!plotted.curves.empty()) plotted.times = std::move(history.times);
    chart_->setData(std::move(plotted));
}

}  // namespace supple
