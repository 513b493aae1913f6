#include <QKeyEvent>
#include <QMouseEvent>
#include <QWheelEvent>
#include <cmath>

#include "ui/document/document.hpp"
#include "ui/tools/tool.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

void Viewport::setTool(Tool* tool) {
    endDrag();
    tool_ = tool;
    unsetCursor();
    update();
}

Pointer Viewport::track(const QSinglePointEvent& event) {
    return pointer_.emplace(Pointer{sight(), {event.position().x(), event.position().y()}, event.modifiers()});
}

void Viewport::endDrag() {
    const Drag ended = std::exchange(drag_, Drag::None);
    if (ended == Drag::None) return;
    unsetCursor();
    if (ended == Drag::Tool) tool_->release();
    update();
}

void Viewport::mousePressEvent(QMouseEvent* event) {
    if (drag_ != Drag::None) return;
    const Pointer pointer = track(*event);
    dragButton_ = event->button();
    // A drag that began during a load could end in another scene.
    const bool forTool =
        dragButton_ == Qt::LeftButton && !pointer.modifiers.testFlag(Qt::AltModifier) && !document_.status().loading;
    if (forTool && tool_ != nullptr && tool_->press(pointer)) {
        drag_ = Drag::Tool;
    } else if (dragButton_ == Qt::MiddleButton || pointer.modifiers.testFlag(Qt::ShiftModifier)) {
        drag_ = Drag::Pan;
    } else {
        drag_ = Drag::Orbit;
    }
    update();
}

void Viewport::mouseMoveEvent(QMouseEvent* event) {
    const std::optional<Pointer> before = pointer_;
    const Pointer pointer = track(*event);
    // A dialog or another window may have swallowed the release.
    if (!event->buttons().testFlag(dragButton_)) endDrag();

    if (drag_ == Drag::Tool) {
        tool_->drag(pointer);
        update();
    } else if (drag_ != Drag::None && before) {
        Camera moved = camera_;
        (moved.*(drag_ == Drag::Pan ? &Camera::pan : &Camera::orbit))(pointer.pixel - before->pixel, sight().size);
        setCamera(moved);
    } else if (tool_ != nullptr && tool_->hover(pointer)) {
        update();
    }
}

void Viewport::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != dragButton_) return;
    endDrag();
    if (tool_ != nullptr) tool_->hover(track(*event));
}

void Viewport::wheelEvent(QWheelEvent* event) {
    const Pointer pointer = track(*event);
    const double notches = event->angleDelta().y() / 120.0;
    if (tool_ != nullptr && tool_->wheel(pointer, notches)) {
        update();
    } else if (drag_ != Drag::Tool) {
        const auto hit = pick(pointer);
        Camera moved = camera_;
        moved.zoom(std::pow(0.88, notches), hit ? hit->world : pointer.atDepthOf(camera_.target));
        setCamera(moved);
    }
}

void Viewport::keyPressEvent(QKeyEvent* event) {
    const bool removes = event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace;
    if (tool_ == nullptr || (!removes && event->key() != Qt::Key_Escape)) {
        event->ignore();
        return;
    }
    if (removes) {
        endDrag();
        tool_->removeChosen();
    } else {
        tool_->escape();
        endDrag();
    }
    update();
}

void Viewport::leaveEvent(QEvent* /*event*/) {
    if (drag_ != Drag::None) return;
    pointer_.reset();
    if (tool_ != nullptr && tool_->hover(std::nullopt)) update();
}

void Viewport::focusOutEvent(QFocusEvent* /*event*/) {
    endDrag();
}

}  // namespace supple
