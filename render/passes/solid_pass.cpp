#include "render/passes/solid_pass.hpp"

#include <algorithm>

#include "core/model/model.hpp"
#include "render/colour/palette.hpp"

namespace supple {
namespace {

/// The stencil's top bit marks the pixels of bodies, and the rest count windings.
constexpr GLuint bodyBit = 0x80;
constexpr GLuint windingBits = 0x7f;

constexpr int rampTexels = 256;
constexpr int mostDabs = 4;
constexpr int colourWords = PointColours::RowsAtCompileTime;
constexpr unsigned colliderColour = 0x838d9e;
constexpr float hidingOpacity = 0.5F;

glm::vec3 linear(const Vec3f& srgb) {
    return toGlm(palette::toLinear(srgb));
}

void uploadRamp(View view, const gl::Texture& texture) {
    Eigen::Matrix<std::uint8_t, 3, rampTexels> texels;
    for (int texel = 0; texel < rampTexels; ++texel) {
        texels.col(texel) =
            (255 * palette::ramp(view, texel / (rampTexels - 1.0))).array().round().cast<std::uint8_t>();
    }
    texture.assign(GL_SRGB8, rampTexels, 1, GL_RGB, texels.data());
}

Vec3f wetColour(const Stroke& stroke) {
    if (stroke.paint == Paint::Rigid) return palette::hex(palette::rigid);
    if (stroke.paint == Paint::Pinned) return palette::hex(palette::pinned);
    return palette::hex(stroke.paint == Paint::Erase ? palette::neutral : palette::accent);
}

std::vector<std::string> featuresOf(const SurfaceBuffers& surface, const SurfacePart& part) {
    std::vector<std::string> features;
    if (surface.textureOf(part.texture) != nullptr) features.emplace_back("TEXTURED");
    if (surface.hasHoles(part)) features.emplace_back("MASKED");
    if (surface.textureOf(part.normalMap.image) != nullptr) features.emplace_back("BUMPED");
    if (surface.textureOf(part.emissionMap.image) != nullptr) features.emplace_back("GLOWING");
    return features;
}

void setLayer(const SurfaceBuffers& surface, const TextureLayer& layer, const std::string& name, int unit,
              const gl::Program& program) {
    const gl::Texture* texture = surface.textureOf(layer.image);
    if (texture == nullptr) return;
    const UvTransform& rows = layer.transform;
    program.set(name.c_str(), *texture, unit);
    program.set((name + "Rows").c_str(), std::vector{glm::vec4(rows(0, 0), rows(0, 1), rows(0, 2), 0),
                                                     glm::vec4(rows(1, 0), rows(1, 1), rows(1, 2), 0)});
}

/// Colours a part as its file does, or else with `fallback`.
void dress(const SurfaceBuffers& surface, const SurfacePart& part, const Vec3f& fallback, const gl::Program& program,
           gl::Attributes& attributes) {
    const gl::Texture* texture = surface.textureOf(part.texture);
    const bool patterned = texture != nullptr || surface.colours;
    program.set("baseColour", part.colour ? toGlm(*part.colour) : linear(patterned ? Vec3f::Ones() : fallback));
    program.set("roughness", part.roughness);
    if (surface.colours) attributes.floats(attribute::colour, *surface.colours, 4);
    if (surface.uvs) attributes.floats(attribute::uv, *surface.uvs, 2);
    if (texture != nullptr) program.set("image", *texture, 0);
    program.set("cutoff", part.cutoff);
    program.set("bumpiness", part.bumpiness);
    program.set("emission", toGlm(part.emission));
    setLayer(surface, part.normalMap, "normalMap", 3, program);
    setLayer(surface, part.emissionMap, "emissionMap", 4, program);
}

void drawTriangles(const SurfaceBuffers& surface, const SurfacePart& part) {
    gl::drawIndexed(GL_TRIANGLES, surface.triangles, 3 * part.firstTriangle, 3 * part.triangleCount);
}

void markBodyPixels(GLenum test) {
    glStencilMask(bodyBit);
    glStencilFunc(test, bodyBit, windingBits);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
}

}  // namespace

SolidPass::SolidPass(gl::Programs& programs, const Stage& stage, const ViewOptions& options, const ShadowPass& shadows,
                     const Scale& scale)
    : programs_(&programs), stage_(&stage), options_(&options), shadows_(&shadows), scale_(&scale) {
    if (!scale.labels.empty()) uploadRamp(options.view, ramp_);
}

const gl::Program& SolidPass::useLit(const std::string& name, Features features) const {
    const bool shadowed = shadows_->drawn() && name == "surface";
    if (shadowed) features.emplace_back("SHADOWED");
    const gl::Program& program = programs_->use(name, features);
    if (shadowed) shadows_->applyToSolid(program, std::ranges::count(features, "SOFTER") > 0);
    program.set("toScreen", stage_->toScreen);
    program.set("eye", stage_->eye);
    program.set("keyLight", toGlm(stage_->keyLight));
    program.set("fillLight", toGlm(stage_->fillLight));
    program.set("baseColour", glm::vec3(1));
    program.set("roughness", 0.6F);
    program.set("emission", glm::vec3(0));
    glVertexAttrib3f(attribute::colour, 1, 1, 1);
    return program;
}

const gl::Program& SolidPass::useForBody(const std::string& name, Features features, const DrawnBody& body) const {
    const std::optional<BrushCursor>& brush = options_->brush;
    const bool brushed = brush && brush->body == body.solid.index;
    const bool marked = body.colours->anyRigid || body.colours->anyPinned || !body.recipe.wetStrokes.empty();
    if (options_->view != View::Shaded) features.emplace_back("FIELD");
    if (body.recipe.usesRamp()) features.emplace_back("RAMP");
    if (marked) features.emplace_back("MARKED");
    if (brushed) features.emplace_back("BRUSH");

    const gl::Program& program = useLit(name, std::move(features));
    program.set("alpha", body.solid.chosen ? 0.0F : 1.0F);
    if (body.recipe.greyed) program.set("baseColour", 0.5F * linear(palette::hex(palette::neutral)));
    if (body.recipe.usesRamp()) {
        const double slope = 1 / (scale_->high - scale_->low);
        program.set("ramp", ramp_, 2);
        program.set("rampLine", glm::vec2(slope, slope * (body.valueShift - scale_->low)));
    }
    if (marked) setMarks(program, body);
    if (brushed) setBrush(program, *brush, *body.solid.surface);
    return program;
}

void SolidPass::setMarks(const gl::Program& program, const DrawnBody& body) const {
    const View view = options_->view;
    const bool pins = view == View::Stiffness || options_->overlays.pins;
    program.set("rigidColour", glm::vec4(linear(palette::hex(palette::rigid)), view == View::Stiffness));
    program.set("pinnedColour", glm::vec4(linear(palette::hex(palette::pinned)), pins));

    // Paint that the view shows in its own colours needs no tint.
    glm::vec4 wet(0);
    if (!body.recipe.wetStrokes.empty()) {
        const Stroke& stroke = body.recipe.wetStrokes.back();
        const bool density = stroke.paint == Paint::Density;
        const bool shown = view == (density ? View::Density : View::Stiffness);
        if (!shown) wet = {linear(wetColour(stroke)), 0.7F};
    }
    program.set("wetColour", wet);
}

void SolidPass::setBrush(const gl::Program& program, const BrushCursor& brush, const SurfaceBuffers& surface) const {
    const int dabCount = std::min(count(brush.dabs), mostDabs);
    std::vector<glm::vec4> dabs;
    for (const Capsule& dab : std::span(brush.dabs).first(dabCount)) {
        dabs.emplace_back(toGlm(surface.local(dab.from)), dab.radius / surface.size);
        dabs.emplace_back(toGlm<double>((dab.to - dab.from) / surface.size), 0);
    }
    program.set("dabs", dabs);
    program.set("dabCount", dabCount);
    program.set("falloff", static_cast<float>(brush.falloff));
    program.set("brushColour", toGlm(brush.colour));
    program.set("pixelRatio", static_cast<float>(stage_->target.pixelRatio));
}

void SolidPass::drawCuts(const Cast& cast) const {
    const std::optional<Plane>& clip = options_->clip;
    if (!clip || clip->normal.dot(stage_->camera.eye() - clip->point) <= 0) return;
    const gl::Enabled stencil{GL_STENCIL_TEST};
    for (const DrawnBody& body : cast.bodies) {
        if (!body.solid.clipped) continue;
        countWindings(body.solid);
        drawCut(body);
    }
}

/// Leaves a count that is not zero where the plane is inside the surface.
void SolidPass::countWindings(const DrawnSurface& solid) const {
    glStencilMask(windingBits);
    glClear(GL_STENCIL_BUFFER_BIT);
    glStencilFunc(GL_ALWAYS, 0, 0);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_DECR_WRAP);
    glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_INCR_WRAP);
    gl::writeColour(false);
    solid.drawSilhouette(*programs_, stage_->toScreen);
    gl::writeColour(true);
}

