#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "core/scene/shape.hpp"

namespace supple {

struct ColliderKey {
    double time = 0;  ///< s
    Placement placement;
    bool operator==(const ColliderKey&) const = default;
};

/// An obstacle that pushes bodies and is not pushed back.
struct ColliderSpec {
    std::string name;
    std::variant<Plane, Box, Sphere, Capsule, MeshShape> form;
    double friction = 0.5;
    Placement placement;
    std::vector<ColliderKey> keys;  ///< In order of time; when given, they replace `placement`.

    /// The placement at `time`, interpolated between the keys and held outside them.
    [[nodiscard]] Pose poseAt(double time) const;
    bool operator==(const ColliderSpec&) const = default;
};

enum class Integrator : std::uint8_t { Bdf2, ImplicitEuler };

/// What all bodies share.
struct Environment {
    Vec3 gravity{0, -9.81, 0};   ///< m/s²
    double timeStep = 1.0 / 60;  ///< s
    Integrator integrator = Integrator::Bdf2;
    bool autoFrames = false;  ///< Whether frames are inserted where a handle pulls or a contact presses.
    std::vector<ColliderSpec> colliders;
    bool operator==(const Environment&) const = default;
};

}  // namespace supple
