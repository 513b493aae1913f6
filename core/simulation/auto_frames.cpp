#include "core/simulation/auto_frames.hpp"

#include <algorithm>

#include "core/simulation/frame_edits.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

constexpr int mostFrames = 4;         // On one body.
constexpr double visibleDent = 0.05;  // Of the frame's radius.
constexpr double idleSeconds = 0.5;
constexpr double secondsBetweenChecks = 0.25;

bool deformable(const MaterialGrid& grid, const GridPoint& point) {
    const Voxel& voxel = grid.voxels[point.voxel];
    return !voxel.rigid && std::ranges::none_of(voxel.nodes, [&](int node) { return grid.nodes[node].pinned; });
}

double largestDifference(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    double largest = 0;
    for (int node = 0; node < count(a); ++node) largest = std::max(largest, (a[node] - b[node]).norm());
    return largest;
}

}  // namespace

BodyDesign withAutoFrames(BodyDesign design, std::span<const AutoFrame> frames) {
    for (const AutoFrame& automatic : frames) design.localFrames.push_back(automatic.frame);
    return design;
}

std::optional<Vec3> pressedPoint(const Model& model, const BodySettings& settings, int body,
                                 std::span<const Touch> touches) {
    const Touch* hardest = nullptr;
    for (const Touch& touch : touches) {
        if (touch.body != body) continue;
        if (hardest == nullptr || touch.force.squaredNorm() > hardest->force.squaredNorm()) hardest = &touch;
    }
    if (hardest == nullptr) return std::nullopt;

    const double radius = defaultFrameRadius(model);
    double near = 0;
    double total = 0;
    for (const Touch& touch : touches) {
        if (touch.body != body) continue;
        total += touch.force.norm();
        if ((touch.position - hardest->position).norm() < radius) near += touch.force.norm();
    }
    // A load that is spread widely, as under a resting body, makes no dent. A flat punch of diameter d that presses a
    // half-space with force F sinks by about F / (E d).
    const double young = model.grid().voxels[hardest->point.voxel].material.young * settings.stiffnessScale;
    if (near < 0.4 * total || near / (young * radius) < visibleDent * radius) return std::nullopt;
    return model.grid().restPosition(hardest->point);
}

bool serve(std::vector<AutoFrame>& frames, const Model& model, const Vec3& point, double time) {
    const auto serves = [&](const LocalFrame& frame) { return (frame.at - point).norm() < 0.6 * frame.radius; };
    if (const auto found = std::ranges::find_if(frames, serves, &AutoFrame::frame); found != frames.end()) {
        found->usedAt = time;
        return false;
    }
    if (count(frames) >= mostFrames || std::ranges::any_of(model.design.localFrames, serves) ||
        !deformable(model.grid(), locate(model.grid(), point))) {
        return false;
    }
    frames.push_back({.frame = {.at = point, .radius = defaultFrameRadius(model)}, .usedAt = time, .checkedAt = time});
    return true;
}

bool dueToRetire(const AutoFrame& frame, double time) {
    return time - frame.usedAt >= idleSeconds && time - frame.checkedAt >= secondsBetweenChecks;
}

bool retiresUnseen(const AutoFrame& frame, double time, const Model& with, const BodyState& before,
                   const Model& without, const BodyState& after) {
    // Under gravity a frame always carries a little of the sag, so patience runs out: from 0.2% of its radius to 1%.
    const double allowed = frame.frame.radius * std::min(0.004 * (time - frame.usedAt), 0.01);
    constexpr double glance = 0.05;  // s: a change of velocity counts by where it leads in this time.
    return largestDifference(with.nodePositions(before.position), without.nodePositions(after.position)) < allowed &&
           glance * largestDifference(with.nodePositions(before.velocity), without.nodePositions(after.velocity)) <
               allowed;
}

}  // namespace supple
