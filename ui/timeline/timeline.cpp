#include "ui/timeline/timeline.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "ui/document/document.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/timeline/export_dialog.hpp"
#include "ui/timeline/key_lane.hpp"
#include "ui/timeline/render_dialog.hpp"
#include "ui/timeline/shot.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

QToolButton* buttonFor(QAction* action, Qt::ToolButtonStyle style) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setToolButtonStyle(style);
    button->setIconSize({18, 18});
    button->setFocusPolicy(Qt::NoFocus);
    return button;
}

QComboBox* speedChooser(Document& document) {
    auto* chooser = new ChoiceField;
    chooser->setObjectName("speed");
    chooser->setToolTip(QObject::tr("How fast time passes. The motion itself stays the same."));
    chooser->setMinimumContentsLength(2);
    for (const double speed : {0.1, 0.25, 0.5, 1.0, 2.0}) chooser->addItem(QString("%1×").arg(speed), speed);
    chooser->setCurrentIndex(chooser->findData(1.0));
    chooser->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QObject::connect(chooser, &QComboBox::activated, &document,
                     [chooser, &document] { document.simulator().setSpeed(chooser->currentData().toDouble()); });
    return chooser;
}

}  // namespace

Timeline::Timeline(Document& document, std::function<Shot()> currentShot, QWidget* parent)
    : QWidget(parent),
      document_(document),
      currentShot_(std::move(currentShot)),
      track_(new Track),
      keys_(new KeyLane(document, *track_)),
      clock_(makeLabel()) {
    makeActions();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 5, 6, 4);
    layout->setSpacing(1);
    layout->addWidget(track_);
    layout->addWidget(keys_);
    layout->addLayout(makeControls());
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

    connect(track_, &Track::scrubbed, this, [this](double time) { document_.simulator().seek(time); });
    connect(&document, &Document::statusChanged, this, &Timeline::showStatus);
    connect(&document, &Document::snapshotPublished, this, [this] {
        // An edit made during a pause changes nothing in the status.
        if (!playing_) showMarks();
    });
    connect(&document, &Document::opened, track_, &Track::clearRange);
    showStatus();
}

QAction* Timeline::add(const ActionText& text, std::function<void()> act) {
    QAction* action = makeAction(this, text);
    connect(action, &QAction::triggered, this, std::move(act));
    addAction(action);
    transport_ << action;
    return action;
}

void Timeline::addSeparator() {
    transport_ << new QAction(this);
    transport_.back()->setSeparator(true);
}

void Timeline::makeActions() {
    Simulator* simulator = &document_.simulator();
    play_ = add({"play", "&Play or Pause", "play", Qt::Key_Space}, [simulator] {
        if (simulator->status().playing) {
            simulator->pause();
        } else {
            simulator->play();
        }
    });
    add({"step", "&Step", "step", Qt::Key_Period, "Advance by one time step."}, [simulator] { simulator->step(); });
    add({"stepBack", "Step &Back", {}, Qt::Key_Comma}, [simulator] {
        simulator->seek(std::max(0.0, simulator->status().time - simulator->snapshot()->scene->environment.timeStep));
    });
    add({"toStart", "Go to S&tart", "reset", Qt::Key_Home, "The take is kept."}, [simulator] { simulator->seek(0); });
    add({"toEnd", "Go to &End", {}, Qt::Key_End}, [simulator] { simulator->seek(simulator->status().takeSeconds); });
    addSeparator();
    add({"reset", "&Reset", "restart", Qt::Key_F5, "Drop this take and start a new one. Edits are kept."},
        [this] { document_.reset(); });
    replay_ =
        add({"replay", "Rep&lay", "replay", Qt::SHIFT | Qt::Key_Space, "Watch the range again."}, [this, simulator] {
            simulator->seek(track_->rangeStart());
            simulator->playUntil(track_->rangeEnd());
        });
    resume_ = add({"resume", "Resume &Here", "resume", Qt::CTRL | Qt::Key_Space,
                   "Drop the rest of the take, and simulate on from this moment."},
                  [this] { document_.resume(); });
    previous_ = add({"previousTake",
                     "Pre&vious Take",
                     {},
                     {},
                     "Swap with the scene and take as they were before the last reset or cut."},
                    [this] { document_.swapTakes(); });
    addSeparator();
    add({"rangeStart", "Start Range Here", {}, Qt::Key_I}, [this] { track_->setRangeStart(document_.status().time); });
    add({"rangeEnd", "End Range Here", {}, Qt::Key_O}, [this] { track_->setRangeEnd(document_.status().time); });

    render_ = makeAction(this, {"render", "Render &Video…", "video", QKeySequence("Ctrl+Shift+R"),
                                "Film the range at any size and frame rate."});
    connect(render_, &QAction::triggered, this, [this] {
        if (dialog_ == nullptr) dialog_ = new RenderDialog(document_, *track_, currentShot_, this);
        openDialog(*dialog_);
    });
    export_ = makeAction(this, {"exportMotion", "Export &Motion…", "export", QKeySequence("Ctrl+Shift+E"),
                                "Write the range as a skinned glTF animation, a cache, or data."});
    connect(export_, &QAction::triggered, this, [this] {
        if (exportDialog_ == nullptr) exportDialog_ = new ExportDialog(document_, *track_, this);
        openDialog(*exportDialog_);
    });
    addActions({render_, export_});
}

QLayout* Timeline::makeControls() {
    const auto named = [this](const char* name) { return findChild<QAction*>(name); };
    auto* row = new QHBoxLayout;
    row->setSpacing(2);
    for (QAction* action : {named("toStart"), play_, named("step")}) {
        row->addWidget(buttonFor(action, Qt::ToolButtonIconOnly));
    }
    row->addWidget(buttonFor(named("reset"), Qt::ToolButtonTextBesideIcon));
    row->addSpacing(8);
    row->addWidget(speedChooser(document_));
    row->addSpacing(10);
    clock_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row->addWidget(clock_, 1);
    row->addWidget(keys_->controls());
    for (QAction* action : {resume_, replay_, render_}) row->addWidget(buttonFor(action, Qt::ToolButtonTextBesideIcon));
    return row;
}

void Timeline::showStatus() {
    const SimulatorStatus& status = document_.status();
    track_->setTime(status.time, status.takeSeconds);
    const QString time = QString::number(status.time, 'f', 2);
    clock_->setText(status.replaying ? tr("%1 of %2 s").arg(time).arg(status.takeSeconds, 0, 'f', 2) : time + " s");
    if (std::exchange(playing_, status.playing) != status.playing) {
        play_->setIcon(theme::icon(status.playing ? "pause" : "play"));
    }
    resume_->setEnabled(status.replaying);
    previous_->setEnabled(document_.hasPreviousTake());
    replay_->setEnabled(status.takeSeconds > 0);
    render_->setEnabled(status.takeSeconds > 0 || dialog_ != nullptr);
    export_->setEnabled(status.takeSeconds > 0 || exportDialog_ != nullptr);
    showMarks();
}

void Timeline::showMarks() {
    if (std::exchange(markedTake_, document_.status().takes) != document_.status().takes) {
        track_->clearMarks();
        markedEvents_ = 0;
    }
    const std::vector<Event> events = document_.simulator().takeEvents(markedEvents_);
    markedEvents_ += count(events);
    track_->addEvents(events);
}

void Timeline::openDialog(QWidget& dialog) {
    // A take that went on growing would move the end of the range.
    document_.simulator().pause();
    dialog.show();
    dialog.raise();
    dialog.activateWindow();
}

}  // namespace supple
