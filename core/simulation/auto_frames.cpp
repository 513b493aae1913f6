#include "core/simulation/auto_frames.hpp"

#include <algorithm>

#include "core/geometry/distance.hpp"
#include "core/simulation/frame_edits.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

constexpr int mostFrames = 4;         // On one body.
constexpr double visibleDent = 0.05;  // Of the frame's radius.
constexpr double idleSeconds = 0.8;
constexpr double buildSeconds = 0.2;
constexpr double fadeSeconds = 0.25;

bool deformable(const MaterialGrid& grid, const GridPoint& point) {
    const Voxel& voxel = grid.voxels[point.voxel];
    return !voxel.rigid && std::ranges::none_of(voxel.nodes, [&](int node) { return grid.nodes[node].pinned; });
}

bool serves(const LocalFrame& frame, const Vec3& point) {
    return (frame.at - point).norm() < 0.6 * frame.radius;
}

bool nearPlane(const Vec3& point, double reach, const Environment& environment, double time) {
    return std::ranges::any_of(environment.colliders, [&](const ColliderSpec& collider) {
        const auto* plane = std::get_if<Plane>(&collider.form);
        return plane != nullptr && signedDistance(*plane, collider.poseAt(time).inverse() * point) < reach;
    });
}

}  // namespace

double AutoFrame::change(double time) const {
    const double ready = time - since - buildSeconds;
    if (stage == Stage::Active || ready < 0) return 0;
    return stage == Stage::Coming ? 1 : std::min(ready / fadeSeconds, 1.0);
}

BodyDesign withAutoFrames(BodyDesign design, std::span<const AutoFrame> frames) {
    for (const AutoFrame& automatic : frames) {
        if (automatic.stage != AutoFrame::Stage::Coming) design.localFrames.push_back(automatic.frame);
    }
    return design;
}

std::vector<AutoFrame> afterChange(std::vector<AutoFrame> frames) {
    std::erase_if(frames, [](const AutoFrame& frame) { return frame.stage == AutoFrame::Stage::Leaving; });
    for (AutoFrame& frame : frames) frame.stage = AutoFrame::Stage::Active;
    return frames;
}

bool planFrames(std::vector<AutoFrame>& frames, const Model& model, std::span<const Vec3> used, double time) {
    bool changing = false;
    for (AutoFrame& frame : frames) {
        if (std::ranges::any_of(used, [&](const Vec3& point) { return serves(frame.frame, point); })) {
            frame.usedAt = time;
            if (frame.stage == AutoFrame::Stage::Leaving) frame.stage = AutoFrame::Stage::Active;
        }
        changing = changing || frame.stage != AutoFrame::Stage::Active;
    }
    if (changing) return false;
    for (const Vec3& point : used) {
        const auto served = [&](const LocalFrame& frame) { return serves(frame, point); };
        if (count(frames) < mostFrames && std::ranges::none_of(model.design.localFrames, served) &&
            deformable(model.grid(), locate(model.grid(), point))) {
            frames.push_back(
                {.frame = {.at = point, .radius = defaultFrameRadius(model)}, .since = time, .usedAt = time});
            return true;
        }
    }
    // The last frame is the cheapest to take away.
    for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame) {
        if (time - frame->usedAt < idleSeconds) continue;
        frame->stage = AutoFrame::Stage::Leaving;
        frame->since = time;
        return true;
    }
    return false;
}

std::optional<Vec3> pressedPoint(const Model& model, const BodySettings& settings, int body,
                                 std::span<const Touch> touches, const Environment& environment, double time) {
    const double radius = defaultFrameRadius(model);
    const auto dents = [&](const Touch& touch) {
        return touch.body == body && !nearPlane(touch.position, 0.1 * radius, environment, time);
    };
    const Touch* hardest = nullptr;
    for (const Touch& touch : touches) {
        if (!dents(touch)) continue;
        if (hardest == nullptr || touch.force.squaredNorm() > hardest->force.squaredNorm()) hardest = &touch;
    }
    if (hardest == nullptr) return std::nullopt;

    double near = 0;
    double total = 0;
    for (const Touch& touch : touches) {
        if (!dents(touch)) continue;
        total += touch.force.norm();
        if ((touch.position - hardest->position).norm() < radius) near += touch.force.norm();
    }
    // A load that is spread widely, as under a resting body, makes no dent. A flat punch of diameter d that presses a
    // half-space with force F sinks by about F / (E d).
    const double young = model.grid().voxels[hardest->point.voxel].material.young * settings.stiffnessScale;
    if (near < 0.4 * total || near / (young * radius) < visibleDent * radius) return std::nullopt;
    return model.grid().restPosition(hardest->point);
}

}  // namespace supple
