#include "render/passes/finish_pass.hpp"

#include "core/geometry/distance.hpp"
#include "render/colour/palette.hpp"

namespace supple {
namespace {

constexpr double lineWidth = 1.8;  ///< Logical pixels.

Bounds chosenBounds(const Cast& cast) {
    Bounds box;
    for (const DrawnBody& body : cast.bodies) {
        if (body.solid.chosen) box.extend(body.solid.bounds);
    }
    for (const DrawnSurface& collider : cast.colliders) {
        if (collider.chosen) box.extend(collider.bounds);
    }
    return box;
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

void FinishPass::draw(const gl::SceneTarget& scene, const Cast& cast, const Stage& stage, bool smooth) {
    const RenderTarget& target = stage.target;
    picture_.begin(GL_RGBA8, target.width, target.height);
    gl::copyPixels(scene.id(), picture_.id(), target.width, target.height);
    gl::copyPixels(picture_.id(), target.framebuffer, target.width, target.height);
    if (smooth) {
        const gl::Program& program = programs_->use("smooth_edges");
        program.set("picture", picture_.texture(), 0);
        program.set("pixelSize", glm::vec2(1.0 / target.width, 1.0 / target.height));
        gl::drawScreen();
    }
    const Bounds chosen = chosenBounds(cast);
    if (chosen.isEmpty()) return;
    outline(chosen, stage);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT);
    gl::writeColour(true);
}

void FinishPass::outline(const Bounds& box, const Stage& stage) const {
    const gl::Enabled state{GL_BLEND, GL_SCISSOR_TEST};
    scissorAround(grown(box, 0.02 * box.diagonal().norm()), stage);
    const gl::Program& program = programs_->use("outline");
    const double width = lineWidth * stage.target.pixelRatio;
    program.set("picture", picture_.texture(), 0);
    program.set("width", glm::vec2(width / stage.target.width, width / stage.target.height));
    program.set("tint", toGlm(palette::hex(palette::accent)));
    gl::drawScreen();
}

}  // namespace supple
