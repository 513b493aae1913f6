#include "core/simulation/recording.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "core/format/edits.hpp"

namespace supple {
namespace {

constexpr int mostVolumes = 100;
const Vec3 absent = Vec3::Constant(std::numeric_limits<double>::quiet_NaN());

std::size_t bytesOf(const Scene& scene) {
    std::size_t total = sizeof(Scene) + scene.bodies.size() * sizeof(BodySpec);
    for (const ColliderSpec& collider : scene.environment.colliders) {
        total += sizeof(ColliderSpec) + collider.keys.size() * sizeof(ColliderKey);
    }
    for (const BodySpec& body : scene.bodies) {
        for (const Stroke& stroke : body.design.strokes) total += sizeof(Stroke) + stroke.dabs.size() * sizeof(Capsule);
    }
    return total;
}

/// Whether `earlier` leaves no trace once `later` is applied, as when the mouse drags a handle during a pause.
bool overrides(const Event& later, const Event& earlier) {
    const auto* first = std::get_if<Drag>(&earlier.command);
    const auto* second = std::get_if<Drag>(&later.command);
    return later.time == earlier.time && first != nullptr && second != nullptr && first->handle == second->handle &&
           second->seconds == 0 && (second->turn || !first->turn);
}

void addProbes(History& history, const BodySpec& spec, const BodyRecord& body) {
    for (int probe = 0; probe < count(spec.probes); ++probe) {
        auto curve = std::ranges::find(history.probes, spec.probes[probe].name, &ProbeHistory::name);
        if (curve == history.probes.end()) curve = history.probes.insert(curve, {.name = spec.probes[probe].name});
        curve->displacements.resize(history.times.size(), absent);
        curve->displacements.back() = body.probes[probe];
    }
    for (ProbeHistory& curve : history.probes) curve.displacements.resize(history.times.size(), absent);
}

void addColliders(History& history, const WorldState& state, const std::vector<ColliderSpec>& atStart) {
    const std::vector<ColliderSpec>& colliders = state.scene->environment.colliders;
    for (int index = count(history.colliders); index < count(colliders); ++index) history.colliders.emplace_back();
    for (int index = 0; index < count(history.colliders); ++index) {
        ColliderHistory& curve = history.colliders[index];
        curve.forces.resize(history.times.size(), absent);
        curve.displacements.resize(history.times.size(), absent);
        if (index >= count(colliders)) continue;
        curve.forces.back() = state.reactions.colliders[index].force;
        curve.displacements.back() = colliders[index].poseAt(state.clock.time()).translation();
        if (index < count(atStart)) curve.displacements.back() -= atStart[index].poseAt(0).translation();
    }
}

}  // namespace

Recording::Recording(Scene start, std::size_t budgetBytes, Take earlier)
    : start_(std::make_shared<const Scene>(std::move(start))),
      budget_(budgetBytes),
      content_{.events = std::move(earlier.events), .seconds = earlier.seconds, .version = earlier.version} {
    std::ranges::stable_sort(content_.events, {}, &Event::time);
    if (!content_.events.empty()) content_.seconds = std::max(content_.seconds, content_.events.back().time);
}

Recording::Recording(const Recording& other) : start_(other.start_), budget_(other.budget_), content_(other.copy()) {}

Recording::Content Recording::copy() const {
    const std::scoped_lock lock(mutex_);
    return content_;
}

double Recording::seconds() const {
    const std::scoped_lock lock(mutex_);
    return content_.seconds;
}

std::size_t Recording::bytes() const {
    const std::scoped_lock lock(mutex_);
    return content_.bytes;
}

std::vector<Event> Recording::events(int first) const {
    const std::scoped_lock lock(mutex_);
    return {content_.events.begin() + std::clamp(first, 0, count(content_.events)), content_.events.end()};
}

std::vector<Event> Recording::eventsBetween(const StepClock& before, const StepClock& after) const {
    const std::scoped_lock lock(mutex_);
    const auto firstNotDue = [&](const StepClock& clock) {
        return std::ranges::partition_point(content_.events,
                                            [&](const Event& event) { return clock.reached(event.time); });
    };
    return {firstNotDue(before), firstNotDue(after)};
}

Scene Recording::attachedTo(Scene edited) const {
    Take take{.start = differences(edited, *start_)};
    {
        const std::scoped_lock lock(mutex_);
        take.events = content_.events;
        take.seconds = content_.seconds;
        take.version = content_.version;
    }
    // The scene's own events are part of any run, so a take that was made with others no longer fits.
    if ((take.seconds > 0 || !take.events.empty()) && edited.events == start_->events) edited.take = std::move(take);
    return edited;
}

History Recording::history(const std::string& body, const HistoryQuery& query) const {
    std::vector<StatePointer> states;
    {
        const std::scoped_lock lock(mutex_);
        const auto early = [&](const StatePointer& state) { return !state->clock.reached(query.from); };
        states.assign(std::ranges::partition_point(content_.states, early), content_.states.end());
    }
    if (query.volumes && count(states) > mostVolumes) {
        // A power of two keeps to the same steps as the take goes on.
        const auto stride = static_cast<int>(std::bit_ceil(states.size() / mostVolumes));
        const int last = states.back()->clock.steps();
        std::erase_if(states, [&](const StatePointer& state) {
            return state->clock.steps() % stride != 0 && state->clock.steps() != last;
        });
    }
    History history;
    for (const StatePointer& state : states) {
        const int index = state->scene->find(body);
        if (index < 0) continue;
        history.times.push_back(state->clock.time());
        history.energies.push_back(state->bodies[index].energies);
        history.pinForces.push_back(state->reactions.pins[index]);
        if (query.volumes) history.volumes.push_back(state->bodies[index].volume());
        addProbes(history, state->scene->bodies[index], state->bodies[index]);
        addColliders(history, *state, start_->environment.colliders);
        history.attachmentForces.resize(std::max(history.attachmentForces.size(), state->fastenings.size()));
        for (int attachment = 0; attachment < count(history.attachmentForces); ++attachment) {
            std::vector<Vec3>& forces = history.attachmentForces[attachment];
            forces.resize(history.times.size(), Vec3::Zero());
            if (attachment < count(state->fastenings)) forces.back() = state->fastenings[attachment].load.force;
        }
    }
    return history;
}

int Recording::countUpTo(double time) const {
    const auto end = std::ranges::partition_point(content_.states, [time](const StatePointer& state) {
        return !state->clock.reached(time) || state->clock.justReached(time);
    });
    return static_cast<int>(end - content_.states.begin());
}

Recording::StatePointer Recording::stateUpTo(double time) const {
    const std::scoped_lock lock(mutex_);
    const int earlier = countUpTo(time);
    return earlier > 0 ? content_.states[earlier - 1] : nullptr;
}

Recording::StatePointer Recording::stateAt(double time) const {
    const StatePointer state = stateUpTo(time);
    return state && state->clock.reached(time) ? state : nullptr;
}

Recording::StatePointer Recording::checkpointUpTo(double time) const {
    const std::scoped_lock lock(mutex_);
    for (int index = countUpTo(time) - 1; index >= 0; --index) {
        if (content_.states[index]->checkpoint) return content_.states[index];
    }
    return nullptr;
}

void Recording::add(const Event& event) {
    const std::scoped_lock lock(mutex_);
    if (!content_.events.empty() && overrides(event, content_.events.back())) content_.events.pop_back();
    content_.events.push_back(event);
}

void Recording::store(const StatePointer& state) {
    const std::scoped_lock lock(mutex_);
    std::vector<StatePointer>& states = content_.states;
    const int earlier = countUpTo(state->clock.time());
    if (earlier > 0 && states[earlier - 1]->clock.steps() == state->clock.steps()) {
        content_.bytes -= std::min(content_.bytes, cost(earlier - 1));
        states[earlier - 1] = state;
        content_.bytes += cost(earlier - 1);
    } else {
        states.insert(states.begin() + earlier, state);
        content_.bytes += cost(earlier);
    }
    content_.seconds = std::max(content_.seconds, state->clock.time());
    if (content_.bytes > budget_) thin();
}

void Recording::cut(const StepClock& clock) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(content_.events, [&](const Event& event) { return !clock.reached(event.time); });
    content_.states.resize(countUpTo(clock.time()));
    content_.seconds = clock.time();
    recount();
}

