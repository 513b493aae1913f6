#include <QAction>
#include <QActionGroup>
#include <QToolBar>

#include "core/simulation/frame_edits.hpp"
#include "ui/document/document.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/gizmo.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

/// Inserts control frames, and drives, moves, pins or deletes the chosen one.
class FrameTool : public Tool {
public:
    FrameTool(Document& document, Viewport& viewport)
        : Tool(document, viewport, {"frameTool", "Frames", "frame", Qt::Key_N, "Add detail, and drive it by hand."},
               "Click a body to insert a frame there. Click a frame to choose it, and drag its arrows or rings."),
          radius_(new RadiusField(document, 0.2)) {
        makeBar();
        connect(radius_, &SliderField::edited, &viewport, [&viewport] { viewport.update(); });
        connect(radius_, &SliderField::finished, this, &FrameTool::resizeChosen);
        connect(&viewport, &Viewport::viewChanged, this, [this] { showState(); });
        connect(&document, &Document::opened, this, [this] { driving_ = false; });
    }

    void deactivate() override { letGo(); }

    bool hover(const std::optional<Pointer>& pointer) override {
        const bool hadCursor = cursor_.has_value();
        const bool changed = gizmo_.hover(pointer);
        aim(pointer);
        return changed || hadCursor || cursor_;
    }

    bool press(const Pointer& pointer) override {
        const auto frame = frameUnder(pointer);
        if (frame && frame != chosen()) {
            choose(*frame);
            follow(pointer);
            gizmo_.pressAt(pointer, poseOf(*frame).translation());
        } else if (!gizmo_.press(pointer)) {
            return insert(pointer);
        }
        pressPixel_ = pointer.pixel;
        if (const auto held = chosen()) pressed_ = driving_ ? target_ : poseOf(*held);
        return true;
    }

    void drag(const Pointer& pointer) override {
        const auto frame = chosen();
        if (!gizmo_.dragging() || !frame || (!dragged_ && (pointer.pixel - pressPixel_).norm() < 3)) return;
        dragged_ = true;
        target_ = gizmo_.drag(pointer).pose * pressed_;
        if (drive_->isChecked()) driveTowardsTarget(*frame);
    }

    void release() override {
        gizmo_.release();
        const auto frame = chosen();
        if (std::exchange(dragged_, false) && frame && !drive_->isChecked()) moveToTarget(*frame);
    }

    bool wheel(const Pointer& pointer, double notches) override { return radius_->wheel(pointer, notches); }

    void removeChosen() override {
        const auto frame = chosen();
        if (!frame) return;
        letGo();
        if (document().editFrames("Delete frame", DeleteFrame{nameOf(frame->body), restOf(*frame)})) {
            viewport().chooseFrame(std::nullopt);
        }
    }

    void escape() override {
        dragged_ = false;
        letGo();
        viewport().chooseFrame(std::nullopt);
    }

    void follow(const std::optional<Pointer>& pointer) override {
        const auto frame = chosen();
        const bool held = std::ranges::count(viewport().shown()->handles, frameHandle, &Handle::id) > 0;
        // A reset lets go of every handle.
        if (driving_ && !held && !gizmo_.dragging() && document().simulator().status().idle) letGo();
        std::optional<Vec3> centre;
        if (frame) centre = (driving_ ? target_ : poseOf(*frame)).translation();
        gizmo_.place(centre, drive_->isChecked());
        aim(gizmo_.dragging() ? std::nullopt : pointer);
        showState();
    }

    void decorate(ViewOptions& options) const override {
        options.overlays.frames = true;
        options.brush = cursor_;
        if (const auto frame = chosen())
            options.highlight = {.body = frame->body, .frame = frame->frame, .outline = false};
        gizmo_.draw(options.sketch, viewport().sight());
    }

private:
    void makeBar() {
        addField("Radius", radius_, 190);
        addField({}, makeAutoFramesBox(document()), 150);
        bar()->addSeparator();
        auto* modes = new QActionGroup(this);
        drive_ =
            makeToggle(modes, {"driveFrame", "Drive", "grab", {}, "The gizmo carries the body with the frame."}, true);
        makeToggle(modes, {"moveFrame", "Move", "move", {}, "The gizmo moves the frame through the material."});
        for (QAction* mode : modes->actions()) addButton(mode);
        connect(modes, &QActionGroup::triggered, this, &FrameTool::letGo);
        bar()->addSeparator();

        const auto button = [this](QAction* action, auto slot) {
            addButton(action);
            connect(action, &QAction::triggered, this, slot);
            return action;
        };
        letGo_ = button(makeAction(this, {"letGo", "Let go", "close", {}, "Stop driving the frame (Esc)."}),
                        &FrameTool::letGo);
        pin_ =
            button(makeToggle(this, {"pinFrame", "Pin", "pin", {}, "Anchor the chosen frame."}), &FrameTool::pinChosen);
        remove_ = button(makeAction(this, {"removeFrame", "Delete", "remove", {}, "Delete the chosen frame (Del)."}),
                         &FrameTool::removeChosen);
        bar()->addSeparator();
        weights_ =
            button(makeToggle(this, {"showWeights", "Weights", "weights", {}, "Show what the chosen frame moves."}),
                   [this](bool on) { viewport().setView(on ? View::Weights : View::Shaded); });
    }

