#pragma once

#include <map>
#include <vector>

#include "core/export/skin/skin_terms.hpp"

namespace supple {

/// Finds the joints' moves for fixed weights. A move is a scale along the joint's axes, a rotation and a translation.
/// The points enter only through their moments, so a sweep costs nothing for each of them.
class JointSolver {
public:
    /// `tracks` has a row for each point.
    JointSolver(const FitPoints& points, const Matrix& tracks, const FitJoints& joints);

    /// Gives the joints from `first` on the moves that each would take by itself.
    void start(Matrix& moves, int first) const;
    /// Improves each fitted joint in turn, `times` over.
    void sweep(Matrix& moves, int times) const;
    /// Turns each fitted joint's axes towards the directions in which its material stretches, and centres it.
    void rebind(Matrix& moves, FitJoints& joints) const;

private:
    /// What the objective asks of one joint, with the others fixed.
    struct Patch {
        double mass = 0;
        Vec3 centre = Vec3::Zero();
        Mat3 spread = Mat3::Zero();  ///< The second moments about the centre.
    };
    /// The same in one pose.
    struct Target {
        Vec3 centre;
        Mat3 covariance;  ///< Of the posed points with the points at rest.
    };

    static Target targetOf(const Patch& patch, const Matrix& pull, int pose);
    /// Writes the right-hand side of a joint's normal equations, overshooting by the factor `relaxation`.
    void pullOn(int joint, const Matrix& moves, double relaxation, Matrix& pull) const;
    /// The best move near `move`, with the joint's axes at `axes`.
    [[nodiscard]] Affine improved(const Affine& move, const Patch& patch, const Target& target, const Mat3& axes) const;

    FitJoints joints_;
    std::vector<std::map<int, Eigen::Matrix4d>> couplings_;  ///< For each joint, with those that share its points.
    std::vector<Patch> patches_;
    Matrix shared_;  ///< The right-hand sides of the blended term,
    Matrix own_;     ///< and those of each joint by itself.
};

}  // namespace supple
