#pragma once

#include "ui/document/document.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

/// A body or a collider under the mouse.
struct ThingHit {
    Selection thing;     ///< In the document's scene.
    int shownIndex = 0;  ///< In the snapshot on the screen.
    Vec3 world = Vec3::Zero();
    Vec3 normal = Vec3::UnitY();
};

/// The nearest thing under the mouse, unless it has been removed since the picture was drawn.
inline std::optional<ThingHit> pickThing(const Document& document, const Viewport& viewport, const Pointer& pointer) {
    const Snapshot& shown = *viewport.shown();
    const Camera::Ray ray = pointer.ray();
    const auto body = viewport.pick(pointer);
    const auto collider = pickCollider(shown, ray.origin(), ray.direction());
    if (body && (!collider || body->distance <= collider->distance)) {
        const int index = document.scene()->find(shown.scene->bodies[body->body].name);
        if (index >= 0) return ThingHit{{Selection::Kind::Body, index}, body->body, body->world, body->normal};
    } else if (collider && collider->collider < count(document.scene()->environment.colliders)) {
        const int index = collider->collider;
        return ThingHit{{Selection::Kind::Collider, index}, index, collider->world, collider->normal};
    }
    return {};
}

}  // namespace supple
