#include "render/passes/cast.hpp"

#include <cmath>

#include "core/geometry/tessellate.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/colour/palette.hpp"
#include "render/framing.hpp"

namespace supple {
namespace {

struct ColliderSurface {
    std::shared_ptr<const Surface> operator()(const Plane& /*plane*/) const { return nullptr; }
    std::shared_ptr<const Surface> operator()(const MeshShape& mesh) const { return mesh.surface; }
    std::shared_ptr<const Surface> operator()(const auto& primitive) const {
        return std::make_shared<const Surface>(tessellate(primitive));
    }
};

void drawUnlit(const DrawnSurface& solid, const gl::Buffer& triangles, gl::Programs& programs,
               const glm::mat4& toScreen) {
    const gl::Program& program = programs.use("silhouette");
    program.set("toScreen", toScreen);
    gl::Attributes attributes;
    solid.place(program, attributes);
    gl::drawIndexed(GL_TRIANGLES, triangles);
}

bool straddles(const Bounds& box, const Plane& plane) {
    return std::abs(plane.normal.dot(box.center() - plane.point)) <= plane.normal.cwiseAbs().dot(box.sizes()) / 2;
}

}  // namespace

void DrawnSurface::place(const gl::Program& program, gl::Attributes& attributes) const {
    program.set("toStage", toStage);
    program.set("clipPlane", clipPlane);
    if (skinned != nullptr) {
        attributes.floats(attribute::position, skinned->vertices, 3, SkinnedBody::vertexWords);
        attributes.floats(attribute::normal, skinned->vertices, 3, SkinnedBody::vertexWords, 3);
    } else {
        attributes.floats(attribute::position, surface->positions, 3);
        attributes.floats(attribute::normal, surface->normals, 3);
    }
}

void DrawnSurface::drawSilhouette(gl::Programs& programs, const glm::mat4& toScreen) const {
    const gl::Enabled clipping{GL_CLIP_DISTANCE0};
    drawUnlit(*this, surface->triangles, programs, toScreen);
}

void DrawnSurface::drawOpaque(gl::Programs& programs, const glm::mat4& toScreen) const {
    if (!surface->masked || !surface->uvs) return drawSilhouette(programs, toScreen);
    const gl::Enabled clipping{GL_CLIP_DISTANCE0};
    for (const SurfacePart& part : surface->parts) {
        const gl::Program& program =
            surface->hasHoles(part) ? programs.use("silhouette", {"MASKED"}) : programs.use("silhouette");
        program.set("toScreen", toScreen);
        program.set("cutoff", part.cutoff);
        if (surface->hasHoles(part)) program.set("image", *surface->textureOf(part.texture), 0);
        gl::Attributes attributes;
        place(program, attributes);
        attributes.floats(attribute::uv, *surface->uvs, 2);
        gl::drawIndexed(GL_TRIANGLES, surface->triangles, 3 * part.firstTriangle, 3 * part.triangleCount);
    }
}

void DrawnSurface::drawVisibleSides(gl::Programs& programs, const glm::mat4& toScreen,
                                    const std::function<void()>& draw) const {
    if (!surface->lids || clipped || surface->masked) {
        draw();
        return;
    }
    const gl::Enabled culling{GL_CULL_FACE};
    glCullFace(GL_BACK);
    draw();
    if (surface->lids->bytes() == 0) return;

    const gl::Object query(gl::Kind::Query);
    gl::writeColour(false);
    glDepthMask(GL_FALSE);
    glBeginQuery(GL_SAMPLES_PASSED, query.id());
    drawUnlit(*this, *surface->lids, programs, toScreen);
    glEndQuery(GL_SAMPLES_PASSED);
    glDepthMask(GL_TRUE);
    gl::writeColour(true);

    GLuint seen = 0;
    glGetQueryObjectuiv(query.id(), GL_QUERY_RESULT, &seen);
    glCullFace(GL_FRONT);
    if (seen > 0) draw();
}

ColourBuffers::ColourBuffers(const ColourRecipe& recipe) {
    const PointColours colours = nodeColours(recipe);
    nodes.assign(colours);
    vertices.assign(vertexColours(*recipe.model, colours));
    least = colours.row(0).minCoeff();
    most = colours.row(0).maxCoeff();
    anyRigid = colours.row(rigidRow).maxCoeff() >= 0.5F;
    anyPinned = colours.row(pinnedRow).maxCoeff() >= 0.5F;
}

void DrawnBody::placeNodes(const gl::Program& program, gl::Attributes& attributes) const {
    program.set("toStage", solid.toStage);
    program.set("clipPlane", solid.clipPlane);
    constexpr std::array<int, 3> locations{0, 5, 6};
    for (int axis = 0; axis < 3; ++axis) {
        attributes.floats(locations[axis], solid.skinned->nodes, 4, SkinnedBody::nodeWords, 4 * axis);
    }
}

Cast Residents::assemble(const Snapshot& snapshot, const ViewOptions& options, const Stage& stage) {
    Cast cast;
    skinned_.resize(snapshot.bodies.size());
    for (int body = 0; body < count(snapshot.bodies); ++body) {
        cast.bodies.push_back(actor(snapshot, body, options, stage));
    }
    for (int index = 0; index < count(snapshot.colliders); ++index) {
        if (const auto solid = collider(snapshot, index, options.highlight, stage)) cast.colliders.push_back(*solid);
    }
    surfaces_.sweep();
    models_.sweep();
    colours_.sweep();
    forms_.sweep();
    return cast;
}

SkinnedSurface Residents::skin(const BodySnapshot& body) {
    const SurfaceBuffers& surface = surfaceOf(body.model->matter->surface);
    SkinnedBody skinned;
    skinner_.update(body, models_.get(body.model, *body.model, surface), surface, skinned);
    return skinned.readBack(surface);
}

SurfaceBuffers& Residents::surfaceOf(const std::shared_ptr<const Surface>& surface) {
    return surfaces_.get(surface, *surface);
}

DrawnBody Residents::actor(const Snapshot& snapshot, int body, const ViewOptions& options, const Stage& stage) {
    const BodySnapshot& state = snapshot.bodies[body];
    const BodySpec& spec = snapshot.scene->bodies[body];
    SurfaceBuffers& surface = surfaceOf(state.model->matter->surface);
    if (!surface.lids && gl::isSoftware()) surface.addLids(state.model->matter->surface->mesh);
    ModelBuffers& model = models_.get(state.model, *state.model, surface);
    SkinnedBody& skinned = skinned_[body];
    skinner_.update(state, model, surface, skinned);
    const ColourRecipe recipe = colourRecipe(snapshot, body, options);
    return {.solid = {.index = body,
                      .surface = &surface,
                      .skinned = &skinned,
                      .toStage = stage.placement(skinned.origin, surface.size * Mat3::Identity()),
                      .clipPlane = stage.keptSide(options.clip),
                      .bounds = skinned.bounds,
                      .clipped = options.clip && straddles(skinned.bounds, *options.clip),
                      .chosen = options.highlight.outline && options.highlight.body == body},
            .model = &model,
            .recipe = recipe,
            .colours = &colours_.get(recipe, recipe),
            .colour = spec.colour.value_or(palette::body(body)),
            .valueShift = options.view == View::Stiffness ? std::log10(spec.settings.stiffnessScale) : 0};
}

std::optional<DrawnSurface> Residents::collider(const Snapshot& snapshot, int index, const Highlight& highlight,
                                                const Stage& stage) {
    const auto& form = snapshot.scene->environment.colliders[index].form;
    std::shared_ptr<const Surface>& shape = forms_.get(form);
    if (!shape) shape = std::visit(ColliderSurface(), form);
    if (!shape) return std::nullopt;
    const SurfaceBuffers& surface = surfaceOf(shape);
    const auto* mesh = std::get_if<MeshShape>(&form);
    const double scale = mesh != nullptr ? mesh->scale : 1;
    const Pose& pose = snapshot.colliders[index];
    return DrawnSurface{
        .index = index,
        .surface = &surface,
        .toStage = stage.placement(pose * (scale * surface.centre), scale * surface.size * pose.linear()),
        .bounds = colliderBounds(snapshot, index),
        .chosen = highlight.outline && highlight.collider == index};
}

}  // namespace supple
