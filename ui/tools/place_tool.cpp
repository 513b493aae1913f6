#include <QAction>
#include <QCheckBox>
#include <QLabel>

#include "core/io/default_scene.hpp"
#include "ui/document/channels.hpp"
#include "ui/theme/theme.hpp"
#include "ui/tools/picking.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/gizmo.hpp"
#include "ui/viewport/sketching.hpp"

namespace supple {
namespace {

Placement moved(const Placement& placement, const Gizmo::Motion& motion) {
    // A shift leaves the axis and angle as they were typed.
    if (motion.turn.isIdentity()) return {placement.translate + motion.shift, placement.axis, placement.degrees};
    const Pose pose = motion.pose * placement.pose();
    const Turn turn = Turn::of(pose.linear());
    return {pose.translation(), turn.axis, turn.degrees};
}

struct FormCentre {
    Vec3 operator()(const Plane& plane) const { return plane.point; }
    Vec3 operator()(const Box& box) const { return (box.min + box.max) / 2; }
    Vec3 operator()(const Sphere& sphere) const { return sphere.centre; }
    Vec3 operator()(const Capsule& capsule) const { return (capsule.from + capsule.to) / 2; }
    Vec3 operator()(const MeshShape& shape) const { return shape.scale * shape.surface->mesh.bounds().center(); }
};

/// The corners alone, which hide less of the body than whole edges.
void addBrackets(Sketch& sketch, const Bounds& box) {
    for (int index = 0; index < 8; ++index) {
        const Vec3 corner = box.corner(static_cast<Bounds::CornerType>(index));
        for (int axis = 0; axis < 3; ++axis) {
            const Vec3 inwards = 0.3 * (box.center() - corner)[axis] * Vec3::Unit(axis);
            sketch.lines.push_back({corner, corner + inwards, ink(theme::accent, 0.8F), 1.5F});
        }
    }
}

/// Sets where bodies start, and where colliders stand.
class PlaceTool : public Tool {
public:
    PlaceTool(Document& document, Viewport& viewport)
        : Tool(document, viewport, {"placeTool", "Place", "move", Qt::Key_M, "Move and turn bodies and colliders."},
               "Click a body or collider, then drag it, an arrow or a ring. Ctrl turns in steps of 15°."),
          subject_(makeLabel()),
          keying_(new QCheckBox("Set a key")),
          drop_(makeAction(this, {"dropToFloor", "Set on floor", "load", {}, "Start the body resting on y = 0."})) {
        addField({}, subject_, 330);
        addButton(drop_);
        keying_->setObjectName("keying");
        keying_->setToolTip("Moving a collider sets a key at the present time, and leaves its other keys alone.");
        addField({}, keying_, 90);
        connect(drop_, &QAction::triggered, this, &PlaceTool::setOnFloor);
        connect(&document, &Document::sceneChanged, this, &PlaceTool::measure);
        connect(&document, &Document::selectionChanged, this, &PlaceTool::measure);
    }

    void activate() override { measure(); }

    bool hover(const std::optional<Pointer>& pointer) override { return gizmo_.hover(pointer); }

    bool press(const Pointer& pointer) override {
        if (!gizmo_.press(pointer)) {
            const auto hit = pickThing(document(), viewport(), pointer);
            if (!hit) return false;
            const bool chosenBefore = hit->thing == document().selection();
            document().select(hit->thing);
            follow(pointer);
            // A floor fills the picture, so dragging on it orbits.
            if (const ColliderSpec* spec = collider(); spec != nullptr && std::holds_alternative<Plane>(spec->form)) {
                return false;
            }
            gizmo_.pressAt(pointer, hit->world);
            slack_ = chosenBefore ? 3 : 8;
        }
        pressPixel_ = pointer.pixel;
        before_ = document().scene();
        pressTime_ = document().snapshot()->time;
        held_ = document().selection();
        return true;
    }

    void drag(const Pointer& pointer) override {
        // A click that only selects must not send a body back to its start.
        if (!before_ || (pointer.pixel - pressPixel_).norm() < slack_) return;
        slack_ = 0;
        if (document().selection() == held_) apply(gizmo_.drag(pointer));
    }

