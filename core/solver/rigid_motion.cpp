#include "core/solver/rigid_motion.hpp"

#include "core/numerics/decompose.hpp"

namespace supple {

Mat3 rotationBy(const Vec3& turn) {
    const double angle = turn.norm();
    return angle > 0 ? Eigen::AngleAxisd(angle, turn / angle).toRotationMatrix() : Mat3::Identity();
}

Mat3 bodyRotation(const Model& model, const Coefficients& position) {
    return nearestRotation(position.lazyProduct(model.mechanics->massMoments.transpose()));
}

Vec3 angularPart(const Model& model, const Coefficients& localVelocity) {
    const Mat3 moment = model.mechanics->massMoments.lazyProduct(localVelocity.transpose());
    return model.mechanics->inverseInertia *
           Vec3(moment(1, 2) - moment(2, 1), moment(2, 0) - moment(0, 2), moment(0, 1) - moment(1, 0));
}

void keepAllowed(const Model& model, const Coefficients& localPosition, Eigen::Ref<Coefficients> change) {
    const std::vector<Freedom>& freedom = model.mechanics->freedom;
    for (int function = 0; function < count(freedom); ++function) {
        if (freedom[function] == Freedom::Held) change.col(function).setZero();
        if (freedom[function] != Freedom::Rigid) continue;
        const Mat3 rotation = localPosition.middleCols<3>(function);
        const Mat3 rate = change.middleCols<3>(function) * rotation.transpose();
        change.middleCols<3>(function) = (rate - rate.transpose()) / 2 * rotation;
        function += 2;
    }
}

void restoreRigidFrames(const Model& model, Coefficients& position) {
    const Groundwork& groundwork = *model.mechanics->groundwork;
    for (int patch = 0; patch < groundwork.anchors.rigidCount; ++patch) {
        auto axes = position.middleCols<3>(groundwork.anchorFrames[patch].firstFunction + 1);
        axes = nearestRotation(axes);
    }
}

}  // namespace supple
