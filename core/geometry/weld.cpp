#include "core/geometry/weld.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <tuple>

#include "core/geometry/edges.hpp"

namespace supple {

namespace {

std::uint64_t hashOf(const Vec3& position) {
    std::uint64_t hash = 0;
    for (const double coordinate : position) {
        hash = (hash ^ std::bit_cast<std::uint64_t>(coordinate + 0.0)) * 0x9E3779B97F4A7C15ULL;  // -0 + 0 is +0.
        hash ^= hash >> 32U;
    }
    return hash;
}

}  // namespace

std::vector<int> weldIndices(const std::vector<Vec3>& positions, double tolerance) {
    std::vector<Vec3> keys = positions;
    if (tolerance > 0) {
        for (Vec3& key : keys) key = (key / tolerance).array().rint();
    }
    std::vector<int> table(std::bit_ceil((2 * keys.size()) + 1), -1);
    std::vector<int> indices(keys.size());
    for (int vertex = 0; vertex < count(keys); ++vertex) {
        std::size_t slot = hashOf(keys[vertex]) % table.size();
        while (table[slot] >= 0 && keys[table[slot]] != keys[vertex]) slot = (slot + 1) % table.size();
        if (table[slot] < 0) table[slot] = vertex;
        indices[vertex] = table[slot];
    }
    return indices;
}

Mesh welded(const Mesh& mesh, double tolerance) {
    const std::vector<int> same = weldIndices(mesh.positions, tolerance);
    std::vector<int> renumbered(same.size(), -1);
    Mesh result{.triangles = mesh.triangles};
    for (Triangle& triangle : result.triangles) {
        for (int& vertex : triangle) {
            int& index = renumbered[same[vertex]];
            if (index < 0) {
                index = count(result.positions);
                result.positions.push_back(mesh.positions[same[vertex]]);
            }
            vertex = index;
        }
    }
    return result;
}

Edges::Edges(const Mesh& mesh) : uses_(3 * mesh.triangles.size()) {
    // A counting sort by the lower vertex leaves only short runs to sort by the higher one.
    std::vector<int> starts(mesh.positions.size() + 1, 0);
    for (const Triangle& triangle : mesh.triangles) {
        for (int side = 0; side < 3; ++side) ++starts[std::min(triangle[side], triangle[(side + 1) % 3])];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (int triangle = 0; triangle < count(mesh.triangles); ++triangle) {
        for (int side = 0; side < 3; ++side) {
            const int from = mesh.triangles[triangle][side];
            const int to = mesh.triangles[triangle][(side + 1) % 3];
            const auto [low, high] = std::minmax(from, to);
            uses_[--starts[low]] = {.low = low, .high = high, .triangle = triangle, .direction = from < to ? 1 : -1};
        }
    }
    for (int vertex = 0; vertex < count(mesh.positions); ++vertex) {
        std::sort(uses_.begin() + starts[vertex], uses_.begin() + starts[vertex + 1],
                  [](const EdgeUse& a, const EdgeUse& b) {
                      return std::tie(a.high, a.triangle) < std::tie(b.high, b.triangle);
                  });
    }
}

}  // namespace supple
