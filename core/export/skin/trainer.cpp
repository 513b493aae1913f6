#include "core/export/skin/trainer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/parallel.hpp"
#include "core/export/skin/joint_solver.hpp"
#include "core/export/skin/weight_solver.hpp"

namespace supple {
namespace {

/// A joint with fewer points than this could spin freely.
constexpr int fewestPoints = 4;

std::vector<int> worstFirst(const std::vector<double>& errors) {
    std::vector<int> order(errors.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](int a, int b) { return errors[a] > errors[b]; });
    return order;
}

JointWeights wholly(int joint) {
    return {.joints = {joint}, .weights = {1}, .size = 1};
}

}  // namespace

SkinTrainer::SkinTrainer(const SkinProblem& problem, const SkinOptions& options, double size, double aim)
    : problem_(problem),
      budget_(options.joints),
      size_(size),
      aim_(aim),
      joints_{count(problem.givenBinds), problem.givenBinds, options.rigidBones},
      weights_(problem.givenWeights),
      keepsGiven_(problem.rest.size()) {
    weights_.resize(problem.rest.size());
    for (const int point : evenSample(problem.rest, std::max(2500, 16 * budget_))) addToSample(point);
    if (joints_.given == 0) seed();
}

void SkinTrainer::addToSample(int point) {
    sample_.push_back(point);
    points_.rest.push_back(problem_.rest[point]);
    points_.weights.push_back(weights_[point]);
    points_.importance.push_back(1);
}

/// Most of the budget is left for the places that the motion shows to need it.
void SkinTrainer::seed() {
    const int seeds = std::clamp(count(problem_.seeds), 1, std::max(1, budget_ / 4));
    joints_.binds.resize(seeds, Pose::Identity());
    for (int joint = 0; joint < seeds && !problem_.seeds.empty(); ++joint) {
        joints_.binds[joint].translation() = problem_.seeds[joint * count(problem_.seeds) / seeds];
    }
    for (int point = 0; point < count(sample_); ++point) {
        const auto distance = [&](const Pose& bind) { return (bind.translation() - points_.rest[point]).norm(); };
        points_.weights[point] = wholly(std::ranges::min_element(joints_.binds, {}, distance) - joints_.binds.begin());
    }
}

Matrix SkinTrainer::movesFor(const PoseBatch& batch) const {
    constexpr int sweeps = 40;
    Matrix moves(4 * joints_.size(), 3 * batch.size());
    moves.topRows(4 * joints_.given) = batch.givenMoves;
    const JointSolver solver(points_, batch.tracksOf(sample_), joints_);
    solver.start(moves, joints_.given);
    solver.sweep(moves, sweeps);
    return moves;
}

double SkinTrainer::train(const PoseBatch& batch, const Progress& progress) {
    if (joints_.given > 0) {
        const Misfits given = misfitsOf(batch, problem_.rest, problem_.givenWeights, batch.givenMoves);
        const double worst = std::ranges::max(given.ofPoints);
        if (budget_ <= joints_.given || (worst <= aim_ && joints_.size() == joints_.given)) return worst;
        for (int point = 0; point < count(weights_); ++point) keepsGiven_[point] = given.ofPoints[point] < aim_ / 2;
    }
    tracks_ = batch.tracksOf(sample_);
    moves_ = movesFor(batch);
    measure();

    constexpr int mostRounds = 30;
    constexpr int mostSpreads = 3;
    for (int round = 1, spreads = 0;; ++round) {
        progress.report("Fitting " + std::to_string(joints_.size()) + " joints",
                        std::min(1.0, static_cast<double>(joints_.size()) / budget_) * 0.7 + 0.05 * spreads);
        if (joints_.size() > joints_.given) refine(3, progress);
        const double excess = std::ranges::max(errors_) / aim_;
        const int room = std::min(budget_, joints_.given + count(sample_) / (2 * fewestPoints)) - joints_.size();
        const bool mayGrow = room > 0 && round < mostRounds;
        if (excess > 1 && mayGrow) {
            const double rate = std::min(0.5, 0.5 * (excess - 1));
            grow(std::min(room, std::max(2, static_cast<int>(rate * joints_.size()))));
            continue;
        }
        refine(excess > 1 ? 8 : 2, progress);
        const double worst = spread(batch);
        ++spreads;
        if (worst < 1.15 * aim_ || (spreads >= mostSpreads && !mayGrow) || spreads == 2 * mostSpreads) return worst;
    }
}

