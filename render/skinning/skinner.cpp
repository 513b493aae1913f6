#include "render/skinning/skinner.hpp"

#include "core/model/dent_field.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/model/rigid/dual_blend.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/renderer.hpp"

namespace supple {
namespace {

/// Runs the vertex shader in use on `points` points, and keeps `words` of output from each.
void capture(gl::Buffer& output, int points, int words) {
    const std::size_t bytes = sizeof(float) * points * words;
    if (output.bytes() < bytes) output.assign(nullptr, bytes, GL_DYNAMIC_COPY);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, output.id());
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, points);
    glEndTransformFeedback();
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
}

/// Three texels for each joint: the rows of what it adds to a vertex, in the units of the surface's buffers.
Eigen::Matrix4Xf jointRows(const RigBinding& rig, const Coefficients& q, const SurfaceBuffers& surface) {
    Eigen::Matrix4Xf rows(4, 3 * count(rig.joints));
    for (int joint = 0; joint < count(rig.joints); ++joint) {
        Affine departure = rig.departure(q, joint);
        departure.translation() = departure * surface.centre / surface.size;
        rows.middleCols<3>(3 * joint) = departure.affine().transpose().cast<float>();
    }
    return rows;
}

/// Five vectors for each barrier, as the shader reads them.
std::vector<glm::vec4> barrierRows(const std::vector<Barrier>& barriers, const Vec3& origin, double size) {
    std::vector<glm::vec4> rows;
    const auto add = [&](const Vec3& vector, double last) {
        rows.emplace_back(vector.x(), vector.y(), vector.z(), last);
    };
    for (const Barrier& barrier : barriers) {
        for (int axis = 0; axis < 3; ++axis) {
            const Vec3 direction = barrier.pose.linear().col(axis);
            add(direction, direction.dot(origin - barrier.pose.translation()) / size);
        }
        add(barrier.half / size, barrier.radius / size);
        add(Vec3::Zero(), barrier.depth / size);
    }
    return rows;
}

}  // namespace

SkinnedSurface SkinnedBody::readBack(const SurfaceBuffers& surface) const {
    Eigen::Matrix<float, vertexWords, Eigen::Dynamic> words(vertexWords, surface.vertexCount);
    glBindBuffer(GL_ARRAY_BUFFER, vertices.id());
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(words.size() * sizeof(float)), words.data());
    SkinnedSurface result;
    for (int vertex = 0; vertex < surface.vertexCount; ++vertex) {
        result.positions.emplace_back(origin + surface.size * words.col(vertex).head<3>().cast<double>());
        result.normals.emplace_back(words.col(vertex).segment<3>(3));
        result.strains.push_back(words(6, vertex));
    }
    return result;
}

void Skinner::update(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                     SkinnedBody& skinned) {
    if (skinned.model == body.model && skinned.pose == body.position && skinned.dent == body.dent &&
        skinned.barriers == body.barriers && skinned.morphWeights == body.morphWeights)
        return;
    skinned.model = nullptr;
    skinned.bounds = model.landmarks.bounds(body.position);
    skinned.origin = skinned.bounds.center();

    target_.begin(GL_R8, 1, 1);
    const gl::Enabled discarding{GL_RASTERIZER_DISCARD};
    // A rig's vertices add their own skinning to the flesh alone, while cuts and grids show the nodes with both.
    const RigBinding* rig = body.model->rig.get();
    Coefficients flesh = body.position;
    if (rig != nullptr) flesh.rightCols(flesh.cols() - rig->firstFunction).setZero();
    skinNodes(body, flesh, model, surface, skinned);
    placeVertices(body, model, surface, skinned);
    if (rig != nullptr) skinNodes(body, body.position, model, surface, skinned);
    skinned.model = body.model;
    skinned.pose = body.position;
    skinned.dent = body.dent;
    skinned.barriers = body.barriers;
    skinned.morphWeights = body.morphWeights;
}

void Skinner::skinNodes(const BodySnapshot& body, const Coefficients& q, const ModelBuffers& model,
                        const SurfaceBuffers& surface, SkinnedBody& skinned) {
    if (body.model->dualBlend) {
        blendNodes(body, model, surface, skinned.origin);
    } else {
        Eigen::Matrix4Xf texels = Eigen::Matrix4Xf::Zero(4, q.cols());
        texels.topRows<3>() = ((q - skinned.origin.lazyProduct(model.constant)) / surface.size).cast<float>();
        coefficients_.assign(texels, GL_STREAM_DRAW);
        placeNodes(body.dent.empty() ? programs_->use("skin_nodes") : useWithDent(body, surface), model);
    }
    differentiate(model, skinned.nodes);
    calmRim(model, skinned.nodes, halfCalmed_);
    calmRim(model, halfCalmed_, skinned.nodes);
}

