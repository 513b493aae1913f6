#include "core/export/skin/decomposition.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/export/skin/trainer.hpp"
#include "core/export/stages.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

/// How a few points of the body are bent at each key, with its rigid motion taken out.
struct Survey {
    Matrix shapes;           ///< A row for each key.
    double deformation = 0;  ///< m: the farthest that one of them is from rigid motion, or from the rig's skinning.
};

Survey surveyOf(const SkinProblem& problem, const Progress& progress) {
    const std::vector<int> sample = evenSample(problem.rest, 200);
    const auto centred = [&](const std::vector<Vec3>& positions) {
        Eigen::Matrix3Xd picked(3, count(sample));
        for (int i = 0; i < count(sample); ++i) picked.col(i) = positions[sample[i]];
        return Eigen::Matrix3Xd(picked.colwise() - Vec3(picked.rowwise().mean()));
    };
    const Eigen::Matrix3Xd rest = centred(problem.rest);
    Survey survey{Matrix(problem.keys, rest.size())};
    std::vector<double> deformations(problem.keys);
    parallelWithProgress(problem.keys, "Looking through the motion", progress, [&](int key) {
        const std::vector<Vec3> positions = problem.pose(key);
        const Eigen::Matrix3Xd posed = centred(positions);
        const Mat3 rotation = nearestRotation(posed.lazyProduct(rest.transpose()));
        for (int i = 0; i < count(sample); ++i) {
            const int point = sample[i];
            Vec3 departure = rotation.transpose() * posed.col(i) - rest.col(i);
            survey.shapes.block<1, 3>(key, 3 * i) = departure.transpose();
            if (!problem.givenBinds.empty()) {
                departure = positions[point] -
                            skinned(problem.rest[point], problem.givenWeights[point], problem.givenMoves[key]);
            }
            deformations[key] = std::max(deformations[key], departure.norm());
        }
    });
    survey.deformation = std::ranges::max(deformations);
    return survey;
}

/// Up to `wanted` keys, each the least like the rest shape and those before it.
std::vector<int> unlikeKeys(const Matrix& shapes, int wanted) {
    Eigen::VectorXd distances = shapes.rowwise().squaredNorm();
    std::vector<int> keys;
    while (count(keys) < std::min<Eigen::Index>(wanted, shapes.rows())) {
        int key = 0;
        distances.maxCoeff(&key);
        keys.push_back(key);
        distances = distances.cwiseMin((shapes.rowwise() - shapes.row(key)).rowwise().squaredNorm());
        distances[key] = -1;
    }
    return keys;
}

/// Finds the moves at every key, and returns each key's worst error.
std::vector<double> followAllKeys(const SkinProblem& problem, const SkinTrainer& trainer, int batchSize,
                                  std::vector<std::vector<Affine>>& allMoves, const Progress& progress) {
    std::vector<double> errors;
    allMoves.assign(problem.keys, {});
    for (int first = 0; first < problem.keys; first += batchSize) {
        progress.report("Finding the keys", static_cast<double>(first) / problem.keys);
        std::vector<int> keys(std::min(batchSize, problem.keys - first));
        std::iota(keys.begin(), keys.end(), first);
        const PoseBatch batch(problem, keys);
        const Matrix moves = trainer.movesFor(batch);
        const Misfits misfits = misfitsOf(batch, problem.rest, trainer.weights(), moves);
        errors.insert(errors.end(), misfits.ofPoses.begin(), misfits.ofPoses.end());
        for (int pose = 0; pose < batch.size(); ++pose) {
            for (int joint = 0; joint < trainer.joints().size(); ++joint) {
                allMoves[first + pose].push_back(Eigen::Translation3d(batch.centroids[pose]) *
                                                 moveAt(moves, joint, pose));
            }
        }
    }
    return errors;
}

Decomposition decomposeCentred(const SkinProblem& problem, const SkinOptions& options, const Progress& progress) {
    const double size = Mesh{problem.rest}.bounds().sizes().norm();
    const double tolerance = options.tolerance * size;
    const Survey survey = surveyOf(problem, partOf(progress, 0, 0.1));
    // Half the tolerance is left for the other keys and the time between them. A slight wobble must not be lost in it.
    Decomposition result{.aim = std::clamp(0.05 * survey.deformation, tolerance / 10, tolerance / 2)};

    constexpr int floatsInBatch = 1 << 26;
    const int batchSize = std::clamp(floatsInBatch / (3 * count(problem.rest)), 16, 48);
    std::vector<int> trainingKeys = unlikeKeys(survey.shapes, batchSize);
    SkinTrainer trainer(problem, options, size, result.aim);
    constexpr std::array marks{0.1, 0.7, 0.9, 1.0};
    for (int attempt = 0; attempt + 1 < count(marks); ++attempt) {
        const Progress stage = partOf(progress, marks[attempt], marks[attempt + 1]);
        const double trained = trainer.train(PoseBatch(problem, trainingKeys), partOf(stage, 0, 0.75));
        std::vector<double> errors = followAllKeys(problem, trainer, batchSize, result.moves, partOf(stage, 0.75, 1));
        const double bar = std::max(1.1 * trained, 0.7 * tolerance);
        for (const int key : trainingKeys) errors[key] = 0;
        if (std::ranges::max(errors) <= bar) break;
        for (int added = 0; added < batchSize / 3 && count(trainingKeys) < problem.keys; ++added) {
            const auto worst = std::ranges::max_element(errors);
            trainingKeys.push_back(static_cast<int>(worst - errors.begin()));
            *worst = -1;
        }
    }
    result.binds = trainer.joints().binds;
    result.weights = trainer.weights();
    return result;
}

}  // namespace

Decomposition decompose(const SkinProblem& problem, const SkinOptions& options, const Progress& progress) {
    // A scan can lie far from its origin, where second moments would lose their digits.
    const Eigen::Translation3d shift(Mesh{problem.rest}.bounds().center());
    SkinProblem centred = problem;
    for (Vec3& point : centred.rest) point -= shift.vector();
    for (Vec3& point : centred.seeds) point -= shift.vector();
    for (Pose& bind : centred.givenBinds) bind = shift.inverse() * bind;
    for (std::vector<Affine>& moves : centred.givenMoves) {
        for (Affine& move : moves) move = move * shift;
    }

    Decomposition result = decomposeCentred(centred, options, progress);
    for (Pose& bind : result.binds) bind = shift * bind;
    for (std::vector<Affine>& moves : result.moves) {
        for (Affine& move : moves) move = move * shift.inverse();
    }
    return result;
}

}  // namespace supple
