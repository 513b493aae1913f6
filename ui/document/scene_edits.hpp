#pragma once

#include <string>

#include "core/scene/scene.hpp"
#include "ui/document/document.hpp"

// What the outliner does to a scene. Whatever adds something returns it, to be selected.

namespace supple {

/// In the order of ColliderSpec::form.
enum class Primitive : std::uint8_t { Plane, Box, Sphere, Capsule };

/// A primitive that fills `box` as well as it can. A plane is its underside.
decltype(ColliderSpec::form) primitiveIn(Primitive primitive, const Bounds& box);

/// The longest side of the largest body, in metres, or a handy size if there is none.
double typicalSize(const Scene& scene);

/// Adds a body beside the others, under a name that is free.
Selection addBody(Scene& scene, BodySpec body);
/// A box or a sphere.
Selection addBody(Scene& scene, Primitive primitive);

/// A plane is a floor or, if there is one, a wall behind the bodies. Other colliders stand beside them.
Selection addCollider(Scene& scene, Primitive primitive);
/// A collider with the mesh, size and orientation of a bare model's body.
Selection addCollider(Scene& scene, const BodySpec& model);

Selection duplicate(Scene& scene, Selection original);
/// The events and attachments that name it follow its new name. Throws InputError if that is empty or taken.
void rename(Scene& scene, Selection target, const std::string& name);
/// The events and attachments that name it go with it.
void remove(Scene& scene, Selection target);

/// Sets the target of an attachment. A collider gets a name of its own if it needs one. Throws InputError if it cannot.
void aimAttachment(Scene& scene, Attachment& attachment, Selection target);

/// Its name, or else what it joins.
QString titleOf(const Attachment& attachment);
/// Its name, or else its kind.
QString titleOf(const ColliderSpec& collider);
/// The name of its kind, which is also that of its icon.
const char* kindOf(const ColliderSpec& collider);
/// A few words on what a command does.
QString describe(const Command& command);

}  // namespace supple
