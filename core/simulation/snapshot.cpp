#include "core/simulation/snapshot.hpp"

#include <algorithm>

#include "core/model/dent_field.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/numerics/decompose.hpp"
#include "core/simulation/material_points.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

std::vector<Vec3> BodySnapshot::nodePositions() const {
    return dentedNodes(*model, position, dent);
}

std::vector<Vec3> BodySnapshot::surfacePositions() const {
    if (model->rig) return skinVertices(*model, position);
    const std::vector<Vec3> nodes = nodePositions();
    std::vector<Vec3> positions;
    positions.reserve(model->matter->vertices.size());
    for (const GridPoint& vertex : model->matter->vertices)
        positions.push_back(interpolate(model->grid(), nodes, vertex));
    return positions;
}

Bounds BodySnapshot::bounds() const {
    Bounds box;
    for (const Vec3& vertex : surfacePositions()) box.extend(vertex);
    return box;
}

Vec3 BodySnapshot::centreOfMass() const {
    return model->centreOfMassAt(position);
}

Vec3 BodySnapshot::worldPoint(const Vec3& rest) const {
    return model->positionAt(position, locate(model->grid(), rest)) + DentField(*model, position, dent).at(rest);
}

Pose BodySnapshot::framePose(int frame) const {
    const GridPoint& point = model->frames[frame].point;
    Pose pose = Pose::Identity();
    pose.linear() = nearestRotation(model->gradientAt(position, point));
    pose.translation() = model->positionAt(position, point);
    return pose;
}

Snapshot between(const Snapshot& before, const Snapshot& after, double time) {
    if (time >= after.time) return after;
    if (time <= before.time) return before;
    const double part = (time - before.time) / (after.time - before.time);
    const auto blend = [part](auto& value, const auto& later) { value += part * (later - value); };

    // What an edit added, removed or rebuilt at the later step holds still until then.
    Snapshot result = before;
    result.time = time;
    if (before.bodies.size() == after.bodies.size()) {
        for (int index = 0; index < count(result.bodies); ++index) {
            BodySnapshot& body = result.bodies[index];
            const BodySnapshot& later = after.bodies[index];
            if (body.model != later.model) continue;
            blend(body.position, later.position);
            for (Dimple& dimple : body.dent) dimple.force *= 1 - part;
            for (const Dimple& dimple : later.dent) body.dent.emplace_back(dimple).force *= part;
            if (body.probes.size() != later.probes.size()) continue;
            for (int probe = 0; probe < count(body.probes); ++probe) blend(body.probes[probe], later.probes[probe]);
        }
    }
    if (before.colliders.size() == after.colliders.size()) {
        for (int index = 0; index < count(result.colliders); ++index) {
            Pose& pose = result.colliders[index];
            const Pose& later = after.colliders[index];
            pose.linear() = turnedTowards(pose.linear(), later.linear(), part);
            pose.translation() += part * (later.translation() - pose.translation());
        }
    }
    for (Handle& handle : result.handles) {
        const auto later = std::ranges::find(after.handles, handle.id, &Handle::id);
        if (later != after.handles.end()) blend(handle.target, later->target);
    }
    return result;
}

}  // namespace supple
