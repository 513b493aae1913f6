#pragma once

#include <glm/mat4x4.hpp>

#include "render/renderer.hpp"

namespace supple {

template <class Scalar>
glm::vec3 toGlm(const Eigen::Vector3<Scalar>& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

/// The space that a picture is drawn in: the world, moved and scaled so that the camera's target is at the origin and
/// its eye is one unit away. Floats are then precise enough wherever the camera is, and at any scale.
struct Stage {
    Stage(const Camera& view, const RenderTarget& picture);

    Camera camera;
    RenderTarget target;
    glm::mat4 toScreen{1};
    glm::vec3 eye{0};
    Vec3 keyLight;  ///< Unit, towards the light. The lights turn with the camera, so no side is ever in the dark.
    Vec3 fillLight;

    [[nodiscard]] Camera::Pixel viewport() const { return {target.width, target.height}; }
    [[nodiscard]] glm::vec3 point(const Vec3& world) const;
    /// From a space whose origin and axes are given in the world.
    [[nodiscard]] glm::mat4 placement(const Vec3& origin, const Mat3& axes) const;
    /// A plane equation that is positive on the solid side of `clip`, or everywhere if there is none.
    [[nodiscard]] glm::vec4 keptSide(const std::optional<Plane>& clip) const;
};

}  // namespace supple
