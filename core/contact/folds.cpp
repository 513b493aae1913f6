#include "core/contact/folds.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "core/contact/tolerances.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {

namespace {

constexpr int maxLandmarks = 16;
/// Of the body's size: parts that are closer at rest meet only across a gap between them.
constexpr double neighbourhood = 0.08;
/// An affine map that keeps less of the volume is too near singular to be undone.
constexpr double leastVolumeShare = 0.5;

}  // namespace

Folds::Folds(const Proxy& proxy) : far(proxy.patches.size()), near(proxy.patches.size()), proxy_(&proxy) {
    proxy.normalsAt(proxy.rest.positions, faceNormals_, normals_);
    for (int patch = 0; patch < count(proxy.patches); ++patch) {
        for (int other = 0; other < count(proxy.patches); ++other) classify(patch, other);
        std::ranges::stable_sort(far[patch], {}, &Stranger::squaredGap);
    }
    facing = anyFacing();
    placeLandmarks();
    for (const Vec3& position : proxy.rest.positions) rest_.push_back(toQuad(position - proxy.rest.positions[0]));
}

std::pair<double, double> Folds::separation(int point, int triangle) const {
    const Mesh& rest = proxy_->rest;
    const auto [a, b, c] = rest.triangles[triangle];
    const Vec3& position = rest.positions[point];
    const Vec3 weights = closestOnTriangle(position, rest.positions[a], rest.positions[b], rest.positions[c]);
    const Vec3 offset = position - pointOn(rest, rest.triangles[triangle], weights);
    return {offset.norm(), offset.dot(faceNormals_[triangle])};
}

bool Folds::acrossGap(int point, double distance, double height) const {
    return height > std::max(0.3 * distance, proxy_->points[point].radius + Tolerances{proxy_->size}.slop());
}

bool Folds::opposed(int point, int triangle) const {
    const Vec3 offset = proxy_->rest.positions[point] - centroid(proxy_->rest, proxy_->rest.triangles[triangle]);
    if (proxy_->twoSided[triangle] != 0) return normals_[point].dot(offset) <= 0;
    return offset.dot(faceNormals_[triangle]) > 0 && normals_[point].dot(faceNormals_[triangle]) < facingCosine;
}

bool Folds::mayMeet(int point, int triangle) const {
    const auto [distance, height] = separation(point, triangle);
    return distance > neighbourhood * proxy_->size ||
           acrossGap(point, distance, proxy_->twoSided[triangle] != 0 ? std::abs(height) : height);
}

void Folds::classify(int patch, int other) {
    const Proxy::Patch& own = proxy_->patches[patch];
    const Proxy::Patch& target = proxy_->patches[other];
    if (target.corners.empty()) return;
    const std::vector<Vec3>& positions = proxy_->rest.positions;
    Bounds ownBounds;
    Bounds targetBounds;
    for (int point = own.firstPoint; point < own.endPoint; ++point) ownBounds.extend(positions[point]);
    for (const int corner : target.corners) targetBounds.extend(positions[corner]);
    if (ownBounds.exteriorDistance(targetBounds) > 0.5 * neighbourhood * proxy_->size) {
        const double gap = ownBounds.exteriorDistance(targetBounds) - Tolerances{proxy_->size}.margin();
        far[patch].push_back({other, static_cast<float>(gap * gap)});
        return;
    }

    Neighbour neighbour{.patch = other};
    for (int point = own.firstPoint; point < own.endPoint; ++point) {
        double nearest = std::numeric_limits<double>::infinity();
        Witness witness{.point = point};
        for (int triangle = target.firstTriangle; triangle < target.endTriangle; ++triangle) {
            if (!opposed(point, triangle)) continue;
            const auto [distance, height] = separation(point, triangle);
            if (distance >= nearest || !acrossGap(point, distance, std::abs(height))) continue;
            nearest = distance;
            witness = {.point = point,
                       .triangle = triangle,
                       .corner = proxy_->rest.triangles[triangle][0],
                       .side = height > 0 ? 1.0F : -1.0F,
                       .alarm = static_cast<float>((std::abs(height) + proxy_->points[point].radius) / 2)};
        }
        if (witness.side != 0) neighbour.witnesses.push_back(witness);
    }
    if (!neighbour.witnesses.empty()) near[patch].push_back(std::move(neighbour));
}

