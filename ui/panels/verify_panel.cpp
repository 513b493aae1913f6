#include "ui/panels/verify_panel.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QHideEvent>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

#include "core/simulation/settle.hpp"
#include "render/view_options.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/panels/editors/units.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

/// The error that normal quality aims to stay under.
constexpr double trustedError = 0.05;

QString roughly(double value, Unit unit) {
    return formatQuantity(QString::number(value, 'g', 2).toDouble(), unit);
}

/// The case that `verify` solves for this model.
QString situationOf(const Model& model, const Verification& result) {
    if (result.actuated) return QObject::tr("With its muscles and pressure as at that instant");
    if (result.touched) return QObject::tr("Under the contact forces of that instant");
    if (model.pinned) return QObject::tr("Settled on its pins");
    return model.design.loads.empty() ? QObject::tr("Standing on its lowest part")
                                      : QObject::tr("Free under its loads");
}

}  // namespace

/// All that the answer depends on.
struct VerifyPanel::Case {
    std::string name;
    std::shared_ptr<const Model> model;
    BodySettings settings;
    Placement placement;
    Vec3 gravity;
    Drives drives;
    bool operator==(const Case&) const = default;
};

VerifyPanel::VerifyPanel(Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      job_(new Job(this)),
      action_(makeAction(this, {"verify", "&Verify Accuracy", "verify", Qt::Key_F7,
                                "Compare the body with a full simulation of every voxel."})),
      button_(new QPushButton(tr("Verify"))),
      headline_(makeLabel({}, "heading")),
      details_(makeLabel({}, "dim")),
      showMap_(new QCheckBox(tr("Show where the error is"))) {
    auto* scroll = new QScrollArea;
    scroll->setWidgetResizable(true);
    scroll->setMinimumHeight(fontMetrics().height() * 9);
    scroll->setWidget(makeContent());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(scroll);

    connect(action_, &QAction::triggered, this, &VerifyPanel::start);
    connect(button_, &QPushButton::clicked, action_, &QAction::trigger);
    connect(showMap_, &QCheckBox::toggled, this, [this](bool show) { document_.showField(show ? map_ : nullptr); });
    connect(&document, &Document::fieldChanged, this,
            [this] { showMap_->setChecked(map_ && document_.field() == map_); });
    connect(job_, &Job::failed, this, [this](const QString& message) {
        case_.reset();
        showMessage(tr("It could not be verified."), message.left(1).toUpper() + message.mid(1));
    });
    connect(job_, &Job::ended, this, [this] {
        if (!map_ && case_) showIntroduction();
        followDocument();
    });
    connect(&document, &Document::opened, this, &VerifyPanel::showIntroduction);
    connect(&document, &Document::statusChanged, this, &VerifyPanel::followDocument);
    connect(&document, &Document::sceneChanged, this, &VerifyPanel::followDocument);
    showIntroduction();
    followDocument();
}

QWidget* VerifyPanel::makeContent() {
    headline_->setObjectName("headline");
    details_->setObjectName("details");
    for (QLabel* label : {headline_, details_}) {
        label->setWordWrap(true);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    button_->setToolTip(action_->toolTip());
    button_->setFocusPolicy(Qt::TabFocus);
    showMap_->setFocusPolicy(Qt::TabFocus);

    auto* controls = new QHBoxLayout;
    controls->addWidget(showMap_);
    controls->addStretch();
    controls->addWidget(button_);
    auto* content = new QWidget;
    auto* layout = new QVBoxLayout(content);
    layout->setContentsMargins(12, 6, 10, 8);
    layout->addWidget(headline_);
    layout->addWidget(details_);
    layout->addLayout(controls);
    layout->addWidget(new JobBar(*job_));
    layout->addStretch();
    return content;
}

std::shared_ptr<const VerifyPanel::Case> VerifyPanel::presentCase(const std::string& name) const {
    const std::shared_ptr<const Snapshot> snapshot = document_.snapshot();
    const int index = snapshot->scene ? snapshot->scene->find(name) : -1;
    if (index < 0) return nullptr;
    const BodySpec& body = snapshot->scene->bodies[index];
    const BodySettings elasticity{.law = body.settings.law,
                                  .lawOptions = body.settings.lawOptions,
                                  .stiffnessScale = body.settings.stiffnessScale};
    return std::make_shared<const Case>(Case{name, snapshot->bodies[index].model, elasticity, body.placement,
                                             snapshot->scene->environment.gravity, Drives::of(body.design)});
}

void VerifyPanel::hideEvent(QHideEvent* event) {
    // The map would otherwise stay, with no switch in sight.
    if (!event->spontaneous()) showMap_->setChecked(false);
}

void VerifyPanel::start() {
    // The draft that runs meanwhile is not what the user means.
    waiting_ = document_.status().building;
    if (waiting_) {
        showMessage(tr("Waiting for the model to be built…"), {});
        followDocument();
        return;
    }
    const auto asked = document_.subject() != nullptr ? presentCase(document_.subject()->name) : nullptr;
    if (!asked || job_->running()) return;
    case_ = asked;
    showMessage(tr("Verifying %1…").arg(QString::fromStdString(asked->name)), {});
    const auto result = std::make_shared<Verification>();
    const std::shared_ptr<const Snapshot> now = document_.snapshot();
    const int body = now->scene->find(asked->name);
    const std::vector<Touch> touches = touchesOn(body, now->touches);
    const Exertions exertions = exertionsOn(*now, body);
    const Pose pose = touches.empty() && exertions.tugs.empty()
                          ? asked->placement.pose()
                          : overallPose(*asked->model, now->bodies[body].position, asked->placement.pose());
    const auto solve = [asked, result, pose, touches, exertions](const Progress& progress) {
        *result = verify(asked->model, asked->settings, pose, asked->gravity, progress, touches, exertions);
        if (!result->failure.empty()) throw SimulationError(result->failure);
    };
    job_->start(solve, [this, asked, result] {
        if (case_ == asked) showResult(*result);
    });
    followDocument();
}

void VerifyPanel::showResult(const Verification& result) {
    const bool trusted = result.relativeError <= trustedError;
    const QString error = roughly(result.relativeError, Unit::Percent);
    QString details =
        tr("%5, it moves up to %1 and is nowhere more than %2 off. It "
           "uses %L3 unknowns; the full solution uses %L4.")
            .arg(roughly(result.largestDisplacement, Unit::Metres), roughly(result.largestError, Unit::Metres))
            .arg(case_->model->unknowns)
            .arg(result.fullUnknowns)
            .arg(situationOf(*case_->model, result));
    if (!trusted) details += tr(" Raise the quality, or insert a frame where the error is largest.");
    showMessage(
        trusted ? tr("Within %1 of the full solution.").arg(error) : tr("%1 away from the full solution.").arg(error),
        details);
    headline_->setStyleSheet("color: " + (trusted ? theme::success : theme::warning).name());
    map_ = std::make_shared<const NodeField>(NodeField{case_->model, result.errors, "Error", "m"});
    showMap_->show();
    showMap_->setChecked(true);
}

void VerifyPanel::showIntroduction() {
    job_->cancel();
    waiting_ = false;
    case_.reset();
    showMessage(tr("How exact is this body?"),
                tr("Supple is fast because it uses few unknowns. This lets the body settle under the forces that it "
                   "bears now, does the same with every voxel free to move, and compares the two."));
}

void VerifyPanel::showMessage(const QString& headline, const QString& details) {
    showMap_->setChecked(false);
    showMap_->hide();
    map_.reset();
    headline_->setStyleSheet({});
    headline_->setText(headline);
    details_->setText(details);
}

void VerifyPanel::followDocument() {
    if (waiting_ && !document_.status().building) {
        waiting_ = false;
        QMetaObject::invokeMethod(this, &VerifyPanel::start, Qt::QueuedConnection);
        return;
    }
    action_->setEnabled(document_.subject() != nullptr && !job_->running() && !waiting_);
    button_->setEnabled(action_->isEnabled());
    button_->setVisible(!job_->running());
    if (!map_) return;
    if (const auto present = presentCase(case_->name); !present || *present != *case_) {
        case_.reset();
        showMessage(tr("The body has changed since it was verified."), tr("Before: %1").arg(headline_->text()));
    }
}

}  // namespace supple
