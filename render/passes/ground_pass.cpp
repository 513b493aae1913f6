#include "render/passes/ground_pass.hpp"

#include <algorithm>
#include <cmath>

#include "core/simulation/snapshot.hpp"
#include "render/colour/palette.hpp"

namespace supple {
namespace {

struct Ground {
    Vec3 point = Vec3::Zero();  ///< Where grid lines cross.
    Vec3 normal = Vec3::UnitY();
    Vec3 tangent = Vec3::UnitX();
    double radius = 2.2;  ///< On the stage.
    float opacity = 0;
    float lineStrength = 1;
    float shadowStrength = 0;
    bool highlighted = false;
};

constexpr float floorShadow = 0.6F;

bool isFloor(const Vec3& normal) {
    return normal.y() > 0.5;
}

Ground colliderGround(const Plane& plane, const Pose& pose, const Stage& stage) {
    const Vec3 normal = plane.normal.normalized();
    const Vec3 tangent = std::abs(normal.z()) < 0.9 ? normal.cross(Vec3::UnitZ()) : normal.cross(Vec3::UnitY());
    Ground ground{
        .point = pose * plane.point, .normal = pose.linear() * normal, .tangent = pose.linear() * tangent.normalized()};
    // From behind, a plane is only its lines, so that a wall or a ceiling never hides the bodies.
    const bool faced = ground.normal.dot(stage.camera.eye() - ground.point) > 0;
    if (!isFloor(ground.normal)) ground.radius = 0.8;
    if (!faced) {
        ground.lineStrength = 0.5F;
        return ground;
    }
    ground.opacity = isFloor(ground.normal) ? 1 : 0.6F;
    ground.shadowStrength =
        floorShadow * static_cast<float>(std::clamp(3 * ground.normal.dot(stage.keyLight), 0.0, 1.0));
    return ground;
}

Ground referenceGround(const Snapshot& snapshot, const Cast& cast, const Stage& stage) {
    Ground ground{.opacity = 0.3F, .lineStrength = 0.55F};
    Bounds start;
    Bounds now;
    for (const DrawnBody& body : cast.bodies) {
        start.extend(body.solid.surface->bounds.transformed(snapshot.scene->bodies[body.solid.index].placement.pose()));
        now.extend(body.solid.bounds);
    }
    if (start.isEmpty()) return ground;
    const double gap = 0.3 * start.diagonal().norm();
    ground.point.y() = start.min().y() - gap;
    for (const DrawnSurface& collider : cast.colliders) {
        const bool still = snapshot.scene->environment.colliders[collider.index].keys.empty();
        if (still) ground.point.y() = std::min(ground.point.y(), collider.bounds.min().y());
    }
    // The shadow goes as the bodies sink through the grid.
    const double above = std::clamp(1 + ((now.min().y() - ground.point.y()) / gap), 0.0, 1.0);
    if (stage.camera.eye().y() > ground.point.y())
        ground.shadowStrength = 0.6F * floorShadow * static_cast<float>(above);
    return ground;
}

/// Three grids a factor of ten apart. As the camera draws back, each fades into the role of the next finer one.
void setGrid(const Ground& ground, const Vec3& centre, double radius, const gl::Program& program) {
    const double level = std::log10(radius / 15);
    const double spacing = std::pow(10, std::floor(level));
    const auto along = static_cast<float>(level - std::floor(level));
    const Vec3 offset = (centre - ground.point) / spacing;
    const double u = std::fmod(offset.dot(ground.tangent), 100);
    const double v = std::fmod(offset.dot(ground.normal.cross(ground.tangent)), 100);
    program.set("gridPlace", glm::vec3(u, v, radius / spacing));

    constexpr float minor = 0.24F;
    constexpr float major = 0.4F;
    const float strength = ground.lineStrength * (ground.highlighted ? 2.0F : 1.0F);
    program.set("gridWeights", strength * glm::vec3(minor * (1 - along), std::lerp(major, minor, along), major));
    program.set("lineColour", toGlm(palette::hex(ground.highlighted ? palette::accent : 0xb4bccb)));
}

void draw(const Ground& ground, const Stage& stage, bool shadowed, const gl::Program& program) {
    const Camera& camera = stage.camera;
    const Vec3 centre = camera.target - ground.normal.dot(camera.target - ground.point) * ground.normal;
    const double eyeHeight = std::abs(ground.normal.dot(camera.eye() - ground.point));
    const double radius = ground.radius * std::max(camera.distance, eyeHeight);
    Mat3 axes;
    axes << ground.tangent, ground.normal.cross(ground.tangent), ground.normal;
    program.set("toStage", stage.placement(centre, radius * axes));
    program.set("opacity", ground.opacity);
    program.set("shadowStrength", shadowed ? ground.shadowStrength : 0.0F);
    setGrid(ground, centre, radius, program);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

}  // namespace

void drawGround(const Snapshot& snapshot, const Cast& cast, const Highlight& highlight, const Stage& stage,
                const ShadowPass& shadows, gl::Programs& programs) {
    std::vector<Ground> grounds;
    for (int index = 0; index < count(snapshot.colliders); ++index) {
        if (const auto* plane = std::get_if<Plane>(&snapshot.scene->environment.colliders[index].form)) {
            grounds.push_back(colliderGround(*plane, snapshot.colliders[index], stage));
            grounds.back().highlighted = highlight.outline && highlight.collider == index;
        }
    }
    if (std::ranges::none_of(grounds, isFloor, &Ground::normal))
        grounds.push_back(referenceGround(snapshot, cast, stage));

    const gl::Program& program = programs.use("ground");
    shadows.applyToGround(program);
    program.set("toScreen", stage.toScreen);
    program.set("pixelRatio", static_cast<float>(stage.target.pixelRatio));
    const gl::Enabled state{GL_DEPTH_TEST, GL_BLEND};
    glBlendFuncSeparate(GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    // Opaque ones go first and write their depth, so that they hide the others.
    std::ranges::stable_sort(grounds, std::ranges::greater(), &Ground::opacity);
    for (const Ground& ground : grounds) {
        glDepthMask(ground.opacity == 1 ? GL_TRUE : GL_FALSE);
        draw(ground, stage, shadows.drawn(), program);
    }
    glDepthMask(GL_TRUE);
    gl::blendByAlpha();
}

}  // namespace supple
