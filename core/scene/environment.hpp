#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/scene/keyed.hpp"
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

/// The material in a zone of a body keeps its place relative to a body, a bone of one, or a collider.
struct Attachment {
    std::string name;
    std::string body;
    Zone where;
    std::string toBody;  ///< Either this or `toCollider` is empty.
    std::string toBone;
    std::string toCollider;
    std::optional<double> stiffness;  ///< N/m. Without it, it is firm.
    std::optional<double> breaksAt;   ///< N
    double from = 0;                  ///< s
    std::optional<double> until;
    bool operator==(const Attachment&) const = default;
};

struct Wind {
    Keyed<Vec3> velocity;  ///< m/s
    double density = 1.2;  ///< kg/m³
    double gusts = 0;      ///< The root mean square of the changes of speed, as a share of it.

    /// With its gusts, which depend on the time alone.
    [[nodiscard]] Vec3 at(double time) const;
    [[nodiscard]] bool changesBetween(double from, double to) const;
    bool operator==(const Wind&) const = default;
};

enum class Integrator : std::uint8_t { Bdf2, ImplicitEuler };

/// What all bodies share.
struct Environment {
    Vec3 gravity{0, -9.81, 0};   ///< m/s²
    double timeStep = 1.0 / 60;  ///< s
    Integrator integrator = Integrator::Bdf2;
    bool autoFrames = false;  ///< Whether frames are inserted where a handle pulls or a contact presses.
    std::vector<ColliderSpec> colliders;
    std::vector<Attachment> attachments;
    std::optional<Wind> wind;

    /// The index of the collider called `name`, or -1.
    [[nodiscard]] int findCollider(const std::string& name) const;
    bool operator==(const Environment&) const = default;
};

}  // namespace supple
