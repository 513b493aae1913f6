#include <algorithm>
#include <optional>
#include <string>

#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/winding.hpp"
#include "core/scene/dressing.hpp"
#include "core/voxel/lattice.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

namespace {

using Polygon = std::vector<Vec3>;

/// The part of a convex polygon where `sign` times the coordinate's excess over `at` is not positive. Corners within
/// `tolerance` count as on the plane, so a face next to it contributes no strip.
Polygon clipped(const Polygon& polygon, int axis, double at, double sign, double tolerance) {
    const auto excess = [&](const Vec3& point) {
        return std::abs(point[axis] - at) <= tolerance ? 0 : sign * (point[axis] - at);
    };
    Polygon result;
    for (int corner = 0; corner < count(polygon); ++corner) {
        const Vec3& from = polygon[corner];
        const Vec3& to = polygon[(corner + 1) % count(polygon)];
        if (excess(from) <= 0) result.push_back(from);
        if (excess(from) * excess(to) < 0) {
            result.emplace_back(from + (to - from) * excess(from) / (excess(from) - excess(to)));
            result.back()[axis] = at;
        }
    }
    return result;
}

/// Integrates each node's trilinear function over the outer surface within a zone.
class Spreader {
public:
    Spreader(const MaterialGrid& grid, const Zone& zone, const WindingField* depth)
        : grid_(&grid), zone_(zone), depth_(depth), areas_(Eigen::VectorXd::Zero(count(grid.nodes))) {}

    Eigen::VectorXd spread(const Mesh& mesh) {
        const Bounds bounds = boundsOf(zone_);
        const double tolerance = zoneTolerance(*grid_);
        for (const Triangle& triangle : mesh.triangles) {
            if (!grown(bounds, tolerance).intersects(boundsOf(mesh, triangle))) continue;
            Polygon polygon{mesh.positions[triangle[0]], mesh.positions[triangle[1]], mesh.positions[triangle[2]]};
            for (int axis = 0; axis < 3; ++axis) {
                polygon = clipped(polygon, axis, bounds.min()[axis], -1, tolerance);
                polygon = clipped(polygon, axis, bounds.max()[axis], 1, tolerance);
            }
            normal_ = areaVector(mesh, triangle).normalized();
            cutIntoCells(polygon, 0);
        }
        return areas_;
    }

private:
    void cutIntoCells(Polygon polygon, int axis) {
        if (count(polygon) < 3) return;
        if (axis == 3) {
            for (int corner = 2; corner < count(polygon); ++corner) {
                addTriangle(polygon[0], polygon[corner - 1], polygon[corner]);
            }
            return;
        }
        const std::vector<double>& planes = grid_->planes[axis];
        const auto [low, high] = std::ranges::minmax(polygon, {}, [&](const Vec3& point) { return point[axis]; });
        for (int plane = cellAlong(planes, low[axis]) + 1; plane < count(planes) && planes[plane] < high[axis];
             ++plane) {
            cutIntoCells(clipped(polygon, axis, planes[plane], 1, 0), axis + 1);
            polygon = clipped(polygon, axis, planes[plane], -1, 0);
        }
        cutIntoCells(std::move(polygon), axis + 1);
    }

    void addTriangle(const Vec3& a, const Vec3& b, const Vec3& c) {
        const Vec3 centre = (a + b + c) / 3;
        if (const auto* sphere = std::get_if<Sphere>(&zone_)) {
            const double radius = std::max({(a - centre).norm(), (b - centre).norm(), (c - centre).norm()});
            const double outside = signedDistance(*sphere, centre);
            if (std::abs(outside) < radius && radius > sphere->radius / 50) {
                const Vec3 ab = (a + b) / 2;
                const Vec3 bc = (b + c) / 2;
                const Vec3 ca = (c + a) / 2;
                addTriangle(a, ab, ca);
                addTriangle(ab, b, bc);
                addTriangle(ca, bc, c);
                addTriangle(ab, bc, ca);
                return;
            }
            if (outside > 0) return;
        }
        const double area = (b - a).cross(c - a).norm() / 2;
        if (area < 1e-14 * grid_->spacing * grid_->spacing) return;
        addToNodes({(a + b) / 2, (b + c) / 2, (c + a) / 2}, locate(*grid_, centre, normal_).voxel,
                   area * exposure(centre));
    }

    /// The three midpoints of the sides integrate quadratics exactly.
    void addToNodes(const std::array<Vec3, 3>& midpoints, int index, double area) {
        const Voxel& voxel = grid_->voxels[index];
        for (const Vec3& point : midpoints) {
            const Vec3 local = (point - grid_->position(voxel.cell)).cwiseQuotient(grid_->size(voxel));
            const std::array<double, 8> weights = GridPoint{.local = local.cwiseMax(0).cwiseMin(1)}.weights();
            for (int corner = 0; corner < 8; ++corner) areas_[voxel.nodes[corner]] += area * weights[corner] / 3;
        }
    }

    /// Zero for a buried face, and an equal share for each of several that coincide.
    [[nodiscard]] double exposure(const Vec3& point) const {
        if (depth_ == nullptr) return 1;
        const Vec3 step = std::max(zoneTolerance(*grid_), 1e-4 * grid_->spacing) * normal_;
        if (depth_->at(point + step) > 0.7) return 0;
        return 1 / std::max(1.0, std::round(depth_->at(point - step)));
    }

    const MaterialGrid* grid_;
    Zone zone_;
    const WindingField* depth_;
    Eigen::VectorXd areas_;
    Vec3 normal_ = Vec3::Zero();
};

Zone widened(const Zone& zone, double margin) {
    if (const auto* sphere = std::get_if<Sphere>(&zone)) return Sphere{sphere->centre, sphere->radius + margin};
    const Bounds bounds = grown(boundsOf(zone), margin);
    return Box{.min = bounds.min(), .max = bounds.max()};
}

}  // namespace

std::vector<Eigen::VectorXd> shareLoads(const MaterialGrid& grid, const Outline& outline,
                                        const std::vector<Load>& loads, const Progress& progress) {
    if (loads.empty()) return {};
    const Mesh boundary = outline.boundary();
    std::optional<WindingField> depth;
    if (outline.mayOverlap()) depth.emplace(boundary);
    const auto spread = [&](const Zone& zone) {
        return Spreader(grid, zone, depth ? &*depth : nullptr).spread(boundary);
    };

    std::vector<Eigen::VectorXd> shares;
    for (const Load& load : loads) {
        progress.check();
        Eigen::VectorXd areas = spread(load.where);
        // A zone that touches only an edge or a point loads that edge or point.
        if (areas.sum() <= 0) areas = spread(widened(load.where, 0.02 * grid.spacing));
        if (areas.sum() <= 0) {
            throw InputError("loads." + std::to_string(shares.size()) +
                             ": its region meets none of the body's surface");
        }
        shares.emplace_back(areas / areas.sum());
    }
    return shares;
}

}  // namespace supple
