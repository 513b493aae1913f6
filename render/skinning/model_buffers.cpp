#include "render/skinning/model_buffers.hpp"

#include <algorithm>
#include <map>

#include "core/model/rig/rig_binding.hpp"
#include "core/scene/scan/tissue_field.hpp"
#include "core/solver/state.hpp"
#include "render/renderer.hpp"

namespace supple {
namespace {

struct Stencil {
    Vec3i below;
    Vec3i above;
    Vec3f inverseSpan = Vec3f::Zero();
    Vec3f belowShares = Vec3f::Zero();
    Vec3f aboveShares = Vec3f::Zero();
};
static_assert(sizeof(Stencil) == sizeof(float) * ModelBuffers::stencilWords);

struct Anchor {
    std::array<int, 8> nodes;
    Vec3f local;
};
static_assert(sizeof(Anchor) == sizeof(float) * ModelBuffers::anchorWords);

void linkEdges(const Voxel& voxel, const std::vector<bool>& rigid, std::vector<Stencil>& stencils) {
    for (int axis = 0; axis < 3; ++axis) {
        for (int corner = 0; corner < 8; ++corner) {
            if (cornerOffset(corner)[axis] != 0) continue;
            const int low = voxel.nodes[corner];
            const int high = voxel.nodes[corner | (1 << axis)];
            if (voxel.rigid || !rigid[low]) stencils[low].above[axis] = high;
            if (voxel.rigid || !rigid[high]) stencils[high].below[axis] = low;
        }
    }
}

/// How firmly material holds each node: 1 on a flat face or inside, and near 0 at the far corner of a nearly empty
/// voxel.
Eigen::ArrayXf nodeSupport(const MaterialGrid& grid) {
    Eigen::ArrayXf support = Eigen::ArrayXf::Zero(count(grid.nodes));
    for (const Voxel& voxel : grid.voxels) support(voxel.nodes) += static_cast<float>(voxel.fill() / 4);
    return support.min(1).square();
}

/// Takes a one-sided difference where the neighbour on the other side is held much less firmly.
void avoidLooseNodes(const Eigen::ArrayXf& support, std::vector<Stencil>& stencils) {
    constexpr float loose = 0.2F;
    for (int node = 0; node < count(stencils); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            int& below = stencils[node].below[axis];
            int& above = stencils[node].above[axis];
            if (below == node || above == node) continue;
            if (support[below] < loose * support[above]) {
                below = node;
            } else if (support[above] < loose * support[below]) {
                above = node;
            }
        }
    }
}

/// A node that is held firmly keeps its own gradient.
void shareGradients(const Eigen::ArrayXf& support, std::vector<Stencil>& stencils) {
    for (int node = 0; node < count(stencils); ++node) {
        Stencil& stencil = stencils[node];
        const Vec3f below = support(stencil.below);
        const Vec3f above = support(stencil.above);
        const float scale = (1 - support[node]) / (support[node] + below.sum() + above.sum());
        stencil.belowShares = scale * below;
        stencil.aboveShares = scale * above;
    }
}

/// Central differences, one-sided at the boundary. A node of rigid material looks no further than that material, so
/// that the strain beside it does not show on it.
std::vector<Stencil> differenceStencils(const MaterialGrid& grid, double unit) {
    std::vector<bool> rigid(grid.nodes.size());
    for (const Voxel& voxel : grid.voxels) {
        for (const int node : voxel.nodes) rigid[node] = rigid[node] || voxel.rigid;
    }
    std::vector<Stencil> stencils;
    stencils.reserve(grid.nodes.size());
    for (int node = 0; node < count(grid.nodes); ++node) {
        stencils.push_back({.below = Vec3i::Constant(node), .above = Vec3i::Constant(node)});
    }
    for (const Voxel& voxel : grid.voxels) linkEdges(voxel, rigid, stencils);
    const Eigen::ArrayXf support = nodeSupport(grid);
    avoidLooseNodes(support, stencils);
    shareGradients(support, stencils);
    for (Stencil& stencil : stencils) {
        for (int axis = 0; axis < 3; ++axis) {
            const Vec3 span = grid.nodePosition(stencil.above[axis]) - grid.nodePosition(stencil.below[axis]);
            if (span[axis] > 0) stencil.inverseSpan[axis] = static_cast<float>(unit / span[axis]);
        }
    }

    return stencils;
}

std::vector<Anchor> vertexAnchors(const VoxelBody& matter) {
    std::vector<Anchor> anchors;
    anchors.reserve(matter.vertices.size());
    for (const GridPoint& point : matter.vertices) {
        anchors.push_back({.nodes = matter.grid.voxels[point.voxel].nodes, .local = point.local.cast<float>()});
    }
    return anchors;
}

/// Found by moving the rest state, by enough that the difference keeps its digits.
Eigen::RowVectorXd constantFunction(const Model& model, double size) {
    const double shift = size + model.centreOfMass.norm();
    const Pose moved(Eigen::Translation3d(shift, 0, 0));
    return (startingState(model, moved).position.row(0) - model.rest.row(0)) / shift;
}

void requireTexels(std::size_t texels) {
    const auto largest = static_cast<std::size_t>(gl::limit(GL_MAX_TEXTURE_BUFFER_SIZE));
    if (texels <= largest) return;
    throw GraphicsError("Skinning this body takes a table of " + std::to_string(texels) +
                        " entries, and the graphics device holds " + std::to_string(largest) +
                        ". Lower the body's quality or resolution.");
}

/// The nodes of each face that only one voxel has, in order around it.
std::vector<std::array<int, 4>> outerFaces(const MaterialGrid& grid) {
    std::map<std::array<int, 4>, int> uses;
    for (const Voxel& voxel : grid.voxels) {
        for (int axis = 0; axis < 3; ++axis) {
            const int u = 1 << ((axis + 1) % 3);
            const int v = 1 << ((axis + 2) % 3);
            for (const int base : {0, 1 << axis}) {
                ++uses[{voxel.nodes[base], voxel.nodes[base | u], voxel.nodes[base | u | v], voxel.nodes[base | v]}];
            }
        }
    }
    std::vector<std::array<int, 4>> faces;
    for (const auto& [face, voxels] : uses) {
        if (voxels == 1) faces.push_back(face);
    }
    return faces;
}

}  // namespace

