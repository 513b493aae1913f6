#include "core/simulation/world.hpp"

#include <algorithm>
#include <chrono>
#include <limits>
#include <sstream>
#include <utility>

#include "core/format/attachments.hpp"
#include "core/format/edits.hpp"
#include "core/simulation/bodies.hpp"
#include "core/simulation/fastenings.hpp"
#include "core/simulation/frame_edits.hpp"
#include "core/simulation/linked_handles.hpp"

namespace supple {
namespace {

std::vector<Event> inOrder(std::vector<Event> events) {
    std::ranges::stable_sort(events, {}, &Event::time);
    return events;
}

std::string eventMessage(const Event& event, const InputError& error) {
    std::ostringstream message;
    message << "the event at " << event.time << " s: " << error.what();
    return message.str();
}

/// Finds a misspelt name at once, not after the steps that lead up to it.
void checkNames(Scene scene, const std::vector<Event>& events) {
    for (const Event& event : events) {
        try {
            std::visit(
                [&](const auto& kind) {
                    if constexpr (requires { kind.body; }) static_cast<void>(scene.indexOf(kind.body));
                },
                event.command);
            if (isEdit(event.command) && !editsFrames(event.command)) applyEdit(scene, event.command);
            const auto* set = std::get_if<SetWorld>(&event.command);
            if (set != nullptr && std::ranges::count(set->fields, "attachments") > 0) checkAttachments(scene);
        } catch (const InputError& error) {
            throw InputError(eventMessage(event, error));
        }
    }
}

/// An edit can fit the running scene and not this one, if it is about something that the events brought in.
std::shared_ptr<const Scene> withEdit(const std::shared_ptr<const Scene>& unscripted, const Command& command) try {
    auto edited = std::make_shared<Scene>(*unscripted);
    applyEdit(*edited, command);
    return edited;
} catch (const InputError&) {
    return unscripted;
}

}  // namespace

struct World::Parts : WorldContext {
    Bodies bodies;
    Fastenings fastener{*this, bodies};
    bool forgiving = true;  ///< Whether an event that cannot be applied is only a warning.
    std::vector<Event> take;
    int takeDone = 0;
    int firstHandle = 0;  ///< What the handle numbers of the command being applied count from.
    std::vector<Handle> handles;
    bool environmentChanged = false;
    bool collidersJumped = false;
    bool warnedOfShortfall = false;
    double stepMilliseconds = 0;

    Parts(Progress progress, std::shared_ptr<ModelCache> models) : bodies(std::move(models), std::move(progress)) {}

    [[nodiscard]] WorldState state() const {
        WorldState result{static_cast<const WorldContext&>(*this)};
        for (int body = 0; body < count(scene->bodies); ++body) result.bodies.push_back(bodies.record(body));
        // Until the first step, and for one step after something is added or removed, there are no forces to give.
        if (reactions.pins.size() != scene->bodies.size())
            result.reactions.pins.assign(scene->bodies.size(), Vec3::Zero());
        if (reactions.colliders.size() != scene->environment.colliders.size())
            result.reactions.colliders.assign(scene->environment.colliders.size(), {});
        return result;
    }

    void apply(const Command& command) {
        std::shared_ptr<const Scene> next = scene;
        if (isEdit(command)) {
            auto edited = std::make_shared<Scene>(*scene);
            if (editsFrames(command)) {
                editFrames(*edited, command, state().snapshot(bodies.models()));
            } else {
                applyEdit(*edited, command);
            }
            next = std::move(edited);
        }
        std::visit([&](const auto& kind) { follow(kind, *next); }, command);
        if (next != scene && firstHandle != scriptedHandles)
            unscripted = unscripted == scene ? next : withEdit(unscripted, command);
        scene = std::move(next);
        fastener.matchAttachments();
        atRest = false;
    }

    void applyEvent(const Event& event, bool skipIfBad) {
        try {
            apply(event.command);
        } catch (const InputError& error) {
            if (!skipIfBad) throw InputError(eventMessage(event, error));
            bodies.progress().warn("skipped " + eventMessage(event, error));
        }
    }

    void applyDue(const std::vector<Event>& events, int& done) {
        while (done < count(events) && clock.reached(events[done].time)) applyEvent(events[done++], forgiving);
    }

    void applyDueEvents() {
        firstHandle = scriptedHandles;
        applyDue(*script, scriptDone);
        firstHandle = 0;
        applyDue(take, takeDone);
    }

    // Each `follow` brings the motion in line with a command. `next` is the scene after it, and `scene` the one before.

    void follow(const Grab& grab, const Scene& next) {
        const int body = next.indexOf(grab.body);
        const Grip grip(grab, firstHandle + grab.handle, body, bodies.model(body), bodies.position(body));
        follow(Release{.handle = grab.handle}, next);
        grips.push_back(grip);
    }