void Skinner::blendNodes(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                         const Vec3& origin) {
    const DualBlend& blend = *body.model->dualBlend;
    const Spinors& frames = *blend.frames();
    std::vector<DualQuaternion> motions(frames.size());
    frames.read(body.position, motions.data());
    Eigen::Matrix4Xf texels(4, 3 * frames.size());
    for (int frame = 0; frame < frames.size(); ++frame) {
        texels.col(3 * frame) = motions[frame].real.coeffs().cast<float>();
        texels.col(3 * frame + 1) = (motions[frame].dual.coeffs() / surface.size).cast<float>();
        texels.col(3 * frame + 2) << (blend.pivot(frame) / surface.size).cast<float>(), 0;
    }
    coefficients_.assign(texels, GL_STREAM_DRAW);
    const gl::Program& program = programs_->use("skin_dual_nodes");
    const auto setPoint = [&](const char* name, const Vec3f& point) {
        program.set(name, glm::vec3(point.x(), point.y(), point.z()));
    };
    setPoint("restOrigin", surface.local(frames.origin(0)));
    setPoint("origin", ((body.position.col(0) - origin) / surface.size).cast<float>());
    placeNodes(program, model);
}

const gl::Program& Skinner::useWithDent(const BodySnapshot& body, const SurfaceBuffers& surface) {
    const std::vector<Vec3> moves = DentField(*body.model, body.position, body.dent).atNodes();
    Eigen::Matrix4Xf texels = Eigen::Matrix4Xf::Zero(4, count(moves));
    for (int node = 0; node < count(moves); ++node)
        texels.col(node).head<3>() = (moves[node] / surface.size).cast<float>();
    dent_.assign(texels, GL_STREAM_DRAW);
    thirdTable_.bindBuffer(2, GL_RGBA32F, dent_);
    const gl::Program& program = programs_->use("skin_nodes", {"DENTED"});
    program.set("dent", 2);
    return program;
}

void Skinner::placeNodes(const gl::Program& program, const ModelBuffers& model) {
    table_.bindBuffer(0, GL_RGBA32F, coefficients_);
    secondTable_.bindBuffer(1, GL_RG32I, model.entries);
    program.set("coefficients", 0);
    program.set("entries", 1);
    gl::Attributes attributes;
    attributes.integers(0, model.starts, 2, 1);
    attributes.floats(1, model.restNodes, 3);
    capture(nodePositions_, model.nodeCount, 4);
}

void Skinner::differentiate(const ModelBuffers& model, gl::Buffer& nodes) {
    programs_->use("skin_gradients");
    table_.bindBuffer(0, GL_RGBA32F, nodePositions_);
    gl::Attributes attributes;
    attributes.integers(0, model.stencils, 3, ModelBuffers::stencilWords);
    attributes.integers(1, model.stencils, 3, ModelBuffers::stencilWords, 3);
    attributes.floats(2, model.stencils, 3, ModelBuffers::stencilWords, 6);
    capture(nodes, model.nodeCount, SkinnedBody::nodeWords);
}

void Skinner::calmRim(const ModelBuffers& model, const gl::Buffer& source, gl::Buffer& result) {
    programs_->use("skin_rim");
    table_.bindBuffer(0, GL_RGBA32F, source);
    gl::Attributes attributes;
    for (int side = 0; side < 2; ++side) {
        attributes.integers(side, model.stencils, 3, ModelBuffers::stencilWords, 3 * side);
        attributes.floats(2 + side, model.stencils, 3, ModelBuffers::stencilWords, 9 + (3 * side));
    }
    capture(result, model.nodeCount, SkinnedBody::nodeWords);
}

void Skinner::placeVertices(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                            SkinnedBody& skinned) {
    const RigBinding* rig = body.model->rig.get();
    const bool morphed = std::ranges::any_of(body.morphWeights, [](float weight) { return weight != 0; });
    std::vector<std::string> features;
    if (rig != nullptr) features.emplace_back("RIGGED");
    if (morphed) features.emplace_back("MORPHED");
    const gl::Program& program = programs_->use("skin_vertices", features);
    table_.bindBuffer(0, GL_RGBA32F, skinned.nodes);
    program.set("barrierCount", count(body.barriers));
    if (!body.barriers.empty()) program.set("barriers", barrierRows(body.barriers, skinned.origin, surface.size));
    gl::Attributes attributes;
    attributes.integers(0, model.anchors, 4, ModelBuffers::anchorWords);
    attributes.integers(1, model.anchors, 4, ModelBuffers::anchorWords, 4);
    attributes.floats(2, model.anchors, 3, ModelBuffers::anchorWords, 8);
    if (morphed) {
        std::vector<Vec3> moves(surface.vertexCount, Vec3::Zero());
        addMorphs(*body.model, body.position, body.morphWeights, moves);
        morphMoves_.assign(
            Eigen::Matrix3Xf(
                (Eigen::Matrix3Xd::Map(moves.front().data(), 3, count(moves)) / surface.size).cast<float>()),
            GL_STREAM_DRAW);
        morphNormals_.assign(morphedNormals(*body.model, body.morphWeights), GL_STREAM_DRAW);
        attributes.floats(6, morphMoves_, 3);
    }
    attributes.floats(3, morphed ? morphNormals_ : surface.normals, 3);
    if (rig != nullptr) {
        joints_.assign(jointRows(*rig, body.position, surface), GL_STREAM_DRAW);
        secondTable_.bindBuffer(1, GL_RG32I, model.influences);
        thirdTable_.bindBuffer(2, GL_RGBA32F, joints_);
        program.set("influences", 1);
        program.set("joints", 2);
        attributes.integers(4, model.influenceStarts, 2, 1);
        attributes.floats(5, surface.positions, 3);
    }
    capture(skinned.vertices, surface.vertexCount, SkinnedBody::vertexWords);
}

}  // namespace supple
