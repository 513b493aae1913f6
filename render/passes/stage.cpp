#include "render/passes/stage.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace supple {
namespace {

constexpr float nearPlane = 0.02F;

}  // namespace

Stage::Stage(const Camera& view, const RenderTarget& picture)
    : camera(view), target(picture), eye(-toGlm(view.forward())) {
    const float aspect = static_cast<float>(target.width) / static_cast<float>(target.height);
    toScreen = glm::tweakedInfinitePerspective(static_cast<float>(camera.fieldOfView), aspect, nearPlane, 1e-6F) *
               glm::lookAt(eye, glm::vec3(0), toGlm(camera.up()));
    const Vec3 towardsViewer = camera.right().cross(Vec3::UnitY());
    keyLight = (Vec3::UnitY() - 0.5 * camera.right() + 0.42 * towardsViewer).normalized();
    fillLight = (0.8 * camera.right() - camera.forward() - 0.2 * camera.up()).normalized();
}

glm::vec3 Stage::point(const Vec3& world) const {
    return toGlm<double>((world - camera.target) / camera.distance);
}

glm::mat4 Stage::placement(const Vec3& origin, const Mat3& axes) const {
    glm::mat4 matrix(1);
    for (int axis = 0; axis < 3; ++axis) matrix[axis] = {toGlm<double>(axes.col(axis) / camera.distance), 0};
    matrix[3] = {point(origin), 1};
    return matrix;
}

glm::vec4 Stage::keptSide(const std::optional<Plane>& clip) const {
    if (!clip) return {0, 0, 0, 1};
    const Vec3 normal = clip->normal.normalized();
    return {-toGlm(normal), normal.dot(clip->point - camera.target) / camera.distance};
}

}  // namespace supple
