#include "core/geometry/curved_surface.hpp"

#include <algorithm>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"

namespace supple {
namespace {

/// rad. A wheel of sixteen sides is round, and one of twelve has edges.
constexpr double creaseAngle = 0.45;
/// Of the mesh's diagonal. Facets that would have to bulge more are meant as they are.
constexpr double largestBulge = 0.008;
/// A facet this share of the diagonal wide, and this many times its neighbour's width, is a flat face beside a fillet.
constexpr double broadFace = 0.12;
constexpr double unevenWidths = 3;

int cornerOf(const Mesh& mesh, int triangle, int vertex) {
    return 3 * triangle +
           static_cast<int>(std::ranges::find(mesh.triangles[triangle], vertex) - mesh.triangles[triangle].begin());
}

bool isSmooth(const Mesh& mesh, std::span<const EdgeUse> uses, double size) {
    if (uses.size() != 2 || uses[0].direction == uses[1].direction) return false;
    const Vec3 first = areaVector(mesh, mesh.triangles[uses[0].triangle]);
    const Vec3 second = areaVector(mesh, mesh.triangles[uses[1].triangle]);
    const double angle = std::atan2(first.cross(second).norm(), first.dot(second));
    const double length = (mesh.positions[uses[0].high] - mesh.positions[uses[0].low]).norm();
    const double narrow = 2 * std::min(first.norm(), second.norm()) / length;
    const double wide = 2 * std::max(first.norm(), second.norm()) / length;
    const bool fillet = wide > broadFace * size && wide > unevenWidths * narrow && angle > 1e-3;
    return angle < creaseAngle && wide * angle / 8 < largestBulge * size && !fillet;
}

/// For each corner, over the facets that it reaches without crossing a crease. The weights are those that are exact on
/// a sphere (Max 1999).
std::vector<Vec3> cornerNormals(const Mesh& mesh, const Edges& edges) {
    const double size = mesh.bounds().diagonal().norm();
    DisjointSets fans(3 * count(mesh.triangles));
    edges.forEach([&](std::span<const EdgeUse> uses) {
        if (!isSmooth(mesh, uses, size)) return;
        for (const int vertex : {uses[0].low, uses[0].high})
            fans.join(cornerOf(mesh, uses[0].triangle, vertex), cornerOf(mesh, uses[1].triangle, vertex));
    });
    std::vector<Vec3> sums(3 * mesh.triangles.size(), Vec3::Zero());
    for (int corner = 0; corner < count(sums); ++corner) {
        const Triangle& triangle = mesh.triangles[corner / 3];
        const Vec3 a = mesh.positions[triangle[(corner + 1) % 3]] - mesh.positions[triangle[corner % 3]];
        const Vec3 b = mesh.positions[triangle[(corner + 2) % 3]] - mesh.positions[triangle[corner % 3]];
        if (const double scale = a.squaredNorm() * b.squaredNorm(); scale > 0)
            sums[fans.find(corner)] += a.cross(b) / scale;
    }
    std::vector<Vec3> normals(sums.size());
    for (int corner = 0; corner < count(sums); ++corner) normals[corner] = sums[fans.find(corner)].normalized();
    return normals;
}

}  // namespace

CurvedSurface::CurvedSurface(Mesh mesh)
    : tree_(std::move(mesh)), bulges_(tree_.mesh().triangles.size(), {Vec3::Zero(), Vec3::Zero(), Vec3::Zero()}) {
    const Mesh& facets = tree_.mesh();
    const Edges edges(facets);
    const std::vector<Vec3> normals = cornerNormals(facets, edges);
    const double most = largestBulge * facets.bounds().diagonal().norm();
    edges.forEach([&](std::span<const EdgeUse> uses) {
        // A crease follows its more curved side, as the rim of a wheel does its tread.
        const Vec3 span = facets.positions[uses[0].high] - facets.positions[uses[0].low];
        Vec3 bulge = Vec3::Zero();
        for (const EdgeUse& use : uses) {
            const Vec3& from = normals[cornerOf(facets, use.triangle, use.low)];
            const Vec3& to = normals[cornerOf(facets, use.triangle, use.high)];
            const Vec3 own = span.dot(to - from) / 8 * (from + to).normalized();
            if (own.norm() > bulge.norm()) bulge = own * std::min(1.0, most / own.norm());
        }
        for (const EdgeUse& use : uses) {
            const int ends = cornerOf(facets, use.triangle, use.low) % 3 + cornerOf(facets, use.triangle, use.high) % 3;
            bulges_[use.triangle][(3 - ends + 3) % 3] = bulge;
        }
    });
}

std::optional<Vec3> CurvedSurface::over(const Vec3& point, double limit) const {
    const std::optional<MeshHit> hit = tree_.closest(point, limit);
    if (!hit) return std::nullopt;
    return hit->position + bulgeAt(bulges_[hit->triangle], hit->barycentric);
}

}  // namespace supple
