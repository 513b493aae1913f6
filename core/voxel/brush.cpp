#include "core/voxel/brush.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry/distance.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

namespace {

using Samples = Eigen::Array<float, Brush::Strengths::RowsAtCompileTime, 3>;

/// Where the samples lie, from the centre of a voxel of size one.
const Samples& unitSamples() {
    static const Samples samples = [] {
        Samples result;
        for (int bit = 0; bit < 64; ++bit) {
            result.row(bit) = (subcellOffset(bit).cast<float>().array() - 1.5F) / subcellsPerSide;
        }
        for (int corner = 0; corner < 8; ++corner) {
            result.row(64 + corner) = cornerOffset(corner).cast<float>().array() - 0.5F;
        }
        return result;
    }();
    return samples;
}

/// The squared distance of each sample from the dab's axis, in radii.
Brush::Strengths squaredReach(const Capsule& dab, const Vec3& centre, const Vec3& size) {
    // Starting from the nearest point of the axis keeps a long capsule within single precision.
    const Vec3 foot = closestOnSegment(centre, dab.from, dab.to);
    const Vec3f offset = ((centre - foot) / dab.radius).cast<float>();
    const Vec3f scale = (size / dab.radius).cast<float>();
    Samples points;
    for (int axis = 0; axis < 3; ++axis) points.col(axis) = unitSamples().col(axis) * scale[axis] + offset[axis];
    if (dab.from != dab.to) {
        const Vec3f along = (dab.to - dab.from).normalized().cast<float>();
        const Brush::Strengths travel =
            (points.col(0) * along.x() + points.col(1) * along.y() + points.col(2) * along.z())
                .max(static_cast<float>(-(foot - dab.from).norm() / dab.radius))
                .min(static_cast<float>((dab.to - foot).norm() / dab.radius));
        for (int axis = 0; axis < 3; ++axis) points.col(axis) -= travel * along[axis];
    }
    return points.col(0).square() + points.col(1).square() + points.col(2).square();
}

void takeAlongAxis(const MaterialGrid& grid, const Capsule& dab, std::vector<int>& taken) {
    const double reach = dab.radius + (grid.spacing / subcellsPerSide);
    const Bounds inside = grown(
        Bounds(grid.position(Vec3i::Zero()), Vec3(grid.planes[0].back(), grid.planes[1].back(), grid.planes[2].back())),
        reach);
    const Vec3 span = dab.to - dab.from;
    const auto steps = static_cast<int>(std::min(std::ceil(2 * span.norm() / grid.spacing), 1e5));
    for (int step = 0; step <= steps; ++step) {
        const Vec3 point = dab.from + span * step / std::max(steps, 1);
        if (!inside.contains(point) || voxelsWithin(grid, grown(Bounds(point), reach)).empty()) continue;
        const int voxel = locate(grid, point).voxel;
        if (distanceToMaterial(grid, voxel, point) <= reach) taken.push_back(voxel);
    }
}

}  // namespace

Brush::Brush(const MaterialGrid& grid, const Stroke& stroke) : grid_(&grid), stroke_(&stroke) {
    const bool allOrNothing = stroke.paint == Paint::Rigid || stroke.paint == Paint::Pinned;
    std::vector<Bounds> bounds;
    for (const Capsule& dab : stroke.dabs) {
        bounds.push_back(boundsOf(dab));
        const double firmRadius = dab.radius * (1 - (stroke.falloff / 2));
        if (allOrNothing && firmRadius < 1.25 * grid.spacing) takeAlongAxis(grid, dab, taken_);
    }
    dabs_ = BoxTree(bounds);
    std::ranges::sort(taken_);
}

bool Brush::sample(int voxel, Strengths& strengths) const {
    const Vec3 size = grid_->size(grid_->voxels[voxel]);
    const Vec3 low = grid_->position(grid_->voxels[voxel].cell);
    const Vec3 centre = low + size / 2;
    const Bounds cell(low, low + size);
    const double radius = size.norm() / 2;

    bool whole = std::ranges::binary_search(taken_, voxel);
    bool touched = false;
    Strengths squared = Strengths::Ones();
    dabs_.search([&](const Bounds& bounds) { return !whole && bounds.intersects(cell); },
                 [&](int index) {
                     const Capsule& dab = stroke_->dabs[index];
                     const double outside = signedDistance(dab, centre);
                     if (outside >= radius || dab.radius <= 0) return;
                     touched = true;
                     whole = whole || outside + radius <= -stroke_->falloff * dab.radius;
                     if (!whole) squared = squared.min(squaredReach(dab, centre, size));
                 });
    if (whole) {
        strengths.setOnes();
    } else if (touched) {
        strengths = squared.sqrt().unaryExpr(
            [&](float reach) { return static_cast<float>(strengthAtReach(reach, stroke_->falloff)); });
    }
    return whole || touched;
}

}  // namespace supple
