#include "render/passes/outline_pass.hpp"

#include "core/geometry/distance.hpp"
#include "render/colour/palette.hpp"

namespace supple {
namespace {

constexpr double lineWidth = 1.8;  ///< Logical pixels.

std::vector<const Solid*> chosenSolids(const Cast& cast, const Highlight& highlight) {
    std::vector<const Solid*> chosen;
    for (const Actor& body : cast.bodies) {
        if (body.solid.index == highlight.body) chosen.push_back(&body.solid);
    }
    for (const Solid& collider : cast.colliders) {
        if (collider.index == highlight.collider) chosen.push_back(&collider);
    }
    return chosen;
}

/// Spares the pixels that are far from `box`, which matters without a GPU.
void scissorAround(const Bounds& box, const Stage& stage) {
    const Eigen::AlignedBox2d screen(Camera::Pixel::Zero(), stage.viewport());
    const Camera::Pixel margin = Camera::Pixel::Constant(2 * lineWidth * stage.target.pixelRatio);
    Eigen::AlignedBox2d area;
    for (int corner = 0; corner < 8; ++corner) {
        const auto pixel = stage.camera.project(box.corner(static_cast<Bounds::CornerType>(corner)), stage.viewport());
        area.extend(pixel ? Eigen::AlignedBox2d(*pixel - margin, *pixel + margin) : screen);
    }
    area.clamp(screen);
    const Eigen::AlignedBox2i pixels = area.isEmpty() ? Eigen::AlignedBox2i(Eigen::Vector2i::Zero()) : area.cast<int>();
    glScissor(pixels.min().x(), stage.target.height - pixels.max().y(), pixels.sizes().x(), pixels.sizes().y());
}

}  // namespace

void OutlinePass::draw(const Cast& cast, const Highlight& highlight, const Stage& stage) {
    const std::vector<const Solid*> chosen = chosenSolids(cast, highlight);
    if (!highlight.outline || chosen.empty()) return;

    mask_.begin(GL_R8, stage.target.width, stage.target.height);
    glClear(GL_COLOR_BUFFER_BIT);
    Bounds box;
    for (const Solid* solid : chosen) {
        solid->drawSilhouette(*programs_, stage.toScreen);
        box.extend(solid->bounds);
    }

    glBindFramebuffer(GL_FRAMEBUFFER, stage.target.framebuffer);
    const gl::Enabled state{GL_BLEND, GL_SCISSOR_TEST};
    scissorAround(grown(box, 0.02 * box.diagonal().norm()), stage);
    const gl::Program& program = programs_->use("outline");
    const double width = lineWidth * stage.target.pixelRatio;
    program.set("mask", mask_.texture(), 0);
    program.set("width", glm::vec2(width / stage.target.width, width / stage.target.height));
    program.set("tint", toGlm(palette::hex(palette::accent)));
    gl::drawScreen();
}

}  // namespace supple