/// Each new joint takes the points that keep nearest to one of the worst.
void SkinTrainer::grow(int more) {
    const int first = joints_.size();
    const int share = std::min(count(sample_), std::max(2 * fewestPoints, count(sample_) / (2 * (first + more))));
    const int barred = std::min(count(sample_), 2 * share);
    std::vector<bool> taken(sample_.size());
    std::vector<std::pair<double, int>> near(sample_.size());
    for (const int centre : worstFirst(errors_)) {
        if (joints_.size() == first + more || errors_[centre] < 0.8 * aim_) break;
        if (taken[centre]) continue;
        for (int point = 0; point < count(sample_); ++point) {
            near[point] = {(tracks_.row(point) - tracks_.row(centre)).squaredNorm(), point};
        }
        std::partial_sort(near.begin(), near.begin() + barred, near.end());
        for (int i = 0; i < barred; ++i) taken[near[i].second] = true;
        for (int i = 0; i < share; ++i) points_.weights[near[i].second] = wholly(joints_.size());
        joints_.binds.emplace_back(Eigen::Translation3d(points_.rest[centre]));
    }
    moves_.conservativeResize(4 * joints_.size(), Eigen::NoChange);
    JointSolver(points_, tracks_, joints_).start(moves_, first);
}

void SkinTrainer::refine(int iterations, const Progress& progress) {
    for (int iteration = 0; iteration < iterations; ++iteration) {
        progress.check();
        solveSampleWeights();
        while (dropIdleJoints()) solveSampleWeights();
        const JointSolver solver(points_, tracks_, joints_);
        solver.sweep(moves_, 4);
        solver.rebind(moves_, joints_);
        measure();

        // Least squares minds the mean, so the points that stay worst count for more and more (Lawson's iteration).
        const double typical =
            std::sqrt(std::inner_product(errors_.begin(), errors_.end(), errors_.begin(), 0.0) / count(errors_));
        const double bar = std::max({1.3 * typical, 0.3 * aim_});
        for (int point = 0; point < count(sample_); ++point) {
            double& importance = points_.importance[point];
            importance = std::clamp(importance * std::min(errors_[point] / bar, 2.0), 1.0, 100.0);
        }
    }
}

void SkinTrainer::solveWeights(const std::vector<int>& which, const std::function<Matrix(int, int)>& tracksOf) {
    constexpr int block = 96;
    const WeightSolver solver(moves_, joints_, size_, 0.5 * aim_ / size_);
    parallelFor((count(which) + block - 1) / block, [&](int task) {
        const Matrix tracks = tracksOf(task * block, std::min(block, count(which) - task * block));
        const Matrix projections = solver.project(tracks);
        for (int row = 0; row < tracks.rows(); ++row) {
            const int point = which[task * block + row];
            const JointWeights artist = joints_.given > 0 ? problem_.givenWeights[point] : JointWeights();
            weights_[point] = keepsGiven_[point] ? artist
                                                 : solver.solve(problem_.rest[point], &projections(row, 0),
                                                                tracks.row(row).squaredNorm(), weights_[point], artist);
        }
    });
}

void SkinTrainer::solveSampleWeights() {
    for (int point = 0; point < count(sample_); ++point) weights_[sample_[point]] = points_.weights[point];
    solveWeights(sample_, [this](int first, int size) { return Matrix(tracks_.middleRows(first, size)); });
    for (int point = 0; point < count(sample_); ++point) points_.weights[point] = weights_[sample_[point]];
}

