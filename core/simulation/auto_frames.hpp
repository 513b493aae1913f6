#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/solver/solver.hpp"

namespace supple {

/// A local frame that the world inserted by itself. It is no part of the scene.
struct AutoFrame {
    LocalFrame frame;
    double usedAt = 0;     ///< s: when something last pulled or pressed there.
    double checkedAt = 0;  ///< s: when it was last tried whether it could go.
};

BodyDesign withAutoFrames(BodyDesign design, std::span<const AutoFrame> frames);

/// The rest point where contacts press hard enough to dent body number `body`, if they do.
std::optional<Vec3> pressedPoint(const Model& model, const BodySettings& settings, int body,
                                 std::span<const Touch> touches);

/// Marks the frame that serves the rest point `point` as used. If none does, adds one if it can and returns true.
bool serve(std::vector<AutoFrame>& frames, const Model& model, const Vec3& point, double time);

/// Whether it is time to try whether `frame` can go.
bool dueToRetire(const AutoFrame& frame, double time);

/// Whether the change of state that retiring `frame` brings is too small to be seen.
bool retiresUnseen(const AutoFrame& frame, double time, const Model& with, const BodyState& before,
                   const Model& without, const BodyState& after);

}  // namespace supple
