#include <algorithm>
#include <limits>
#include <string>

#include "core/geometry/distance.hpp"
#include "core/scene/dressing.hpp"
#include "core/voxel/lattice.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

namespace {

/// A face of a box that had to share a plane close by is moved onto it.
Zone snapped(const MaterialGrid& grid, Zone zone) {
    auto* box = std::get_if<Box>(&zone);
    for (int axis = 0; box != nullptr && axis < 3; ++axis) {
        const std::vector<double>& planes = grid.planes[axis];
        for (double* face : {&box->min[axis], &box->max[axis]}) {
            if (*face < planes.front() || *face > planes.back()) continue;
            const int cell = cellAlong(planes, *face);
            const double nearest = planes[2 * *face < planes[cell] + planes[cell + 1] ? cell : cell + 1];
            if (std::abs(nearest - *face) < 0.1 * grid.spacing) *face = nearest;
        }
    }
    return zone;
}

bool reaches(const MaterialGrid& grid, const Voxel& voxel, const Zone& zone, double tolerance) {
    const Vec3 size = grid.size(voxel) / subcellsPerSide;
    for (std::uint64_t rest = voxel.occupancy; rest != 0; rest &= rest - 1) {
        const Vec3 offset = subcellOffset(std::countr_zero(rest)).cast<double>();
        const Vec3 low = grid.position(voxel.cell) + size.cwiseProduct(offset);
        if (distance(zone, Bounds(low, low + size)) <= tolerance) return true;
    }
    return false;
}

/// The voxels whose material is in the zone. A tip too fine for the subcells counts through its vertices.
std::vector<int> voxelsReaching(const VoxelBody& matter, const Zone& zone, double tolerance) {
    const MaterialGrid& grid = matter.grid;
    std::vector<int> voxels = voxelsWithin(grid, grown(boundsOf(zone), tolerance));
    std::erase_if(voxels, [&](int voxel) { return !reaches(grid, grid.voxels[voxel], zone, tolerance); });
    if (!voxels.empty()) return voxels;
    for (const GridPoint& vertex : matter.vertices) {
        if (signedDistance(zone, grid.restPosition(vertex)) <= tolerance) voxels.push_back(vertex.voxel);
    }
    return voxels;
}

/// Whether the points are too few, or too nearly in line, to keep the body from turning about them.
bool formHinge(const MaterialGrid& grid, const std::vector<int>& nodes) {
    Eigen::AlignedBox3i spread;
    for (const int node : nodes) spread.extend(grid.nodes[node].at);
    return nodes.empty() || (spread.sizes().array() > 0).count() < 2;
}

}  // namespace

std::vector<int> nodesHeldBy(const VoxelBody& matter, const Zone& zone) {
    const MaterialGrid& grid = matter.grid;
    const double tolerance = zoneTolerance(grid);
    const Zone fitted = snapped(grid, zone);
    const std::vector<int> voxels = voxelsReaching(matter, fitted, tolerance);
    if (voxels.empty()) return {};

    std::vector<int> held;
    for (const int voxel : voxels) {
        std::ranges::copy_if(grid.voxels[voxel].nodes, std::back_inserter(held),
                             [&](int node) { return signedDistance(fitted, grid.nodePosition(node)) <= tolerance; });
    }
    // A box along an edge is meant as a hinge. A ball has a volume, all of which must stay put.
    if (std::holds_alternative<Sphere>(zone) ? formHinge(grid, held) : held.empty()) {
        const Vec3 centre = boundsOf(fitted).center();
        const int nearest =
            std::ranges::min(voxels, {}, [&](int voxel) { return distanceToMaterial(grid, voxel, centre); });
        std::ranges::copy(grid.voxels[nearest].nodes, std::back_inserter(held));
    }
    std::ranges::sort(held);
    held.erase(std::ranges::unique(held).begin(), held.end());
    return held;
}

void applyPins(VoxelBody& matter, const std::vector<Pin>& pins, const Progress& progress) {
    for (int pin = 0; pin < count(pins); ++pin) {
        const std::vector<int> held = nodesHeldBy(matter, pins[pin].where);
        for (const int node : held) matter.grid.nodes[node].pinned = true;
        if (held.empty()) {
            progress.warn("pins." + std::to_string(pin) + " meets no material, so it holds nothing");
        }
    }
}

}  // namespace supple