ModelBuffers::ModelBuffers(const Model& model, const SurfaceBuffers& surface)
    : landmarks(model),
      constant(constantFunction(model, surface.size)),
      nodeCount(count(model.grid().nodes)),
      model_(&model) {
    const NodeTable table = model.nodeTable();
    requireTexels(std::max(table.entries.size(), 3 * model.grid().nodes.size()));
    starts.assign(table.starts);
    entries.assign(table.entries);
    stencils.assign(differenceStencils(model.grid(), surface.size));
    anchors.assign(vertexAnchors(*model.matter));
    Eigen::Matrix3Xf points(3, nodeCount);
    for (int node = 0; node < nodeCount; ++node) points.col(node) = surface.local(model.grid().nodePosition(node));
    restNodes.assign(points);
    if (!model.rig) return;
    const SkinWeights& weights = model.rig->vertexWeights;
    std::vector<int> firsts{0};
    std::vector<Influence> all;
    for (int vertex = 0; vertex < weights.size(); ++vertex) {
        all.insert(all.end(), weights[vertex].begin(), weights[vertex].end());
        firsts.push_back(count(all));
    }
    requireTexels(all.size());
    influenceStarts.assign(firsts);
    influences.assign(all);
}

const gl::Buffer& ModelBuffers::outerEdges() {
    if (outerEdges_) return *outerEdges_;
    std::vector<std::pair<int, int>> edges;
    for (const auto& face : outerFaces(model_->grid())) {
        for (int side = 0; side < 4; ++side) edges.emplace_back(std::minmax(face[side], face[(side + 1) % 4]));
    }
    std::ranges::sort(edges);
    edges.erase(std::ranges::unique(edges).begin(), edges.end());
    gl::Buffer& buffer = outerEdges_.emplace();
    buffer.assign(edges);
    return buffer;
}

const TissueTexture* ModelBuffers::tissues(const SurfaceBuffers& surface) {
    if (!tissues_ && !volumesOf(model_->design).empty()) tissues_.emplace(model_->design, surface);
    return tissues_ ? &*tissues_ : nullptr;
}

const gl::Buffer& ModelBuffers::tetrahedra() {
    if (tetrahedra_) return *tetrahedra_;
    // Kuhn's split around the diagonal from corner 0 to corner 7, which matches across faces.
    constexpr std::array<int, 6> ring{1, 3, 2, 6, 4, 5};
    std::vector<std::array<int, 4>> fours;
    for (const Voxel& voxel : model_->grid().voxels) {
        for (int side = 0; side < 6; ++side) {
            fours.push_back(
                {voxel.nodes[0], voxel.nodes[ring[side]], voxel.nodes[ring[(side + 1) % 6]], voxel.nodes[7]});
        }
    }
    gl::Buffer& buffer = tetrahedra_.emplace();
    buffer.assign(fours);
    return buffer;
}

}  // namespace supple
