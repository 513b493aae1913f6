#include "core/simulation/bodies.hpp"

#include "core/simulation/material_points.hpp"
#include "core/simulation/model_cache.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

BodyState startOf(const Model& model, const BodySpec& spec) {
    return startingState(model, spec.placement.pose(), spec.velocity, spec.spin);
}

}  // namespace

std::shared_ptr<const Model> modelOf(ModelCache& models, const BodySpec& spec, std::span<const AutoFrame> autoFrames,
                                     const Progress& progress) {
    try {
        return models.get(withAutoFrames(spec.design, autoFrames), progress);
    } catch (const InputError& error) {
        throw InputError("body \"" + spec.name + "\": " + error.what());
    }
}

Bodies::Bodies(std::shared_ptr<ModelCache> models, Progress progress)
    : models_(models ? std::move(models) : std::make_shared<ModelCache>()), progress_(std::move(progress)) {}

std::vector<std::shared_ptr<const Model>> Bodies::models() const {
    std::vector<std::shared_ptr<const Model>> result;
    result.reserve(extras_.size());
    for (int body = 0; body < count(extras_); ++body) result.push_back(solver_.model(body));
    return result;
}

BodyMoment Bodies::moment(int body) const {
    BodyMoment result{.state = solver_.state(body),
                      .autoFrames = extras_[body].autoFrames,
                      .energies = solver_.energies(body),
                      .asleep = solver_.asleep(body)};
    for (const PlacedProbe& probe : extras_[body].probes) {
        result.probes.emplace_back(model(body).positionAt(position(body), probe.point) - probe.start);
    }
    return result;
}

void Bodies::insert(int body, const BodySpec& spec) {
    const auto added = modelOf(*models_, spec, {}, progress_);
    // The solver adds at the end, so the later bodies leave and come back.
    std::vector<std::pair<std::shared_ptr<const Model>, BodyState>> later;
    for (int index = body; index < count(extras_); ++index)
        later.emplace_back(solver_.model(index), solver_.state(index));
    for (int index = count(extras_) - 1; index >= body; --index) solver_.removeBody(index);
    extras_.insert(extras_.begin() + body, {.settings = spec.settings});
    solver_.addBody(added, spec.settings, startOf(*added, spec));
    for (auto& [laterModel, state] : later) {
        solver_.addBody(laterModel, extras_[solver_.bodyCount()].settings, std::move(state));
    }
    place(body, spec);
}

void Bodies::append(const BodySpec& spec, const BodyMoment& moment) {
    solver_.addBody(modelOf(*models_, spec, moment.autoFrames, progress_), spec.settings, moment.state);
    extras_.push_back({.settings = spec.settings, .autoFrames = moment.autoFrames});
    place(count(extras_) - 1, spec);
}

void Bodies::remove(int body) {
    solver_.removeBody(body);
    extras_.erase(extras_.begin() + body);
}

void Bodies::change(int body, const BodySpec& from, const BodySpec& to, bool afresh) {
    Extras& extras = extras_[body];
    if (afresh) {
        const auto next = modelOf(*models_, to, {}, progress_);
        extras.autoFrames.clear();
        replace(body, to, next, startOf(*next, to));
    } else if (from.design != to.design || from.placement != to.placement) {
        const auto next = modelOf(*models_, to, extras.autoFrames, progress_);
        BodyState state = solver_.state(body);
        if (next != solver_.model(body)) state = carryOver(model(body), state, *next);
        if (from.placement != to.placement) {
            state = movedRigidly(*next, std::move(state), to.placement.pose() * from.placement.pose().inverse());
        }
        replace(body, to, next, std::move(state));
    } else if (from.probes != to.probes) {
        place(body, to);
    }
    if (from.settings != to.settings) {
        extras.settings = to.settings;
        solver_.setSettings(body, to.settings);
    }
}

bool Bodies::adapt(int body, const BodySpec& spec, std::span<const Vec3> used, double time) {
    bool changed = false;
    for (const Vec3& point : used) changed = insertFrame(body, spec, point, time) || changed;
    // The last frame is the cheapest to take away.
    const std::vector<AutoFrame>& frames = extras_[body].autoFrames;
    for (int frame = count(frames) - 1; frame >= 0 && !changed; --frame) {
        if (dueToRetire(frames[frame], time)) return retireFrame(body, spec, frame, time);
    }
    return changed;
}

bool Bodies::insertFrame(int body, const BodySpec& spec, const Vec3& point, double time) {
    std::vector<AutoFrame> frames = extras_[body].autoFrames;
    const bool added = serve(frames, model(body), point, time);
    if (added) {
        const auto next = modelOf(*models_, spec, frames, {});
        replace(body, spec, next, carryOver(model(body), solver_.state(body), *next));
    }
    extras_[body].autoFrames = std::move(frames);
    return added;
}

bool Bodies::retireFrame(int body, const BodySpec& spec, int frame, double time) {
    std::vector<AutoFrame>& frames = extras_[body].autoFrames;
    frames[frame].checkedAt = time;
    std::vector<AutoFrame> others = frames;
    others.erase(others.begin() + frame);
    const auto next = modelOf(*models_, spec, others, {});
    BodyState state = carryOver(model(body), solver_.state(body), *next);
    if (!retiresUnseen(frames[frame], time, model(body), solver_.state(body), *next, state)) return false;
    frames = std::move(others);
    replace(body, spec, next, std::move(state));
    return true;
}

void Bodies::replace(int body, const BodySpec& spec, std::shared_ptr<const Model> model, BodyState state) {
    solver_.replaceBody(body, std::move(model), std::move(state));
    place(body, spec);
}

void Bodies::place(int body, const BodySpec& spec) {
    std::vector<PlacedProbe>& probes = extras_[body].probes;
    probes.clear();
    if (spec.probes.empty()) return;
    const Coefficients start = startOf(model(body), spec).position;
    for (const Probe& probe : spec.probes) {
        const GridPoint point = locate(model(body).grid(), probe.at);
        probes.push_back({.point = point, .start = model(body).positionAt(start, point)});
    }
}

}  // namespace supple
