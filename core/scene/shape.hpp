#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <variant>
#include <vector>

#include "core/base/opaque.hpp"
#include "core/geometry/primitives.hpp"
#include "core/geometry/surface.hpp"

namespace supple {

struct Rig;
struct TetMesh;
struct Tissues;
struct Volume;

/// What a shape's file holds.
enum class Source : std::uint8_t { Mesh, Tets, Volume };

/// A shape from a file. Every kind of file gives a surface; some also say what is inside it.
struct MeshShape {
    std::filesystem::path path;  ///< Absolute.
    double scale = 1;
    std::shared_ptr<const Surface> surface;  ///< The file's content before `scale`; null until it is loaded.
    Source source = Source::Mesh;
    std::shared_ptr<const Rig> rig;  ///< These three likewise, and null if the file has none.
    std::shared_ptr<const TetMesh> tets;
    std::shared_ptr<const Volume> volume;
    Opaque<Tissues> tissues;  ///< What the values of `volume` stand for.

    bool operator==(const MeshShape&) const = default;
};

struct Shape;

struct UnionShape {
    std::vector<Shape> shapes;
    bool operator==(const UnionShape& other) const;
};

struct Shape {
    std::variant<Box, Sphere, MeshShape, UnionShape> form;
    bool operator==(const Shape&) const = default;
};

inline bool UnionShape::operator==(const UnionShape& other) const {
    return shapes == other.shapes;
}

/// A rotation about the origin, then a translation.
struct Placement {
    Vec3 translate = Vec3::Zero();
    Vec3 axis = Vec3::UnitY();
    double degrees = 0;

    [[nodiscard]] Pose pose() const {
        return Eigen::Translation3d(translate) *
               Eigen::AngleAxisd(degrees * static_cast<double>(EIGEN_PI) / 180, axis.normalized());
    }
    bool operator==(const Placement&) const = default;
};

}  // namespace supple
