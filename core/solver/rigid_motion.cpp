#include "core/solver/rigid_motion.hpp"

#include <Eigen/LU>

#include "core/numerics/decompose.hpp"
#include "core/solver/limits.hpp"

namespace supple {

Mat3 rotationBy(const Vec3& turn) {
    const double angle = turn.norm();
    return angle > 0 ? Eigen::AngleAxisd(angle, turn / angle).toRotationMatrix() : Mat3::Identity();
}

Mat3 bodyRotation(const Model& model, const Coefficients& position) {
    return nearestRotation(position.lazyProduct(model.mechanics->massMoments.transpose()));
}

Vec3 angularPart(const Model& model, const Coefficients& localPosition, const Coefficients& localVelocity) {
    const Mechanics& mechanics = *model.mechanics;
    const Mat3 moment = mechanics.massMoments.lazyProduct(localVelocity.transpose());
    const Vec3 atRest = mechanics.inverseInertia *
                        Vec3(moment(1, 2) - moment(2, 1), moment(2, 0) - moment(0, 2), moment(0, 1) - moment(1, 0));
    const Mat3 spread = localPosition.lazyProduct(mechanics.massMoments.transpose());
    const Mat3 deformed = mechanics.inverseInertia * (spread.trace() * Mat3::Identity() - spread);
    return deformed.determinant() > limits::leastInertia ? Vec3(deformed.inverse() * atRest) : atRest;
}

void turnAboutCentre(const Model& model, const Coefficients& position, const Vec3& spin, Coefficients& velocity) {
    velocity = crossMatrix(spin).lazyProduct(position) -
               Vec3(spin.cross(model.centreOfMassAt(position))).lazyProduct(model.mechanics->unit);
}

void rigidPart(const Model& model, const Coefficients& localPosition, const Coefficients& localVelocity,
               Coefficients& result) {
    turnAboutCentre(model, localPosition, angularPart(model, localPosition, localVelocity), result);
    result += model.centreOfMassAt(localVelocity).lazyProduct(model.mechanics->unit);
}

double rootMeanSquare(const Model& model, const Coefficients& displacement, Coefficients& scratch) {
    model.mechanics->applyMass(displacement, scratch);
    return std::sqrt(std::max(0.0, scratch.cwiseProduct(displacement).sum()) / model.mass);
}

}  // namespace supple