bool Folds::anyFacing() const {
    if (std::ranges::any_of(near, [](const auto& neighbours) { return !neighbours.empty(); })) return true;
    for (int point = 0; point < count(proxy_->points); ++point) {
        for (int triangle = 0; triangle < count(faceNormals_); ++triangle) {
            if (!opposed(point, triangle)) continue;
            const Vec3 offset =
                proxy_->rest.positions[point] - proxy_->rest.positions[proxy_->rest.triangles[triangle][0]];
            if (acrossGap(point, offset.norm(), std::abs(offset.dot(faceNormals_[triangle])))) return true;
        }
    }
    return false;
}

void Folds::placeLandmarks() {
    const std::vector<Vec3>& positions = proxy_->rest.positions;
    std::vector<double> distances(positions.size(), std::numeric_limits<double>::infinity());
    Vec3 mean = Vec3::Zero();
    while (count(landmarks) < std::min(maxLandmarks, count(positions))) {
        landmarks.push_back(static_cast<int>(std::ranges::max_element(distances) - distances.begin()));
        const Vec3& added = positions[landmarks.back()];
        mean += added;
        for (int point = 0; point < count(positions); ++point) {
            distances[point] = std::min(distances[point], (positions[point] - added).norm());
        }
    }
    // The small multiple of the identity keeps the fit defined for a sheet or a wire.
    Mat3 spread = 1e-8 * proxy_->size * proxy_->size * Mat3::Identity();
    for (const int landmark : landmarks) {
        offsets_.emplace_back(positions[landmark] - mean / count(landmarks));
        spread += offsets_.back() * offsets_.back().transpose();
    }
    for (const Vec3& offset : offsets_) fit_.emplace_back(spread.inverse() * offset);
}

Folds::Drift Folds::driftAt(const std::vector<Vec3>& positions, std::vector<Quad>& scratch) const {
    Drift drift;
    if (landmarks.empty()) return drift;
    const Vec3& first = positions[0];
    Mat3 map = Mat3::Zero();
    for (int index = 0; index < count(landmarks); ++index)
        map += (positions[landmarks[index]] - first) * fit_[index].transpose();
    // Any map would do for the bound, if it does not magnify the margin. A sheet or a crushed body has no good one.
    const bool sound = map.determinant() > leastVolumeShare;
    const Mat3 back = sound ? Mat3(map.inverse()) : Mat3(nearestRotation(map).transpose());
    const std::array columns{toQuad(back.col(0)), toQuad(back.col(1)), toQuad(back.col(2))};
    scratch.resize(std::max(scratch.size(), positions.size()));
    for (int point = 0; point < count(positions); ++point) {
        const Quad offset = toQuad(positions[point] - first);
        scratch[point] = offset[0] * columns[0] + offset[1] * columns[1] + offset[2] * columns[2] - rest_[point];
    }
    for (int index = 0; index < count(proxy_->patches); ++index) {
        const Proxy::Patch& patch = proxy_->patches[index];
        QuickBox box;
        for (int point = patch.firstPoint; point < patch.endPoint; ++point) box = box.with(scratch[point]);
        for (const int corner : patch.corners) box = box.with(scratch[corner]);
        drift.patches[index] = box;
        drift.whole = drift.whole.with(box);
    }
    return drift;
}

bool Folds::unfolded(const Coefficients& positions) const {
    if (landmarks.empty()) return false;
    std::array<Vec3, maxLandmarks> actual;
    Mat3 map = Mat3::Zero();
    for (int index = 0; index < count(landmarks); ++index) {
        actual[index] = positions.col(index) - positions.col(0);
        map += actual[index] * fit_[index].transpose();
    }
    std::array<Vec3, maxLandmarks> expected;
    for (int index = 0; index < count(landmarks); ++index) {
        expected[index] = map * offsets_[index];
        for (int other = 0; other < index; ++other) {
            const Vec3 line = expected[index] - expected[other];
            if (line.dot(actual[index] - actual[other]) <= 0.5 * line.squaredNorm()) return false;
        }
    }
    return true;
}

}  // namespace supple