std::size_t Recording::cost(int state) const {
    const std::vector<StatePointer>& states = content_.states;
    const bool sharesScene = state > 0 && states[state - 1]->scene == states[state]->scene;
    return states[state]->bytes() + (sharesScene ? 0 : bytesOf(*states[state]->scene));
}

void Recording::recount() {
    content_.bytes = 0;
    for (int state = 0; state < count(content_.states); ++state) content_.bytes += cost(state);
}

/// Drops the states that leave the smallest gaps, so that the take stays evenly covered. The latest quarter is spared,
/// and so are checkpoints until they crowd out the rest.
void Recording::thin() {
    std::vector<StatePointer>& states = content_.states;
    const int spared = count(states) - std::max(1, count(states) / 4);
    const auto checkpoints = std::ranges::count_if(states.begin(), states.begin() + spared,
                                                   [](const StatePointer& state) { return state->checkpoint; });
    const bool crowded = 2 * checkpoints > spared;
    for (int gap = 2; content_.bytes > budget_ / 8 * 7 && gap / 2 <= states.back()->clock.steps(); gap *= 2) {
        const int latest = states[count(states) - std::max(1, count(states) / 4)]->clock.steps();
        std::array<int, 2> lastKept{};  // The step of the last state kept: of any kind, and of the checkpoints.
        std::erase_if(states, [&](const StatePointer& state) {
            const int step = state->clock.steps();
            const bool close = step - lastKept[state->checkpoint ? 1 : 0] < gap;
            if (close && step > 0 && step < latest && (crowded || !state->checkpoint)) return true;
            lastKept[0] = step;
            if (state->checkpoint) lastKept[1] = step;
            return false;
        });
        recount();
    }
}

}  // namespace supple
