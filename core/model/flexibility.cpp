#include "core/model/flexibility.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "core/model/half_space.hpp"
#include "core/model/surface_nodes.hpp"
#include "core/numerics/lanes.hpp"
#include "core/voxel/locate.hpp"
#include "core/weights/node_graph.hpp"

namespace supple {
namespace {

/// What a model lacks dies away from the load, so one column of forces can press on several places that are far apart.
constexpr int sitesPerColumn = 5;
/// Sizes: the standard deviation of the pressure. The dent is read over that patch, and over wider ones.
constexpr double narrowPatch = 0.025;
constexpr double fewestVoxelsInPatch = 1.1;
constexpr int patchCount = 3;
constexpr double patchGrowth = 2;
constexpr int drawingPatch = 1;
constexpr double largestDrawing = 0.8;
constexpr double largestShare = 20;  ///< Of a half-space's band. More is the swing of a limb, and no dent.
constexpr double siteBlur = 0.065;   ///< Sizes.
constexpr double hardness = 10;      ///< Material this many times as stiff as the softest is a hard core.
/// Of a local frame's radius: how far its own functions make the dent. They make only some of the shortest waves.
constexpr double frameReach = 0.6;
constexpr double shortestInFrame = 0.5;

double halfSpaceCompliance(const Material& material) {
    return (1 - material.poisson * material.poisson) / (std::numbers::pi * material.young);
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

/// For each site, the column of forces whose other sites are farthest from it.
std::vector<int> shareColumns(const std::vector<SurfaceNode>& sites, int columnCount) {
    std::vector<int> columns;
    for (const SurfaceNode& site : sites) {
        std::vector<double> crowding(columnCount);
        for (int other = 0; other < count(columns); ++other)
            crowding[columns[other]] += std::pow((sites[other].at - site.at).norm(), -3);
        columns.push_back(static_cast<int>(std::ranges::min_element(crowding) - crowding.begin()));
    }
    return columns;
}

using Readings = Eigen::Matrix<double, patchCount, 1>;
using BandReadings = Eigen::Matrix<double, patchCount, Bands::SizeAtCompileTime>;

/// 1/m: each band's dent in a half-space of unit compliance, for two Gaussian patches whose variances have that sum.
/// With `arm`, it is instead the `drawing` of Sinking, weighed by the distance over that length.
Bands bandDents(double variance, double size, double arm = 0) {
    constexpr int samples = 200;
    const double spacing = 5 / std::sqrt(variance) / samples;
    Bands dents = Bands::Zero();
    for (int sample = 0; sample < samples; ++sample) {
        const double k = (sample + 0.5) * spacing;
        const double weight = spacing * std::exp(-k * k * variance / 2) * (arm > 0 ? k * arm : 1);
        double shorter = 1;
        for (int band = 0; band < dents.size(); ++band) {
            const double longer = longWaveShare(k * size * dentBands[band]);
            dents[band] += weight * (std::exchange(shorter, longer) - longer);
        }
    }
    return dents;
}

/// The shortest waves are all missing, unless that alone would be too much. The others fit the readings as closely as
/// shares that are not negative can.
Bands fitShares(BandReadings bands, Readings readings) {
    constexpr int sweeps = 200;
    if (!(readings[0] > bands(0, 0))) return {std::max(0.0, readings[0] / bands(0, 0)), 0, 0, 0};
    const Readings scales = bands.rowwise().sum().cwiseInverse();
    bands = scales.asDiagonal() * bands;
    Readings left = scales.cwiseProduct(readings) - bands.col(0);
    Bands shares = Bands::UnitX();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (int band = 1; band < shares.size(); ++band) {
            const double change = std::clamp(bands.col(band).dot(left) / bands.col(band).squaredNorm(), -shares[band],
                                             largestShare - shares[band]);
            shares[band] += change;
            left -= change * bands.col(band);
        }
    }
    return shares;
}

/// Reads the dent of a narrow pressure.
struct Gauge {
    Readings widths;  ///< m: the standard deviations of the patches. The first is that of the pressure too.
    BandReadings sinkings;
    Bands drawings;

    Gauge(const MaterialGrid& grid, double size) {
        for (int patch = 0; patch < patchCount; ++patch) {
            widths[patch] =
                std::max(narrowPatch * size, fewestVoxelsInPatch * grid.spacing) * std::pow(patchGrowth, patch);
            // A node's share stands for the pressure around it, so the true patches are narrower than the shares are.
            const double variance = std::pow(widths[0], 2) + std::pow(widths[patch], 2) - std::pow(grid.spacing, 2) / 3;
            sinkings.row(patch) = bandDents(variance, size);
            if (patch == drawingPatch) drawings = bandDents(variance, size, widths[patch]);
        }
    }

