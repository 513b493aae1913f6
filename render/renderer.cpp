#include "render/renderer.hpp"

#include <algorithm>

#include "core/simulation/snapshot.hpp"
#include "render/colour/palette.hpp"
#include "render/overlay/canvas.hpp"
#include "render/overlay/legend.hpp"
#include "render/overlay/markers.hpp"
#include "render/passes/finish_pass.hpp"
#include "render/passes/ground_pass.hpp"
#include "render/passes/solid_pass.hpp"

namespace supple {
namespace {

constexpr int samples = 4;
/// Past this, samples would take gigabytes, and pixels are too small to need them.
constexpr double mostMultisampledPixels = 2e7;

void requireOpenGl() {
    if (glGetString(GL_VERSION) != nullptr && epoxy_is_desktop_gl() && epoxy_gl_version() >= 33) return;
    throw GraphicsError("Supple needs OpenGL 3.3, and the graphics driver offers " + gl::driverText(GL_VERSION) +
                        ". Update the driver, or set LIBGL_ALWAYS_SOFTWARE=1 to draw without it.");
}

/// The context may have been left in any state by its owner.
void resetState(const gl::Object& vertexArray) {
    glBindVertexArray(vertexArray.id());
    for (const GLenum capability : {GL_BLEND, GL_CULL_FACE, GL_DEPTH_TEST, GL_SCISSOR_TEST, GL_STENCIL_TEST}) {
        glDisable(capability);
    }
    gl::writeColour(true);
    gl::blendByAlpha();
    glDepthMask(GL_TRUE);
    glDepthFunc(GL_LEQUAL);
    glStencilMask(0xff);
    glClearColor(0, 0, 0, 1);
}

/// The least and the most of the values that the bodies look up in the ramp.
std::pair<double, double> valueRange(const Cast& cast) {
    Eigen::AlignedBox1d range;
    for (const DrawnBody& body : cast.bodies) {
        if (!body.recipe.usesRamp()) continue;
        for (const double value : {body.colours->least, body.colours->most}) {
            range.extend(Eigen::Vector<double, 1>(value + body.valueShift));
        }
    }
    return range.isEmpty() ? std::pair(1.0, 1.0) : std::pair(range.min().x(), range.max().x());
}

Legend legendOf(const Cast& cast, const ViewOptions& options, const Scale& scale) {
    Legend legend{.view = options.view, .scale = scale};
    bool rigid = false;
    bool pinned = false;
    for (const DrawnBody& body : cast.bodies) {
        rigid = rigid || body.colours->anyRigid;
        pinned = pinned || body.colours->anyPinned;
        if (options.view == View::Weights && scale.labels.empty()) {
            legend.frameColours = std::max(legend.frameColours, count(body.recipe.model->frames));
        }
    }
    const bool stiffness = options.view == View::Stiffness;
    if (rigid && stiffness) legend.swatches.push_back({.colour = palette::hex(palette::rigid), .label = "Rigid"});
    if (pinned && (stiffness || options.overlays.pins)) {
        legend.swatches.push_back({.colour = palette::hex(palette::pinned), .label = "Pinned", .striped = true});
    }
    return legend;
}

}  // namespace

struct Renderer::Parts {
    gl::Object vertexArray{gl::Kind::VertexArray};
    gl::Programs programs;
    Residents residents{programs};
    ShadowPass shadows{programs};
    FinishPass finish{programs};
    gl::SceneTarget scene;
    Canvas canvas;
    RangeGauge gauge;

    Scale chooseScale(const Snapshot& snapshot, const Cast& cast, const ViewOptions& options) {
        auto [least, most] = valueRange(cast);
        if (followsMotion(options.view)) {
            most = options.range > 0 ? options.range : gauge.rangeFor(snapshot, options.view, most);
        }
        return viewScale(snapshot, options, least, most);
    }

    void drawScene(const Snapshot& snapshot, const Cast& cast, const ViewOptions& options, const Stage& stage,
                   const Scale& scale) {
        const bool affordable =
            stage.viewport().prod() <= mostMultisampledPixels && !(stage.target.live && gl::isSoftware());
        const bool multisampled = options.antialiasing && affordable;
        scene.begin(stage.target.width, stage.target.height, multisampled ? samples : 0);
        glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        programs.use("backdrop");
        gl::drawScreen();

        const SolidPass solids(programs, stage, options, shadows, scale);
        solids.drawCuts(cast);
        solids.drawBodies(cast);
        solids.drawColliders(cast);
        drawGround(snapshot, cast, options.highlight, stage, shadows, programs);
        if (options.overlays.voxels) solids.drawVoxels(cast);
        finish.draw(scene, cast, stage, options.antialiasing && !multisampled);
    }
};

Renderer::Renderer() {
    requireOpenGl();
    parts_ = std::make_unique<Parts>();
}

Renderer::~Renderer() = default;

void Renderer::draw(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options,
                    const RenderTarget& target) {
    if (target.width < 1 || target.height < 1) return;
    Parts& parts = *parts_;
    resetState(parts.vertexArray);
    const Stage stage(camera, target);
    const Cast cast = parts.residents.assemble(snapshot, options, stage);
    const Scale scale = parts.chooseScale(snapshot, cast, options);
    parts.shadows.draw(cast, stage, options.shadows);
    parts.drawScene(snapshot, cast, options, stage, scale);

    parts.canvas.begin(target);
    drawMarkers(snapshot, camera, options, parts.canvas);
    if (options.legend && !cast.bodies.empty()) drawLegend(legendOf(cast, options, scale), parts.canvas);
    parts.canvas.draw(parts.programs);

    glStencilMask(0xff);
    glActiveTexture(GL_TEXTURE0);
    glUseProgram(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindVertexArray(0);
}

SkinnedSurface Renderer::skin(const BodySnapshot& body) {
    resetState(parts_->vertexArray);
    return parts_->residents.skin(body);
}

int Renderer::residentModels() const {
    return parts_->residents.models();
}

std::string Renderer::device() {
    return gl::driverText(GL_RENDERER);
}

}  // namespace supple
