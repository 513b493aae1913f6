#include "core/model/dent_field.hpp"

#include "core/model/mechanics.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

Eigen::Matrix<double, 3, 8> cornersOf(const Voxel& voxel, const std::vector<Vec3>& nodes) {
    Eigen::Matrix<double, 3, 8> corners;
    for (int corner = 0; corner < 8; ++corner) corners.col(corner) = nodes[voxel.nodes[corner]];
    return corners;
}

}  // namespace

DentField::DentField(const Model& model, const Coefficients& q, const Dimples& dent) : model_(model) {
    for (const Dimple& dimple : dent)
        dimples_.emplace_back(dimple,
                              nearestRotation(model.gradientAt(q, locate(model.grid(), dimple.at, -dimple.inward))));
}

Vec3 DentField::at(const Vec3& rest) const {
    Vec3 sum = Vec3::Zero();
    for (const auto& [dimple, turn] : dimples_) sum += turn * dentDisplacement(dimple, rest, model_.mechanics->size);
    return sum;
}

std::vector<Vec3> DentField::atNodes() const {
    const MaterialGrid& grid = model_.grid();
    Bounds reach;
    for (const auto& [dimple, turn] : dimples_) reach.extend(dimple.at);
    const double size = model_.mechanics->size;
    const double farthest = dentReach * size;
    std::vector<Vec3> moves(grid.nodes.size(), Vec3::Zero());
    for (int node = 0; node < count(moves) && !dimples_.empty(); ++node) {
        const Vec3 rest = grid.nodePosition(node);
        if (grid.nodes[node].pinned || reach.squaredExteriorDistance(rest) > farthest * farthest) continue;
        for (const auto& [dimple, turn] : dimples_) {
            Vec3 move = dentDisplacement(dimple, rest, size);
            // A node outside the material continues the slope beneath it, so that the surface between them gets the
            // whole dent.
            if (const double height = dimple.inward.dot(dimple.at - rest); height > 0)
                move = 2 * move -
                       dentDisplacement(dimple, rest + (height + std::min(height, grid.spacing)) * dimple.inward, size);
            moves[node] += turn * move;
        }
    }
    return moves;
}

std::vector<Vec3> dentedNodes(const Model& model, const Coefficients& q, const Dimples& dent) {
    std::vector<Vec3> nodes = model.nodePositions(q);
    if (dent.empty()) return nodes;
    const std::vector<Vec3> moves = DentField(model, q, dent).atNodes();
    for (int node = 0; node < count(nodes); ++node) nodes[node] += moves[node];
    return nodes;
}

Vec3 interpolate(const MaterialGrid& grid, const std::vector<Vec3>& nodes, const GridPoint& point) {
    return cornersOf(grid.voxels[point.voxel], nodes) * Eigen::Matrix<double, 8, 1>(point.weights().data());
}

Mat3 differentiate(const MaterialGrid& grid, const std::vector<Vec3>& nodes, const GridPoint& point) {
    const Voxel& voxel = grid.voxels[point.voxel];
    return cornersOf(voxel, nodes) * cornerGradients(point.local, grid.size(voxel)).transpose();
}

}  // namespace supple
