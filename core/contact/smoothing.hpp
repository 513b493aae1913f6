#pragma once

#include "core/contact/candidates.hpp"
#include "core/contact/skin.hpp"
#include "core/geometry/primitives.hpp"

// Moves the candidates that detection kept from flat triangles onto smooth surfaces.
namespace supple {

/// Gives each meeting on the skin's triangles the place and the normal of its smooth surface.
void smoothMeetings(const Skin& skin, std::vector<Candidate>& candidates);

/// Where a curved part of the skin comes nearest to the other side between its points, adds a candidate there. The
/// other side is `target` if that is given, else `round` in the world at the end of the step, or else flat.
void addCrests(const Skin& skin, const Skin* target, const std::optional<Capsule>& round,
               std::vector<Candidate>& candidates);

/// The material point that a candidate's mover stands for.
GridPoint moverMaterial(const Skin& skin, const Candidate& candidate);

/// The material point of a meeting on the skin. `offset` is how far the meeting lies from it at the start.
/// With `exactly`, the meeting's gap is instead taken to the material itself, which can bend between the skin's points.
GridPoint materialAt(const Skin& skin, Meeting& meeting, bool exactly, Vec3& offset);

}  // namespace supple
