#pragma once

#include "render/passes/cast.hpp"

namespace supple {

/// The key light's shadows: a depth map for solids, and two blurred masks of it for the ground, where they are softer
/// than any affordable filter could make them.
class ShadowPass {
public:
    explicit ShadowPass(gl::Programs& programs) : programs_(&programs) {}

    void draw(const Cast& cast, const Stage& stage, bool wanted);
    [[nodiscard]] bool drawn() const { return drawn_; }

    /// Sets the uniforms of shading.glsl or ground.glsl in the program in use.
    void applyToSolid(const gl::Program& program, bool softer) const;
    void applyToGround(const gl::Program& program) const;

private:
    void blur(const gl::TextureTarget& source, gl::TextureTarget& halfway, gl::TextureTarget& result, int side,
              float stride);

    gl::Programs* programs_;
    bool drawn_ = false;
    glm::mat4 toShadow_{1};  ///< From the stage to the map's coordinates and depth.
    float width_ = 1;        ///< Of the map, on the stage.
    gl::TextureTarget depth_;
    gl::TextureTarget sharpHalfway_;
    gl::TextureTarget sharp_;
    gl::TextureTarget wideHalfway_;
    gl::TextureTarget wide_;
};

}  // namespace supple
