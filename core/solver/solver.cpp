#include "core/solver/solver.hpp"

#include "core/solver/limits.hpp"
#include "core/solver/statics.hpp"
#include "core/solver/time_step.hpp"

namespace supple {
namespace {

/// Of the last step, in a body's mean time.
constexpr double newestShare = 0.1;

}  // namespace

bool StepResult::unsettled() const {
    return shortfall >= limits::unsettledDepth;
}

bool StepResult::visiblyUnsettled() const {
    return shortfall >= limits::visibleDepth;
}

struct Solver::Parts : Stepper {
    TimeStepper timeStepper{*this};
};

Solver::Solver() : parts_(std::make_unique<Parts>()) {}

Solver::~Solver() = default;

int Solver::bodyCount() const {
    return count(parts_->bodies);
}

void Solver::addBody(std::shared_ptr<const Model> model, const BodySettings& settings, BodyState state) {
    parts_->bodies.push_back(std::make_unique<Body>(std::move(model), settings, std::move(state)));
    parts_->prepareDetector();
}

void Solver::removeBody(int body) {
    parts_->bodies.erase(parts_->bodies.begin() + body);
    parts_->ties.clear();
    parts_->forget();
    parts_->prepareDetector();
}

void Solver::replaceBody(int body, std::shared_ptr<const Model> model, BodyState state) {
    std::unique_ptr<Body>& place = parts_->bodies[body];
    place = std::make_unique<Body>(std::move(model), place->settings, std::move(state));
    parts_->wakeAll();
    parts_->ties.clear();
    parts_->touches.clear();
    parts_->prepareDetector();
}

void Solver::setSettings(int body, const BodySettings& settings) {
    if (std::exchange(parts_->bodies[body]->settings, settings) != settings) parts_->wakeAll();
}

void Solver::setDrives(int body, const Drives& drives) {
    if (std::exchange(parts_->bodies[body]->loading.drives, drives) != drives) parts_->wakeAll();
}

void Solver::setStandingForces(int body, Coefficients forces) {
    parts_->bodies[body]->loading.standing = std::move(forces);
}

void Solver::forgetStep(int body) {
    parts_->bodies[body]->state.previousStep = 0;
    parts_->bodies[body]->supported = false;
}

void Solver::setTies(const Ties& ties) {
    if (ties == parts_->ties) return;
    parts_->ties = ties;
    parts_->wakeAll();
}

const std::shared_ptr<const Model>& Solver::model(int body) const {
    return parts_->bodies[body]->model;
}

const BodyState& Solver::state(int body) const {
    return parts_->bodies[body]->state;
}

Energies Solver::energies(int body) const {
    Body& of = *parts_->bodies[body];
    const Model& model = *of.model;
    const BodyState& state = of.state;
    Coefficients momentum(3, model.functions());
    model.mechanics->applyMass(state.velocity, momentum);
    const Coefficients local = state.placement.linear().transpose().lazyProduct(state.position);
    return {.kinetic = momentum.cwiseProduct(state.velocity).sum() / 2,
            .elastic = of.descent.elasticity().evaluate(of.response(), local, nullptr) + of.pace.dentEnergy +
                       of.settings.stiffnessScale * dentEnergy(state.dent, model.mechanics->size),
            .potential = -model.mass * parts_->environment.gravity.dot(model.centreOfMassAt(state.position)) -
                         of.loading.loads().cwiseProduct(state.position).sum()};
}

bool Solver::asleep(int body) const {
    return parts_->bodies[body]->asleep;
}

double Solver::milliseconds(int body) const {
    return newestShare * parts_->bodies[body]->milliseconds;
}

const std::vector<Touch>& Solver::touches() const {
    return parts_->touches;
}

Reactions Solver::reactions() const {
    Reactions result{
        std::vector<Wrench>(parts_->environment.colliders.size()), {}, std::vector<Wrench>(parts_->ties.size())};
    for (const auto& body : parts_->bodies) body->impulses.addMeansTo(result);
    return result;
}

void Solver::setEnvironment(const Environment& environment, double time) {
    if (environment == parts_->environment) return;
    const Environment before = std::exchange(parts_->environment, environment);
    parts_->adoptColliders(before.colliders, time);
    parts_->wakeAll();
    parts_->prepareDetector();
}

StepResult Solver::step(double time, std::span<const Handle> handles) {
    for (const auto& body : parts_->bodies) body->milliseconds *= 1 - newestShare;
    return parts_->timeStepper.advance(time, handles);
}

StepResult Solver::stepStatic(double time, std::span<const Handle> handles) {
    for (const auto& body : parts_->bodies) body->milliseconds *= 1 - newestShare;
    return approachEquilibrium(*parts_, time, handles);
}

StepResult Solver::solveStatic(double time, std::span<const Handle> handles, const Progress& progress) {
    return findEquilibrium(*parts_, time, handles, progress);
}

void Solver::forget() {
    parts_->forget();
}

}  // namespace supple
