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

/// N: the mean force on a body that gravity, its loads, drag and its constraints leave unexplained.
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
    Vec3 force = model.mass * acceleration - forceShare(body) * body.constraintForce();
    for (const Load& load : model.design.loads) force -= load.force;
    return force;
}

}  // namespace

void addImpulses(const Island& island, Stepper& stepper) {
    Vec3 unexplained = Vec3::Zero();
    bool pinned = false;
    for (const int index : island.bodies) {
        Body& body = *stepper.bodies[index];
        body.impulses.addStep(durationOf(body), count(stepper.environment.colliders));
        const Vec3 force = unexplainedForce(body, stepper.environment.gravity);
        if (body.model->pinned) body.impulses.pins -= durationOf(body) * force;
        unexplained += force;
        pinned = pinned || body.model->pinned;
    }
    double summed = 0;
    island.forEachConstraint(stepper.constraints(), [&](const Constraint& constraint) {
        if (constraint.sides() == 1 && !constraint.internal) summed += constraint.force.norm();
    });
    island.forEachConstraint(stepper.constraints(), [&](const Constraint& contact) {
        if (contact.collider < 0 || contact.force.isZero(0)) return;
        Body& body = *stepper.bodies[contact.bodies[0]];
        const Vec3 impulse = -durationOf(body) * (forceShare(body) * contact.force +
                                                  (pinned ? 0 : contact.force.norm() / summed) * unexplained);
        const Vec3 arm =
            body.descent.rows.sample(body.end, contact.rows[0]) - stepper.colliderOrigin(contact.collider, body.group);
        Wrench& wrench = body.impulses.colliders[contact.collider];
        wrench.force += impulse;
        wrench.torque += arm.cross(impulse);
    });
}

}  // namespace supple
