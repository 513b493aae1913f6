#include "core/simulation/grip.hpp"

#include <algorithm>

#include "core/model/mechanics.hpp"
#include "core/model/surface_nodes.hpp"
#include "core/numerics/decompose.hpp"
#include "core/simulation/material_points.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

constexpr double defaultRadius = 0.06;  // Of the body's size.

}  // namespace

Grip::Grip(const Grab& grab, int number, int body, const Model& model, const Coefficients& position)
    : rest_(restPointOn(model, position, grab.at, grab.space)), normal_(grab.normal) {
    goal_.id = number;
    goal_.body = body;
    goal_.radius = grab.radius > 0 ? grab.radius : defaultRadius * restSize(model);
    goal_.firm = grab.firm;
    embed(model);
    goal_.target = model.positionAt(position, goal_.point);
}

Handle Grip::at(double time) const {
    Handle handle = goal_;
    if (arrived(time)) return handle;
    const double part = (time - leftAt_) / seconds_;
    handle.target = from_ + part * (goal_.target - from_);
    if (goal_.rotation) handle.rotation = turnedTowards(fromRotation_, *goal_.rotation, part);
    return handle;
}

void Grip::drag(const Drag& drag, double time, const Model& model, const Coefficients& position) {
    const Handle now = at(time);
    from_ = now.target;
    fromRotation_ = now.rotation ? *now.rotation : nearestRotation(model.gradientAt(position, now.point));
    leftAt_ = time;
    seconds_ = drag.seconds;
    goal_.target = drag.to;
    if (drag.turn) goal_.rotation = drag.turn->matrix();
}

void Grip::embed(const Model& model) {
    goal_.point = locate(model.grid(), rest_, normal_);
    const Discretisation& discretisation = *model.mechanics->discretisation;
    goal_.inward.setZero();
    if (!model.mechanics->flexibility || goal_.firm) return;
    const std::vector<SurfaceNode> nodes =
        surfaceNodes(model.grid(), discretisation.quadrature, discretisation.anchors);
    const auto nearest = std::ranges::min_element(nodes, {}, [&](const SurfaceNode& node) {
        return node.bare ? (node.at - rest_).squaredNorm() : std::numeric_limits<double>::infinity();
    });
    const double spacing = model.grid().spacing;
    if (nearest != nodes.end() && (nearest->at - rest_).norm() < 2 * spacing)
        goal_.inward = -pressedPatch(nodes, rest_, nearest->area, std::max(spacing, goal_.radius / 2)).outward;
}

}  // namespace supple
