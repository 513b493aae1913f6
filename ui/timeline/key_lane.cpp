#include "ui/timeline/key_lane.hpp"

#include <QAction>
#include <QBoxLayout>
#include <QMouseEvent>
#include <QPainter>
#include <QToolButton>

#include "ui/document/document.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

constexpr int keyLaneHeight = 16;
constexpr double keyRadius = 5.5;

void drawDiamond(QPainter& painter, double x, double radius, const QColor& colour) {
    constexpr double y = keyLaneHeight / 2.0;
    const std::array corners{QPointF(x - radius, y), QPointF(x, y - radius), QPointF(x + radius, y),
                             QPointF(x, y + radius)};
    painter.setBrush(colour);
    painter.drawPolygon(corners.data(), corners.size());
}

}  // namespace

KeyLane::KeyLane(Document& document, const Track& track)
    : document_(document),
      track_(track),
      controls_(new QWidget),
      chooser_(new ChoiceField),
      remove_(makeAction(
          this, {"removeKey", "Delete Key", "remove", {}, "Delete the chosen key. A right click on a key does too."})) {
    setObjectName("keyLane");
    setAccessibleName(tr("Keys"));
    setToolTip(
        tr("Double-click to add a key. Click one to go there, drag it to move it, or right-click to delete it."));
    setFixedHeight(keyLaneHeight);
    chooser_->setObjectName("channel");
    chooser_->setToolTip(tr("Whose keys are shown. Once a value has a key, changing it sets one at the present time."));
    chooser_->setMinimumContentsLength(12);
    QAction* set = makeAction(this, {"setKey", "Set Key", "key", {}, "Key the present value at the present time."});

    auto* row = new QHBoxLayout(controls_);
    row->setContentsMargins(0, 0, 8, 0);
    row->setSpacing(2);
    row->addWidget(chooser_);
    for (QAction* action : {set, remove_}) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setIconSize({18, 18});
        button->setFocusPolicy(Qt::NoFocus);
        row->addWidget(button);
    }
    connect(set, &QAction::triggered, this, [this] { setKey(document_.snapshot()->time); });
    connect(remove_, &QAction::triggered, this, &KeyLane::removeChosen);
    connect(chooser_, &QComboBox::activated, this, [this] { choose(-1); });
    connect(&track, &Track::scaleChanged, this, qOverload<>(&QWidget::update));
    connect(&document, &Document::sceneChanged, this, &KeyLane::listChannels);
    connect(&document, &Document::selectionChanged, this, &KeyLane::listChannels);
    hide();
    controls_->hide();
}

void KeyLane::listChannels() {
    const QString before = chooser_->currentText();
    const Selection selection = document_.selection();
    const std::vector<Channel> earlier = std::exchange(channels_, channelsOf(*document_.scene()));
    std::erase_if(channels_, [&](const Channel& one) {
        return one.collider >= 0 && one.times.empty() &&
               selection != Selection{Selection::Kind::Collider, one.collider};
    });
    chooser_->clear();
    for (const Channel& one : channels_) chooser_->addItem(one.label);
    // One that is new, or whose keys have just changed, is what the user is working on.
    const auto changed = std::ranges::find_if(channels_, [&](const Channel& one) {
        return std::ranges::none_of(
            earlier, [&](const Channel& old) { return old.label == one.label && old.times == one.times; });
    });
    chooser_->setCurrentIndex(changed != channels_.end() ? static_cast<int>(changed - channels_.begin())
                                                         : std::max(0, chooser_->findText(before)));
    setVisible(!channels_.empty());
    controls_->setVisible(!channels_.empty());
    choose(chooser_->currentText() == before ? chosen_ : -1);
}

const Channel* KeyLane::channel() const {
    return chooser_->currentIndex() >= 0 ? &channels_[chooser_->currentIndex()] : nullptr;
}

int KeyLane::keyNear(double x) const {
    if (channel() == nullptr || channel()->times.empty()) return -1;
    const std::vector<double>& times = channel()->times;
    const auto distance = [&](double time) { return std::abs(track_.xOf(time) - x); };
    const auto nearest = std::ranges::min_element(times, {}, distance);
    return distance(*nearest) <= keyRadius + 2 ? static_cast<int>(nearest - times.begin()) : -1;
}

double KeyLane::steppedTimeAt(double x) const {
    const double step = document_.scene()->environment.timeStep;
    return std::max(0.0, std::round(track_.timeAt(x) / step) * step);
}

void KeyLane::choose(int key) {
    chosen_ = channel() != nullptr && key < count(channel()->times) ? key : -1;
    remove_->setEnabled(chosen_ >= 0);
    update();
}

void KeyLane::setKey(double time) {
    if (channel() == nullptr) return;
    document_.edit(tr("Set key"), [time, add = channel()->addKey](Scene& scene) { add(scene, time); });
    choose(keyNear(track_.xOf(time)));
}

void KeyLane::removeChosen() {
    if (chosen_ < 0) return;
    document_.edit(tr("Delete key"),
                   [key = chosen_, remove = channel()->removeKey](Scene& scene) { remove(scene, key); });
    choose(-1);
}

void KeyLane::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme::sunken);
    painter.drawRoundedRect(rect().adjusted(8, 0, -8, 0), 3, 3);
    for (const Channel& other : channels_) {
        for (const double time : other.times) drawDiamond(painter, track_.xOf(time), keyRadius / 2, theme::disabled);
    }
    for (int key = 0; channel() != nullptr && key < count(channel()->times); ++key)
        drawDiamond(painter, track_.xOf(channel()->times[key]), keyRadius,
                    key == chosen_ ? theme::warning : theme::accent);
}

void KeyLane::mousePressEvent(QMouseEvent* event) {
    choose(keyNear(event->position().x()));
    if (event->button() == Qt::RightButton) removeChosen();
    if (event->button() == Qt::LeftButton && chosen_ >= 0) pressedAt_ = event->position().x();
}

void KeyLane::mouseMoveEvent(QMouseEvent* event) {
    dragging_ = dragging_ || (pressedAt_ && std::abs(event->position().x() - *pressedAt_) > 3);
    if (!dragging_ || chosen_ < 0) return;
    document_.edit(
        tr("Move key"),
        [key = chosen_, time = steppedTimeAt(event->position().x()), move = channel()->moveKey](Scene& scene) {
            move(scene, key, time);
        },
        Gesture::Part);
}

void KeyLane::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (pressedAt_ && !dragging_ && chosen_ >= 0) {
        // A key's value is edited with the playhead on it.
        const double time = channel()->times[chosen_];
        if (time > document_.status().takeSeconds) {
            document_.simulator().playUntil(time);
        } else {
            document_.simulator().pause();
            document_.simulator().seek(time);
        }
    }
    pressedAt_.reset();
    dragging_ = false;
    document_.endGesture();
}

void KeyLane::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && keyNear(event->position().x()) < 0)
        setKey(steppedTimeAt(event->position().x()));
}

}  // namespace supple
