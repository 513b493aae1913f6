#include "ui/panels/scan/slice_view.hpp"

#include <QBoxLayout>
#include <QMouseEvent>
#include <QPainter>
#include <QSlider>
#include <QToolButton>
#include <algorithm>
#include <array>

#include "core/scene/scan/tissue_field.hpp"
#include "core/scene/scan/volume.hpp"
#include "ui/panels/editors/units.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

std::vector<QRgb> sliceColours(const Volume& volume, const Tissues& tissues) {
    std::vector<Volume::Level> sorted = sortedLevels(volume);
    // Scanners pad their round field of view with a value far below that of air.
    if (count(sorted) > 2) sorted.erase(sorted.begin());
    const double black = quantile(sorted, 0.01);
    const double range = std::max(quantile(sorted, 0.995) - black, 1e-30);
    const std::vector<Substance> substances = substancesOf(volume, tissues, {});
    std::vector<QRgb> colours;
    for (int code = 0; code < count(substances); ++code) {
        const double value = volume.levels[code].value;
        const double grey = tissues.grey ? std::clamp((value - black) / range, 0.0, 1.0) : (value != 0 ? 0.16 : 0);
        Vec3 colour = Vec3::Constant(grey);
        if (substances[code].presence == Presence::Hidden) colour = 0.45 * substances[code].colour;
        if (substances[code].presence == Presence::Shown) {
            colour = (tissues.grey ? 0.55 + 0.45 * grey : 1) * substances[code].colour;
        }
        const Vec3i bytes = (255 * colour).array().round().cast<int>();
        colours.push_back(qRgb(bytes.x(), bytes.y(), bytes.z()));
    }
    return colours;
}

/// For each axis of space, the index that runs most nearly along it.
std::array<int, 3> indicesAlongAxes(const Volume& volume) {
    const Mat3 closeness = volume.toSpace.linear().colwise().normalized().cwiseAbs();
    std::array<int, 3> order{0, 1, 2};
    std::array<int, 3> best = order;
    const auto fit = [&](const std::array<int, 3>& o) {
        return closeness(0, o[0]) + closeness(1, o[1]) + closeness(2, o[2]);
    };
    while (std::ranges::next_permutation(order).found) {
        if (fit(order) > fit(best)) best = order;
    }
    return best;
}

}  // namespace