void SolidPass::drawCut(const DrawnBody& body) const {
    const bool shaded = options_->view == View::Shaded;
    const TissueTexture* tissues = shaded ? body.model->tissues(*body.solid.surface) : nullptr;
    Features features;
    if (options_->view == View::Strain) features.emplace_back("STRAIN");
    if (tissues != nullptr) features.emplace_back("TISSUES");
    const gl::Program& program = useForBody("cut", std::move(features), body);
    if (tissues != nullptr) tissues->applyTo(program);
    if (shaded)
        program.set(tissues != nullptr ? "plainColour" : "baseColour",
                    linear(0.6F * body.colour + Vec3f::Constant(0.4F)));
    program.set("roughness", 1.0F);
    gl::Attributes attributes;
    body.placeNodes(program, attributes);
    attributes.floats(attribute::colour, body.colours->nodes, 3, colourWords);
    attributes.floats(attribute::marks, body.colours->nodes, 4, colourWords, rigidRow);
    attributes.floats(attribute::rest, body.model->restNodes, 3);

    // The windings trim the voxels to the exact surface. A hole in the surface spoils them, so what is well inside the
    // material is drawn whatever they say. A volume's surface has no holes, and may have unseen material around it.
    const auto* file = std::get_if<MeshShape>(&body.recipe.model->design.shape.form);
    const bool extracted = file != nullptr && file->source == Source::Volume;
    const gl::Enabled testing{GL_DEPTH_TEST};
    const std::optional<gl::Buffer>& lids = body.solid.surface->lids;
    for (const auto& [test, leastFill] : {std::pair<GLenum, float>{GL_NOTEQUAL, 0}, {GL_EQUAL, 0.65F}}) {
        markBodyPixels(test);
        program.set("leastFill", leastFill);
        gl::drawIndexed(GL_LINES_ADJACENCY, body.model->tetrahedra());
        if (extracted || (lids && lids->bytes() == 0)) break;
    }
}

