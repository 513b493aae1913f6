#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/progress.hpp"
#include "core/scene/drives.hpp"
#include "core/scene/environment.hpp"
#include "core/solver/state.hpp"
#include "core/solver/tie.hpp"

namespace supple {

/// Pulls a material point towards a target.
struct Handle {
    std::uint32_t id = 0;  ///< The same from step to step, so that its force carries over.
    int body = 0;
    GridPoint point;
    Vec3 target = Vec3::Zero();    ///< In the world, at the end of the step.
    std::optional<Mat3> rotation;  ///< If given, the material within `radius` is also turned to it from rest space.
    double radius = 0;
    bool firm = false;           ///< A firm handle holds its target; otherwise it is a damped spring of bounded force.
    Vec3 inward = Vec3::Zero();  ///< Unit, in rest space, for a point on the surface. A loose handle dents it.
};

/// A contact that carried force in the last step.
struct Touch {
    int body = 0;
    GridPoint point;
    Vec3 position = Vec3::Zero();
    Vec3 force = Vec3::Zero();   ///< N, on `body`.
    Vec3 normal = Vec3::Zero();  ///< Unit, into `body`.
    int barrier = -1;            ///< The collider that it keeps the body out of, if any.
    Vec3 inward = Vec3::Zero();  ///< These two are as in Dimple, if it dents,
    double core = 0;
    double denting = 0;  ///< and this share of its normal force does so.
};

/// A force, and its torque about some point.
struct Wrench {
    Vec3 force = Vec3::Zero();
    Vec3 torque = Vec3::Zero();
};

/// What bodies exert on their supports, as a mean over the last step.
struct Reactions {
    std::vector<Wrench> colliders;  ///< Each about the origin of its placement.
    std::vector<Vec3> pins;         ///< For each body.
    std::vector<Wrench> ties;       ///< On their targets, each about the middle of its zone.
};

/// In joules. Potential is that of gravity and the loads.
struct Energies {
    double kinetic = 0;
    double elastic = 0;
    double potential = 0;
};

struct StepResult {
    std::string failure;  ///< Empty on success. After a failure, every state is what it was before the call.
    int iterations = 0;
    int factorisations = 0;
    /// In sizes of a body: how deep contacts were left unresolved. Ending on an iteration cap counts as just enough to
    /// be `unsettled`.
    double shortfall = 0;
    bool atRest = false;  ///< Set by `stepStatic` and `solveStatic` once equilibrium is reached.

    [[nodiscard]] bool unsettled() const;
    [[nodiscard]] bool visiblyUnsettled() const;
};

/// Moves a set of bodies. The same calls give the same results, bit for bit, at any thread count.
class Solver {
public:
    Solver();
    ~Solver();

    [[nodiscard]] int bodyCount() const;
    void addBody(std::shared_ptr<const Model> model, const BodySettings& settings, BodyState state);
    void removeBody(int body);
    void replaceBody(int body, std::shared_ptr<const Model> model, BodyState state);
    void setSettings(int body, const BodySettings& settings);
    /// A body starts with those of its model's design, also after it is replaced.
    void setDrives(int body, const Drives& drives);
    /// Adds forces on the columns of Q that never change.
    void setStandingForces(int body, Coefficients forces);
    /// For when the forces on a body jump, so that its last step says nothing of its next.
    void forgetStep(int body);
    /// They are dropped when a body is removed or replaced.
    void setTies(const Ties& ties);

    [[nodiscard]] const std::shared_ptr<const Model>& model(int body) const;
    [[nodiscard]] const BodyState& state(int body) const;
    [[nodiscard]] Energies energies(int body) const;
    [[nodiscard]] bool asleep(int body) const;
    /// The wall time of a body's solve, shared evenly with the bodies that it touches: a mean over some ten steps.
    [[nodiscard]] double milliseconds(int body) const;
    [[nodiscard]] const std::vector<Touch>& touches() const;
    [[nodiscard]] Reactions reactions() const;

    /// Colliders start at their pose at `time`. One that has no keys and whose placement differs from the last call's
    /// moves there during the next step.
    void setEnvironment(const Environment& environment, double time = 0);

    /// Advances from `time` by the environment's step. Allocates only while the number of contacts grows.
    StepResult step(double time, std::span<const Handle> handles = {});
    /// Moves towards equilibrium by a bounded amount of work, for live posing. Velocities become zero.
    StepResult stepStatic(double time, std::span<const Handle> handles = {});
    /// Takes such steps until equilibrium, or fails with the reason.
    StepResult solveStatic(double time = 0, std::span<const Handle> handles = {}, const Progress& progress = {});

    /// Drops factorisations, contact forces and sleep, so that what follows depends on the states alone.
    void forget();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
