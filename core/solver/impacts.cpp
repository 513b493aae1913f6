#include "core/solver/impacts.hpp"

#include <algorithm>

#include "core/solver/limits.hpp"

namespace supple {
namespace {

using Twist = Eigen::Matrix<double, 6, 1>;

double leastImpactSpeed(const Body& body, const Vec3& gravity) {
    const double size = body.model->mechanics->size;
    return std::max(std::sqrt(2 * gravity.norm() * limits::leastBounce * size), limits::leastImpactSpeed * size);
}

/// Whether it gives enough of an impact at `speed` back to be seen. Flesh on a skeleton goes where the clip takes it.
bool bounces(const Body& body, double speed, const Vec3& gravity) {
    const double frequency = lowestFrequency(body);
    const double damping = body.settings.damping.stiffness * frequency;
    const double rebound = std::max(speed, body.pace.impactSpeed) / damping;
    return !body.drive && std::isfinite(frequency) &&
           (damping < limits::deadDamping || rebound > limits::leastDeadRebound * leastImpactSpeed(body, gravity));
}

/// A smooth model meets a blow too sharply, and rings where a real ball would dent (Hertz) and leave quietly. `mass` is
/// all that may bear on it.
double cushionFor(const Body& body, double mass, const Vec3& gravity) {
    const Pace& pace = body.pace;
    const double depth = limits::deepestDent * body.model->mechanics->size;
    const double work = mass * (pace.impactSpeed * pace.impactSpeed + limits::dentWeights * gravity.norm() * depth);
    return std::min(limits::dentSoftness / (mass * pace.frequency * pace.frequency), depth * depth / work);
}

/// When the gap closes, on the parabola that starts at the speed of approach and ends as it was guessed to.
double arrivalOf(const Constraint& contact, double speed, double h) {
    if (contact.startGap <= 0) return 0;
    const double pull = (contact.startGap - contact.guessedGap - speed * h) / (h * h);
    const double root = speed + std::sqrt(std::max(0.0, speed * speed + 4 * pull * contact.startGap));
    return root > 0 ? std::min(h, 2 * contact.startGap / root) : h;
}

}  // namespace

double lowestFrequency(const Body& body) {
    const Mechanics& mechanics = *body.model->mechanics;
    if (mechanics.storableEnergy == 0) return std::numeric_limits<double>::infinity();
    const double fullness = std::min(1.0, body.model->volume / (limits::ballFullness * std::pow(mechanics.size, 3)));
    return limits::ballFrequency * fullness * std::sqrt(body.settings.stiffnessScale) / mechanics.crossingTime;
}

double turningStep(const Body& body, bool touching, double usualStep) {
    const double spin = body.formula.ahead.spin.norm();
    return std::max((touching ? limits::largestRollingTurn : limits::largestTurn) / spin,
                    usualStep / limits::mostTurningSteps);
}

bool ImpactControl::Blow::squeezed() const {
    return force.norm() < limits::squeezedBalance * summedForce;
}

void ImpactControl::gatherBlows(const Island& island, const BodyList& bodies,
                                const std::vector<Constraint>& constraints, const Vec3& gravity) {
    blows_.resize(bodies.size());
    for (const int body : island.bodies)
        blows_[body] = {.centre = bodies[body]->model->centreOfMassAt(bodies[body]->end)};
    island.forEachConstraint(constraints, [&](const Constraint& contact) {
        if (!contact.isContact() || contact.internal || contact.force.isZero(0)) return;
        Vec3 approach = contact.anchorVelocity;
        for (int side = 0; side < contact.sides(); ++side) {
            const Body& body = *bodies[contact.bodies[side]];
            Blow& blow = blows_[contact.bodies[side]];
            const double sign = side == 0 ? 1 : -1;
            const Vec3 arm = body.descent.rows.sample(body.end, contact.rows[side]) - blow.centre;
            const double dent = contact.dent + contact.softness * contact.normal.dot(contact.force);
            blow.dents += dent * dent;
            if (body.pace.cushion > 0) blow.dentEnergy += dent * dent / (2 * contact.sides() * body.pace.cushion);
            blow.deepestDent = std::max(blow.deepestDent, dent);
            blow.largestForce = std::max(blow.largestForce, contact.force.norm());
            blow.summedForce += contact.force.norm();
            blow.force += sign * contact.force;
            blow.torque += sign * arm.cross(contact.force);
            approach -= sign * body.approachVelocity(contact.rows[side], arm);
        }
        const double speed = contact.normal.dot(approach);
        const Body* softer = nullptr;
        for (int side = 0; side < contact.sides(); ++side) {
            const Body& body = *bodies[contact.bodies[side]];
            if (bounces(body, speed, gravity) &&
                (softer == nullptr || lowestFrequency(body) < lowestFrequency(*softer)))
                softer = &body;
        }
        if (softer == nullptr) return;
        const double pressing = std::max(0.0, contact.normal.dot(contact.force));
        for (int side = 0; side < contact.sides(); ++side) {
            Blow& blow = blows_[contact.bodies[side]];
            blow.pressing += pressing;
            blow.closing += pressing * speed;
            blow.frequency = std::max(blow.frequency, lowestFrequency(*softer));
            blow.damping = std::min(blow.damping, softer->settings.damping.stiffness);
            blow.arrival = std::min(blow.arrival, arrivalOf(contact, speed, softer->stepLength()));
        }
    });
}

Eigen::Matrix<double, 6, 1> ImpactControl::pushOn(const Body& body, const Blow& blow) {
    const Mat3& inverseInertia = body.formula.tumble.inverseInertia;
    const double turning = std::sqrt(std::max(0.0, blow.torque.dot(inverseInertia * blow.torque)) / body.model->mass);
    return (Twist() << blow.force / body.model->mass, turning * blow.torque.normalized()).finished();
}

void ImpactControl::rememberBlows(const Island& island, BodyList& bodies) const {
    double heaviest = 0;
    for (const int index : island.bodies) heaviest = std::max(heaviest, bodies[index]->model->mass);
    for (const int index : island.bodies) {
        Body& body = *bodies[index];
        Pace& pace = body.pace;
        const Blow& blow = blows_[index];
        pace.push = pushOn(body, blow);
        pace.dents = blow.dents;
        pace.dentEnergy = blow.dentEnergy;
        pace.largestForce = blow.largestForce;
        pace.pressedTime = pace.impactSpeed > 0 && blow.pressing > 0 ? pace.pressedTime + body.stepLength() : 0;
        const Mechanics& mechanics = *body.model->mechanics;
        const double strength = body.settings.stiffnessScale * mechanics.storableEnergy / mechanics.size;
        pace.squeeze = blow.squeezed() ? std::min(blow.summedForce, limits::hardestSqueeze * strength) : 0;
        pace.ballast = blow.squeezed() ? std::max(1.0, heaviest / (limits::unevenMasses * body.model->mass)) : 1;
    }
}

Verdict ImpactControl::judge(const Island& island, BodyList& bodies, const std::vector<Constraint>& constraints,
                             const Environment& environment, double usualStep, double shortfall) {
    gatherBlows(island, bodies, constraints, environment.gravity);
    const double h = bodies[island.bodies.front()]->stepLength();
    const double crowding = std::pow(count(island.bodies) - 1, 2) * (count(island.bodies) - 2) * limits::crowding;

    const double largestRecoil = count(island.bodies) == 2 ? limits::largestMutualRecoil : limits::largestRecoil;
    double mass = 0;
    for (const int index : island.bodies) mass += bodies[index]->model->mass;
    Verdict verdict;
    const double rescuing = usualStep / limits::mostRescueSteps;
    if (shortfall > limits::retakenDepth) {
        verdict.accepted = h < limits::stepSlack * rescuing;
        verdict.nextStep = std::max(h / limits::sharpestCut, rescuing);
    } else if (bodies[island.bodies.front()]->pace.rescued && h < usualStep / 2) {
        verdict.nextStep = shortfall < limits::unsettledDepth ? 2 * h : h;
    }
    const bool rescued = std::isfinite(verdict.nextStep);
    double arrival = std::numeric_limits<double>::infinity();
    for (const int index : island.bodies) {
        Body& body = *bodies[index];
        Pace& pace = body.pace;
        const Blow& blow = blows_[index];
        const double turning = turningStep(body, !island.junctions.empty(), usualStep);
        const double recoiling = std::max(h * largestRecoil * body.model->mechanics->size / body.recoil(),
                                          usualStep / limits::mostRecoilSteps);
        if (h > limits::stepSlack * turning) verdict.accepted = false;
        verdict.nextStep = std::min(verdict.nextStep, turning);
        if (h > limits::stepSlack * recoiling) {
            verdict.accepted = false;
            verdict.nextStep = std::min(verdict.nextStep, recoiling);
        }

        const double approach = blow.pressing > 0 ? blow.closing / blow.pressing : 0;
        if (environment.integrator == Integrator::Bdf2 && !blow.squeezed() &&
            approach > leastImpactSpeed(body, environment.gravity))
            pace.impactSpeed = std::max(pace.impactSpeed, approach);
        if (pace.impactSpeed == 0) continue;
        if (blow.pressing > 0) {
            pace.frequency = blow.frequency;
            pace.damping = blow.damping;
        }
        const double finest = body.rough() ? limits::shortestPhaseInHeap : limits::shortestImpactPhase;
        const double shortest = std::max(finest / pace.frequency, crowding * pace.damping);
        const double phase = h * limits::bounceFrequency * pace.frequency;
        const bool unhurried = body.rough() && shortest >= usualStep;
        if (pace.cushion == 0 && !unhurried && shortest * limits::bounceFrequency * pace.frequency < 1) {
            pace.cushion = cushionFor(body, mass, environment.gravity);
            verdict.accepted = false;
        }
        const Twist push = pushOn(body, blow);
        const double jerk = h * (push - pace.push).norm() / pace.impactSpeed;
        const double kick = h * std::max(0.0, push.norm() - 2 * environment.gravity.norm()) / pace.impactSpeed;
        // Both grow with the square of the step.
        const double excess = std::max(jerk / limits::impactJerk, std::pow(kick / limits::impactKick, 2));
        const bool coarse =
            phase > 1 && blow.pressing > 0 && jerk > limits::coarseJerk && approach > pace.impactSpeed / 2;
        double next = excess > 1 ? h / std::min(std::sqrt(excess), limits::sharpestCut) : h;
        if (coarse) next = h * limits::firstImpactPhase / phase;
        if (excess < limits::growthExcess && !coarse) next = blow.pressing > 0 ? 2 * h : usualStep;
        next = std::max(next, shortest);
        const bool tooLong = coarse || excess > limits::rejectedExcess;
        if (tooLong && h > limits::stepSlack * next) {
            verdict.accepted = false;
            arrival = std::min(arrival, blow.arrival);
        }
        verdict.followsImpact = verdict.followsImpact || (!tooLong && phase <= 1);
        verdict.nextStep = std::min(verdict.nextStep, next);
        const bool pressed = pace.pressedTime * limits::bounceFrequency * pace.frequency > limits::longestImpactPhase ||
                             (blow.squeezed() && blow.deepestDent > limits::squeezedDent * body.model->mechanics->size);
        const bool calm =
            pace.cushion == 0 && (shortest >= usualStep || excess * std::pow(limits::longestStep / h, 2) < 1);
        const bool over = blow.pressing == 0 ? excess < limits::growthExcess : pressed || calm;
        if (over && verdict.accepted) pace.impactSpeed = pace.cushion = 0;
    }
    if (!verdict.accepted && arrival <= h && arrival > 2 * verdict.nextStep)
        verdict.approach = std::min(limits::approachShare * arrival, limits::longestApproach * h);
    for (const int index : island.bodies) bodies[index]->pace.rescued = rescued;
    if (verdict.accepted) rememberBlows(island, bodies);
    return verdict;
}

}  // namespace supple
