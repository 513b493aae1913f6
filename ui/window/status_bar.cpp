#include "ui/window/status_bar.hpp"

#include <QHBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QTimer>
#include <QToolButton>

#include "ui/document/document.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

StatusBar::StatusBar(Document& document, const Viewport& viewport)
    : document_(document),
      viewport_(viewport),
      hint_(makeLabel({}, "dim")),
      building_(new QWidget),
      progress_(new QProgressBar) {
    setSizeGripEnabled(false);
    setContentsMargins(10, 0, 10, 0);
    setFixedHeight(28);
    hint_->setObjectName("hint");
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    addWidget(hint_, 1);

    auto* stop = new QToolButton;
    stop->setIcon(theme::icon("close", theme::dim));
    stop->setFixedSize(22, 22);
    stop->setToolTip("Stop building. The next edit starts it again.");
    connect(stop, &QToolButton::clicked, &document, &Document::cancel);
    progress_->setFixedWidth(80);
    progress_->setTextVisible(false);
    auto* row = new QHBoxLayout(building_);
    row->setContentsMargins({});
    row->addWidget(makeLabel("Building the model"));
    row->addWidget(progress_);
    row->addWidget(stop);
    addPermanentWidget(building_);
    building_->hide();

    pace_ = addFigure("pace", {}, "How fast simulated time passes.");
    unknowns_ = addFigure("unknowns", "8888 unknowns", "The size of the system that each step solves.");
    stepTime_ = addFigure("stepTime", "88.88 ms a step", "The time that one step of physics takes.");
    frameRate_ = addFigure("frameRate", "888 fps", "Pictures a second. None is drawn while nothing changes.");

    connect(&document, &Document::statusChanged, this, &StatusBar::showBuilding);
    // Figures that changed with every step could not be read.
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &StatusBar::showFigures);
    timer->start(500);
    sinceCount_.start();
}

QLabel* StatusBar::addFigure(const QString& name, const QString& widest, const QString& tip) {
    QLabel* label = makeLabel({}, "dim");
    label->setObjectName(name);
    label->setToolTip(tip);
    label->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    label->setMinimumWidth(label->fontMetrics().horizontalAdvance(widest) + 10);
    addPermanentWidget(label);
    return label;
}

void StatusBar::showHint(const QString& hint) {
    hint_->setText(hint);
}

void StatusBar::showBuilding() {
    const SimulatorStatus& status = document_.status();
    building_->setVisible(status.building && !status.loading);
    if (status.building) progress_->setValue(qRound(100 * status.progress));
}

void StatusBar::showFigures() {
    const SimulatorStatus& status = document_.status();
    const bool offPace = status.playing && status.mode == Mode::Dynamic && status.pace > 0 && status.pace < 0.9;
    pace_->setText(offPace ? QString("%1× real time").arg(status.pace, 0, 'f', 2) : QString());
    unknowns_->setText(QString("%1 unknowns").arg(status.unknowns));
    stepTime_->setText(
        QString("%1 ms a step").arg(status.stepMilliseconds, 0, 'f', status.stepMilliseconds < 10 ? 2 : 0));

    const int pictures = viewport_.picturesDrawn() - std::exchange(picturesCounted_, viewport_.picturesDrawn());
    const double seconds = 1e-3 * static_cast<double>(std::max<qint64>(sinceCount_.restart(), 1));
    frameRate_->setText(pictures == 0 ? QString("– fps") : QString("%1 fps").arg(qRound(pictures / seconds)));
}

}  // namespace supple
