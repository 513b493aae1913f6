#include "core/contact/skin.hpp"

#include <algorithm>
#include <numeric>

namespace supple {

namespace {

/// Eigen's own is not inlined, and this runs several times for each triangle.
[[gnu::always_inline]] inline Bounds merged(const Bounds& a, const Bounds& b) {
    return {Vec3(std::min(a.min()[0], b.min()[0]), std::min(a.min()[1], b.min()[1]), std::min(a.min()[2], b.min()[2])),
            Vec3(std::max(a.max()[0], b.max()[0]), std::max(a.max()[1], b.max()[1]), std::max(a.max()[2], b.max()[2]))};
}

Vec3 meanOf(const std::vector<Vec3>& positions) {
    return std::accumulate(positions.begin(), positions.end(), Vec3::Zero().eval(),
                           [](const Vec3& sum, const Vec3& position) -> Vec3 { return sum + position; }) /
           count(positions);
}

std::vector<GridPoint> placesOf(const Proxy& proxy) {
    std::vector<GridPoint> places;
    for (const Proxy::Point& point : proxy.points) places.push_back(point.place);
    return places;
}

std::vector<GridPoint> landmarksOf(const Hull& hull) {
    std::vector<GridPoint> places;
    for (const int point : hull.folds.landmarks) places.push_back(hull.proxy.points[point].place);
    return places;
}

}  // namespace

SkinBasis::SkinBasis(std::shared_ptr<const Model> source, std::shared_ptr<const Hull> shape)
    : model(std::move(source)),
      hull(std::move(shape)),
      points(*model, placesOf(hull->proxy)),
      landmarks(*model, landmarksOf(*hull)) {}

void Skin::use(std::shared_ptr<const SkinBasis> newBasis) {
    basis = std::move(newBasis);
    placed_ = false;
    const Proxy& shape = proxy();
    for (std::vector<Vec3>* values : {&start, &end, &normals}) values->resize(shape.points.size());
    faceNormals.resize(shape.rest.triangles.size());
    facetBoxes.resize(shape.rest.triangles.size());
    paths_.resize(shape.points.size());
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
    if (newStart) {
        if (placed_ && atStart == endCoefficients_) {
            start = end;
        } else {
            place(atStart, start);
        }
        startCoefficients_ = atStart;
        centre = meanOf(start);
        proxy().normalsAt(start, faceNormals, normals);
    }
    if (newEnd) {
        place(atEnd, end);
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

void Skin::place(const Coefficients& q, std::vector<Vec3>& positions) {
    basis->points.place(q, product_);
    for (int point = 0; point < count(positions); ++point) positions[point] = product_.col(point);
}

void Skin::fitBoxes() {
    shift = meanOf(end) - centre;
    bounds.setEmpty();
    const Proxy& shape = proxy();
    for (int index = 0; index < count(shape.patches); ++index) {
        Bounds box;
        for (int point = shape.patches[index].firstPoint; point < shape.patches[index].endPoint; ++point) {
            const Vec3 moved = start[point] + shift;
            const Vec3 beneath = moved - shape.points[point].depth * normals[point];
            paths_[point] = merged({moved, moved}, {end[point], end[point]});
            box = merged(merged(box, paths_[point]), {beneath, beneath});
        }
        pointBoxes[index] = box;
        bounds = merged(bounds, box);
    }
    for (int index = 0; index < count(shape.patches); ++index) {
        Bounds box;
        for (int facet = shape.patches[index].firstTriangle; facet < shape.patches[index].endTriangle; ++facet) {
            const auto [a, b, c] = shape.rest.triangles[facet];
            facetBoxes[facet] = merged(merged(paths_[a], paths_[b]), paths_[c]);
            box = merged(box, facetBoxes[facet]);
        }
        triangleBoxes[index] = box;
    }
}

}  // namespace supple
