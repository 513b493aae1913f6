#include <Eigen/SVD>
#include <QAction>
#include <QToolBar>

#include "core/voxel/locate.hpp"
#include "ui/document/document.hpp"
#include "ui/theme/theme.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/gizmo.hpp"
#include "ui/viewport/sketching.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

/// Holds bodies by several firm handles, and shows their equilibrium. The handles wait while another tool is in use.
class PoseTool : public Tool {
public:
    PoseTool(Document& document, Viewport& viewport, QAction* exportPose)
        : Tool(document, viewport, {"poseTool", "Pose", "pose", Qt::Key_P, "Hold a body by handles, in equilibrium."},
               "Drag on a body to add a handle that stays. Drag a handle, its arrows or its rings; Del removes it."),
          remove_(makeAction(this, {"removeHandle", "Delete handle", "remove", {}, "Delete the chosen handle (Del)."})),
          clear_(makeAction(this, {"clearHandles", "Clear all", "close", {}, "Delete every handle."})) {
        addField("Gravity", makeGravityField(document), 190);
        bar()->addSeparator();
        addButton(remove_);
        addButton(clear_);
        bar()->addSeparator();
        addButton(exportPose);
        connect(remove_, &QAction::triggered, this, &PoseTool::removeChosen);
        connect(clear_, &QAction::triggered, this, &PoseTool::clear);
        connect(&document, &Document::opened, this, [this] {
            posing_ = false;
            forget();
        });
        connect(&document, &Document::statusChanged, this, &PoseTool::surviveReset);
    }

    void activate() override {
        posing_ = false;
        if (!document().scene()->bodies.empty() && !document().status().replaying) startPosing();
    }

    void deactivate() override {
        if (!std::exchange(posing_, false)) return;
        document().submit(SetMode{Mode::Dynamic});
        if (wasPlaying_) keepMoving();
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        const bool changed = gizmo_.hover(pointer);
        const bool onHandle = gizmo_.hovered() || (pointer && handleUnder(*pointer));
        const bool onBody = pointer && viewport().pick(*pointer);
        viewport().setCursor(onHandle ? Qt::OpenHandCursor : onBody ? Qt::CrossCursor : Qt::ArrowCursor);
        return changed;
    }

    bool press(const Pointer& pointer) override {
        std::optional<int> handle = handleUnder(pointer);
        if (handle || !gizmo_.press(pointer)) {
            if (!handle) handle = addHandle(pointer);
            if (!handle) return false;
            chosen_ = *handle;
            gizmo_.place(holds_[chosen_].target);
            gizmo_.pressAt(pointer, holds_[chosen_].target);
        }
        if (!posing_ || document().status().replaying) startPosing();
        pressed_ = holds_[chosen_];
        pressedRotation_ = pressed_.turn ? pressed_.turn->matrix() : presentRotation(pressed_.grab);
        return true;
    }

    void drag(const Pointer& pointer) override {
        if (chosen_ < 0) return;
        const Gizmo::Motion motion = gizmo_.drag(pointer);
        Hold& hold = holds_[chosen_];
        hold.target = pressed_.target + motion.shift;
        if (!motion.turn.isIdentity() || hold.turn) hold.turn = Turn::of(motion.turn * pressedRotation_);
        aim(hold);
    }

    void release() override { gizmo_.release(); }

    void removeChosen() override {
        if (chosen_ < 0) return;
        if (posing_) document().submit(Release{holds_[chosen_].grab.handle});
        holds_.erase(holds_.begin() + std::exchange(chosen_, -1));
        viewport().update();
    }

    void escape() override { chosen_ = -1; }

    void follow(const std::optional<Pointer>& /*pointer*/) override {
        if (dropOrphans() > 0) chosen_ = -1;
        gizmo_.place(chosen_ < 0 ? std::nullopt : std::optional<Vec3>(holds_[chosen_].target));
        remove_->setEnabled(chosen_ >= 0);
        clear_->setEnabled(!holds_.empty());
    }

    void decorate(ViewOptions& options) const override {
        for (const Hold& hold : holds_) addMarker(options.sketch, hold.target, theme::accent, 11);
        gizmo_.draw(options.sketch, viewport().sight());
    }

private:
    struct Hold {
        Grab grab;
        Vec3 target = Vec3::Zero();
        std::optional<Turn> turn;  ///< Absent until a ring is used: the material turns freely.
    };

    void startPosing() {
        if (!std::exchange(posing_, true)) wasPlaying_ = document().simulator().status().playing;
        // A paused simulation still looks for equilibrium, and then rests, so the take does not grow meanwhile.
        document().simulator().pause();
        document().submit(SetMode{Mode::Static});
        dropOrphans();
        for (const Hold& hold : holds_) {
            document().submit(hold.grab);
            aim(hold);
        }
    }

    /// A reset goes back to dynamics, and lets go of everything.
    void surviveReset() {
        const SimulatorStatus status = document().simulator().status();
        if (!active() || !posing_ || status.mode == Mode::Static || !status.idle || status.replaying) return;
        forget();
        document().submit(SetMode{Mode::Static});
    }

    void aim(const Hold& hold) const { document().submit(Drag{hold.grab.handle, hold.target, hold.turn}); }

    std::optional<int> addHandle(const Pointer& pointer) {
        const auto hit = viewport().pick(pointer);
        if (!hit) return {};
        const Grab grab{.body = nameOf(hit->body),
                        .handle = nextHandle_++,
                        .at = hit->rest,
                        .normal = hit->restNormal,
                        .firm = true};
        document().submit(grab);
        selectBody(hit->body);
        aim(holds_.emplace_back(Hold{grab, hit->world}));
        return count(holds_) - 1;
    }

    [[nodiscard]] std::optional<int> handleUnder(const Pointer& pointer) const {
        Nearest<int> nearest;
        for (int index = 0; index < count(holds_); ++index)
            nearest.offer(index, pointer.distanceTo(holds_[index].target));
        return nearest.found();
    }

    /// How the material at a handle is turned from rest space.
    [[nodiscard]] Mat3 presentRotation(const Grab& grab) const {
        const Snapshot& shown = *viewport().shown();
        const int index = shown.scene->find(grab.body);
        if (index < 0) return Mat3::Identity();
        const BodySnapshot& body = shown.bodies[index];
        Eigen::Affine3d gradient = Eigen::Affine3d::Identity();
        gradient.linear() = body.model->gradientAt(body.position, locate(body.model->grid(), grab.at, grab.normal));
        return gradient.rotation();
    }

    /// Drops the handles of bodies that are gone, and returns their number.
    std::size_t dropOrphans() {
        return std::erase_if(holds_, [&](const Hold& hold) { return document().scene()->find(hold.grab.body) < 0; });
    }

    void clear() {
        for (const Hold& hold : holds_) document().submit(Release{hold.grab.handle});
        forget();
    }

    void forget() {
        holds_.clear();
        chosen_ = -1;
        viewport().update();
    }

    QAction* remove_;
    QAction* clear_;
    Gizmo gizmo_;
    std::vector<Hold> holds_;
    int chosen_ = -1;
    int nextHandle_ = firstPoseHandle;
    bool posing_ = false;
    bool wasPlaying_ = false;
    Hold pressed_;
    Mat3 pressedRotation_ = Mat3::Identity();
};

}  // namespace

std::unique_ptr<Tool> makePoseTool(Document& document, Viewport& viewport, QAction* exportPose) {
    return std::make_unique<PoseTool>(document, viewport, exportPose);
}

}  // namespace supple
