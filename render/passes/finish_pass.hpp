#pragma once

#include "render/passes/cast.hpp"

namespace supple {

/// Takes the drawn scene to the stage's target, which it leaves bound. The scene's alpha is zero on chosen solids, and
/// they get an outline.
class FinishPass {
public:
    explicit FinishPass(gl::Programs& programs) : programs_(&programs) {}

    /// `smooth` filters jagged edges, for a scene that has no samples.
    void draw(const gl::SceneTarget& scene, const Cast& cast, const Stage& stage, bool smooth);

private:
    void outline(const Bounds& box, const Stage& stage) const;

    gl::Programs* programs_;
    gl::TextureTarget picture_;
};

}  // namespace supple
