#include "core/model/cage/cage_normals.hpp"

#include "core/model/elasticity.hpp"

namespace supple {
namespace {

Mat3 blockOf(TileMatrix& matrix, int row, int column) {
    const auto [low, high] = std::minmax(row, column);
    Mat3 block = Mat3::Zero();
    const double* first = matrix.entry(tileRow(low, 0), tileRow(high, 0));
    for (int i = 0; i < 9 && first != nullptr; ++i) block(i / 3, i % 3) = first[laneCount * (i / 3 * tileSize + i % 3)];
    return row <= column ? block : Mat3(block.transpose());
}

}  // namespace

CageNormals::Normal CageNormals::normalOf(const Coefficients& position, int face) const {
    const auto [a, b, c] = cage_.triangles[face];
    const Vec3 restV = cage_.positions[b] - cage_.positions[a];
    const Vec3 restW = cage_.positions[c] - cage_.positions[a];
    const Vec3 v = position.col(b) - position.col(a);
    const Vec3 w = position.col(c) - position.col(a);
    const double restSquare = restV.cross(restW).squaredNorm();
    const std::array<Vec3, 2> pulls{(restW.squaredNorm() * v - restV.dot(restW) * w) / (2 * restSquare),
                                    (restV.squaredNorm() * w - restV.dot(restW) * v) / (2 * restSquare)};
    const double stretch = std::sqrt(std::max(pulls[0].dot(v) + pulls[1].dot(w), 1e-12));
    // A triangle that is crushed to a line has no normal, so it fades out there rather than flipping over.
    const double least = 1e-3 * std::sqrt(restSquare);
    const double area = std::max(v.cross(w).norm(), least);
    const Vec3 normal = v.cross(w) / area;
    const Mat3 across = stretch / area * (Mat3::Identity() - (area > least ? 1.0 : 0.0) * normal * normal.transpose());

    Normal result{stretch * normal};
    result.slopes[1] = normal * pulls[0].transpose() / stretch + across * Mat3(Mat3::Identity().colwise().cross(w));
    result.slopes[2] = normal * pulls[1].transpose() / stretch - across * Mat3(Mat3::Identity().colwise().cross(v));
    result.slopes[0] = -result.slopes[1] - result.slopes[2];
    return result;
}

void CageNormals::update(Coefficients& position) const {
    for (int face = 0; face < count(cage_.triangles); ++face)
        position.col(columnOf(face)) = normalOf(position, face).value;
}

void CageNormals::pushForward(const Coefficients& position, Eigen::Ref<Coefficients> change) const {
    for (int face = 0; face < count(cage_.triangles); ++face) {
        const Normal normal = normalOf(position, face);
        for (int k = 0; k < 3; ++k)
            change.col(columnOf(face)) += normal.slopes[k] * Vec3(change.col(cage_.triangles[face][k]));
    }
}

void CageNormals::pullBack(const Coefficients& position, Eigen::Ref<Coefficients> force) const {
    for (int face = 0; face < count(cage_.triangles); ++face) {
        const Normal normal = normalOf(position, face);
        for (int k = 0; k < 3; ++k)
            force.col(cage_.triangles[face][k]) += normal.slopes[k].transpose() * Vec3(force.col(columnOf(face)));
    }
}

// One normal after another, from the last: its row and column are folded into those of its three corners.
void CageNormals::pullBack(const Coefficients& position, TileMatrix& hessian) const {
    for (int face = count(cage_.triangles) - 1; face >= 0; --face) {
        const Normal normal = normalOf(position, face);
        const Triangle& corners = cage_.triangles[face];
        for (int other = 0; other < columnOf(face); ++other) {
            const Mat3 coupling = blockOf(hessian, columnOf(face), other);
            for (int k = 0; k < 3; ++k) {
                const Mat3 folded = normal.slopes[k].transpose() * coupling;
                addBlock(hessian, corners[k], other, folded);
                addBlock(hessian, other, corners[k], folded.transpose());
            }
        }
        const Mat3 own = blockOf(hessian, columnOf(face), columnOf(face));
        for (int pair = 0; pair < 9; ++pair)
            addBlock(hessian, corners[pair / 3], corners[pair % 3],
                     normal.slopes[pair / 3].transpose() * Mat3(own * normal.slopes[pair % 3]));
    }
}

}  // namespace supple
