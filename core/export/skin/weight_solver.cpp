#include "core/export/skin/weight_solver.hpp"

#include <algorithm>
#include <bitset>

namespace supple {
namespace {

constexpr int mostCandidates = 11;

/// Minimises wᵀ H w over non-negative w that sum to one and have few entries, by stepwise regression. The minimiser is
/// u / Σu, where H u = 1 on the chosen entries. Sweeping the bordered matrix on an entry takes it in or out.
class StepwiseBlend {
public:
    explicit StepwiseBlend(int size) : size_(size) {
        table_.setZero();
        table_.col(border).head(size).setOnes();
        table_.row(border).head(size).setOnes();
    }

    void set(int i, int k, double value) { table_(i, k) = table_(k, i) = value; }
    [[nodiscard]] double weight(int i) const { return chosen_[i] ? table_(i, border) / total() : 0; }

    /// Starts from the first `start` entries.
    void solve(int start) {
        for (int i = 0; i < start; ++i) toggle(i);
        dropSlight();
        std::bitset<mostCandidates> tried;
        for (int round = 0; round < 2 * maxInfluences; ++round) {
            const int entering = extreme(~chosen_ & ~tried, 1);
            if (entering < 0 || worth(entering) < 1e-4 * total()) return;
            tried.set(entering);
            toggle(entering);
            dropSlight();
            if (chosen_.count() <= maxInfluences) continue;
            toggle(extreme(chosen_, -1));
            dropSlight();
        }
    }

private:
    static constexpr int border = mostCandidates;

    [[nodiscard]] double total() const { return -table_(border, border); }
    /// What taking an entry in adds to Σu, or what taking it out loses.
    [[nodiscard]] double worth(int i) const { return table_(i, border) * table_(i, border) / std::abs(table_(i, i)); }

    /// The entry of `among` that is worth most, or least for a `sign` of -1, of those that would have a positive
    /// weight.
    [[nodiscard]] int extreme(const std::bitset<mostCandidates>& among, double sign) const {
        int best = -1;
        for (int i = 0; i < size_; ++i) {
            if (among[i] && table_(i, border) > 0 && (best < 0 || sign * worth(i) > sign * worth(best))) best = i;
        }
        return best;
    }

    void toggle(int i) {
        const double pivot = table_(i, i);
        const Eigen::Matrix<double, border + 1, 1> column = table_.col(i) / pivot;
        for (int k = 0; k <= border; ++k) table_.col(k) -= pivot * column[k] * column;
        table_.col(i) = chosen_[i] ? (-column).eval() : column;
        table_.row(i) = table_.col(i).transpose().eval();
        table_(i, i) = -1 / pivot;
        chosen_.flip(i);
    }

    void dropSlight() {
        while (chosen_.count() > 1) {
            int least = -1;
            for (int i = 0; i < size_; ++i) {
                if (chosen_[i] && (least < 0 || table_(i, border) < table_(least, border))) least = i;
            }
            if (weight(least) > 1e-3) return;
            toggle(least);
        }
    }

    int size_;
    Eigen::Matrix<double, border + 1, border + 1> table_;
    std::bitset<mostCandidates> chosen_;
};

}  // namespace

WeightSolver::WeightSolver(const Matrix& moves, const FitJoints& joints, double size, double slack)
    : joints_(joints),
      transposed_(moves.transpose()),
      products_(product(moves, transposed_)),
      locality_(static_cast<double>(moves.cols()) / 3 * slack * slack),
      floor_(1e-3 * locality_ * size * size) {}

Matrix WeightSolver::project(const Matrix& tracks) const {
    Matrix projections(tracks.rows(), transposed_.cols());
    multiply(projections, tracks, transposed_);
    return projections;
}

JointWeights WeightSolver::solve(const Vec3& rest, const double* projection, double squaredNorm,
                                 const JointWeights& start, const JointWeights& artist) const {
    const Eigen::Vector4d x = rest.homogeneous();
    // The sum over the poses of (Mₐ x − y) · (M_b x − y).
    const auto misfit = [&](int a, int b) {
        return x.dot(products_.block<4, 4>(4 * a, 4 * b) * x - Eigen::Vector4d(projection + 4 * a) -
                     Eigen::Vector4d(projection + 4 * b)) +
               squaredNorm;
    };
    const auto remoteness = [&](int joint) {
        return joint < joints_.given ? 0 : locality_ * (joints_.binds[joint].translation() - rest).squaredNorm();
    };

    // The present joints, the artist's, and then those that fit the point best by themselves.
    std::array<int, mostCandidates> candidates{};
    int size = 0;
    const auto offer = [&](int joint) {
        const auto end = candidates.begin() + size;
        if (size < mostCandidates && std::find(candidates.begin(), end, joint) == end) candidates[size++] = joint;
    };
    for (int i = 0; i < start.size; ++i) offer(start.joints[i]);
    for (int i = 0; i < artist.size; ++i) offer(artist.joints[i]);
    std::vector<std::pair<double, int>> ranking(joints_.size() - joints_.given);
    for (int i = 0; i < count(ranking); ++i) {
        const int joint = joints_.given + i;
        ranking[i] = {misfit(joint, joint) + remoteness(joint), joint};
    }
    const int ranked = std::min(count(ranking), mostCandidates);
    std::partial_sort(ranking.begin(), ranking.begin() + ranked, ranking.end());
    for (int i = 0; i < ranked; ++i) offer(ranking[i].second);

    StepwiseBlend blend(size);
    for (int i = 0; i < size; ++i) {
        const int joint = candidates[i];
        blend.set(i, i, (1 + independence) * std::max(misfit(joint, joint), 0.0) + remoteness(joint) + floor_);
        for (int k = 0; k < i; ++k) blend.set(i, k, misfit(joint, candidates[k]));
    }
    blend.solve(start.size);
    std::vector<Influence> influences;
    influences.reserve(maxInfluences);
    for (int i = 0; i < size; ++i) {
        if (blend.weight(i) > 0) influences.push_back({candidates[i], static_cast<float>(blend.weight(i))});
    }
    return JointWeights::of(std::move(influences));
}

}  // namespace supple