/// The points of a joint that goes are left with no weights.
bool SkinTrainer::dropIdleJoints() {
    std::vector<int> uses(joints_.size());
    for (const JointWeights& blend : points_.weights) {
        for (int i = 0; i < blend.size; ++i) uses[blend.joints[i]] += blend.weights[i] > 0.05F ? 1 : 0;
    }
    const int enough = std::min(fewestPoints, std::ranges::max(uses));
    std::vector<int> renumbered(joints_.size(), -1);
    int kept = 0;
    for (int joint = 0; joint < joints_.size(); ++joint) {
        if (joint >= joints_.given && uses[joint] < enough) continue;
        joints_.binds[kept] = joints_.binds[joint];
        moves_.middleRows(4 * kept, 4) = moves_.middleRows(4 * joint, 4);
        renumbered[joint] = kept++;
    }
    if (kept == joints_.size()) return false;
    joints_.binds.resize(kept);
    moves_.conservativeResize(4 * kept, Eigen::NoChange);
    for (JointWeights& blend : points_.weights) {
        for (int i = 0; i < blend.size; ++i) {
            blend.joints[i] = renumbered[blend.joints[i]];
            if (blend.joints[i] < 0) blend = {};
        }
    }
    return true;
}

void SkinTrainer::measure() {
    errors_.resize(sample_.size());
    parallelParts(count(sample_), [&](int /*part*/, int begin, int end) {
        Eigen::RowVectorXd track;
        for (int point = begin; point < end; ++point) {
            track = tracks_.row(point);
            subtractSkinned(track, points_.rest[point], points_.weights[point], moves_);
            errors_[point] = std::sqrt(track.reshaped(3, track.size() / 3).colwise().squaredNorm().maxCoeff());
        }
    });
}

double SkinTrainer::spread(const PoseBatch& batch) {
    std::vector<bool> sampled(weights_.size());
    for (const int point : sample_) sampled[point] = true;
    std::vector<int> others;
    for (int point = 0; point < count(weights_); ++point) {
        if (sampled[point]) continue;
        others.push_back(point);
        weights_[point] = {};
    }
    const auto solveOthers = [&] {
        solveWeights(others,
                     [&](int first, int size) { return batch.tracksOf(std::span(others).subspan(first, size)); });
        return misfitsOf(batch, problem_.rest, weights_, moves_).ofPoints;
    };
    std::vector<double> errors = solveOthers();

    // The search for a point's joints is greedy, so those that came out badly try again from their neighbour's.
    const double bar = 0.9 * std::max(aim_, std::ranges::max(errors_));
    const auto isGood = [&](int point) { return errors[point] < bar; };
    std::erase_if(others, isGood);
    std::vector<JointWeights> firstTry;
    for (const int point : others) {
        const auto distance = [&](const Vec3& rest) { return (rest - problem_.rest[point]).squaredNorm(); };
        const auto nearest = std::ranges::min_element(points_.rest, {}, distance) - points_.rest.begin();
        firstTry.push_back(std::exchange(weights_[point], points_.weights[nearest]));
    }
    const std::vector<double> retried = solveOthers();
    for (int i = 0; i < count(others); ++i) {
        if (retried[others[i]] > errors[others[i]]) weights_[others[i]] = firstTry[i];
        errors[others[i]] = std::min(errors[others[i]], retried[others[i]]);
    }

    std::erase_if(others, isGood);
    std::ranges::stable_sort(others, [&](int a, int b) { return errors[a] > errors[b]; });
    std::vector<Vec3> places;
    for (const int point : others) places.push_back(problem_.rest[point]);
    for (const int place : evenSample(places, 400)) addToSample(others[place]);
    tracks_ = batch.tracksOf(sample_);
    return std::ranges::max(errors);
}

}  // namespace supple
