#include <algorithm>

#include "ui/document/document.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/picking.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

constexpr std::string_view fingerName = "poking finger";
constexpr double pressSeconds = 0.2;

/// Pushes bodies with a collider: one of the scene's, or a ball that lasts as long as the button is down.
class PokeTool : public Tool {
public:
    PokeTool(Document& document, Viewport& viewport)
        : Tool(document, viewport,
               {"pokeTool", "Poke", "poke", Qt::Key_K, "Press on a body, or push it with a collider."},
               "Press on a body to poke it, or drag a collider into it. While dragging, the wheel pushes deeper."),
          radius_(new RadiusField(document, 0.08)),
          depth_(new SliderField({.unit = Unit::Percent, .min = 0, .max = 4, .step = 0.05})) {
        depth_->setValue(1.2);
        depth_->setToolTip("How far the ball presses in, as a share of its radius.");
        addField("Ball radius", radius_, 190);
        connect(radius_, &SliderField::edited, &viewport, [&viewport] { viewport.update(); });
        addField("Depth", depth_, 170);
        addField({}, makeAutoFramesBox(document), 150);
        connect(&document, &Document::snapshotPublished, this, [this](const std::shared_ptr<const Snapshot>& snapshot) {
            if (!held_ || !held_->finger || held_->pressed >= 1) return;
            held_->pressed += snapshot->scene->environment.timeStep / pressSeconds;
            move();
        });
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        const bool hadCursor = cursor_.has_value();
        follow(pointer);
        return hadCursor || cursor_;
    }

    void follow(const std::optional<Pointer>& pointer) override {
        cursor_.reset();
        if (!pointer || held_) return;
        const auto hit = pickThing(document(), viewport(), *pointer);
        viewport().setCursor(hit && usable(*hit) ? Qt::PointingHandCursor : Qt::ArrowCursor);
        if (const auto spot = viewport().pick(*pointer); spot && hit && hit->thing.kind == Selection::Kind::Body) {
            const double radius = radius_->metres(*viewport().shown()->bodies[spot->body].model);
            cursor_ = {.body = spot->body, .dabs = {{spot->rest, spot->rest, radius}}, .falloff = 0};
        }
    }

    void decorate(ViewOptions& options) const override { options.brush = cursor_; }

    bool press(const Pointer& pointer) override {
        const auto hit = pickThing(document(), viewport(), pointer);
        if (!hit || !usable(*hit)) return false;
        if (hit->thing.kind == Selection::Kind::Body) {
            addFinger(*hit);
        } else {
            document().select(hit->thing);
            held_ = {.collider = hit->thing.index,
                     .start = document().scene()->environment.colliders[hit->thing.index].placement,
                     .grip = hit->world,
                     .target = hit->world};
        }
        keepMoving();
        return true;
    }

    void drag(const Pointer& pointer) override {
        if (!held_) return;
        held_->target = pointer.atDepthOf(held_->target);
        move();
    }

    bool wheel(const Pointer& pointer, double notches) override {
        if (!held_) return radius_->wheel(pointer, notches);
        held_->target = wheeledDeeper(held_->target, pointer, notches);
        move();
        return true;
    }

    void release() override {
        if (held_ && held_->finger && fingerIndex() >= 0) {
            document().edit({}, [](Scene& scene) { scene.environment.colliders.pop_back(); });
        }
        held_.reset();
        document().endGesture();
    }

private:
    struct Held {
        int collider = 0;
        Placement start;
        Vec3 grip = Vec3::Zero();  ///< Where the mouse took hold.
        Vec3 target = Vec3::Zero();
        bool finger = false;
        Vec3 plunge = Vec3::Zero();  ///< The finger's way into the body.
        double pressed = 0;          ///< The part of that way that it has gone.
    };

    /// Floors are left to the camera, and keyframed colliders to their keys.
    [[nodiscard]] bool usable(const ThingHit& hit) const {
        if (hit.thing.kind == Selection::Kind::Body) return true;
        const ColliderSpec& collider = document().scene()->environment.colliders[hit.thing.index];
        return collider.keys.empty() && !std::holds_alternative<Plane>(collider.form);
    }

    [[nodiscard]] int fingerIndex() const {
        const auto scene = document().scene();
        const auto& colliders = scene->environment.colliders;
        return !colliders.empty() && colliders.back().name == fingerName ? count(colliders) - 1 : -1;
    }

    // The finger leaves the scene as it found it, so it goes past the undo stack.
    void addFinger(const ThingHit& hit) {
        const double radius = radius_->metres(*viewport().shown()->bodies[hit.shownIndex].model);
        const Placement start{.translate = hit.world + 1.05 * radius * hit.normal};
        const ColliderSpec finger{
            .name = std::string(fingerName), .form = Sphere{.radius = radius}, .friction = 0.3, .placement = start};
        document().edit({}, [&](Scene& scene) { scene.environment.colliders.push_back(finger); });
        held_ = {.start = start,
                 .grip = hit.world,
                 .target = hit.world,
                 .finger = true,
                 .plunge = -depth_->value() * radius * hit.normal};
    }

    void move() {
        if (!held_) return;
        Placement placement = held_->start;
        placement.translate += held_->target - held_->grip + std::min(held_->pressed, 1.0) * held_->plunge;
        if (!held_->finger) {
            document().pushCollider("Move collider", held_->collider, placement);
        } else if (const int finger = fingerIndex(); finger >= 0) {
            document().pushCollider({}, finger, placement);
        }
    }

    RadiusField* radius_;
    SliderField* depth_;
    std::optional<BrushCursor> cursor_;
    std::optional<Held> held_;
};

}  // namespace

std::unique_ptr<Tool> makePokeTool(Document& document, Viewport& viewport) {
    return std::make_unique<PokeTool>(document, viewport);
}

}  // namespace supple
