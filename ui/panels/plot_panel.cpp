#include "ui/panels/plot_panel.hpp"

#include <QBoxLayout>

#include "ui/document/document.hpp"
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

std::vector<Chart::Curve> displacementCurves(const ProbeHistory& probe) {
    std::vector<Chart::Curve> curves{
        {"x", theme::axes[0]}, {"y", theme::axes[1]}, {"z", theme::axes[2]}, {"Distance", theme::text}};
    for (const Vec3& displacement : probe.displacements) {
        for (int axis = 0; axis < 3; ++axis) curves[axis].values.push_back(displacement[axis]);
        curves[3].values.push_back(displacement.norm());
    }
    return curves;
}

}  // namespace

PlotPanel::PlotPanel(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), quantity_(new ChoiceField), span_(new ChoiceField), chart_(new Chart) {
    quantity_->setObjectName("quantity");
    quantity_->setToolTip(tr("The body's energy, or how far one of its probes has moved"));
    span_->addItem(tr("5 seconds"), 5.0);
    span_->addItem(tr("30 seconds"), 30.0);
    span_->addItem(tr("Whole take"), 0.0);

    auto* choices = new QHBoxLayout;
    for (QComboBox* choice : {quantity_, span_}) {
        choice->setMinimumContentsLength(choice == span_ ? 9 : 22);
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
    connect(quantity_, &QComboBox::activated, this, &PlotPanel::plot);
    connect(span_, &QComboBox::activated, this, &PlotPanel::plot);
    listQuantities();
}

void PlotPanel::showEvent(QShowEvent* /*event*/) {
    plot();
}

void PlotPanel::listQuantities() {
    QStringList probes;
    QString name;
    if (const BodySpec* body = document_.subject()) {
        name = QString::fromStdString(body->name);
        for (const Probe& probe : body->probes) probes << QString::fromStdString(probe.name);
    }
    if (quantity_->count() == 0) quantity_->addItem({});
    quantity_->setItemText(0, name.isEmpty() ? tr("Energy") : tr("Energy of %1").arg(name));
    if (probes != probes_) {
        // A probe that has just been added is what the user wants to see.
        const int chosen = probes.size() > probes_.size() ? count(probes) : quantity_->currentIndex();
        while (quantity_->count() > 1) quantity_->removeItem(1);
        for (const QString& probe : probes) quantity_->addItem(tr("Displacement of %1").arg(probe), probe);
        quantity_->setCurrentIndex(std::min(chosen, count(probes)));
        probes_ = probes;
    }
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
    History history = document_.simulator().history(body->name, from);

    Chart::Data plotted{.unit = Unit::Joules, .from = from, .to = from + span, .now = status.time};
    const std::string probeName = quantity_->currentData().toString().toStdString();
    if (quantity_->currentIndex() == 0) {
        plotted.curves = energyCurves(history);
    } else if (const auto probe = std::ranges::find(history.probes, probeName, &ProbeHistory::name);
               probe != history.probes.end()) {
        plotted.curves = displacementCurves(*probe);
        plotted.unit = Unit::Metres;
    }
    if (!plotted.curves.empty()) plotted.times = std::move(history.times);
    chart_->setData(std::move(plotted));
}

}  // namespace supple