    void follow(const Drag& drag, const Scene& /*next*/) {
        const auto grip = std::ranges::find(grips, firstHandle + drag.handle, &Grip::number);
        if (grip == grips.end()) throw InputError("handle " + std::to_string(drag.handle) + " holds nothing");
        grip->drag(drag, clock.time(), bodies.model(grip->body()), bodies.position(grip->body()));
    }

    void follow(const Release& release, const Scene& /*next*/) {
        std::erase_if(grips, [&](const Grip& grip) {
            const int number = grip.number() - firstHandle;
            return release.handle == Release::all ? number >= 0 && number < scriptedHandles : number == release.handle;
        });
    }

    void follow(const SetMode& set, const Scene& /*next*/) {
        if (set.mode != mode) grips.clear();
        mode = set.mode;
    }

    void follow(const Checkpoint& /*command*/, const Scene& /*next*/) { checkpoint = true; }

    void follow(const AddBody& add, const Scene& next) {
        const int body = next.indexOf(add.spec->name);
        bodies.insert(body, *add.spec, {next.environment, clock.time()});
        renumberFrom(body, 1);
    }

    void follow(const RemoveBody& remove, const Scene& /*next*/) {
        const int body = scene->indexOf(remove.body);
        bodies.remove(body);
        letGoOf(body);
        renumberFrom(body, -1);
        fastener.forgetBody(remove.body);
    }

    void follow(const SetWorld& /*command*/, const Scene& /*next*/) { environmentChanged = true; }
    void follow(const MoveCollider& /*command*/, const Scene& /*next*/) { environmentChanged = true; }

    template <class Edit>
    void follow(const Edit& edit, const Scene& next) {
        if constexpr (requires { edit.body; }) {
            changeBody(scene->indexOf(edit.body), next);
        } else {
            if constexpr (std::is_same_v<Edit, SetCollider>) {
                const ColliderSpec& old = scene->environment.colliders[edit.collider];
                if (!old.poseAt(clock.time()).isApprox(edit.spec->poseAt(clock.time())))
                    fastener.loosenCollider(old.name);
            }
            settleColliders(next);
            collidersJumped = true;
        }
    }

    void changeBody(int body, const Scene& next) {
        const BodySpec& from = scene->bodies[body];
        const BodySpec& to = next.bodies[body];
        const bool reshaped = from.design.shape != to.design.shape;
        bodies.change(body, from, to, reshaped || !moved, {next.environment, clock.time()});
        if (reshaped) letGoOf(body);
        if (reshaped || !moved || from.placement != to.placement || from.design.rig != to.design.rig)
            fastener.loosenBody(from.name);
        if (structureOf(from.design) != structureOf(to.design)) embedAgain(body);
    }

    void letGoOf(int body) {
        std::erase_if(grips, [body](const Grip& grip) { return grip.body() == body; });
    }

    void renumberFrom(int body, int shift) {
        for (Grip& grip : grips) {
            if (grip.body() >= body) grip.setBody(grip.body() + shift);
        }
        touches.clear();
    }

    void embedAgain(int body) {
        for (Grip& grip : grips) {
            if (grip.body() == body) grip.embed(bodies.model(body));
        }
        std::erase_if(touches, [body](const Touch& touch) { return touch.body == body; });
    }

    void settleColliders(const Scene& current) {
        colliders.clear();
        for (const ColliderSpec& collider : current.environment.colliders) colliders.push_back(collider.placement);
    }

    /// Puts the solver's colliders where they start the next step. It would sweep those that it knows to a new place,
    /// so it first loses them.
    void placeColliders() {
        Environment start = scene->environment;
        for (int index = 0; index < count(colliders); ++index) start.colliders[index].placement = colliders[index];
        bodies.solver().setEnvironment({});
        bodies.solver().setEnvironment(start, clock.time());
        environmentChanged = true;
    }

    /// Tells the solver of changes once for each step, so that it does not matter how many commands made them.
    void prepareSolver(double endTime) {
        if (collidersJumped) placeColliders();
        if (environmentChanged) bodies.solver().setEnvironment(scene->environment, clock.time());
        if (checkpoint) bodies.solver().forget();
        environmentChanged = collidersJumped = checkpoint = false;
        fastener.update();
        listHandles(grips, endTime, *scene, [this](int body) -> const Model& { return bodies.model(body); }, handles);
    }

    void accept(const StepResult& result) {
        if (!result.failure.empty()) throw SimulationError(result.failure);
        moved = true;
        touches = bodies.solver().touches();
        reactions = bodies.solver().reactions();
        for (int index = 0; index < count(fastenings); ++index) fastenings[index].load = reactions.ties[index];
        settleColliders(*scene);
    }

