#include "core/contact/skin.hpp"

#include <algorithm>

#include "core/base/shared_cache.hpp"

namespace supple {

namespace {

std::vector<GridPoint> placesOf(const Proxy& proxy) {
    std::vector<GridPoint> places;
    for (const Proxy::Point& point : proxy.points) places.push_back(point.place);
    return places;
}

std::vector<GridPoint> landmarksOf(const Hull& hull) {
    std::vector<GridPoint> places;
    if (hull.folds.facing) return places;
    for (const int point : hull.folds.landmarks) places.push_back(hull.proxy.points[point].place);
    return places;
}

bool isPinned(const MaterialGrid& grid, const GridPoint& place) {
    const std::array<double, 8> weights = place.weights();
    double free = 0;
    for (int corner = 0; corner < 8; ++corner) {
        if (!grid.nodes[grid.voxels[place.voxel].nodes[corner]].pinned) free += std::abs(weights[corner]);
    }
    return free < 0.05;
}

}  // namespace

std::shared_ptr<const Hull> Hull::of(const std::shared_ptr<const Casting>& casting) {
    return SharedCache<Hull>::get([&](const Hull& known) { return known.casting == casting; }, casting);
}

SkinBasis::SkinBasis(std::shared_ptr<const Model> source)
    : model(std::move(source)),
      hull(Hull::of(model->matter->casting)),
      points(*model, placesOf(hull->proxy)),
      landmarks(*model, landmarksOf(*hull)) {
    for (const Proxy::Point& point : hull->proxy.points) pinned.push_back(isPinned(model->grid(), point.place));
}

void Skin::use(std::shared_ptr<const SkinBasis> newBasis) {
    basis = std::move(newBasis);
    placed_ = false;
    const Proxy& shape = proxy();
    for (std::vector<Vec3>* values : {&start, &end}) values->resize(shape.points.size());
    for (std::vector<Quad>* values : {&offsets, &roots, &normals}) values->resize(shape.points.size());
    faceNormals.resize(shape.rest.triangles.size());
    paths.resize(shape.points.size());
    pointBoxes.resize(shape.patches.size());
    triangleBoxes.resize(shape.patches.size());
    startCoefficients_.resize(3, basis->model->functions());
    endCoefficients_.resize(3, basis->model->functions());
    product_.resize(3, basis->points.size());
    landmarks_.resize(3, basis->landmarks.size());
}

void Skin::update(const Coefficients& atStart, const Coefficients& atEnd) {
    const bool newStart = !placed_ || atStart != startCoefficients_;
    const bool newEnd = !placed_ || atEnd != endCoefficients_;
    const bool goesOn = placed_ && newEnd && atStart == endCoefficients_;
    if (newStart) {
        if (goesOn) {
            start.swap(end);
            centre = endCentre_;
        } else {
            centre = place(atStart, start);
        }
        startCoefficients_ = atStart;
        findRoots();
    }
    if (newEnd) {
        endCentre_ = place(atEnd, end);
        endCoefficients_ = atEnd;
    }
    placed_ = true;
    if (newStart || newEnd) fitBoxes();
}

bool Skin::unfolded(const Coefficients& q) {
    if (landmarks_.cols() == 0) return false;
    basis->landmarks.place(q, landmarks_);
    return basis->hull->folds.unfolded(landmarks_);
}

Vec3 Skin::place(const Coefficients& q, std::vector<Vec3>& positions) {
    basis->points.place(q, product_);
    Vec3 sum = Vec3::Zero();
    for (int point = 0; point < count(positions); ++point) {
        const Vec3 position = product_.col(point);
        positions[point] = position;
        sum += position;
    }
    return sum / count(positions);
}

void Skin::findRoots() {
    const Proxy& shape = proxy();
    const Vec3 middle = centre;
    for (int point = 0; point < count(start); ++point) offsets[point] = toQuad(start[point] - middle);
    // In sizes, so that the fourth power of a length stays within range at any scale.
    const auto scale = static_cast<float>(1 / (shape.size * shape.size));
    for (int triangle = 0; triangle < count(faceNormals); ++triangle) {
        const auto [a, b, c] = shape.rest.triangles[triangle];
        faceNormals[triangle] = unit3(scale * cross3(offsets[b] - offsets[a], offsets[c] - offsets[a]));
    }
    std::ranges::fill(normals, Quad{});
    for (const auto& [point, triangle, weight] : shape.normalShares)
        normals[point] += static_cast<float>(weight) * faceNormals[triangle];
    for (int point = 0; point < count(start); ++point) {
        normals[point] = unit3(normals[point]);
        roots[point] = offsets[point] - static_cast<float>(shape.points[point].depth) * normals[point];
    }
}

void Skin::fitBoxes() {
    const Proxy& shape = proxy();
    const Vec3 middle = endCentre_;
    QuickBox whole;
    float farthest = 0;
    for (int index = 0; index < count(shape.patches); ++index) {
        QuickBox box;
        const int last = shape.patches[index].endPoint;
        for (int point = shape.patches[index].firstPoint; point < last; ++point) {
            const Quad from = offsets[point];
            const Quad to = toQuad(end[point] - middle);
            const QuickBox path{lesser(from, to), greater(from, to)};
            farthest = std::max(farthest, dot3(to - from, to - from));
            box = box.with(path.with(roots[point]));
            paths[point] = path;
        }
        pointBoxes[index] = box;
        whole = whole.with(box);
    }
    for (int index = 0; index < count(shape.patches); ++index) {
        QuickBox box;
        for (const int corner : shape.patches[index].corners) box = box.with(paths[corner]);
        triangleBoxes[index] = box;
    }
    shift = middle - centre;
    stir = std::sqrt(farthest);
    bounds = whole.placedAt(middle);
}

}  // namespace supple
