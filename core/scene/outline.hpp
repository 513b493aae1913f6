#pragma once

#include <variant>
#include <vector>

#include "core/scene/shape.hpp"
#include "core/voxel/voxelize.hpp"

namespace supple {

/// A shape taken apart into its boxes, spheres and meshes, with the meshes scaled and turned to face outwards.
class Outline {
public:
    /// Throws InputError for a shape with no extent, or with coordinates that are not finite.
    explicit Outline(const Shape& shape);

    [[nodiscard]] const Solid& solid() const { return solid_; }
    /// Whether one part may lie within another.
    [[nodiscard]] bool mayOverlap() const { return parts_ > 1; }

    /// What is seen, with edges no longer than `maxEdge` unless that takes too many triangles.
    [[nodiscard]] Surface surface(double maxEdge) const;
    /// The triangles that bound material, each once.
    [[nodiscard]] Mesh boundary() const;

    std::vector<std::string> doubts;  ///< Warnings about what its meshes become.

private:
    void add(const Box& box);
    void add(const Sphere& sphere);
    void add(const MeshShape& shape);
    void addVolume(const MeshShape& shape);
    void add(const UnionShape& shapes);
    void add(const Shape& shape);

    Solid solid_;
    std::vector<std::variant<Box, Surface>> visible_;
    int parts_ = 0;
};

}  // namespace supple
