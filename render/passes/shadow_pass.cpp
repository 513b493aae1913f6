#include "render/passes/shadow_pass.hpp"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

namespace supple {
namespace {

constexpr int mapSide = 1024;
constexpr int sharpSide = 256;
constexpr int wideSide = 96;
constexpr float filterTexels = 2.2F;
/// Leaves room around the casters for the widest blur.
constexpr double mapMargin = 1.2;
/// A collider with more than this many times the size of the bodies would leave them too few texels, and casts nothing.
constexpr double largestCaster = 12;

std::vector<const DrawnSurface*> castersOf(const Cast& cast) {
    std::vector<const DrawnSurface*> casters;
    double cubes = 0;
    for (const DrawnBody& body : cast.bodies) {
        casters.push_back(&body.solid);
        cubes += std::pow(body.solid.surface->size, 3);
    }
    for (const DrawnSurface& collider : cast.colliders) {
        const bool modest = collider.bounds.diagonal().norm() <= largestCaster * std::cbrt(cubes);
        if (modest || cast.bodies.empty()) casters.push_back(&collider);
    }
    return casters;
}

/// From the stage to the cube from -1 to 1 that holds the casters, with z along the light.
glm::mat4 fitLight(const std::vector<const DrawnSurface*>& casters, const Stage& stage) {
    Mat3 axes;
    axes.row(2) = -stage.keyLight;
    axes.row(0) = stage.keyLight.cross(stage.camera.right()).normalized();
    axes.row(1) = axes.row(0).cross(axes.row(2));
    Eigen::Affine3d toLight(axes / stage.camera.distance);
    toLight.translate(-stage.camera.target);

    Bounds box;
    for (const DrawnSurface* caster : casters) box.extend(caster->bounds.transformed(toLight));
    const double half = mapMargin * box.sizes().head<2>().maxCoeff() / 2;
    const Vec3 shrink = Vec3(half, half, mapMargin * box.sizes().z() / 2).cwiseInverse();
    glm::mat4 matrix(1);
    for (int axis = 0; axis < 3; ++axis) matrix[axis] = {toGlm<double>(shrink.cwiseProduct(axes.col(axis))), 0};
    matrix[3] = {toGlm<double>(-shrink.cwiseProduct(box.center())), 1};
    return matrix;
}

}  // namespace

void ShadowPass::draw(const Cast& cast, const Stage& stage, bool wanted) {
    const std::vector<const DrawnSurface*> casters = castersOf(cast);
    drawn_ = wanted && !casters.empty();
    if (!drawn_) return;

    const glm::mat4 toLight = fitLight(casters, stage);
    toShadow_ = glm::scale(glm::translate(glm::mat4(1), glm::vec3(0.5F)), glm::vec3(0.5F)) * toLight;
    width_ = 1 / glm::length(glm::vec3(toShadow_[0].x, toShadow_[1].x, toShadow_[2].x));
    depth_.begin(GL_DEPTH_COMPONENT24, mapSide, mapSide);
    glClear(GL_DEPTH_BUFFER_BIT);
    {
        const gl::Enabled testing{GL_DEPTH_TEST};
        for (const DrawnSurface* caster : casters) {
            caster->drawVisibleSides(*programs_, toLight, [&] { caster->drawOpaque(*programs_, toLight); });
        }
    }
    blur(depth_, sharpHalfway_, sharp_, sharpSide, 1.2F / sharpSide);
    blur(sharp_, wideHalfway_, wide_, wideSide, 1.6F / wideSide);
}

void ShadowPass::blur(const gl::TextureTarget& source, gl::TextureTarget& halfway, gl::TextureTarget& result, int side,
                      float stride) {
    halfway.begin(GL_R8, side, side);
    const gl::Program& across = &source == &depth_ ? programs_->use("blur", {"FROM_DEPTH"}) : programs_->use("blur");
    across.set("source", source.texture(), 0);
    across.set("stride", glm::vec2(stride, 0));
    gl::drawScreen();

    result.begin(GL_R8, side, side);
    const gl::Program& down = programs_->use("blur");
    down.set("source", halfway.texture(), 0);
    down.set("stride", glm::vec2(0, stride));
    gl::drawScreen();
}

void ShadowPass::applyToSolid(const gl::Program& program, bool softer) const {
    const float texels = softer ? 2 * filterTexels : filterTexels;
    program.set("shadowMap", depth_.texture(), 1);
    program.set("toShadow", toShadow_);
    program.set("shadowRadius", texels / mapSide);
    program.set("shadowLift", (texels + 1) / mapSide * width_);
}

void ShadowPass::applyToGround(const gl::Program& program) const {
    program.set("sharpShadow", sharp_.texture(), 0);
    program.set("wideShadow", wide_.texture(), 1);
    program.set("toShadow", toShadow_);
}

}  // namespace supple
