#include "core/voxel/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "core/geometry/measure.hpp"

namespace supple {

namespace {

struct Point {
    std::int64_t u = 0;
    std::int64_t v = 0;
};

/// One axis in whole numbers, few enough for areas to be exact in 64 bits.
struct Quantised {
    std::vector<std::int64_t> centres;
    std::vector<std::int64_t> vertices;
    std::vector<int> firstCentre;  ///< For each vertex, the first centre that is not below it.

    Quantised(const Lattice& lattice, const Mesh& mesh, int axis) {
        const std::vector<double>& planes = lattice.planes[axis];
        const double scale = 0x1p29 / (planes.back() - planes.front());
        const auto whole = [&](double value) { return static_cast<std::int64_t>((value - planes.front()) * scale); };
        for (int subcell = 0; subcell < subcellsPerSide * lattice.cells()[axis]; ++subcell) {
            centres.push_back(whole(lattice.centre(axis, subcell)));
        }
        for (const Vec3& position : mesh.positions) {
            vertices.push_back(whole(position[axis]));
            firstCentre.push_back(
                static_cast<int>(std::ranges::lower_bound(centres, vertices.back()) - centres.begin()));
        }
    }

    [[nodiscard]] std::pair<int, int> rowsOf(const Triangle& triangle) const {
        return std::minmax({firstCentre[triangle[0]], firstCentre[triangle[1]], firstCentre[triangle[2]]});
    }
};

std::int64_t doubleArea(const Point& a, const Point& b, const Point& p) {
    return ((b.u - a.u) * (p.v - a.v)) - ((b.v - a.v) * (p.u - a.u));
}

/// Whether a point is left of the edge ab after a tiny step along u, and a far tinier one along v.
bool leftOf(const Point& a, const Point& b, std::int64_t area) {
    if (area != 0) return area > 0;
    return a.v != b.v ? a.v > b.v : b.u > a.u;
}

}  // namespace

std::vector<Crossing> findCrossings(const Lattice& lattice, const Mesh& mesh, int axis) {
    const Quantised us(lattice, mesh, (axis + 1) % 3);
    const Quantised vs(lattice, mesh, (axis + 2) % 3);
    std::vector<Crossing> crossings;
    for (int index = 0; index < count(mesh.triangles); ++index) {
        const Triangle& triangle = mesh.triangles[index];
        const auto corner = [&](int which) {
            return Point{.u = us.vertices[triangle[which]], .v = vs.vertices[triangle[which]]};
        };
        const Point a = corner(0);
        const Point b = corner(1);
        const Point c = corner(2);
        const std::int64_t area = doubleArea(a, b, c);
        if (area == 0) continue;
        const bool leaving = area > 0;
        const auto cross = [&](int u, int v) {
            const Point p{.u = us.centres[u], .v = vs.centres[v]};
            const Eigen::Vector3<std::int64_t> areas(doubleArea(b, c, p), doubleArea(c, a, p), doubleArea(a, b, p));
            if (leftOf(b, c, areas[0]) != leaving || leftOf(c, a, areas[1]) != leaving ||
                leftOf(a, b, areas[2]) != leaving) {
                return;
            }
            const Vec3 point = pointOn(mesh, triangle, areas.cast<double>() / static_cast<double>(area));
            const double at = lattice.toSubcells(axis, point[axis]);
            crossings.push_back({.u = u, .v = v, .at = at, .change = leaving ? -1 : 1, .triangle = index});
        };
        const auto [firstU, endU] = us.rowsOf(triangle);
        const auto [firstV, endV] = vs.rowsOf(triangle);
        for (int v = firstV; v < endV; ++v) {
            for (int u = firstU; u < endU; ++u) cross(u, v);
        }
    }
    std::ranges::sort(crossings, [](const Crossing& a, const Crossing& b) {
        return std::tie(a.v, a.u, a.at, a.triangle) < std::tie(b.v, b.u, b.at, b.triangle);
    });
    return crossings;
}

}  // namespace supple
