#include "core/simulation/frame_edits.hpp"

#include <algorithm>
#include <limits>

#include "core/scene/variants.hpp"
#include "core/simulation/material_points.hpp"

namespace supple {
namespace {

/// The sphere of a pin that is centred on `frame`, or null.
template <class PinOrConstPin>
auto* sphereOn(PinOrConstPin& pin, const Vec3& frame) {
    auto* sphere = std::get_if<Sphere>(&pin.where);
    return sphere != nullptr && (sphere->centre - frame).norm() <= sphere->radius / 2 ? sphere : nullptr;
}

void unpin(BodyDesign& design, const Vec3& frame) {
    std::erase_if(design.pins, [&](const Pin& pin) { return sphereOn(pin, frame) != nullptr; });
}

/// Frames that were placed by count become a list of points, so that the others stay where they are when one changes.
void listFrames(ModelOptions& options, const Model& model) {
    if (!options.framePoints.empty()) return;
    options.frameCount.reset();
    for (const Frame& frame : model.frames) {
        if (frame.role == FrameRole::Elastic) options.framePoints.push_back(model.grid().restPosition(frame.point));
    }
}

struct Chosen {
    bool local = false;
    int index = -1;  ///< In the design's local frames or frame points.
    Vec3 at = Vec3::Zero();
};

/// The frame nearest to `point`. Unless it is a local one, the design then lists its frames.
Chosen choose(BodyDesign& design, const BodySpec& running, const Model& model, const Vec3& point) {
    ModelOptions listed = design.model;
    listFrames(listed, model);
    Chosen chosen;
    double nearest = std::numeric_limits<double>::infinity();
    const auto offer = [&](const Chosen& candidate, double handicap) {
        const double distance = (candidate.at - point).norm() + handicap;
        if (distance >= nearest) return;
        nearest = distance;
        chosen = candidate;
    };
    for (int index = 0; index < count(design.localFrames); ++index) {
        offer({.local = true, .index = index, .at = design.localFrames[index].at}, 0);
    }
    for (int index = 0; index < count(listed.framePoints); ++index) {
        offer({.index = index, .at = listed.framePoints[index]}, 0);
    }
    const int automatic = count(model.design.localFrames) - count(running.design.localFrames);
    for (int index = 0; index < count(model.frames); ++index) {
        const Frame& frame = model.frames[index];
        if (frame.role != FrameRole::Rigid && index < count(model.frames) - automatic) continue;
        offer({.local = frame.role == FrameRole::Local, .at = model.grid().restPosition(frame.point)},
              0.01 * model.grid().spacing);
    }
    if (chosen.index < 0) {
        throw InputError(chosen.local ? "that frame was inserted automatically, and will go by itself"
                                      : "that frame belongs to a rigid part; change the part instead");
    }
    if (!chosen.local) design.model = listed;
    return chosen;
}

void edit(BodyDesign& design, const InsertFrame& insert, const BodySpec& /*running*/, const BodySnapshot& body) {
    design.localFrames.push_back({.at = restPointOn(*body.model, body.position, insert.at, insert.space),
                                  .radius = insert.radius.value_or(defaultFrameRadius(*body.model))});
}

void edit(BodyDesign& design, const MoveFrame& move, const BodySpec& running, const BodySnapshot& body) {
    const Chosen chosen = choose(design, running, *body.model, move.frame);
    const Vec3 to = restPointOn(*body.model, body.position, move.to, Space::Rest);
    if (chosen.local) {
        LocalFrame& frame = design.localFrames[chosen.index];
        frame = {.at = to, .radius = move.radius.value_or(frame.radius)};
    } else {
        design.model.framePoints[chosen.index] = to;
    }
    for (Pin& pin : design.pins) {
        if (Sphere* sphere = sphereOn(pin, chosen.at)) sphere->centre = to;
    }
}

void edit(BodyDesign& design, const DeleteFrame& remove, const BodySpec& running, const BodySnapshot& body) {
    const Chosen chosen = choose(design, running, *body.model, remove.frame);
    if (chosen.local) {
        design.localFrames.erase(design.localFrames.begin() + chosen.index);
    } else {
        std::vector<Vec3>& points = design.model.framePoints;
        if (points.size() == 1) throw InputError("a body needs at least one frame");
        points.erase(points.begin() + chosen.index);
    }
    unpin(design, chosen.at);
}

void edit(BodyDesign& design, const PinFrame& pin, const BodySpec& running, const BodySnapshot& body) {
    const Vec3 at = choose(design, running, *body.model, pin.frame).at;
    unpin(design, at);
    if (!pin.pinned) return;
    const double radius = std::max(0.03 * restSize(*body.model), 1.5 * body.model->grid().spacing);
    design.pins.push_back({Sphere{.centre = at, .radius = radius}});
}

}  // namespace

double defaultFrameRadius(const Model& model) {
    return std::max(0.12 * restSize(model), 3 * model.grid().spacing);
}

bool framePinned(const BodyDesign& design, const Vec3& frame) {
    return std::ranges::any_of(design.pins, [&](const Pin& pin) { return sphereOn(pin, frame) != nullptr; });
}

bool editsFrames(const Command& command) {
    return std::holds_alternative<InsertFrame>(command) || std::holds_alternative<MoveFrame>(command) ||
           std::holds_alternative<DeleteFrame>(command) || std::holds_alternative<PinFrame>(command);
}

void editFrames(Scene& scene, const Command& command, const Snapshot& now) {
    std::visit(
        [&](const auto& kind) {
            if constexpr (requires(BodySpec spec) { edit(spec.design, kind, spec, now.bodies[0]); }) {
                BodySpec& body = scene.bodies[scene.indexOf(kind.body)];
                const int running = now.scene->find(kind.body);
                if (running < 0) throw InputError("\"" + kind.body + "\" has no frames until its model is built");
                if (body.design.model.method != Method::Frames) {
                    throw InputError("\"" + kind.body + "\" has no frames: its method is " +
                                     methodTitle(body.design.model));
                }
                BodyDesign design = body.design;
                edit(design, kind, now.scene->bodies[running], now.bodies[running]);
                body.design = std::move(design);
            }
        },
        command);
}

}  // namespace supple
