#include "core/simulation/bodies.hpp"

#include <algorithm>

#include "core/model/dent_field.hpp"
#include "core/simulation/material_points.hpp"
#include "core/simulation/model_cache.hpp"
#include "core/solver/pre_roll.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

BodyState startOf(const Model& model, const BodySpec& spec) {
    return startingState(model, spec.placement.pose(), spec.velocity, spec.spin);
}

BodyState blended(BodyState from, const BodyState& to, double part) {
    for (const auto field :
         {&BodyState::position, &BodyState::velocity, &BodyState::previousPosition, &BodyState::previousVelocity}) {
        from.*field += part * (to.*field - from.*field);
    }
    return from;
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

BodyRecord Bodies::record(int body) const {
    BodyRecord result{.state = solver_.state(body),
                      .autoFrames = extras_[body].autoFrames,
                      .energies = solver_.energies(body),
                      .asleep = solver_.asleep(body),
                      .stepMilliseconds = solver_.milliseconds(body)};
    result.lazyVolume->model = solver_.model(body);
    if (extras_[body].probes.empty()) return result;
    const DentField dent(model(body), position(body), result.state.dent);
    for (const PlacedProbe& probe : extras_[body].probes) {
        result.probes.emplace_back(model(body).positionAt(position(body), probe.point) +
                                   dent.at(model(body).grid().restPosition(probe.point)) - probe.start);
    }
    return result;
}

BodyState Bodies::start(const std::shared_ptr<const Model>& model, const BodySpec& spec, const Setting& setting) const {
    return model->rig ? preRoll(model, spec, setting.environment, setting.time, progress_) : startOf(*model, spec);
}

void Bodies::insert(int body, const BodySpec& spec, const Setting& setting) {
    const auto added = modelOf(*models_, spec, {}, progress_);
    BodyState starting = start(added, spec, setting);
    // The solver adds at the end, so the later bodies leave and come back.
    std::vector<std::pair<std::shared_ptr<const Model>, BodyState>> later;
    for (int index = body; index < count(extras_); ++index)
        later.emplace_back(solver_.model(index), solver_.state(index));
    for (int index = count(extras_) - 1; index >= body; --index) solver_.removeBody(index);
    extras_.insert(extras_.begin() + body, Extras{.settings = spec.settings});
    solver_.addBody(added, spec.settings, std::move(starting));
    for (auto& [laterModel, state] : later) {
        solver_.addBody(laterModel, extras_[solver_.bodyCount()].settings, std::move(state));
        solver_.setDrives(solver_.bodyCount() - 1, extras_[solver_.bodyCount() - 1].drives);
    }
    place(body, spec);
}

void Bodies::append(const BodySpec& spec, const BodyRecord& record) {
    solver_.addBody(modelOf(*models_, spec, record.autoFrames, progress_), spec.settings, record.state);
    extras_.push_back({.settings = spec.settings, .autoFrames = record.autoFrames});
    place(count(extras_) - 1, spec);
    for (int probe = 0; spec.design.rig && probe < count(record.probes); ++probe)
        extras_.back().probes[probe].start -= record.probes[probe];
}

void Bodies::remove(int body) {
    solver_.removeBody(body);
    extras_.erase(extras_.begin() + body);
}

void Bodies::change(int body, const BodySpec& from, const BodySpec& to, bool afresh, const Setting& setting) {
    Extras& extras = extras_[body];
    if (afresh || from.design.rig != to.design.rig) {
        const auto next = modelOf(*models_, to, {}, progress_);
        BodyState starting = start(next, to, setting);
        extras.autoFrames.clear();
        extras.probes.clear();
        replace(body, to, next, std::move(starting));
    } else if (structureOf(from.design) != structureOf(to.design) || from.placement != to.placement) {
        const auto next = modelOf(*models_, to, extras.autoFrames, progress_);
        BodyState state = solver_.state(body);
        if (next != solver_.model(body)) state = carryOver(model(body), state, *next);
        if (from.placement != to.placement) {
            state = movedRigidly(*next, std::move(state), to.placement.pose() * from.placement.pose().inverse());
        }
        replace(body, to, next, std::move(state));
    } else {
        place(body, to);
    }
    if (from.settings != to.settings) {
        extras.settings = to.settings;
        solver_.setSettings(body, to.settings);
    }
}

bool Bodies::adapt(int body, const BodySpec& spec, std::span<const Vec3> used, double time) {
    Extras& extras = extras_[body];
    if (planFrames(extras.autoFrames, model(body), used, time)) {
        extras.next = std::async(
            std::launch::async, [models = models_, design = withAutoFrames(spec.design, afterChange(extras.autoFrames)),
                                 stop = progress_.stop] { return models->get(design, {.stop = stop}); });
    }
    const auto changing = std::ranges::find_if(
        extras.autoFrames, [](const AutoFrame& frame) { return frame.stage != AutoFrame::Stage::Active; });
    if (changing == extras.autoFrames.end()) return false;
    if (const double part = changing->change(time); part > 0) changeFrames(body, spec, part);
    return true;
}

void Bodies::changeFrames(int body, const BodySpec& spec, double part) {
    Extras& extras = extras_[body];
    if (extras.next.valid()) extras.next.wait();
    std::vector<AutoFrame> frames = afterChange(extras.autoFrames);
    const auto next = modelOf(*models_, spec, frames, {.stop = progress_.stop});
    BodyState state = carryOver(model(body), solver_.state(body), *next);
    if (part < 1) {
        // A frame that leaves may carry a part of the sag, so the body is eased into the shapes that it has without it.
        solver_.replaceBody(body, solver_.model(body),
                            blended(solver_.state(body), carryOver(*next, state, model(body)), part));
        solver_.setDrives(body, extras.drives);
        return;
    }
    extras.autoFrames = std::move(frames);
    extras.next = {};
    replace(body, spec, next, std::move(state));
}

void Bodies::replace(int body, const BodySpec& spec, std::shared_ptr<const Model> model, BodyState state) {
    solver_.replaceBody(body, std::move(model), std::move(state));
    place(body, spec);
}

void Bodies::place(int body, const BodySpec& spec) {
    extras_[body].drives = Drives::of(spec.design);
    solver_.setDrives(body, extras_[body].drives);
    std::vector<PlacedProbe>& probes = extras_[body].probes;
    const std::vector<PlacedProbe> before = std::exchange(probes, {});
    if (spec.probes.empty()) return;
    // A rigged body's start took a pre-roll to find, so its probes keep theirs, and a new one starts where it is.
    const Coefficients start = spec.design.rig ? position(body) : startOf(model(body), spec).position;
    for (const Probe& probe : spec.probes) {
        const GridPoint point = locate(model(body).grid(), probe.at);
        const auto known = spec.design.rig ? std::ranges::find(before, probe.at, &PlacedProbe::rest) : before.end();
        probes.push_back(
            {point, known != before.end() ? known->start : model(body).positionAt(start, point), probe.at});
    }
}

}  // namespace supple
