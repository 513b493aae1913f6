#include <algorithm>

#include "core/solver/impacts.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {

void ImpactControl::takeBack(Impulse& part) {
    const Constraint& contact = *part.contact;
    double power = -part.impulse.dot(contact.anchorVelocity);
    double response = 0;
    for (int side = 0; side < contact.sides(); ++side) {
        const Rigid& body = rigid_[contact.bodies[side]];
        const Vec3 moment = part.arms[side].cross(part.impulse);
        power += (side == 0 ? 1 : -1) *
                 (part.impulse.dot(body.velocity + body.addedVelocity) + moment.dot(body.spin + body.addedSpin));
        response += body.inverseMass * part.impulse.squaredNorm() + moment.dot(body.inverseInertia * moment);
    }
    if (!(response > 0)) return;
    const double share = std::clamp(power / response, -part.takenBack, 1 - part.takenBack);
    part.takenBack += share;
    for (int side = 0; side < contact.sides(); ++side) {
        Rigid& body = rigid_[contact.bodies[side]];
        const Vec3 impulse = (side == 0 ? -share : share) * part.impulse;
        body.addedVelocity += body.inverseMass * impulse;
        body.addedSpin += body.inverseInertia * part.arms[side].cross(impulse);
    }
}

void ImpactControl::removeFalseRebound(const Island& island, BodyList& bodies,
                                       const std::vector<Constraint>& constraints) {
    rigid_.resize(bodies.size());
    for (const int index : island.bodies) {
        Body& body = *bodies[index];
        rigid_[index] = {};
        if (body.model->pinned) continue;
        const BodyState& state = body.state;
        const Tumble tumble = body.descent.problem.turns ? body.presentTumble() : Tumble();
        rigid_[index] = {1 / body.model->mass, tumble.inverseInertia, body.model->centreOfMassAt(state.position),
                         body.model->centreOfMassAt(state.velocity), tumble.spin()};
    }
    impulses_.clear();
    island.forEachConstraint(constraints, [&](const Constraint& contact) {
        if (!contact.isContact() || contact.internal || contact.force.isZero(0)) return;
        Impulse part{&contact};
        for (int side = 0; side < contact.sides(); ++side) {
            const Body& body = *bodies[contact.bodies[side]];
            // A body that is still being squeezed when the step ends has yet to rebound. Damping stops it sooner.
            const double frequency = limits::bounceFrequency * lowestFrequency(body);
            const double rate = frequency * std::max(1.0, body.settings.damping.stiffness * frequency);
            if (body.drive || body.stepLength() * rate < limits::suddenPhase) return;
            part.arms[side] =
                body.descent.rows.sample(body.state.position, contact.rows[side]) - rigid_[contact.bodies[side]].centre;
        }
        const Vec3 impulse = bodies[contact.bodies[0]]->formula.stride * contact.force;
        part.impulse = contact.normal.dot(impulse) * contact.normal;
        impulses_.push_back(part);
        part.impulse = impulse - part.impulse;
        impulses_.push_back(part);
    });
    if (impulses_.empty()) return;
    for (int sweep = 0; sweep < limits::reboundSweeps; ++sweep) {
        for (Impulse& part : impulses_) takeBack(part);
    }
    for (const int index : island.bodies) {
        const Rigid& rigid = rigid_[index];
        BodyState& state = bodies[index]->state;
        state.velocity += crossMatrix(rigid.addedSpin).lazyProduct(state.position) +
                          Vec3(rigid.addedVelocity - rigid.addedSpin.cross(rigid.centre))
                              .lazyProduct(bodies[index]->model->mechanics->unit);
    }
}

}  // namespace supple
