#pragma once

#include <variant>

#include "core/base/vector.hpp"

namespace supple {

struct Box {
    Vec3 min = Vec3::Zero();
    Vec3 max = Vec3::Ones();
    bool operator==(const Box&) const = default;
};

struct Sphere {
    Vec3 centre = Vec3::Zero();
    double radius = 1;
    bool operator==(const Sphere&) const = default;
};

/// The points within `radius` of a segment.
struct Capsule {
    Vec3 from = Vec3::Zero();
    Vec3 to = Vec3::UnitY();
    double radius = 1;
    bool operator==(const Capsule&) const = default;
};

/// Solid on the side that the normal points away from. The normal need not have unit length.
struct Plane {
    Vec3 point = Vec3::Zero();
    Vec3 normal = Vec3::UnitY();
    bool operator==(const Plane&) const = default;
};

/// A closed part of space that selects material.
using Zone = std::variant<Box, Sphere>;

}  // namespace supple
