#include "core/model/dent_field.hpp"

#include <algorithm>
#include <span>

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

auto laneOf(std::vector<PointPack>& packs, unsigned index) {
    return Eigen::Map<Vec3f, 0, Eigen::InnerStride<PointPack::size>>(
        &packs[index / PointPack::size].axes[0][index % PointPack::size]);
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

std::vector<Vec3> DentField::movesOf(const std::vector<Place>& places, double straightening) const {
    const double size = model_.mechanics->size;
    std::vector<Vec3> sums(places.size(), Vec3::Zero());
    std::vector<int> near;
    std::vector<int> far;
    std::vector<PointPack> points;
    std::vector<PointPack> moves;
    const auto add = [&](const Cluster& cluster, std::span<const Dimple> dimples, const std::vector<int>& chosen,
                         double outside) {
        if (chosen.empty()) return;
        const Vec3 origin = cluster.whole.at;
        points.assign((chosen.size() + PointPack::size - 1) / PointPack::size, {});
        moves.assign(points.size(), {});
        for (int index = 0; index < count(chosen); ++index)
            laneOf(points, index) = ((places[chosen[index]].rest - origin) * (1 / size)).cast<float>();
        for (const Dimple& dimple : dimples)
            indentOf(dimple, origin, size).addMoves(points, static_cast<float>(outside / size), moves);
        // Hard material stays where it is.
        const double fading = hardShare * cluster.whole.room;
        const Mat3 toWorld = size * cluster.turn;
        for (int index = 0; index < count(chosen); ++index) {
            const double room = places[chosen[index]].room;
            const Vec3 move = laneOf(moves, index).cast<double>();
            sums[chosen[index]] += (fading > room ? room / fading : 1) * (toWorld * move);
        }
    };
    for (const Cluster& cluster : clusters_) {
        near.clear();
        far.clear();
        for (int index = 0; index < count(places); ++index) {
            const double squared = (places[index].rest - cluster.whole.at).squaredNorm();
            if (squared > std::pow(dentReach * size, 2)) continue;
            (squared > std::pow(clusterNeighbourhood * size, 2) ? far : near).push_back(index);
        }
        add(cluster, cluster.dimples, near, straightening);
        add(cluster, {&cluster.whole, 1}, far, 0);
    }
    return sums;
}

Vec3 DentField::at(const Vec3& rest) const {
    if (clusters_.empty()) return Vec3::Zero();
    const Flexibility* flexibility = model_.mechanics->flexibility.get();
    const MaterialGrid& grid = model_.grid();
    return movesOf({{rest, flexibility != nullptr ? flexibility->roomAt(grid, locate(grid, rest)) : endless}}, 0)[0];
}

std::vector<Vec3> DentField::atNodes() const {
    const Flexibility* flexibility = model_.mechanics->flexibility.get();
    const MaterialGrid& grid = model_.grid();
    std::vector<Place> places(grid.nodes.size());
    for (int node = 0; node < count(places); ++node)
        places[node] = {grid.nodePosition(node), flexibility != nullptr ? flexibility->roomAt(node) : endless};
    std::vector<Vec3> moves = movesOf(places, grid.spacing);
    for (int node = 0; node < count(moves); ++node) {
        if (grid.nodes[node].pinned) moves[node].setZero();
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
