#include "core/model/flexibility.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <numbers>

#include "core/numerics/lanes.hpp"

namespace supple {
namespace {

/// What a model lacks dies away from the load, so one solve can press on several places that are far apart.
constexpr int sitesPerSolve = 5;
/// Sizes: the standard deviations of the pressure, and of the wider patch over which the dent is read too.
constexpr double narrowPatch = 0.025;
constexpr double widePatch = 0.065;
constexpr double fewestVoxelsInPatch = 1.1;
constexpr double largestShare = 20;  ///< Of a half-space's band. More is the swing of a limb, and no dent.
constexpr double solveTolerance = 0.03;

double halfSpaceCompliance(const Material& material) {
    return (1 - material.poisson * material.poisson) / (std::numbers::pi * material.young);
}

struct SurfaceNode {
    int node = 0;
    Vec3 at = Vec3::Zero();
    Vec3 area = Vec3::Zero();  ///< m², outwards.
    double compliance = 0;
    bool bare = false;  ///< Whether it stands for much of the surface, and is free to move.
};

std::vector<SurfaceNode> surfaceNodes(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors) {
    const std::vector<Vec3> areas = nodeAreas(grid, quadrature);
    Eigen::ArrayXd compliances = Eigen::ArrayXd::Zero(count(areas));
    Eigen::ArrayXd fills = compliances;
    for (const Voxel& voxel : grid.voxels) {
        compliances(voxel.nodes) += voxel.fill() * halfSpaceCompliance(voxel.material);
        fills(voxel.nodes) += voxel.fill();
    }
    const double face = grid.spacing * grid.spacing;
    std::vector<SurfaceNode> nodes;
    nodes.reserve(areas.size());
    for (int node = 0; node < count(areas); ++node) {
        nodes.push_back({node, grid.nodePosition(node), areas[node], compliances[node] / fills[node],
                         !anchors.anchored[node] && areas[node].norm() > face / 2});
    }
    std::erase_if(nodes, [&](const SurfaceNode& node) { return node.area.norm() < 1e-3 * face; });
    return nodes;
}

/// Spreads sites over the surface. Each is near the middle of its part of it, so that few lie on edges.
std::vector<SurfaceNode> spreadSites(std::vector<SurfaceNode> nodes, int most) {
    std::erase_if(nodes, [](const SurfaceNode& node) { return !node.bare; });
    std::vector<SurfaceNode> sites;
    std::vector<double> distances(nodes.size(), std::numeric_limits<double>::infinity());
    std::vector<int> owners(nodes.size());
    while (count(sites) < std::min(most, count(nodes))) {
        sites.push_back(nodes[std::ranges::max_element(distances) - distances.begin()]);
        for (int index = 0; index < count(nodes); ++index) {
            const double distance = (nodes[index].at - sites.back().at).squaredNorm();
            if (distance < distances[index]) owners[index] = count(sites) - 1;
            distances[index] = std::min(distances[index], distance);
        }
    }
    std::vector<Eigen::Vector4d> sums(sites.size(), Eigen::Vector4d::Zero());
    for (int index = 0; index < count(nodes); ++index) sums[owners[index]] += nodes[index].at.homogeneous();
    for (int index = 0; index < count(nodes); ++index) {
        const Vec3 middle = sums[owners[index]].hnormalized();
        SurfaceNode& site = sites[owners[index]];
        if ((nodes[index].at - middle).squaredNorm() < (site.at - middle).squaredNorm()) site = nodes[index];
    }
    return sites;
}

/// For each site, the solve whose other sites are farthest from it.
std::vector<int> shareSolves(const std::vector<SurfaceNode>& sites) {
    std::vector<int> solves;
    for (const SurfaceNode& site : sites) {
        std::array<double, laneCount> crowding{};
        for (int other = 0; other < count(solves); ++other)
            crowding[solves[other]] += std::pow((sites[other].at - site.at).norm(), -3);
        solves.push_back(static_cast<int>(std::ranges::min_element(crowding) - crowding.begin()));
    }
    return solves;
}

/// Calls `visit(node, force)` for a Gaussian pressure of one newton around a site.
void visitPatch(const std::vector<SurfaceNode>& nodes, const SurfaceNode& site, double deviation, const auto& visit) {
    const auto shareOf = [&](const SurfaceNode& node, const Vec3& normal) {
        const double farness = (node.at - site.at).squaredNorm() / (2 * deviation * deviation);
        return farness < 6 ? std::exp(-farness) * std::max(0.0, node.area.dot(normal)) : 0;
    };
    Vec3 normal = Vec3::Zero();
    for (const SurfaceNode& node : nodes) normal += shareOf(node, site.area) * node.area.normalized();
    normal.normalize();
    double total = 0;
    for (const SurfaceNode& node : nodes) total += shareOf(node, normal);
    for (const SurfaceNode& node : nodes) {
        if (const double share = shareOf(node, normal); share > 0) visit(node.node, Vec3(-share / total * normal));
    }
}

/// 1/m: each band's dent in a half-space of unit compliance, for two Gaussian patches whose variances have that sum.
Vec3 bandDents(double variance, double size) {
    constexpr int samples = 200;
    const double spacing = 5 / std::sqrt(variance) / samples;
    Vec3 filtered = Vec3::Zero();
    for (int sample = 0; sample < samples; ++sample) {
        const double k = (sample + 0.5) * spacing;
        filtered += spacing * std::exp(-k * k * variance / 2) *
                    (1 - (-k * size * Vec3(dentBands.data())).array().exp()).square().matrix();
    }
    return {filtered[0], filtered[1] - filtered[0], filtered[2] - filtered[1]};
}

/// The shortest waves are all missing, unless that alone would be too much. The others fit the two readings.
Vec3 fitShares(const Eigen::Matrix<double, 2, 3>& bands, const Eigen::Vector2d& readings) {
    const Eigen::Vector2d left = readings - bands.col(0);
    if (!(left[0] > 0)) return {std::max(0.0, readings[0] / bands(0, 0)), 0, 0};
    Eigen::Vector2d shares = bands.rightCols<2>().inverse() * left;
    if (shares[1] < 0) shares << left[0] / bands(0, 1), 0;
    if (shares[0] < 0) shares << 0, left[0] / bands(0, 2);
    return Vec3(1, shares[0], shares[1]).cwiseMin(largestShare);
}

}  // namespace

Flexibility::Flexibility(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, double size,
                         ElasticGrid& elastic, const ModelResponse& respond, const Progress& progress)
    : blur_(std::pow(widePatch * size, 2)) {
    const std::vector<SurfaceNode> nodes = surfaceNodes(grid, quadrature, anchors);
    const std::vector<SurfaceNode> sites = spreadSites(nodes, sitesPerSolve * laneCount);
    const std::vector<int> solves = shareSolves(sites);
    const double narrow = std::max(narrowPatch * size, fewestVoxelsInPatch * grid.spacing);
    const double wide = std::max(widePatch * size, 2 * narrow);
    Matrix forces = Matrix::Zero(3 * count(grid.nodes), laneCount);
    for (int site = 0; site < count(sites); ++site)
        visitPatch(nodes, sites[site], narrow,
                   [&](int node, const Vec3& force) { forces.block<3, 1>(3 * node, solves[site]) += force; });
    elastic.balance(forces);
    const Matrix lacking =
        elastic.staticResponses(forces - elastic.forcesOf(respond(forces)), progress, solveTolerance);

    Eigen::Matrix<double, 2, 3> bands;
    bands << bandDents(2 * narrow * narrow, size).transpose(),
        bandDents(narrow * narrow + wide * wide, size).transpose();
    for (int site = 0; site < count(sites); ++site) {
        Eigen::Vector2d readings = Eigen::Vector2d::Zero();
        for (int patch = 0; patch < 2; ++patch) {
            visitPatch(nodes, sites[site], patch == 0 ? narrow : wide, [&](int node, const Vec3& force) {
                readings[patch] += force.dot(lacking.block<3, 1>(3 * node, solves[site]));
            });
        }
        sites_.push_back({sites[site].at, fitShares(bands, readings / sites[site].compliance)});
    }
}

Dimple Flexibility::dimpleAt(const MaterialGrid& grid, const GridPoint& point, const Vec3& inward, double core) const {
    const Voxel& voxel = grid.voxels[point.voxel];
    Dimple dimple{.at = grid.restPosition(point), .inward = inward, .poisson = voxel.material.poisson, .core = core};
    if (voxel.rigid || sites_.empty()) return dimple;
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (const Site& site : sites_) {
        const double nearness = blur_ / (blur_ + (site.at - dimple.at).squaredNorm());
        sum += nearness * nearness * nearness * site.shares.homogeneous();
    }
    dimple.softness = (halfSpaceCompliance(voxel.material) * sum.hnormalized()).cwiseSqrt();
    return dimple;
}

}  // namespace supple
