#pragma once

#include "core/base/vector.hpp"

namespace supple {

/// A small rigid motion, x ↦ x + turn × x + shift; or a torque and a force, whose work on one is the dot product.
using Twist = Eigen::Matrix<double, 6, 1>;

/// real + ε dual, with ε² = 0. Any one whose real part is not zero stands for a rigid motion (Kavan, Collins, Žára and
/// O'Sullivan 2007).
struct DualQuaternion {
    using Part = Eigen::Quaterniond;
    Part real;
    Part dual;

    static DualQuaternion zero() { return {Part(0, 0, 0, 0), Part(0, 0, 0, 0)}; }
    static DualQuaternion pure(const Vec3& turn, const Vec3& shift) {
        return {Part(0, turn.x(), turn.y(), turn.z()), Part(0, shift.x(), shift.y(), shift.z())};
    }
    /// A unit rotation, and then a translation.
    static DualQuaternion motion(const Part& rotation, const Vec3& translation) {
        return {rotation, pure(Vec3::Zero(), translation / 2).dual * rotation};
    }

    DualQuaternion operator*(const DualQuaternion& other) const {
        return {real * other.real, Part((real * other.dual).coeffs() + (dual * other.real).coeffs())};
    }
    void add(double weight, const DualQuaternion& other) {
        real.coeffs() += weight * other.real.coeffs();
        dual.coeffs() += weight * other.dual.coeffs();
    }
    [[nodiscard]] DualQuaternion conjugate() const { return {real.conjugate(), dual.conjugate()}; }
    [[nodiscard]] DualQuaternion inverse() const {
        const Part inverted = real.inverse();
        return {inverted, Part(-(inverted * dual * inverted).coeffs())};
    }
    [[nodiscard]] Twist vector() const { return (Twist() << real.vec(), dual.vec()).finished(); }

    /// Where its motion takes a point.
    [[nodiscard]] Vec3 apply(const Vec3& point) const {
        const Vec3 across = real.vec().cross(point) + dual.vec();
        return point + 2 / real.squaredNorm() * (real.w() * across + real.vec().cross(across) - dual.w() * real.vec());
    }
};

}  // namespace supple