void SolidPass::drawBodies(const Cast& cast) const {
    const gl::Enabled testing{GL_DEPTH_TEST};
    markBodyPixels(GL_ALWAYS);
    for (const DrawnBody& body : cast.bodies) {
        body.solid.drawVisibleSides(*programs_, stage_->toScreen, [&] {
            const gl::Enabled state{GL_STENCIL_TEST, GL_CLIP_DISTANCE0};
            if (cast.colliders.empty()) glDisable(GL_STENCIL_TEST);
            for (const SurfacePart& part : body.solid.surface->parts) drawPart(body, part);
        });
    }
}

void SolidPass::drawPart(const DrawnBody& body, const SurfacePart& part) const {
    const SurfaceBuffers& surface = *body.solid.surface;
    const View view = options_->view;
    const gl::Program& program =
        useForBody("surface", view == View::Shaded ? featuresOf(surface, part) : Features{}, body);
    gl::Attributes attributes;
    body.solid.place(program, attributes);
    attributes.floats(attribute::marks, body.colours->vertices, 4, colourWords, rigidRow);
    attributes.floats(attribute::rest, surface.positions, 3);
    if (view == View::Shaded) {
        dress(surface, part, body.colour, program, attributes);
    } else if (view == View::Strain) {
        attributes.floats(attribute::colour, body.solid.skinned->vertices, 1, SkinnedBody::vertexWords, 6);
    } else {
        attributes.floats(attribute::colour, body.colours->vertices, 3, colourWords);
    }
    drawTriangles(surface, part);
}

void SolidPass::drawColliders(const Cast& cast) const {
    // Depth goes first, so that only the nearest face is shaded and blended.
    const gl::Enabled testing{GL_DEPTH_TEST};
    gl::writeColour(false);
    for (const DrawnSurface& collider : cast.colliders) collider.drawOpaque(*programs_, stage_->toScreen);
    gl::writeColour(true);

    const gl::Enabled stencil{GL_STENCIL_TEST};
    glStencilMask(0);
    glStencilFunc(GL_NOTEQUAL, bodyBit, bodyBit);
    for (const DrawnSurface& collider : cast.colliders) drawCollider(collider);

    const gl::Enabled blending{GL_BLEND};
    glStencilFunc(GL_EQUAL, bodyBit, bodyBit);
    glBlendColor(0, 0, 0, hidingOpacity);
    // Alpha ends at zero if either the collider or the body behind it is chosen.
    glBlendFuncSeparate(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, GL_ZERO, GL_SRC_ALPHA);
    for (const DrawnSurface& collider : cast.colliders) drawCollider(collider);
    gl::blendByAlpha();
}

void SolidPass::drawCollider(const DrawnSurface& collider) const {
    const SurfaceBuffers& surface = *collider.surface;
    for (const SurfacePart& part : surface.parts) {
        Features features = featuresOf(surface, part);
        features.emplace_back("SOFTER");
        const gl::Program& program = useLit("surface", std::move(features));
        gl::Attributes attributes;
        collider.place(program, attributes);
        dress(surface, part, palette::hex(colliderColour), program, attributes);
        program.set("roughness", std::max(part.roughness, 0.7F));
        program.set("alpha", collider.chosen ? 0.0F : 1.0F);
        drawTriangles(surface, part);
    }
}

void SolidPass::drawVoxels(const Cast& cast) const {
    const gl::Enabled state{GL_DEPTH_TEST, GL_CLIP_DISTANCE0, GL_BLEND};
    const gl::Program& program = programs_->use("voxels");
    program.set("toScreen", stage_->toScreen);
    program.set("eye", stage_->eye);
    // Core OpenGL promises lines of one device pixel only, so a finer screen gets stronger ones.
    program.set("tint", glm::vec4(0.3, 0.58, 0.95, std::min(0.7 * stage_->target.pixelRatio, 1.0)));
    for (const DrawnBody& body : cast.bodies) {
        gl::Attributes attributes;
        body.placeNodes(program, attributes);
        gl::drawIndexed(GL_LINES, body.model->outerEdges());
    }
}

}  // namespace supple