    /// The shares of the bands, and the drawing as in Dimple.
    [[nodiscard]] std::pair<Bands, double> read(const MaterialGrid& grid, const std::vector<SurfaceNode>& nodes,
                                                const SurfaceNode& site, const auto& lacking) const {
        Readings sunk = Readings::Zero();
        double drawn = 0;
        for (int index = 0; index < patchCount; ++index) {
            const PressedPatch patch = pressedPatch(nodes, site.at, site.area, widths[index]);
            for (const auto& [node, share] : patch.shares) {
                const Vec3 move = share * lacking.template segment<3>(3 * node);
                const Vec3 offset = (grid.nodePosition(node) - site.at) / widths[index];
                sunk[index] -= move.dot(patch.outward);
                if (index == drawingPatch) drawn -= move.dot(offset - offset.dot(patch.outward) * patch.outward);
            }
        }
        const double compliance =
            halfSpaceCompliance(grid.voxels[locate(grid, site.at, site.area.normalized()).voxel].material);
        const Bands shares = fitShares(sinkings, sunk / compliance);
        const double unitDrawing = compliance * drawings.dot(shares);
        return {shares, unitDrawing > 0 ? std::clamp(drawn / unitDrawing, -largestDrawing, largestDrawing) : 0};
    }
};

/// For each node, the way to anchors or to much stiffer material. Empty if there is none.
std::vector<float> roomsOf(const MaterialGrid& grid, const Anchors& anchors, double size) {
    const double softest =
        std::ranges::min(grid.voxels, {}, [](const Voxel& voxel) { return voxel.material.young; }).material.young;
    std::vector<bool> hard = anchors.anchored;
    for (const Voxel& voxel : grid.voxels) {
        for (const int node : voxel.nodes) hard[node] = hard[node] || voxel.material.young > hardness * softest;
    }
    std::vector<NodeGraph::Source> sources;
    for (int node = 0; node < count(hard); ++node) {
        if (hard[node]) sources.push_back({node});
    }
    if (sources.empty()) return {};
    Territories territories(count(hard));
    NodeGraph(grid, Eigen::VectorXd::Ones(count(hard))).spread(territories, sources, size);
    std::vector<float> rooms(hard.size());
    for (int node = 0; node < count(hard); ++node)
        rooms[node] = static_cast<float>(std::min(size, territories.distances[node]));
    return rooms;
}

}  // namespace

Flexibility::Flexibility(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, double size,
                         int solves, const Lacking& lackingUnder)
    : rooms_(roomsOf(grid, anchors, size)), blur_(std::pow(siteBlur * size, 2) / solves) {
    const std::vector<SurfaceNode> nodes = surfaceNodes(grid, quadrature, anchors);
    const std::vector<SurfaceNode> sites = spreadSites(nodes, sitesPerColumn * laneCount * solves);
    const Gauge gauge(grid, size);
    const std::vector<int> columns = shareColumns(sites, laneCount * solves);
    for (int pass = 0; pass < solves; ++pass) {
        Matrix forces = Matrix::Zero(3 * count(grid.nodes), laneCount);
        for (int site = 0; site < count(sites); ++site) {
            if (columns[site] / laneCount != pass) continue;
            const PressedPatch patch = pressedPatch(nodes, sites[site].at, sites[site].area, gauge.widths[0]);
            for (const auto& [node, share] : patch.shares)
                forces.block<3, 1>(3 * node, columns[site] % laneCount) -= share * patch.outward;
        }
        const Matrix lacking = lackingUnder(std::move(forces));
        for (int site = 0; site < count(sites); ++site) {
            if (columns[site] / laneCount != pass) continue;
            const auto [shares, drawing] = gauge.read(grid, nodes, sites[site], lacking.col(columns[site] % laneCount));
            sites_.push_back({sites[site].at, shares, drawing});
        }
    }
}

bool Flexibility::bendsLikeAShell() const {
    constexpr double shellShare = 3;  // Of the two longest bands together. A solid lacks under one.
    const auto bends = [](const Site& site) { return site.shares.tail<2>().sum() > shellShare; };
    return 2 * std::ranges::count_if(sites_, bends) > count(sites_);
}

Flexibility Flexibility::withFrame(const Vec3& at, double radius) const {
    Flexibility result = *this;
    result.frames_.push_back({at, radius});
    return result;
}

double Flexibility::roomAt(const MaterialGrid& grid, const GridPoint& point) const {
    if (rooms_.empty()) return std::numeric_limits<double>::infinity();
    const std::array<double, 8> weights = point.weights();
    double room = 0;
    for (int corner = 0; corner < 8; ++corner) room += weights[corner] * rooms_[grid.voxels[point.voxel].nodes[corner]];
    return std::max(0.0, room);
}

Dimple Flexibility::dimpleAt(const MaterialGrid& grid, const GridPoint& point, const Vec3& inward, double core) const {
    const Voxel& voxel = grid.voxels[point.voxel];
    Dimple dimple{.at = grid.restPosition(point),
                  .inward = inward,
                  .compliance = halfSpaceCompliance(voxel.material),
                  .poisson = voxel.material.poisson,
                  .core = core};
    if (voxel.rigid || sites_.empty()) return dimple;
    // Hard material has no room, and dents by its own small compliance.
    const bool hard = std::ranges::all_of(voxel.nodes, [&](int node) { return roomAt(node) == 0; });
    if (!hard) dimple.room = roomAt(grid, point);
    Bands shares = Bands::Zero();
    double drawing = 0;
    double total = 0;
    for (const Site& site : sites_) {
        const double nearness = blur_ / (blur_ + (site.at - dimple.at).squaredNorm());
        shares += nearness * nearness * nearness * site.shares;
        drawing += nearness * nearness * nearness * site.drawing;
        total += nearness * nearness * nearness;
    }
    for (const Sphere& frame : frames_) {
        const double farness = (frame.centre - dimple.at).squaredNorm() / std::pow(frameReach * frame.radius, 2);
        for (int band = 0; band < shares.size(); ++band)
            shares[band] *= 1 - (band == 0 ? shortestInFrame : 1) * std::exp(-farness);
    }
    dimple.drawing = drawing / total;
    dimple.softness = (dimple.compliance / total * shares).cwiseSqrt();
    return dimple;
}

}  // namespace supple
