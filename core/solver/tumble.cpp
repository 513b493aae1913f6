#include "core/solver/tumble.hpp"

#include <Eigen/LU>

#include "core/solver/limits.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {

Vec3 crossSum(const Coefficients& a, const Coefficients& b) {
    const auto part = [&](int i, int j) { return a.row(i).dot(b.row(j)) - a.row(j).dot(b.row(i)); };
    return {part(1, 2), part(2, 0), part(0, 1)};
}

Mat3 Tumble::Instant::rate() const {
    return crossMatrix(spin) * turn;
}

Mat3 Tumble::Instant::secondRate() const {
    return crossMatrix(acceleration) * turn + crossMatrix(spin) * rate();
}

Tumble Tumble::of(const Model& model, const Coefficients& position, const Coefficients& velocity, Coefficients& centred,
                  Coefficients& scratch) {
    centred = position - model.centreOfMassAt(position).lazyProduct(model.mechanics->unit);
    model.mechanics->applyMass(centred, scratch);
    const Mat3 spread = scratch.lazyProduct(centred.transpose());
    // A body that is crushed to a line would have no inertia about it.
    const Mat3 inertia = (1 + limits::inertiaFloor) * spread.trace() * Mat3::Identity() - spread;
    if (!(inertia.determinant() > 0)) return {};
    return {inertia.inverse(), crossSum(scratch, velocity)};
}

Tumble::Instant Tumble::at(double time) const {
    using Quaternion = Eigen::Quaterniond;
    const auto spinAt = [&](const Quaternion& turn, double t) -> Vec3 {
        return turn * (inverseInertia * (turn.conjugate() * (momentum + t * torque)));
    };
    const auto slope = [&](const Eigen::Vector4d& q, double t) -> Eigen::Vector4d {
        const Quaternion turn(q);
        const Vec3 half = spinAt(turn.normalized(), t) / 2;
        return (Quaternion(0, half.x(), half.y(), half.z()) * turn).coeffs();
    };
    const double angle = std::abs(time) * std::max(spin().norm(), (spin() + time * inverseInertia * torque).norm());
    if (!(angle > 0)) return {};
    const int steps =
        static_cast<int>(std::min(std::ceil(angle / limits::tumbleAngle), 1.0 * limits::mostTurningSteps));
    const double h = time / steps;
    Eigen::Vector4d q = Quaternion::Identity().coeffs();
    for (int step = 0; step < steps; ++step) {
        const Eigen::Vector4d a = slope(q, step * h);
        const Eigen::Vector4d b = slope(q + h / 2 * a, (step + 0.5) * h);
        const Eigen::Vector4d c = slope(q + h / 2 * b, (step + 0.5) * h);
        q = (q + h / 6 * (a + 2 * b + 2 * c + slope(q + h * c, (step + 1) * h))).normalized();
    }
    const Mat3 turn = Quaternion(q).toRotationMatrix();
    const Vec3 spinThen = spinAt(Quaternion(q), time);
    const Vec3 unbalanced = torque - spinThen.cross(momentum + time * torque);
    return {turn, spinThen, turn * (inverseInertia * (turn.transpose() * unbalanced))};
}

}  // namespace supple
