#include "core/export/skin/pose_batch.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/geometry/weld.hpp"

namespace supple {

PoseBatch::PoseBatch(const SkinProblem& problem, std::span<const int> keys)
    : tracks(count(problem.rest), 3 * count(keys)),
      centroids(keys.size(), Vec3::Zero()),
      givenMoves(4 * count(problem.givenBinds), 3 * count(keys)) {
    parallelParts(size(), [&](int /*part*/, int begin, int end) {
        for (int pose = begin; pose < end; ++pose) {
            const std::vector<Vec3> positions = problem.pose(keys[pose]);
            const Vec3 centroid = std::accumulate(positions.begin(), positions.end(), Vec3(0, 0, 0)) / count(positions);
            centroids[pose] = centroid;
            for (int point = 0; point < count(positions); ++point) {
                tracks.block<1, 3>(point, 3 * pose) = (positions[point] - centroid).cast<float>().transpose();
            }
            for (int joint = 0; joint < count(problem.givenBinds); ++joint) {
                setMove(givenMoves, joint, pose,
                        Eigen::Translation3d(-centroid) * problem.givenMoves[keys[pose]][joint]);
            }
        }
    });
}

Matrix PoseBatch::tracksOf(std::span<const int> points) const {
    Matrix rows(count(points), tracks.cols());
    for (int row = 0; row < count(points); ++row) rows.row(row) = tracks.row(points[row]).cast<double>();
    return rows;
}

Misfits misfitsOf(const PoseBatch& batch, const std::vector<Vec3>& rest, const std::vector<JointWeights>& weights,
                  const Matrix& moves) {
    Misfits misfits{.ofPoints = std::vector<double>(rest.size())};
    Matrix squares = Matrix::Zero(partCount, batch.size());
    parallelParts(count(rest), [&](int part, int begin, int end) {
        Eigen::RowVectorXd track;
        for (int point = begin; point < end; ++point) {
            track = batch.tracks.row(point).cast<double>();
            subtractSkinned(track, rest[point], weights[point], moves);
            double worst = 0;
            for (int pose = 0; pose < batch.size(); ++pose) {
                const double square = track.segment<3>(3 * pose).squaredNorm();
                worst = std::max(worst, square);
                squares(part, pose) = std::max(squares(part, pose), square);
            }
            misfits.ofPoints[point] = std::sqrt(worst);
        }
    });
    for (int pose = 0; pose < batch.size(); ++pose) misfits.ofPoses.push_back(std::sqrt(squares.col(pose).maxCoeff()));
    return misfits;
}

std::vector<int> evenSample(const std::vector<Vec3>& points, int wanted) {
    std::vector<int> sample;
    if (count(points) <= 1.3 * wanted) {
        sample.resize(points.size());
        std::iota(sample.begin(), sample.end(), 0);
        return sample;
    }
    const double size = Mesh{points}.bounds().sizes().norm();
    for (double cell = 2 * size / std::sqrt(wanted); count(sample) < 0.9 * wanted && cell > 1e-6 * size;) {
        const std::vector<int> firstInCell = weldIndices(points, cell);
        sample.clear();
        for (int point = 0; point < count(points); ++point) {
            if (firstInCell[point] == point) sample.push_back(point);
        }
        cell *= std::clamp(std::sqrt(static_cast<double>(count(sample)) / wanted), 0.6, 0.95);
    }
    return sample;
}

}  // namespace supple
