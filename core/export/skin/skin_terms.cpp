#include "core/export/skin/skin_terms.hpp"

#include <algorithm>

namespace supple {

JointWeights JointWeights::of(std::vector<Influence> influences) {
    std::ranges::sort(influences, [](const Influence& a, const Influence& b) {
        return a.weight != b.weight ? a.weight > b.weight : a.joint < b.joint;
    });
    JointWeights result{.size = std::min(count(influences), maxInfluences)};
    if (result.size == 0) return result;
    float total = 0;
    for (int i = 0; i < result.size; ++i) total += influences[i].weight;
    float others = 0;
    for (int i = result.size - 1; i >= 0; --i) {
        result.joints[i] = influences[i].joint;
        result.weights[i] = i == 0 ? 1 - others : influences[i].weight / total;
        others += result.weights[i];
    }
    return result;
}

void subtractSkinned(Eigen::RowVectorXd& track, const Vec3& rest, const JointWeights& weights, const Matrix& moves) {
    for (int i = 0; i < weights.size; ++i) {
        const int row = 4 * weights.joints[i];
        const double weight = weights.weights[i];
        const Vec3 x = weight * rest;
        track -=
            x[0] * moves.row(row) + x[1] * moves.row(row + 1) + x[2] * moves.row(row + 2) + weight * moves.row(row + 3);
    }
}

}  // namespace supple
