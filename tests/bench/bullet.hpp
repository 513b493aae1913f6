#pragma once

#include <memory>
#include <vector>

#include "core/base/vector.hpp"
#include "core/material/material.hpp"

namespace supple::bench {

struct BulletMesh {
    std::vector<Vec3> nodes;
    std::vector<std::array<int, 4>> tets;
};

/// Five tetrahedra for each listed cell of a lattice, alternating so that their faces match.
BulletMesh splitCells(const std::vector<Vec3i>& cells, const Vec3& origin, const Vec3& cellSize);

/// Bullet's deformable FEM in double precision: implicit, with no line search, projection on, and no damping.
class BulletWorld {
public:
    /// `mostIterations` caps its conjugate gradients.
    BulletWorld(const Material& material, int mostIterations);
    ~BulletWorld();

    /// Nodes at x ≤ `clampedUpTo` stay put.
    void addBody(const BulletMesh& mesh, double clampedUpTo);
    void step(double seconds);

    [[nodiscard]] std::vector<Vec3> nodesOf(int body) const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple::bench
