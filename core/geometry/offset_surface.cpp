#include "core/geometry/offset_surface.hpp"

#include <algorithm>
#include <map>

namespace supple {
namespace {

/// Distances to a mesh at the points of a lattice, and which of those can be reached from far away.
class Field {
public:
    Field(const TriangleTree& mesh, double distance) : distance_(distance) {
        // Any step of the lattice is shorter than twice the distance, so no sheet can slip between its points.
        const Bounds bounds = mesh.mesh().bounds();
        size_ = (bounds.sizes() / distance).array().ceil().cast<int>() + 5;
        origin_ = bounds.center() - distance * (size_.array() - 1).cast<double>().matrix() / 2;
        distances_.resize(size_.prod());
        for (int index = 0; index < count(distances_); ++index) {
            const auto hit = mesh.closest(position(index), 3 * distance);
            distances_[index] = hit ? hit->distance : 3 * distance;
        }
        outside_.resize(distances_.size());
        for (std::vector<int> front{0}; !front.empty();) {
            const int index = front.back();
            front.pop_back();
            if (index < 0 || index >= count(outside_) || outside_[index] || distances_[index] <= distance) continue;
            outside_[index] = true;
            // The lattice's own faces are all outside, so running off one onto the next does no harm.
            for (const int axis : {1, 2, 4}) front.insert(front.end(), {index + step(axis), index - step(axis)});
        }
    }

    [[nodiscard]] int points() const { return count(distances_); }
    [[nodiscard]] bool startsCube(int index) const { return (at(index).array() + 1 < size_.array()).all(); }
    /// From a cube's first corner to another, with x as bit 0.
    [[nodiscard]] int step(int corner) const {
        return (corner & 1) + size_.x() * (((corner >> 1) & 1) + size_.y() * (corner >> 2));
    }
    [[nodiscard]] bool outside(int index) const { return outside_[index]; }
    [[nodiscard]] Vec3 position(int index) const { return origin_ + distance_ * at(index).cast<double>(); }
    /// Kept off the lattice's points, where triangles would be slivers.
    [[nodiscard]] Vec3 crossing(int inner, int outer) const {
        const double part =
            (distance_ - distances_[inner]) / std::max(distances_[outer] - distances_[inner], 1e-9 * distance_);
        return position(inner) + std::clamp(part, 0.05, 0.95) * (position(outer) - position(inner));
    }

private:
    [[nodiscard]] Vec3i at(int index) const {
        return {index % size_.x(), index / size_.x() % size_.y(), index / size_.x() / size_.y()};
    }

    double distance_;
    Vec3i size_;
    Vec3 origin_;
    std::vector<double> distances_;
    std::vector<bool> outside_;
};

}  // namespace

// Marching tetrahedra, six to a cube, which leaves no case ambiguous.
Mesh offsetSurface(const TriangleTree& mesh, double distance) {
    constexpr std::array<int, 6> ring{1, 3, 2, 6, 4, 5};
    const Field field(mesh, distance);
    Mesh surface;
    std::map<std::pair<int, int>, int> vertices;
    const auto vertex = [&](int inner, int outer) {
        const auto [place, added] = vertices.try_emplace({inner, outer}, count(surface.positions));
        if (added) surface.positions.push_back(field.crossing(inner, outer));
        return place->second;
    };
    for (int tet = 0; tet < 6 * field.points(); ++tet) {
        if (!field.startsCube(tet / 6)) continue;
        std::array<int, 4> p{0, ring[tet % 6], ring[(tet + 1) % 6], 7};
        for (int& corner : p) corner = tet / 6 + field.step(corner);
        const auto inner =
            std::ranges::partition(p, [&](int index) { return !field.outside(index); }).begin() - p.begin();
        const auto add = [&](Triangle triangle) {
            const auto corner = [&](int k) { return surface.positions[triangle[k]]; };
            const Vec3 outwards =
                inner == 3 ? Vec3(field.position(p[3]) - corner(0)) : Vec3(corner(0) - field.position(p[0]));
            if ((corner(1) - corner(0)).cross(corner(2) - corner(0)).dot(outwards) < 0)
                std::swap(triangle[1], triangle[2]);
            surface.triangles.push_back(triangle);
        };
        if (inner == 1) add({vertex(p[0], p[1]), vertex(p[0], p[2]), vertex(p[0], p[3])});
        if (inner == 3) add({vertex(p[0], p[3]), vertex(p[1], p[3]), vertex(p[2], p[3])});
        if (inner != 2) continue;
        add({vertex(p[0], p[2]), vertex(p[0], p[3]), vertex(p[1], p[3])});
        add({vertex(p[0], p[2]), vertex(p[1], p[3]), vertex(p[1], p[2])});
    }
    return surface;
}

}  // namespace supple
