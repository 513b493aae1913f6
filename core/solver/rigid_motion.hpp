#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

// The rigid part of a body's motion. "Local" vectors are in the body's own axes, where it lies much as it does at rest.
namespace supple {

inline Mat3 crossMatrix(const Vec3& v) {
    return (Mat3() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

/// The rotation about `turn` by its length.
Mat3 rotationBy(const Vec3& turn);

/// The rotation that brings the rest shape nearest to `position`, by mass.
Mat3 bodyRotation(const Model& model, const Coefficients& position);

/// The rate at which that rotation turns under a local velocity (Eckart's condition).
Vec3 angularPart(const Model& model, const Coefficients& localPosition, const Coefficients& localVelocity);

/// Writes the velocity of `position` under an angular velocity about its centre of mass.
void turnAboutCentre(const Model& model, const Coefficients& position, const Vec3& spin, Coefficients& velocity);

/// Writes the translation and turn in a local velocity.
void rigidPart(const Model& model, const Coefficients& localPosition, const Coefficients& localVelocity,
               Coefficients& result);

/// The size of a displacement, weighted by mass. `scratch` has the same shape.
double rootMeanSquare(const Model& model, const Coefficients& displacement, Coefficients& scratch);

}  // namespace supple
