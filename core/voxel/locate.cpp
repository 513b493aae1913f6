#include "core/voxel/locate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/geometry/distance.hpp"
#include "core/voxel/lattice.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

Vec3i cellOf(const MaterialGrid& grid, const Vec3& point) {
    return {cellAlong(grid.planes[0], point.x()), cellAlong(grid.planes[1], point.y()),
            cellAlong(grid.planes[2], point.z())};
}

template <class Visit>
void forEachVoxel(const MaterialGrid& grid, const Vec3i& low, const Vec3i& high, Visit visit) {
    auto voxel = grid.voxels.begin();
    for (int z = low.z(); z <= high.z(); ++z) {
        for (int y = low.y(); y <= high.y(); ++y) {
            voxel = std::lower_bound(voxel, grid.voxels.end(), Vec3i(low.x(), y, z),
                                     [](const Voxel& one, const Vec3i& cell) { return comesBefore(one.cell, cell); });
            for (; voxel != grid.voxels.end() && !comesBefore({high.x(), y, z}, voxel->cell); ++voxel) {
                visit(static_cast<int>(voxel - grid.voxels.begin()));
            }
        }
    }
}

/// Looks for material around `origin`, and is reluctant to take any that lies in front of a surface.
struct Search {
    Vec3 origin;
    Vec3 surface;
    Vec3 normal;

    [[nodiscard]] double squaredCost(const MaterialGrid& grid, const Voxel& voxel) const {
        const Vec3 low = grid.position(voxel.cell);
        const Vec3 size = grid.size(voxel) / subcellsPerSide;
        Eigen::Array<double, 3, subcellsPerSide> squared;
        Eigen::Array<double, 3, subcellsPerSide> ahead;
        for (int step = 0; step < subcellsPerSide; ++step) {
            const Vec3 centre = low + (step + 0.5) * size;
            squared.col(step) = ((centre - origin).cwiseAbs() - size / 2).cwiseMax(0).cwiseAbs2();
            ahead.col(step) = (centre - surface).cwiseProduct(normal);
        }
        const double reluctance = grid.spacing * grid.spacing / 4;
        double least = unreached;
        forEachBit(voxel.occupancy, [&](int bit) {
            const Vec3i at = subcellOffset(bit);
            const auto sum = [&](const auto& table) { return table(0, at.x()) + table(1, at.y()) + table(2, at.z()); };
            least = std::min(least, sum(squared) + (sum(ahead) > 0 ? reluctance : 0));
        });
        return least;
    }

    [[nodiscard]] int nearestVoxel(const MaterialGrid& grid) const {
        int best = 0;
        double least = unreached;
        const auto lookWithin = [&](double radius) {
            const Bounds box = grown(Bounds(origin), radius);
            forEachVoxel(grid, cellOf(grid, box.min()), cellOf(grid, box.max()), [&](int index) {
                const Voxel& voxel = grid.voxels[index];
                const Bounds cell(grid.position(voxel.cell), grid.position(voxel.cell + Vec3i::Ones()));
                if (cell.squaredExteriorDistance(origin) >= least) return;
                if (const double cost = squaredCost(grid, voxel); cost < least) {
                    least = cost;
                    best = index;
                }
            });
        };
        lookWithin(0);
        for (int doubling = -1; least == unreached && doubling < 100; ++doubling) {
            lookWithin(std::ldexp(grid.spacing, doubling));
        }
        if (least > 0 && least < unreached) lookWithin(std::sqrt(least));
        return best;
    }
};

GridPoint pointIn(const MaterialGrid& grid, int index, const Vec3& point) {
    const Voxel& voxel = grid.voxels[index];
    return {.voxel = index, .local = (point - grid.position(voxel.cell)).cwiseQuotient(grid.size(voxel))};
}

}  // namespace

GridPoint locate(const MaterialGrid& grid, const Vec3& point, const Vec3& normal) {
    const Vec3i behind = cellOf(grid, point - 1e-5 * grid.spacing * normal);
    const Vec3 subcell = (grid.position(behind + Vec3i::Ones()) - grid.position(behind)) / subcellsPerSide;
    const Search search{.origin = point - 0.6 * subcell.cwiseProduct(normal), .surface = point, .normal = normal};
    GridPoint nearest = pointIn(grid, search.nearestVoxel(grid), point);
    if (nearest.local.minCoeff() >= 0 && nearest.local.maxCoeff() <= 1) return nearest;

    // If the same material goes on into the point's own cell, interpolating there beats extrapolating from here.
    const std::array<int, 8>& nodes = grid.voxels[nearest.voxel].nodes;
    std::ptrdiff_t most = 0;
    forEachVoxel(grid, behind, behind, [&](int index) {
        const auto shared = std::ranges::count_if(
            grid.voxels[index].nodes, [&](int node) { return std::ranges::find(nodes, node) != nodes.end(); });
        if (shared <= most) return;
        most = shared;
        nearest = pointIn(grid, index, point);
    });
    return nearest;
}

std::vector<int> voxelsWithin(const MaterialGrid& grid, const Bounds& bounds) {
    std::vector<int> found;
    // A bound that lies on a plane meets the cell below it too.
    const Vec3i low = (cellOf(grid, bounds.min()) - Vec3i::Ones()).cwiseMax(0);
    forEachVoxel(grid, low, cellOf(grid, bounds.max()), [&](int index) {
        const Vec3i& cell = grid.voxels[index].cell;
        if (bounds.intersects(Bounds(grid.position(cell), grid.position(cell + Vec3i::Ones())))) found.push_back(index);
    });
    return found;
}

double distanceToMaterial(const MaterialGrid& grid, int voxel, const Vec3& point) {
    const Search search{.origin = point, .surface = point, .normal = Vec3::Zero()};
    return std::sqrt(search.squaredCost(grid, grid.voxels[voxel]));
}

}  // namespace supple
