#pragma once

#include <array>
#include <vector>

#include "core/numerics/dense.hpp"
#include "core/scene/rig.hpp"

// Skinning decomposition (after Le and Deng, "Smooth Skinning Decomposition with Rigid Bones", 2012) minimises
//
//     Σ importance × (|Σ w M x − y|² + independence × Σ w² |M x − y|²)
//
// over points x, poses y, weights w and the joints' moves M, by turns. The last term is ours: it asks each joint to
// fit its points by itself too. Joints then turn as the material does, which skinned normals need, weights are
// smooth, and a pose has one best answer, so that keys do not jitter.
//
// A track is a row of x, y and z for each pose. A matrix of moves has four tracks for each joint: the columns of M.
namespace supple {

constexpr int maxInfluences = 4;
constexpr double independence = 0.02;

/// The joints that move one point. Those in use come first; their weights are positive and sum to one.
struct JointWeights {
    std::array<int, maxInfluences> joints{};
    std::array<float, maxInfluences> weights{};
    int size = 0;

    /// The heaviest of `influences`, heaviest first.
    static JointWeights of(std::vector<Influence> influences);
};

/// Points of a surface, in rest space, that a fit is made to.
struct FitPoints {
    std::vector<Vec3> rest;
    std::vector<JointWeights> weights;
    std::vector<double> importance;
};

/// The joints of a fit. A rig's own come first, and their moves are given.
struct FitJoints {
    int given = 0;
    std::vector<Pose> binds;  ///< In rest space. A joint scales along the axes of its own.
    bool rigid = false;

    [[nodiscard]] int size() const { return count(binds); }
};

inline Affine moveAt(const Matrix& moves, int joint, int pose) {
    Affine move = Affine::Identity();
    move.affine() = moves.block<4, 3>(4 * joint, 3 * pose).transpose();
    return move;
}

inline void setMove(Matrix& moves, int joint, int pose, const Affine& move) {
    moves.block<4, 3>(4 * joint, 3 * pose) = move.affine().transpose();
}

/// Subtracts the skinned track of a point from `track`.
void subtractSkinned(Eigen::RowVectorXd& track, const Vec3& rest, const JointWeights& weights, const Matrix& moves);

/// Where `moves`, one for each joint, put a point.
inline Vec3 skinned(const Vec3& rest, const JointWeights& weights, const std::vector<Affine>& moves) {
    Vec3 position = Vec3::Zero();
    for (int i = 0; i < weights.size; ++i) position += weights.weights[i] * (moves[weights.joints[i]] * rest);
    return position;
}

}  // namespace supple
