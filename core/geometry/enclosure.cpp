#include "core/geometry/enclosure.hpp"

#include <algorithm>
#include <map>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"

namespace supple {

Enclosure enclosureOf(const Mesh& mesh) {
    DisjointSets parts(count(mesh.positions));
    for (const auto& [a, b, c] : mesh.triangles) {
        parts.join(a, b);
        parts.join(a, c);
    }
    std::vector<double> areas(mesh.positions.size());
    for (const Triangle& triangle : mesh.triangles) areas[parts.find(triangle[0])] += areaVector(mesh, triangle).norm();
    const auto largest = std::ranges::max_element(areas) - areas.begin();
    if (areas.empty() || areas[largest] == 0) return {};

    DisjointSets rims(count(mesh.positions));
    std::vector<EdgeUse> open;
    Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
        if (uses.size() != 1 || parts.find(uses[0].low) != largest) return;
        open.push_back(uses[0]);
        rims.join(uses[0].low, uses[0].high);
    });
    std::map<int, Vec3> lids;
    for (const EdgeUse& edge : open) {
        const int rim = rims.find(edge.low);
        lids.try_emplace(rim, Vec3::Zero()).first->second +=
            edge.direction * areaVector(mesh, {rim, edge.low, edge.high});
    }
    Enclosure result{.area = areas[largest] / area(mesh), .openings = count(lids)};
    Vec3 net = Vec3::Zero();
    for (const auto& [rim, lid] : lids) {
        result.openArea += lid.norm() / areas[largest];
        net += lid;
    }
    result.facing = net.norm() / areas[largest];
    return result;
}

}  // namespace supple