SliceView::SliceView(std::function<void(double)> picked)
    : picked_(std::move(picked)), canvas_(new QWidget), depth_(new QSlider(Qt::Horizontal)) {
    canvas_->setObjectName("slice");
    canvas_->setFixedHeight(11 * fontMetrics().height());
    canvas_->setMouseTracking(true);
    canvas_->installEventFilter(this);
    depth_->setObjectName("sliceDepth");
    depth_->setAccessibleName(tr("Slice"));
    depth_->setFocusPolicy(Qt::TabFocus);
    connect(depth_, &QSlider::valueChanged, this, &SliceView::redraw);

    auto* controls = new QHBoxLayout;
    controls->setSpacing(2);
    for (int axis = 0; axis < 3; ++axis) {
        auto* button = new QToolButton;
        button->setText(QChar('X' + axis));
        button->setObjectName("slice" + button->text());
        button->setToolTip(tr("Slice across this axis of the file."));
        button->setFocusPolicy(Qt::TabFocus);
        button->setCheckable(true);
        button->setAutoExclusive(true);
        button->setChecked(axis == axis_);
        connect(button, &QToolButton::clicked, this, [this, axis] { lookAlong(axis); });
        controls->addWidget(button);
    }
    controls->addSpacing(6);
    controls->addWidget(depth_, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(3);
    layout->addWidget(canvas_);
    layout->addLayout(controls);
}

void SliceView::display(const std::shared_ptr<const Volume>& volume, const Tissues& tissues) {
    if (volume == volume_ && tissues == tissues_) return;
    const bool isNew = volume != std::exchange(volume_, volume);
    tissues_ = tissues;
    if (!volume) return;
    colours_ = sliceColours(*volume, tissues);
    if (isNew) lookAlong(axis_);
    redraw();
}

/// As radiologists have it: the head or the front is up, and the subject's left is on the right.
void SliceView::lookAlong(int axis) {
    axis_ = axis;
    const std::array<int, 3> indices = indicesAlongAxes(*volume_);
    const auto direction = [&](int along, bool descending) {
        return Direction{indices[along], (volume_->toSpace(along, indices[along]) < 0) != descending};
    };
    across_ = direction(axis == 0 ? 1 : 0, volume_->facesPlusY);
    down_ = axis == 2 ? direction(1, volume_->facesPlusY) : direction(2, true);
    through_ = direction(axis, false);
    const QSignalBlocker quiet(depth_);
    depth_->setRange(0, volume_->size[through_.index] - 1);
    depth_->setValue(depth_->maximum() / 2);
    redraw();
}

Vec3i SliceView::voxelAt(int column, int row) const {
    Vec3i voxel;
    for (const auto& [direction, at] : {std::pair(across_, column), {down_, row}, {through_, depth_->value()}}) {
        voxel[direction.index] = direction.reversed ? volume_->size[direction.index] - 1 - at : at;
    }
    return voxel;
}

void SliceView::redraw() {
    constexpr int largestSide = 1024;
    const int columns = volume_->size[across_.index];
    const int rows = volume_->size[down_.index];
    slice_ = QImage(std::min(columns, largestSide), std::min(rows, largestSide), QImage::Format_RGB32);
    for (int y = 0; y < slice_.height(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(slice_.scanLine(y));
        for (int x = 0; x < slice_.width(); ++x) {
            line[x] = colours_[volume_->codeAt(voxelAt(x * columns / slice_.width(), y * rows / slice_.height()))];
        }
    }
    canvas_->update();
}

QRectF SliceView::frame() const {
    const Vec3 lengths = volume_->spacing().cwiseProduct(volume_->size.cast<double>());
    QRectF frame({},
                 QSizeF(1, lengths[down_.index] / lengths[across_.index]).scaled(canvas_->size(), Qt::KeepAspectRatio));
    frame.moveCenter(QRectF(canvas_->rect()).center());
    return frame;
}

std::optional<double> SliceView::valueAt(const QPointF& point) const {
    const QRectF box = frame();
    const double x = (point.x() - box.left()) / box.width();
    const double y = (point.y() - box.top()) / box.height();
    if (!(x >= 0 && x < 1 && y >= 0 && y < 1)) return std::nullopt;
    return volume_->valueAt(
        voxelAt(static_cast<int>(x * volume_->size[across_.index]), static_cast<int>(y * volume_->size[down_.index])));
}

bool SliceView::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (!volume_) return false;
    if (event->type() == QEvent::Paint) {
        QPainter painter(canvas_);
        painter.fillRect(canvas_->rect(), Qt::black);
        painter.setRenderHint(QPainter::SmoothPixmapTransform, tissues_.grey);
        painter.drawImage(frame(), slice_);
        if (hint_.isEmpty()) return true;
        const QRect words = canvas_->rect().adjusted(6, 3, -6, -3);
        painter.fillRect(painter.boundingRect(words, Qt::AlignBottom, hint_).adjusted(-6, -3, 6, 3), theme::sunken);
        painter.setPen(theme::text);
        painter.drawText(words, Qt::AlignBottom, hint_);
        return true;
    }
    const bool pressed = event->type() == QEvent::MouseButtonPress;
    if (!pressed && event->type() != QEvent::MouseMove && event->type() != QEvent::Leave) return false;
    const auto value =
        event->type() == QEvent::Leave ? std::nullopt : valueAt(static_cast<QMouseEvent*>(event)->position());
    hint_ = !value ? QString() : tissues_.grey ? formatNumber(*value) : QString::number(*value, 'f', 0);
    if (const Tissue* tissue = value && !tissues_.grey ? tissues_.find(*value) : nullptr) {
        hint_ += "  " + QString::fromStdString(tissue->name);
    }
    canvas_->update();
    if (pressed && value) picked_(*value);
    return pressed;
}

}  // namespace supple