    void escape() override {
        if (before_ && slack_ == 0 && document().selection() == held_) apply({});
    }

    void release() override {
        gizmo_.release();
        before_.reset();
        slack_ = 0;
        document().endGesture();
        if (std::exchange(paused_, false)) keepMoving();
    }

    void follow(const std::optional<Pointer>& /*pointer*/) override {
        if (const ColliderSpec* spec = collider()) {
            gizmo_.place(spec->poseAt(viewport().shown()->time) * formCentre_);
        } else {
            gizmo_.place(start_.isEmpty() ? std::nullopt : std::optional<Vec3>(start_.center()));
        }
    }

    void decorate(ViewOptions& options) const override {
        if (!start_.isEmpty()) addBrackets(options.sketch, start_);
        gizmo_.draw(options.sketch, viewport().sight());
    }

private:
    [[nodiscard]] const ColliderSpec* collider() const {
        const Selection selection = document().selection();
        if (selection.kind != Selection::Kind::Collider) return nullptr;
        return &document().scene()->environment.colliders[selection.index];
    }

    void measure() {
        if (!active()) return;
        const BodySpec* body = document().selectedBody();
        start_ = body != nullptr ? startingBounds(*body) : Bounds();
        drop_->setEnabled(body != nullptr);
        keying_->setEnabled(collider() != nullptr);
        if (const ColliderSpec* spec = collider()) {
            formCentre_ = std::visit(FormCentre{}, spec->form);
            subject_->setText(spec->keys.empty() ? "A collider pushes what is in its way"
                                                 : "All its keys move with it");
        } else {
            subject_->setText(body != nullptr ? "The brackets show where the body starts" : "Nothing is selected");
        }
    }

    void apply(const Gizmo::Motion& motion) {
        const int index = held_.index;
        if (held_.kind == Selection::Kind::Body) {
            // Otherwise it would start to fall between two moves of the mouse.
            paused_ = paused_ || document().simulator().status().playing;
            document().simulator().pause();
            const Placement placement = moved(before_->bodies[index].placement, motion);
            document().edit(
                "Place body", [&](Scene& scene) { scene.bodies[index].placement = placement; }, Gesture::Part);
            return;
        }
        ColliderSpec spec = before_->environment.colliders[index];
        if (keying_->isChecked()) {
            // The first key would otherwise say where it has been all along.
            if (spec.keys.empty()) placementKeyAt(spec, 0);
            Placement& keyed = placementKeyAt(spec, pressTime_).placement;
            keyed = moved(keyed, motion);
        } else {
            spec.placement = moved(spec.placement, motion);
            for (ColliderKey& key : spec.keys) key.placement = moved(key.placement, motion);
        }
        if (spec.keys.empty() && document().status().playing) {
            document().pushCollider("Move collider", index, spec.placement);
        } else {
            document().edit(
                "Move collider", [&](Scene& scene) { scene.environment.colliders.at(index) = spec; }, Gesture::Part);
        }
    }

    void setOnFloor() {
        const int index = document().selection().index;
        document().edit("Place body",
                        [&](Scene& scene) { scene.bodies[index].placement.translate.y() -= start_.min().y(); });
    }

    QLabel* subject_;
    QCheckBox* keying_;
    double pressTime_ = 0;
    QAction* drop_;
    Gizmo gizmo_;
    Bounds start_;  ///< Of the selected body; empty if there is none.
    Vec3 formCentre_ = Vec3::Zero();

    std::shared_ptr<const Scene> before_;  ///< The scene at the press.
    Selection held_;
    Camera::Pixel pressPixel_ = Camera::Pixel::Zero();
    double slack_ = 0;  ///< Pixels that the mouse must still go before anything moves.
    bool paused_ = false;
};

}  // namespace

std::unique_ptr<Tool> makePlaceTool(Document& document, Viewport& viewport) {
    return std::make_unique<PlaceTool>(document, viewport);
}

}  // namespace supple
