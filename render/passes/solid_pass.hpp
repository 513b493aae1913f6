#pragma once

#include "render/colour/scale.hpp"
#include "render/passes/shadow_pass.hpp"

namespace supple {

/// Draws the lit surfaces of one picture into the bound framebuffer. Its methods are called in the order given.
class SolidPass {
public:
    SolidPass(gl::Programs& programs, const Stage& stage, const ViewOptions& options, const ShadowPass& shadows,
              const Scale& scale);

    /// Fills the faces that the clipping plane opens.
    void drawCuts(const Cast& cast) const;
    void drawBodies(const Cast& cast) const;
    /// Where a collider hides a body, the body shows through it.
    void drawColliders(const Cast& cast) const;
    void drawVoxels(const Cast& cast) const;

private:
    using Features = std::vector<std::string>;

    [[nodiscard]] const gl::Program& useLit(const std::string& name, Features features) const;
    [[nodiscard]] const gl::Program& useForBody(const std::string& name, Features features,
                                                const DrawnBody& body) const;
    void setMarks(const gl::Program& program, const DrawnBody& body) const;
    void setBrush(const gl::Program& program, const BrushCursor& brush, const SurfaceBuffers& surface) const;
    void countWindings(const DrawnSurface& solid) const;
    void drawCut(const DrawnBody& body) const;
    void drawPart(const DrawnBody& body, const SurfacePart& part) const;
    void drawCollider(const DrawnSurface& collider) const;

    gl::Programs* programs_;
    const Stage* stage_;
    const ViewOptions* options_;
    const ShadowPass* shadows_;
    const Scale* scale_;
    gl::Texture ramp_;
};

}  // namespace supple
