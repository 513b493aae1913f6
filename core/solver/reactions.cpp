#include "core/solver/reactions.hpp"

namespace supple {
namespace {

/// A step towards equilibrium takes no time, and counts as one second.
double durationOf(const Body& body) {
    return body.stepLength() > 0 ? body.stepLength() : 1;
}

/// From rest, the step's formula doubles every force.
double forceShare(const Body& body) {
    return body.stepLength() > 0 ? 1 / body.formula.forceFactor : 1;
}

/// N: the mean force on a body that gravity, its loads, wind, drag and its constraints leave unexplained.
Vec3 unexplainedForce(const Body& body, const Vec3& gravity) {
    const Model& model = *body.model;
    const double h = body.stepLength();
    Vec3 acceleration = -gravity;
    if (h > 0) {
        acceleration +=
            (model.centreOfMassAt(body.state.velocity) - model.centreOfMassAt(body.state.previousVelocity)) / h;
        const Vec3 travel =
            model.centreOfMassAt(body.state.position) - model.centreOfMassAt(body.state.previousPosition);
        if (!body.drive) acceleration += body.settings.damping.mass * travel / h;
    }
    return model.mass * acceleration - forceShare(body) * body.constraintForce() -
           body.loading.external().lazyProduct(model.mechanics->unit.transpose());
}

}  // namespace

void addImpulses(const Island& island, Stepper& stepper) {
    Vec3 unexplained = Vec3::Zero();
    bool pinned = false;
    for (const int index : island.bodies) {
        Body& body = *stepper.bodies[index];
        body.impulses.addStep(durationOf(body), count(stepper.environment.colliders), count(stepper.ties));
        const Vec3 force = unexplainedForce(body, stepper.environment.gravity);
        if (body.model->pinned) body.impulses.pins -= durationOf(body) * force;
        unexplained += force;
        pinned = pinned || body.model->pinned;
    }
    double summed = 0;
    island.forEachConstraint(stepper.constraints(), [&](const Constraint& constraint) {
        if (constraint.sides() == 1 && !constraint.internal && !constraint.slope) summed += constraint.force.norm();
    });
    island.forEachConstraint(stepper.constraints(), [&](const Constraint& support) {
        if ((support.collider < 0 && support.tie < 0) || support.force.isZero(0)) return;
        Body& body = *stepper.bodies[support.bodies[0]];
        const double share = pinned || support.slope || support.collider < 0 ? 0 : support.force.norm() / summed;
        const Vec3 impulse = -durationOf(body) * (forceShare(body) * support.force + share * unexplained);
        const Vec3 at = body.descent.rows.sample(body.end, support.rows[0]);
        const auto addTo = [&](Wrench& wrench, const Vec3& centre) {
            if (!support.slope) wrench.force += impulse;
            wrench.torque += (support.slope ? at : Vec3(at - centre)).cross(impulse);
        };
        if (support.tie >= 0) addTo(body.impulses.ties[support.tie], at);
        if (support.collider >= 0)
            addTo(body.impulses.colliders[support.collider], stepper.colliderOrigin(support.collider, body.group));
    });
}

}  // namespace supple
