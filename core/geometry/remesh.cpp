#include "core/geometry/remesh.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/geometry/weld.hpp"

namespace supple {

namespace {

/// Swaps the edge for the other diagonal of its two triangles if they lie flat and it is not a Delaunay edge.
bool flip(Mesh& mesh, const EdgeUse& forward, const EdgeUse& backward) {
    Triangle& left = mesh.triangles[forward.triangle];
    Triangle& right = mesh.triangles[backward.triangle];
    const int a = forward.low;
    const int b = forward.high;
    const int c = left[0] + left[1] + left[2] - a - b;
    const int d = right[0] + right[1] + right[2] - a - b;
    const Vec3 leftArea = areaVector(mesh, left);
    const Vec3 rightArea = areaVector(mesh, right);
    const auto towards = [&](int apex) {
        return (mesh.positions[a] - mesh.positions[apex]).dot(mesh.positions[b] - mesh.positions[apex]);
    };
    // The two opposite angles exceed a half turn when their cotangents sum to less than zero.
    const double scale = leftArea.norm() * rightArea.norm();
    if (c == d || (towards(c) * rightArea.norm()) + (towards(d) * leftArea.norm()) >= -1e-6 * scale) return false;
    if (leftArea.dot(rightArea) < 0.9998 * scale) return false;
    left = {a, d, c};
    right = {d, b, c};
    return true;
}

void flipFlatEdges(Mesh& mesh) {
    for (int pass = 0; pass < 20; ++pass) {
        std::vector<bool> changed(mesh.triangles.size(), false);
        Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
            if (uses.size() != 2 || uses[0].direction == uses[1].direction) return;
            if (changed[uses[0].triangle] || changed[uses[1].triangle]) return;
            const int forward = uses[0].direction > 0 ? 0 : 1;
            if (flip(mesh, uses[forward], uses[1 - forward])) {
                changed[uses[0].triangle] = true;
                changed[uses[1].triangle] = true;
            }
        });
        if (std::find(changed.begin(), changed.end(), true) == changed.end()) return;
    }
}

}  // namespace

Mesh simplified(const Mesh& mesh, int aim) {
    if (mesh.triangles.empty()) return mesh;
    const Bounds bounds = mesh.bounds();
    std::vector<Vec3f> positions;
    positions.reserve(mesh.positions.size());
    for (const Vec3& position : mesh.positions) {
        positions.emplace_back(((position - bounds.center()) / bounds.sizes().norm()).cast<float>());
    }
    std::vector<unsigned> all;
    for (const Triangle& triangle : mesh.triangles) all.insert(all.end(), triangle.begin(), triangle.end());

    // The library measures error against the longest side.
    const double errorScale = bounds.sizes().norm() / bounds.sizes().maxCoeff();
    std::vector<unsigned> kept = all;
    const auto collapse = [&](std::size_t triangles, double error) {
        kept.resize(all.size());
        kept.resize(meshopt_simplify(kept.data(), all.data(), all.size(), positions[0].data(), positions.size(),
                                     sizeof(Vec3f), 3 * triangles, static_cast<float>(error * errorScale), 0, nullptr));
    };
    if (count(kept) > 3 * aim) collapse(aim, 0.004);
    if (count(kept) > 9 * aim) collapse(3UL * aim, 0.02);
    if (count(kept) > 12 * aim) {
        // Loose triangles and tangled edges cannot collapse, but their vertices can be clustered.
        kept.resize(all.size());
        kept.resize(meshopt_simplifySloppy(kept.data(), all.data(), all.size(), positions[0].data(), positions.size(),
                                           sizeof(Vec3f), 9UL * aim, 1, nullptr));
    }
    all = kept;
    collapse(0, 0.0001);

    Mesh result{.positions = mesh.positions};
    for (int first = 0; first < count(kept); first += 3) {
        result.triangles.push_back(
            {static_cast<int>(kept[first]), static_cast<int>(kept[first + 1]), static_cast<int>(kept[first + 2])});
    }
    return welded(result);
}

Mesh evenlyRefined(Mesh mesh, double maxEdge, int maxTriangles) {
    if (mesh.triangles.empty()) return mesh;
    flipFlatEdges(mesh);
    // Flipping between the rounds keeps a sliver from being cut into ever more slivers.
    const auto rounds = static_cast<int>(std::max(0.0, 2 * std::log2(mesh.bounds().sizes().norm() / maxEdge)));
    for (int round = rounds; round >= 0 && count(mesh.triangles) < maxTriangles; --round) {
        const int room = maxTriangles - count(mesh.triangles);
        mesh = subdivided({.mesh = std::move(mesh)}, maxEdge * std::exp2(round / 2.0), room).mesh;
        flipFlatEdges(mesh);
    }
    return mesh;
}

}  // namespace supple
