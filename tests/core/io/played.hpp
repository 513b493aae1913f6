#pragma once

#include <algorithm>

#include "core/model/rig/performance.hpp"

namespace supple::test {

/// Where a clip puts each vertex of a rig's surface.
inline std::vector<Vec3> played(const std::shared_ptr<const Rig>& rig, const Clip& clip, double time) {
    Performance::Posed posed;
    Performance(rig, clip, {.loop = false}, 1, std::vector<bool>(rig->joints.size())).pose(time, 1, posed);
    std::vector<Vec3> positions(rig->weights.size(), Vec3::Zero());
    for (int vertex = 0; vertex < count(positions); ++vertex) {
        for (const auto [joint, weight] : rig->weights[vertex])
            positions[vertex] += weight * (posed.skinning[joint] * rig->surface->mesh.positions[vertex]);
    }
    return positions;
}

inline bool holds(const std::vector<Vec3>& positions, const Vec3& wanted, double tolerance = 1e-5) {
    return std::ranges::any_of(positions, [&](const Vec3& position) { return (position - wanted).norm() < tolerance; });
}

}  // namespace supple::test
