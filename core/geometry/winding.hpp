#pragma once

#include <vector>

#include "core/geometry/triangle_tree.hpp"

namespace supple {

/// The solid angle that triangle abc fills as seen from the origin, positive from behind it.
double solidAngle(const Vec3& a, const Vec3& b, const Vec3& c);

/// The generalised winding number of a mesh (Jacobson et al. 2013): 1 inside a closed surface that faces outwards, 0
/// outside it, and in between near holes. Distant triangles are lumped into dipoles (Barill et al. 2018), which costs
/// a few hundredths of accuracy.
class WindingField {
public:
    explicit WindingField(Mesh mesh);

    [[nodiscard]] double at(const Vec3& point) const;

private:
    struct Dipole {
        Vec3 centre = Vec3::Zero();
        Vec3 area = Vec3::Zero();
        double squaredRange = 0;  ///< Beyond this, it stands for the triangles of its node.
    };

    TriangleTree tree_;
    std::vector<Dipole> dipoles_;
};

/// A surface that closes the holes of a welded mesh: together they have a whole winding number everywhere.
Mesh holeCaps(const Mesh& mesh);

}  // namespace supple
