#include "core/solver/touch_loads.hpp"

#include <numbers>

#include "core/geometry/triangle_tree.hpp"
#include "core/material/softening.hpp"
#include "core/model/flexibility.hpp"
#include "core/model/mechanics.hpp"
#include "core/solver/dent_rows.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

Matrix touchForces(const Model& model, std::span<const Touch> touches) {
    constexpr double flatRadius =
        0.15;                           // Sizes: flat faces are held at few points, each of which stands for this much.
    constexpr double flatness = 0.002;  // Sizes.
    constexpr double slightFill = 0.25;
    constexpr int samples = 64;
    constexpr double goldenAngle = std::numbers::pi * 0.763932;
    const MaterialGrid& grid = model.grid();
    Matrix forces = Matrix::Zero(count(grid.nodes), 3);
    if (touches.empty()) return forces;
    const TriangleTree surface(model.matter->surface->mesh);
    std::vector<GridPoint> points;
    for (const Touch& touch : touches) {
        const Vec3 normal = touch.core > 0 ? touch.inward : touch.normal;
        const Vec3 first = normal.unitOrthogonal();
        const double radius = touch.core > 0 ? discRadius * touch.core : flatRadius * model.mechanics->size;
        points.assign(1, touch.point);
        for (int sample = 1; sample < samples; ++sample) {
            const Vec3 way =
                std::cos(goldenAngle * sample) * first + std::sin(goldenAngle * sample) * normal.cross(first);
            const Vec3 at = grid.restPosition(touch.point) + radius * std::sqrt(1.0 * sample / samples) * way;
            const std::optional<MeshHit> hit =
                surface.closest(at, touch.core > 0 ? radius : flatness * model.mechanics->size);
            if (hit) points.push_back(locate(grid, hit->position, -normal));
        }
        for (GridPoint point : points) {
            // A force beside a sliver of material would have a long lever on it, and nothing to resist.
            if (grid.voxels[point.voxel].fill() < slightFill) {
                point = locate(grid, grid.restPosition(point) + grid.spacing / 4 * normal);
                if (grid.voxels[point.voxel].fill() < slightFill)
                    point.local = model.mechanics->discretisation->quadrature[point.voxel].centroid;
            }
            const std::array<double, 8> weights = point.weights();
            for (int corner = 0; corner < 8; ++corner)
                forces.row(grid.voxels[point.voxel].nodes[corner]) += weights[corner] / count(points) * touch.force;
        }
    }
    return forces;
}

Dimples dentUnder(const Model& model, const BodySettings& settings, std::span<const Touch> touches, bool linear) {
    // How a dent softens and stiffens follows from its depth in the step before.
    const int steps = linear ? 1 : 8;
    const Flexibility* flexibility = model.mechanics->flexibility.get();
    const double softening =
        softeningOf({.law = settings.law, .options = settings.lawOptions}, model.design.material.poisson);
    Dimples dent;
    DentRows rows(model.mechanics->size);
    for (int step = 0; step < steps && flexibility != nullptr; ++step) {
        rows.start(dent, {1, settings.stiffnessScale, softening});
        for (const Touch& touch : touches) {
            if (touch.core == 0) continue;
            rows.add(flexibility->dimpleAt(model.grid(), touch.point, touch.inward, touch.core),
                     (linear ? 1 : touch.denting) * touch.normal.dot(touch.force));
        }
        rows.finish(dent);
    }
    return dent;
}

}  // namespace supple
