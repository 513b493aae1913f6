#include "core/export/actor.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/export/source_mesh.hpp"
#include "core/geometry/normals.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

bool sameCharacter(const Model& a, const Model& b) {
    return &a == &b || (a.design.shape == b.design.shape && (a.rig == nullptr) == (b.rig == nullptr));
}

std::vector<Affine> skinningOf(const BodySnapshot& state) {
    std::vector<Affine> moves = jointPoses(*state.model, state.position);
    for (int joint = 0; joint < count(moves); ++joint) {
        moves[joint] = moves[joint] * state.model->rig->joints[joint].bind.inverse();
    }
    return moves;
}

/// `matter` with another mesh of the same shape.
std::shared_ptr<const VoxelBody> wearing(VoxelBody matter, const std::shared_ptr<const Surface>& surface) {
    const std::vector<Vec3> normals = vertexNormals(surface->mesh);
    matter.surface = surface;
    matter.vertices.resize(normals.size());
    parallelParts(count(normals), [&](int /*part*/, int begin, int end) {
        for (int vertex = begin; vertex < end; ++vertex) {
            matter.vertices[vertex] = locate(matter.grid, surface->mesh.positions[vertex], normals[vertex]);
        }
    });
    return std::make_shared<const VoxelBody>(std::move(matter));
}

}  // namespace

Actor::Actor(const Reel& reel, int firstStep, std::vector<int> bodies)
    : reel_(&reel), firstStep_(firstStep), bodies_(std::move(bodies)) {
    std::map<const VoxelBody*, std::shared_ptr<const VoxelBody>> matters;
    for (int step = firstStep_; step <= lastStep(); ++step) {
        const std::shared_ptr<const Model>& own = stateAt(step).model;
        const auto [entry, isNew] = standIns_.try_emplace(own.get(), own);
        if (!isNew || own->matter->surface->mesh.positions == surface().mesh.positions) continue;
        std::shared_ptr<const VoxelBody>& matter = matters[own->matter.get()];
        if (!matter) matter = wearing(*own->matter, model().matter->surface);
        Model standIn = *own;
        standIn.matter = matter;
        if (own->rig) {
            RigBinding rig = *own->rig;
            rig.vertexWeights = model().rig->vertexWeights;
            rig.morphs = model().rig->morphs;
            standIn.rig = std::make_shared<const RigBinding>(std::move(rig));
        }
        entry->second = std::make_shared<const Model>(std::move(standIn));
    }
}

bool Actor::presentAt(double time) const {
    const int step = reel_->stepUpTo(time);
    return step >= firstStep_ && step <= lastStep();
}

Actor::Instant Actor::instantOf(double time) const {
    const int step = std::clamp(reel_->stepUpTo(time), firstStep_, lastStep());
    const double since = time - reel_->steps()[step].time;
    if (step == lastStep() || since < Reel::rounding) return {step};
    return {step, since / (reel_->steps()[step + 1].time - reel_->steps()[step].time)};
}

const BodySnapshot& Actor::stateAt(int step) const {
    return reel_->steps()[step].bodies[bodies_[step - firstStep_]];
}

std::vector<Morph> Actor::morphs() const {
    if (model().rig) return *model().rig->morphs;
    const auto* shape = std::get_if<MeshShape>(&model().design.shape.form);
    if (shape == nullptr || !shape->rig) return {};
    std::vector<Morph> morphs = morphsOn(shape->rig->morphs, surface(), shape->scale);
    for (Morph& morph : morphs) {
        for (Morph::Move& move : morph.moves) move.position = move.stored;
    }
    return morphs;
}

std::vector<float> Actor::morphWeights(double time) const {
    const auto [step, onward] = instantOf(time);
    BodySnapshot state = stateAt(step);
    if (onward > 0 && state.model == stateAt(step + 1).model) blendTowards(state, stateAt(step + 1), onward);
    return state.morphWeights;
}

std::vector<Vec3> Actor::positions(double time, bool morphed) const {
    return placed(time, [&](BodySnapshot& state) {
        if (!morphed) state.morphWeights.clear();
        return state.surfacePositions();
    });
}

std::vector<Vec3> Actor::positions(double time, const OriginalMesh& original) const {
    return placed(
        time, [&](const BodySnapshot& state) { return originalPositions(original, state, state.surfacePositions()); });
}

std::vector<Vec3> Actor::placed(double time, const std::function<std::vector<Vec3>(BodySnapshot&)>& place) const {
    const auto positionsIn = [&](BodySnapshot state) {
        state.model = standIns_.at(state.model.get());
        return place(state);
    };
    const auto [step, onward] = instantOf(time);
    std::vector<Vec3> result = positionsIn(stateAt(step));
    if (onward == 0) return result;
    const std::vector<Vec3> later = positionsIn(stateAt(step + 1));
    for (int vertex = 0; vertex < count(result); ++vertex) result[vertex] += onward * (later[vertex] - result[vertex]);
    return result;
}

std::vector<Affine> Actor::skinning(double time) const {
    const auto [step, onward] = instantOf(time);
    std::vector<Affine> moves = skinningOf(stateAt(step));
    if (onward == 0) return moves;
    const std::vector<Affine> later = skinningOf(stateAt(step + 1));
    for (int joint = 0; joint < count(moves); ++joint) {
        const Affine& bind = model().rig->joints[joint].bind;
        const Stance stance = Stance::of(moves[joint] * bind).towards(Stance::of(later[joint] * bind), onward);
        moves[joint] = stance.transform() * bind.inverse();
    }
    return moves;
}

std::vector<Actor> actorsOf(const Reel& reel) {
    struct Stay {
        int firstStep = 0;
        std::vector<int> bodies;
    };
    std::vector<Stay> stays;
    std::vector<int> stayOfBody;
    for (int step = 0; step < count(reel.steps()); ++step) {
        const Snapshot& now = reel.steps()[step];
        const Snapshot& before = reel.steps()[std::max(0, step - 1)];
        std::vector<int> continued;
        for (int body = 0; body < count(now.bodies); ++body) {
            const int earlier = step == 0 ? -1 : before.scene->find(now.scene->bodies[body].name);
            const bool remains = earlier >= 0 && sameCharacter(*before.bodies[earlier].model, *now.bodies[body].model);
            continued.push_back(remains ? stayOfBody[earlier] : count(stays));
            if (!remains) stays.push_back({step});
            stays[continued.back()].bodies.push_back(body);
        }
        stayOfBody = std::move(continued);
    }
    std::vector<Actor> actors;
    for (Stay& stay : stays) actors.emplace_back(reel, stay.firstStep, std::move(stay.bodies));
    return actors;
}

}  // namespace supple
