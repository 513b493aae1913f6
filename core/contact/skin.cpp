#include "core/contact/skin.hpp"

#include <numeric>

#include "core/numerics/dense.hpp"

namespace supple {

namespace {

Vec3 meanOf(const std::vector<Vec3>& positions) {
    return std::accumulate(positions.begin(), positions.end(), Vec3::Zero().eval(),
                           [](const Vec3& sum, const Vec3& position) -> Vec3 { return sum + position; }) /
           count(positions);
}

}  // namespace

SkinBasis::SkinBasis(std::shared_ptr<const Model> source, std::shared_ptr<const Hull> shape)
    : model(std::move(source)),
      hull(std::move(shape)),
      points(model->functions(), count(hull->proxy.points)),
      landmarks(model->functions(), count(hull->folds.landmarks)) {
    Eigen::VectorXd values(model->functions());
    for (int point = 0; point < points.cols(); ++point) {
        model->valuesAt(hull->proxy.points[point].place, values);
        points.col(point) = values;
    }
    for (int index = 0; index < landmarks.cols(); ++index)
        landmarks.col(index) = points.col(hull->folds.landmarks[index]);
}

void Skin::use(std::shared_ptr<const SkinBasis> newBasis) {
    basis = std::move(newBasis);
    placed_ = false;
    const Proxy& shape = proxy();
    for (std::vector<Vec3>* values : {&start, &end, &normals}) values->resize(shape.points.size());
    faceNormals.resize(shape.rest.triangles.size());
    pointBoxes.resize(shape.patches.size());
    triangleBoxes.resize(shape.patches.size());
    startCoefficients_.resize(3, basis->points.rows());
    endCoefficients_.resize(3, basis->points.rows());
    product_.resize(3, basis->points.cols());
    landmarks_.resize(3, basis->landmarks.cols());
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
    multiply(landmarks_, q, basis->landmarks);
    return basis->hull->folds.unfolded(landmarks_);
}

void Skin::place(const Coefficients& q, std::vector<Vec3>& positions) {
    multiply(product_, q, basis->points);
    for (int point = 0; point < count(positions); ++point) positions[point] = product_.col(point);
}

void Skin::fitBoxes() {
    shift = meanOf(end) - centre;
    bounds.setEmpty();
    const Proxy& shape = proxy();
    for (int index = 0; index < count(shape.patches); ++index) {
        const Proxy::Patch& patch = shape.patches[index];
        Bounds before;
        Bounds after;
        for (int point = patch.firstPoint; point < patch.endPoint; ++point) {
            before.extend(start[point]).extend(root(point));
            after.extend(end[point]);
        }
        pointBoxes[index] = after.extend(before.translate(shift));
        bounds.extend(after);

        before.setEmpty();
        after.setEmpty();
        for (const int corner : patch.corners) {
            before.extend(start[corner]);
            after.extend(end[corner]);
        }
        triangleBoxes[index] = patch.corners.empty() ? after : after.extend(before.translate(shift));
    }
}

}  // namespace supple
