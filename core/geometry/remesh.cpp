#include "core/geometry/remesh.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/weld.hpp"

namespace supple {

namespace {

/// Swaps the edge for the other diagonal of its two triangles if it is not a Delaunay edge, and if that
/// moves the surface by no more than `tolerance`.
bool flip(Mesh& mesh, const EdgeUse& forward, const EdgeUse& backward, double tolerance) {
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
    const std::vector<Vec3>& at = mesh.positions;
    const Vec3 across = (at[b] - at[a]).cross(at[d] - at[c]).normalized();
    if (leftArea.dot(rightArea) < 0.8 * scale || std::abs(across.dot(at[c] - at[a])) > tolerance) return false;
    left = {a, d, c};
    right = {d, b, c};
    return true;
}

void flipFlatEdges(Mesh& mesh, double tolerance) {
    for (int pass = 0; pass < 20; ++pass) {
        std::vector<bool> changed(mesh.triangles.size(), false);
        Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
            if (uses.size() != 2 || uses[0].direction == uses[1].direction) return;
            if (changed[uses[0].triangle] || changed[uses[1].triangle]) return;
            const int forward = uses[0].direction > 0 ? 0 : 1;
            if (flip(mesh, uses[forward], uses[1 - forward], tolerance)) {
                changed[uses[0].triangle] = true;
                changed[uses[1].triangle] = true;
            }
        });
        if (std::find(changed.begin(), changed.end(), true) == changed.end()) return;
    }
}

/// Halves the edges that are over `maxEdge` and nearly as long as any, one to a triangle. Returns whether there were
/// any.
bool halveLongestEdges(Mesh& mesh, double maxEdge) {
    const Edges edges(mesh);
    std::vector<std::pair<double, std::span<const EdgeUse>>> tooLong;
    edges.forEach([&](std::span<const EdgeUse> uses) {
        const double length = (mesh.positions[uses[0].low] - mesh.positions[uses[0].high]).norm();
        if (length > maxEdge) tooLong.emplace_back(length, uses);
    });
    std::ranges::stable_sort(tooLong, [](const auto& a, const auto& b) { return a.first > b.first; });
    std::vector<bool> changed(mesh.triangles.size(), false);
    for (const auto& [length, uses] : tooLong) {
        if (length < 0.75 * tooLong.front().first) break;
        if (std::ranges::any_of(uses, [&](const EdgeUse& use) { return changed[use.triangle]; })) continue;
        const int middle = count(mesh.positions);
        mesh.positions.push_back(((mesh.positions[uses[0].low] + mesh.positions[uses[0].high]) / 2).eval());
        for (const EdgeUse& use : uses) {
            changed[use.triangle] = true;
            mesh.triangles.push_back(mesh.triangles[use.triangle]);
            std::ranges::replace(mesh.triangles[use.triangle], use.low, middle);
            std::ranges::replace(mesh.triangles.back(), use.high, middle);
        }
    }
    return !tooLong.empty();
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
    // Flipping between the rounds keeps a sliver from being cut into ever more slivers.
    const double tolerance = 0.01 * maxEdge;
    flipFlatEdges(mesh, tolerance);
    while (count(mesh.triangles) < maxTriangles && halveLongestEdges(mesh, maxEdge)) flipFlatEdges(mesh, tolerance);
    return mesh;
}

}  // namespace supple
