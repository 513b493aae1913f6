#pragma once

#include "render/gl/program.hpp"

namespace supple {

struct BodyDesign;
struct SurfaceBuffers;

/// The colours of a body's volume as a 3D texture, so that a cut shows its tissues as finely as they were scanned.
class TissueTexture {
public:
    /// Of the last volume of a design that has one, for rest positions in the coordinates of `surface`.
    TissueTexture(const BodyDesign& design, const SurfaceBuffers& surface);

    /// For a program in use that has the feature TISSUES.
    void applyTo(const gl::Program& program) const;

private:
    gl::Texture texture_;
    glm::mat4 fromRest_{1};
};

}  // namespace supple
