#pragma once

#include "render/passes/cast.hpp"

namespace supple {

/// Draws a line around the chosen body or collider, also where something else hides it.
class OutlinePass {
public:
    explicit OutlinePass(gl::Programs& programs) : programs_(&programs) {}

    /// Blends into the stage's target.
    void draw(const Cast& cast, const Highlight& highlight, const Stage& stage);

private:
    gl::Programs* programs_;
    gl::TextureTarget mask_;
};

}  // namespace supple
