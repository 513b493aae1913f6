#include "core/geometry/orient.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/winding.hpp"

namespace supple {

namespace {

/// A triangle under its vertices in ascending order, and whether that order turns it over.
struct Sorted {
    Triangle vertices{};
    int triangle = 0;
    int sign = 1;
};

std::vector<Sorted> sortedTriangles(const Mesh& mesh) {
    std::vector<Sorted> sorted;
    for (int triangle = 0; triangle < count(mesh.triangles); ++triangle) {
        Triangle vertices = mesh.triangles[triangle];
        std::ranges::rotate(vertices, std::ranges::min_element(vertices));
        const int sign = vertices[1] < vertices[2] ? 1 : -1;
        if (sign < 0) std::swap(vertices[1], vertices[2]);
        if (vertices[0] == vertices[1] || vertices[1] == vertices[2]) continue;
        sorted.push_back({.vertices = vertices, .triangle = triangle, .sign = sign});
    }
    std::ranges::stable_sort(sorted, [](const Sorted& a, const Sorted& b) {
        return std::tie(a.vertices[0], a.vertices[1], a.vertices[2]) <
               std::tie(b.vertices[0], b.vertices[1], b.vertices[2]);
    });
    return sorted;
}

/// Keeps one of each set of equal triangles. Back-to-back pairs cancel, as in the wall between two blocks, unless
/// nearly all of their piece of the mesh is two-sided.
std::vector<int> distinctTriangles(const Mesh& mesh) {
    DisjointSets pieces(count(mesh.positions));
    for (const Triangle& triangle : mesh.triangles) {
        pieces.join(triangle[0], triangle[1]);
        pieces.join(triangle[0], triangle[2]);
    }
    const std::vector<Sorted> sorted = sortedTriangles(mesh);
    std::vector<int> kept;
    std::vector<int> twoSided;
    std::vector<int> balance(mesh.positions.size(), 0);
    for (int first = 0, last = 0; first < count(sorted); first = last) {
        int net = 0;
        while (last < count(sorted) && sorted[last].vertices == sorted[first].vertices) net += sorted[last++].sign;
        int chosen = first;
        while (sorted[chosen].sign * net < 0) ++chosen;
        (net == 0 ? twoSided : kept).push_back(sorted[chosen].triangle);
        balance[pieces.find(sorted[first].vertices[0])] += net == 0 ? 1 : -9;
    }
    std::ranges::copy_if(twoSided, std::back_inserter(kept),
                         [&](int triangle) { return balance[pieces.find(mesh.triangles[triangle][0])] > 0; });
    return kept;
}

/// Triangles that hang together through edges with just two of them.
struct Part {
    std::vector<int> triangles;
    double area = 0;
    double rim = 0;     ///< The length of its boundary.
    double volume = 0;  ///< Signed, as its triangles now face.

    /// Whether its holes are small enough for the sign of its volume to mean something.
    [[nodiscard]] bool closed() const { return rim * rim / (4 * std::numbers::pi) < 0.3 * area; }
};

class Orienter {
public:
    explicit Orienter(const Mesh& mesh) : mesh_(&mesh), turned_(mesh.triangles.size(), false) {
        findParts();
        for (Part& part : parts_) followMajority(part);
        if (signedVolume(meshOf([](const Part&) { return true; })) < 0) {
            for (Part& part : parts_) turn(part);
        }
        turnInsideOutParts();
    }

    [[nodiscard]] bool turned(int triangle) const { return turned_[triangle]; }
    [[nodiscard]] int parts() const { return count(parts_); }

private:
    /// Item 2t stands for the front of triangle t and 2t + 1 for its back; sides that continue each other are joined.
    /// Neighbours that already agree go first, so that one stray edge cannot turn half of a sound surface.
    void findParts() {
        const Edges edges(*mesh_);
        DisjointSets sides(2 * count(mesh_->triangles));
        for (const int crossed : {0, 1}) {
            edges.forEach([&](std::span<const EdgeUse> uses) {
                if (uses.size() != 2 || (uses[0].direction == uses[1].direction) != (crossed == 1)) return;
                const int a = 2 * uses[0].triangle;
                const int b = 2 * uses[1].triangle;
                if (sides.find(a) / 2 == sides.find(b) / 2) return;
                sides.join(a, b + crossed);
                sides.join(a + 1, b + 1 - crossed);
            });
        }
        std::vector<int> partOf(mesh_->triangles.size());
        for (int triangle = 0; triangle < count(partOf); ++triangle) {
            const int side = sides.find(2 * triangle);
            if (side / 2 == triangle) parts_.emplace_back();
            partOf[triangle] = side / 2 == triangle ? count(parts_) - 1 : partOf[side / 2];
            parts_[partOf[triangle]].triangles.push_back(triangle);
            turned_[triangle] = side % 2 == 1;
        }
        edges.forEach([&](std::span<const EdgeUse> uses) {
            if (uses.size() == 2) return;
            const double length = (mesh_->positions[uses[0].low] - mesh_->positions[uses[0].high]).norm();
            for (const EdgeUse& use : uses) parts_[partOf[use.triangle]].rim += length;
        });
    }

