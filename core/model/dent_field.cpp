#include "core/model/dent_field.hpp"

#include <algorithm>

#include "core/model/flexibility.hpp"
#include "core/model/mechanics.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// Sizes. Dimples this close together act as one on what lies beyond their neighbourhood.
constexpr double clusterRadius = 0.06;
constexpr double clusterNeighbourhood = 0.15;
constexpr double clusterCosine = 0.8;
constexpr double hardShare = 0.7;  ///< Of the way from hard material to a dimple: the dent fades over this much.
constexpr double endless = std::numeric_limits<double>::infinity();

Dimple merged(const Dimples& dimples) {
    if (dimples.size() == 1) return dimples.front();
    Dimple whole{.poisson = dimples.front().poisson, .room = dimples.front().room, .core = dimples.front().core};
    for (const Dimple& dimple : dimples) whole.force += dimple.force;
    if (!(whole.force > 0)) return dimples.front();
    for (const Dimple& dimple : dimples) {
        const double share = dimple.force / whole.force;
        whole.at += share * dimple.at;
        whole.inward += share * dimple.inward;
        whole.softness += share * dimple.softness;
        whole.drawing += share * dimple.drawing;
        whole.room = std::min(whole.room, dimple.room);
    }
    whole.inward.normalize();
    return whole;
}

Eigen::Matrix<double, 3, 8> cornersOf(const Voxel& voxel, const std::vector<Vec3>& nodes) {
    Eigen::Matrix<double, 3, 8> corners;
    for (int corner = 0; corner < 8; ++corner) corners.col(corner) = nodes[voxel.nodes[corner]];
    return corners;
}

}  // namespace

Mat3 materialTurn(const Model& model, const Coefficients& q, const GridPoint& point) {
    return nearestRotation(model.gradientAt(q, point));
}

DentField::DentField(const Model& model, const Coefficients& q, const Dimples& dent) : model_(model) {
    const double reach = clusterRadius * model.mechanics->size;
    for (const Dimple& dimple : dent) {
        const auto joins = [&](const Cluster& cluster) {
            const Dimple& first = cluster.dimples.front();
            return !dimple.held && !first.held && (first.at - dimple.at).norm() < reach &&
                   first.inward.dot(dimple.inward) > clusterCosine;
        };
        const auto known = std::ranges::find_if(clusters_, joins);
        (known != clusters_.end() ? *known : clusters_.emplace_back()).dimples.push_back(dimple);
    }
    for (Cluster& cluster : clusters_) {
        cluster.whole = merged(cluster.dimples);
        cluster.turn = materialTurn(model, q, locate(model.grid(), cluster.whole.at, -cluster.whole.inward));
    }
}

Vec3 DentField::displacement(const Vec3& rest, double room, double straightening) const {
    const double size = model_.mechanics->size;
    Vec3 sum = Vec3::Zero();
    for (const auto& [dimples, whole, turn] : clusters_) {
        const double distance = (rest - whole.at).norm();
        if (distance > dentReach * size) continue;
        const auto moveBy = [&](const Dimple& dimple) -> Vec3 {
            const Vec3 move = dentDisplacement(dimple, rest, size);
            const double height = dimple.inward.dot(dimple.at - rest);
            if (!(height > 0 && height < 2 * straightening)) return move;
            // A node outside the material continues the slope beneath it, so that the surface between them gets the
            // whole dent.
            const double outside = std::min(height, 2 * straightening - height);
            const Vec3 onSurface = rest + height * dimple.inward;
            return move + dentDisplacement(dimple, onSurface, size) -
                   dentDisplacement(dimple, onSurface + outside * dimple.inward, size);
        };
        Vec3 move = Vec3::Zero();
        if (distance > clusterNeighbourhood * size) {
            move = dentDisplacement(whole, rest, size);
        } else {
            for (const Dimple& dimple : dimples) move += moveBy(dimple);
        }
        // Hard material stays where it is.
        sum += (hardShare * whole.room > room ? room / (hardShare * whole.room) : 1) * (turn * move);
    }
    return sum;
}

Vec3 DentField::at(const Vec3& rest) const {
    if (clusters_.empty()) return Vec3::Zero();
    const Flexibility* flexibility = model_.mechanics->flexibility.get();
    const MaterialGrid& grid = model_.grid();
    return displacement(rest, flexibility != nullptr ? flexibility->roomAt(grid, locate(grid, rest)) : endless, 0);
}

std::vector<Vec3> DentField::atNodes() const {
    const Flexibility* flexibility = model_.mechanics->flexibility.get();
    const MaterialGrid& grid = model_.grid();
    std::vector<Vec3> moves(grid.nodes.size(), Vec3::Zero());
    for (int node = 0; node < count(moves) && !clusters_.empty(); ++node) {
        if (grid.nodes[node].pinned) continue;
        moves[node] = displacement(grid.nodePosition(node),
                                   flexibility != nullptr ? flexibility->roomAt(node) : endless, grid.spacing);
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