    void noteShortfall(const StepResult& result) {
        if (result.unsettled()) ++unsettledSteps;
        if (!result.visiblyUnsettled() || std::exchange(warnedOfShortfall, true)) return;
        std::ostringstream message;
        message.precision(3);
        message << "at " << clock.time() << " s a step ended with contacts overlapping by "
                << std::lround(100 * result.shortfall)
                << "% of a body's size; the body may be caught where it has no room";
        bodies.progress().warn(message.str());
    }

    void adaptFrames() {
        std::vector<Vec3> used;
        for (int body = 0; body < count(scene->bodies); ++body) {
            const BodySpec& spec = scene->bodies[body];
            used.clear();
            if (scene->environment.autoFrames && spec.design.model.method == Method::Frames) {
                for (const Grip& grip : grips) {
                    if (grip.body() == body) used.push_back(grip.restPoint());
                }
                const auto pressed =
                    pressedPoint(bodies.model(body), spec.settings, body, touches, scene->environment, clock.time());
                if (pressed) used.push_back(*pressed);
            }
            // Local frames leave the grid as it is, so handles and touches keep their places in it.
            if (bodies.adapt(body, spec, used, clock.time())) atRest = false;
        }
    }

    void step() {
        const auto started = std::chrono::steady_clock::now();
        const double timeStep = scene->environment.timeStep;
        prepareSolver(clock.time() + timeStep);
        const StepResult result = mode == Mode::Static ? bodies.solver().stepStatic(clock.time(), handles)
                                                       : bodies.solver().step(clock.time(), handles);
        accept(result);
        noteShortfall(result);
        // The forces on the way to an equilibrium mean nothing.
        const bool broke = (mode == Mode::Dynamic || result.atRest) && fastener.breakOverloaded();
        stepMilliseconds =
            std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count();
        clock.tick(timeStep);
        atRest = result.atRest && !broke &&
                 std::ranges::all_of(grips, [&](const Grip& grip) { return grip.arrived(clock.time()); });
        adaptFrames();
        applyDueEvents();
    }
};

World::World(const Scene& scene, Progress progress, std::shared_ptr<ModelCache> models)
    : parts_(std::make_unique<Parts>(std::move(progress), std::move(models))) {
    Parts& world = *parts_;
    Scene start = startOfTake(scene);
    world.script = std::make_shared<const std::vector<Event>>(inOrder(std::exchange(start.events, {})));
    world.forgiving = scene.take.has_value();
    if (scene.take) {
        world.take = inOrder(scene.take->events);
    } else {
        checkNames(start, *world.script);
    }
    for (int body = 0; body < count(start.bodies); ++body)
        world.bodies.insert(body, start.bodies[body], {start.environment});
    world.settleColliders(start);
    world.scene = world.unscripted = std::make_shared<const Scene>(std::move(start));
    world.placeColliders();
    world.fastener.checkZones();
    world.fastener.matchAttachments();
    world.applyDueEvents();
}

World::World(const WorldState& state, Progress progress, std::shared_ptr<ModelCache> models)
    : parts_(std::make_unique<Parts>(std::move(progress), std::move(models))) {
    static_cast<WorldContext&>(*parts_) = state;
    parts_->checkpoint = true;
    for (int body = 0; body < count(state.bodies); ++body) {
        parts_->bodies.append(state.scene->bodies[body], state.bodies[body]);
    }
    parts_->placeColliders();
}

World::~World() = default;

double World::time() const {
    return parts_->clock.time();
}

int World::steps() const {
    return parts_->clock.steps();
}

const Scene& World::scene() const {
    return *parts_->scene;
}

Snapshot World::snapshot() const {
    return state().snapshot(models());
}

bool World::reached(double seconds) const {
    return parts_->clock.reached(seconds);
}

double World::stepMilliseconds() const {
    return parts_->stepMilliseconds;
}

bool World::atRest() const {
    return parts_->atRest;
}

void World::apply(const Command& command) {
    parts_->firstHandle = 0;
    parts_->apply(command);
}

void World::applyOrWarn(const Event& event) {
    parts_->applyEvent(event, true);
}

void World::step() {
    parts_->step();
}

void World::solveStatic() {
    Parts& world = *parts_;
    do {
        world.prepareSolver(std::numeric_limits<double>::infinity());
        world.accept(world.bodies.solver().solveStatic(time(), world.handles, world.bodies.progress()));
    } while (world.fastener.breakOverloaded());
    world.atRest = true;
}

std::vector<std::shared_ptr<const Model>> World::models() const {
    return parts_->bodies.models();
}

WorldState World::state() const {
    return parts_->state();
}

}  // namespace supple