    void followMajority(Part& part) {
        Vec3 centre = Vec3::Zero();
        for (const int triangle : part.triangles) centre += centroid(*mesh_, mesh_->triangles[triangle]);
        centre /= count(part.triangles);
        double agreement = 0;
        for (const int triangle : part.triangles) {
            const Vec3 vector = areaVector(*mesh_, mesh_->triangles[triangle]);
            const double sign = turned_[triangle] ? -1 : 1;
            part.area += vector.norm();
            agreement += sign * vector.norm();
            part.volume += sign * vector.dot(mesh_->positions[mesh_->triangles[triangle][0]] - centre) / 3;
        }
        if (agreement < 0) turn(part);
    }

    void turn(Part& part) {
        for (const int triangle : part.triangles) turned_[triangle] = !turned_[triangle];
        part.volume = -part.volume;
    }

    template <class Choose>
    [[nodiscard]] Mesh meshOf(Choose choose) const {
        Mesh result{.positions = mesh_->positions};
        for (const Part& part : parts_) {
            if (!choose(part)) continue;
            for (const int triangle : part.triangles) {
                const auto [a, b, c] = mesh_->triangles[triangle];
                result.triangles.push_back(turned_[triangle] ? Triangle{a, c, b} : Triangle{a, b, c});
            }
        }
        return result;
    }

    [[nodiscard]] bool liesWithin(const Part& part, const WindingField& field, double sign) const {
        const int stride = 1 + (count(part.triangles) / 32);
        int balance = 0;
        for (int slot = 0; slot < count(part.triangles); slot += stride) {
            balance += sign * field.at(centroid(*mesh_, mesh_->triangles[part.triangles[slot]])) > 0.5 ? 1 : -12;
        }
        return balance > 0;
    }

    /// A part that faces inwards and is no cavity was mirrored, and so were the cavities within it.
    void turnInsideOutParts() {
        const auto inward = [](const Part& part) { return part.closed() && part.volume < 0; };
        if (std::ranges::none_of(parts_, inward)) return;
        const WindingField others(meshOf([&](const Part& part) { return !inward(part); }));
        const auto mirrored = [&](const Part& part) { return inward(part) && !liesWithin(part, others, 1); };
        const WindingField mirrors(meshOf(mirrored));
        for (Part& part : parts_) {
            if (inward(part) ? mirrored(part) : part.closed() && liesWithin(part, mirrors, -1)) turn(part);
        }
    }

    const Mesh* mesh_;
    std::vector<bool> turned_;
    std::vector<Part> parts_;
};

}  // namespace

Orientation orient(const Mesh& mesh) {
    const std::vector<int> kept = distinctTriangles(mesh);
    Mesh distinct{.positions = mesh.positions};
    for (const int triangle : kept) distinct.triangles.push_back(mesh.triangles[triangle]);
    const Orienter orienter(distinct);

    Orientation result{.facing = std::vector(mesh.triangles.size(), Facing::Redundant), .parts = orienter.parts()};
    for (int index = 0; index < count(kept); ++index) {
        result.facing[kept[index]] = orienter.turned(index) ? Facing::Inward : Facing::Outward;
    }
    return result;
}

Mesh outwardMesh(const Mesh& mesh, const Orientation& orientation) {
    Mesh result{.positions = mesh.positions};
    for (int triangle = 0; triangle < count(mesh.triangles); ++triangle) {
        const auto [a, b, c] = mesh.triangles[triangle];
        if (orientation.facing[triangle] == Facing::Outward) result.triangles.push_back({a, b, c});
        if (orientation.facing[triangle] == Facing::Inward) result.triangles.push_back({a, c, b});
    }
    return result;
}

}  // namespace supple
