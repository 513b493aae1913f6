#include "ui/tools/brush.hpp"

#include <algorithm>

#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// The number of voxels whose image in `mirror` falls in a cell with material.
int matchingVoxels(const MaterialGrid& grid, const Mirror& mirror) {
    const auto key = [](const Vec3i& cell) { return std::array{cell.z(), cell.y(), cell.x()}; };
    const std::vector<double>& planes = grid.planes[mirror.axis];
    return static_cast<int>(std::ranges::count_if(grid.voxels, [&](const Voxel& voxel) {
        Vec3i cell = voxel.cell;
        int& layer = cell[mirror.axis];
        const double image = 2 * mirror.at - (planes[layer] + planes[layer + 1]) / 2;
        layer = static_cast<int>(std::ranges::upper_bound(planes, image) - planes.begin()) - 1;
        return std::ranges::binary_search(grid.voxels, key(cell), {},
                                          [&](const Voxel& other) { return key(other.cell); });
    }));
}

/// How far a line from `start` along `direction` runs before it leaves the grid.
double runInside(const MaterialGrid& grid, const Vec3& start, const Vec3& direction) {
    double run = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < 3; ++axis) {
        const double wall = direction[axis] > 0 ? grid.planes[axis].back() : grid.planes[axis].front();
        if (direction[axis] != 0) run = std::min(run, (wall - start[axis]) / direction[axis]);
    }
    return std::isfinite(run) ? std::max(run, 0.0) : 0;
}

}  // namespace

Capsule Mirror::reflect(Capsule capsule) const {
    capsule.from[axis] = 2 * at - capsule.from[axis];
    capsule.to[axis] = 2 * at - capsule.to[axis];
    return capsule;
}

Mirror mirrorOf(const Model& model, std::optional<int> axis) {
    const Vec3 centre = model.matter->surface->mesh.bounds().center();
    if (axis) return {*axis, centre[*axis]};
    // Left and right is most often x, then z, so another axis has to be clearly better.
    Mirror best;
    double bestScore = -1;
    for (const int candidate : {0, 2, 1}) {
        const Mirror mirror{candidate, centre[candidate]};
        const double score = matchingVoxels(model.grid(), mirror);
        if (score <= 1.01 * bestScore) continue;
        best = mirror;
        bestScore = score;
    }
    return best;
}

Capsule dabAt(const BodySnapshot& body, const BodyHit& hit, double radius, const std::optional<Vec3>& through) {
    if (!through) return {hit.rest, hit.rest, radius};
    const Model& model = *body.model;
    // The transpose undoes the material's turn and, unlike the inverse, exists where the material is flattened.
    const Mat3 gradient = model.gradientAt(body.position, locate(model.grid(), hit.rest, hit.restNormal));
    const Vec3 direction = (gradient.transpose() * *through).normalized();
    return {hit.rest, hit.rest + runInside(model.grid(), hit.rest, direction) * direction, radius};
}

void DabTrail::add(const Capsule& dab) {
    const double gap = last_ ? (dab.from - last_->from).norm() : std::numeric_limits<double>::infinity();
    if (gap < 0.25 * dab.radius) return;
    const bool joins = last_ && dab.from == dab.to && gap < 1.5 * dab.radius;
    dabs_.push_back(joins ? Capsule{last_->from, dab.from, dab.radius} : dab);
    last_ = dab;
}

std::vector<Capsule> withTwins(std::vector<Capsule> dabs, const std::optional<Mirror>& mirror) {
    const int originals = count(dabs);
    for (int dab = 0; mirror && dab < originals; ++dab) dabs.push_back(mirror->reflect(dabs[dab]));
    return dabs;
}

}  // namespace supple