    void showState() const {
        const auto frame = chosen();
        const int body = frame ? document().scene()->find(nameOf(frame->body)) : -1;
        letGo_->setEnabled(driving_);
        pin_->setEnabled(body >= 0);
        pin_->setChecked(frame && body >= 0 && framePinned(document().scene()->bodies[body].design, restOf(*frame)));
        remove_->setEnabled(body >= 0);
        weights_->setChecked(viewport().view() == View::Weights);
    }

    [[nodiscard]] std::optional<FrameIndex> chosen() const { return viewport().chosenFrame(*viewport().shown()); }
    [[nodiscard]] const Model& modelOf(int body) const { return *viewport().shown()->bodies[body].model; }
    [[nodiscard]] const Frame& frameOf(FrameIndex index) const { return modelOf(index.body).frames[index.frame]; }
    [[nodiscard]] Vec3 restOf(FrameIndex index) const {
        return modelOf(index.body).grid().restPosition(frameOf(index).point);
    }
    [[nodiscard]] Pose poseOf(FrameIndex index) const {
        return viewport().shown()->bodies[index.body].framePose(index.frame);
    }

    [[nodiscard]] std::optional<FrameIndex> frameUnder(const Pointer& pointer) const {
        Nearest<FrameIndex> nearest;
        for (int body = 0; body < count(viewport().shown()->bodies); ++body) {
            for (int frame = 0; frame < count(modelOf(body).frames); ++frame) {
                nearest.offer({body, frame}, pointer.distanceTo(poseOf({body, frame}).translation()));
            }
        }
        return nearest.found();
    }

    /// Shows how far a frame inserted under the mouse would reach.
    void aim(const std::optional<Pointer>& pointer) {
        cursor_.reset();
        if (!pointer) return;
        const bool onMarker = gizmo_.hovered() || frameUnder(*pointer);
        if (const auto hit = onMarker ? std::nullopt : viewport().pick(*pointer)) {
            cursor_ = {
                .body = hit->body, .dabs = {{hit->rest, hit->rest, radius_->metres(modelOf(hit->body))}}, .falloff = 0};
        }
        viewport().setCursor(onMarker ? Qt::OpenHandCursor : cursor_ ? Qt::CrossCursor : Qt::ArrowCursor);
    }

    void choose(FrameIndex frame) {
        letGo();
        selectBody(frame.body);
        viewport().chooseFrame(frame);
        if (frameOf(frame).role == FrameRole::Local) radius_->setMetres(frameOf(frame).radius, modelOf(frame.body));
    }

    bool insert(const Pointer& pointer) {
        const auto hit = viewport().pick(pointer);
        if (!hit) return false;
        letGo();
        selectBody(hit->body);
        const InsertFrame command{nameOf(hit->body), hit->rest, Space::Rest, radius_->metres(modelOf(hit->body))};
        if (document().editFrames("Insert frame", command)) viewport().chooseFrame(FrameName{command.body, hit->rest});
        return true;
    }

    void driveTowardsTarget(FrameIndex frame) {
        if (!std::exchange(driving_, true)) {
            document().submit(Grab{.body = nameOf(frame.body),
                                   .handle = frameHandle,
                                   .at = restOf(frame),
                                   .firm = true,
                                   .radius = 0.4 * frameOf(frame).radius});
            keepMoving();
        }
        document().submit(Drag{frameHandle, target_.translation(), Turn::of(target_.linear())});
    }

    void letGo() {
        if (std::exchange(driving_, false)) document().submit(Release{frameHandle});
        viewport().update();
    }

    void moveToTarget(FrameIndex frame) {
        const BodySnapshot& body = viewport().shown()->bodies[frame.body];
        const Inversion place = invertSkinning(*body.model, body.position, target_.translation());
        if (!place.inside) {
            emit document().warned("A frame must stay inside its body, so this one was not moved.");
        } else if (document().editFrames("Move frame", MoveFrame{nameOf(frame.body), restOf(frame), place.rest})) {
            viewport().chooseFrame(FrameName{nameOf(frame.body), place.rest});
        }
    }

    void resizeChosen() {
        const auto frame = chosen();
        // Over the body, the radius is being set for the next frame.
        if (!frame || cursor_ || frameOf(*frame).role != FrameRole::Local) return;
        const Vec3 rest = restOf(*frame);
        document().editFrames("Resize frame",
                              MoveFrame{nameOf(frame->body), rest, rest, radius_->metres(modelOf(frame->body))});
    }

    void pinChosen(bool pinned) {
        const auto frame = chosen();
        if (!frame) return;
        letGo();
        document().editFrames(pinned ? "Pin frame" : "Unpin frame",
                              PinFrame{nameOf(frame->body), restOf(*frame), pinned});
    }

    RadiusField* radius_;
    QAction* drive_ = nullptr;
    QAction* letGo_ = nullptr;
    QAction* pin_ = nullptr;
    QAction* remove_ = nullptr;
    QAction* weights_ = nullptr;

    Gizmo gizmo_;
    std::optional<BrushCursor> cursor_;
    Camera::Pixel pressPixel_ = Camera::Pixel::Zero();
    Pose pressed_ = Pose::Identity();
    Pose target_ = Pose::Identity();
    bool dragged_ = false;
    bool driving_ = false;  ///< Whether the chosen frame is held at the target, which lasts between drags.
};

}  // namespace

std::unique_ptr<Tool> makeFrameTool(Document& document, Viewport& viewport) {
    return std::make_unique<FrameTool>(document, viewport);
}

}  // namespace supple
