#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/solver/solver.hpp"

namespace supple {

/// A local frame that the world inserted by itself. It is no part of the scene.
struct AutoFrame {
    /// Coming and leaving take a fixed simulated time. That lets the next model be built in the background, while the
    /// motion does not depend on how long it took.
    enum class Stage : std::uint8_t { Coming, Active, Leaving };

    LocalFrame frame;
    Stage stage = Stage::Coming;
    double since = 0;   ///< s: when this stage began.
    double usedAt = 0;  ///< s: when something last pulled or pressed there.

    /// How far the change of model is: 0 while it is built, and 1 once it is complete.
    [[nodiscard]] double change(double time) const;
};

/// The design with the frames that have come.
BodyDesign withAutoFrames(BodyDesign design, std::span<const AutoFrame> frames);

/// The frames once the one that is coming or leaving has done so.
std::vector<AutoFrame> afterChange(std::vector<AutoFrame> frames);

/// Notes that the rest points `used` are pulled or pressed, and lets a frame begin to come or leave if none is doing
/// so. Returns whether one began.
bool planFrames(std::vector<AutoFrame>& frames, const Model& model, std::span<const Vec3> used, double time);

/// The rest point where contacts press hard enough to dent body number `body`, if they do.
std::optional<Vec3> pressedPoint(const Model& model, const BodySettings& settings, int body,
                                 std::span<const Touch> touches, const Environment& environment, double time);

}  // namespace supple
