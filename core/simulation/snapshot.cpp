#include "core/simulation/snapshot.hpp"

#include <algorithm>

#include "core/model/dent_field.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/numerics/decompose.hpp"
#include "core/simulation/material_points.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

void blendPose(Pose& pose, const Pose& later, double part) {
    pose.linear() = turnedTowards(pose.linear(), later.linear(), part);
    pose.translation() += part * (later.translation() - pose.translation());
}

}  // namespace

std::vector<Vec3> BodySnapshot::nodePositions() const {
    return dentedNodes(*model, position, dent);
}

std::vector<Vec3> BodySnapshot::surfacePositions() const {
    if (model->rig) {
        std::vector<Vec3> skinned = skinVertices(*model, position);
        addMorphs(*model, position, morphWeights, skinned);
        return skinned;
    }
    const std::vector<Vec3> nodes = nodePositions();
    std::vector<Vec3> positions;
    positions.reserve(model->matter->vertices.size());
    for (const GridPoint& vertex : model->matter->vertices)
        positions.push_back(liftedOut(barriers, interpolate(model->grid(), nodes, vertex)));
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

void blendTowards(BodySnapshot& body, const BodySnapshot& later, double part) {
    body.position += part * (later.position - body.position);
    for (Dimple& dimple : body.dent) dimple.scale(1 - part);
    for (const Dimple& dimple : later.dent) body.dent.emplace_back(dimple).scale(part);
    const auto laterOf = [&](const Barrier& barrier) {
        return std::ranges::find(later.barriers, barrier.collider, &Barrier::collider);
    };
    std::erase_if(body.barriers, [&](const Barrier& barrier) { return laterOf(barrier) == later.barriers.end(); });
    for (Barrier& barrier : body.barriers) blendPose(barrier.pose, laterOf(barrier)->pose, part);
    for (int morph = 0; morph < std::min(count(body.morphWeights), count(later.morphWeights)); ++morph)
        body.morphWeights[morph] =
            std::lerp(body.morphWeights[morph], later.morphWeights[morph], static_cast<float>(part));
    for (int probe = 0; probe < count(body.probes) && body.probes.size() == later.probes.size(); ++probe)
        body.probes[probe] += part * (later.probes[probe] - body.probes[probe]);
}

Snapshot between(const Snapshot& before, const Snapshot& after, double time) {
    if (time >= after.time) return after;
    if (time <= before.time) return before;
    const double part = (time - before.time) / (after.time - before.time);

    // What an edit added, removed or rebuilt at the later step holds still until then.
    Snapshot result = before;
    result.time = time;
    if (before.bodies.size() == after.bodies.size()) {
        for (int index = 0; index < count(result.bodies); ++index) {
            if (result.bodies[index].model == after.bodies[index].model)
                blendTowards(result.bodies[index], after.bodies[index], part);
        }
    }
    if (before.colliders.size() == after.colliders.size()) {
        for (int index = 0; index < count(result.colliders); ++index)
            blendPose(result.colliders[index], after.colliders[index], part);
    }
    for (Handle& handle : result.handles) {
        const auto later = std::ranges::find(after.handles, handle.id, &Handle::id);
        if (later != after.handles.end()) handle.target += part * (later->target - handle.target);
    }
    return result;
}

}  // namespace supple
