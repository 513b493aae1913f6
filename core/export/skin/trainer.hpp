#pragma once

#include <vector>

#include "core/export/skin/pose_batch.hpp"

namespace supple {

/// Fits joints and weights to a batch of poses. It works on a sample of the points, to which it adds those that turn
/// out worst. The problem must outlive it.
class SkinTrainer {
public:
    /// `size` is that of the body and `aim` the error to reach, both in metres.
    SkinTrainer(const SkinProblem& problem, const SkinOptions& options, double size, double aim);

    /// Goes on from the joints and weights that it has, and returns the worst error that is left.
    double train(const PoseBatch& batch, const Progress& progress);
    /// The moves that fit any poses best with the present weights.
    [[nodiscard]] Matrix movesFor(const PoseBatch& batch) const;

    [[nodiscard]] const FitJoints& joints() const { return joints_; }
    /// For every point of the problem.
    [[nodiscard]] const std::vector<JointWeights>& weights() const { return weights_; }

private:
    void addToSample(int point);
    void seed();
    void grow(int more);
    void refine(int iterations, const Progress& progress);
    /// For the problem's points `which`, whose tracks are the rows that `tracksOf` gives for a range of them.
    void solveWeights(const std::vector<int>& which, const std::function<Matrix(int first, int size)>& tracksOf);
    void solveSampleWeights();
    bool dropIdleJoints();
    void measure();
    /// Finds the weights of all points, adds the worst to the sample, and returns their error.
    double spread(const PoseBatch& batch);

    const SkinProblem& problem_;
    int budget_;
    double size_;
    double aim_;
    FitJoints joints_;
    std::vector<JointWeights> weights_;
    std::vector<bool> keepsGiven_;  ///< For each point, whether the artist's weights are good enough.

    std::vector<int> sample_;  ///< Its points in the problem. The next three follow its order.
    FitPoints points_;
    Matrix tracks_;
    std::vector<double> errors_;
    Matrix moves_;
};

}  // namespace supple
