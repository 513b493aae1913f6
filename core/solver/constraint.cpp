#include "core/solver/constraint.hpp"

#include <Eigen/LU>

#include "core/solver/limits.hpp"

namespace supple {
namespace {

Vec3 solveSpring(const Constraint& spring, const Vec3& freeGap, const Mat3& compliance) {
    const Mat3 yielding = compliance + spring.softness * Mat3::Identity();
    const Vec3 force = -yielding.inverse() * freeGap;
    if (force.norm() <= spring.largestForce) return force;
    // At its limit, it pulls straight along the gap that remains: a projected step from the present force.
    const Vec3 stepped = spring.force - (freeGap + yielding * spring.force) / yielding.trace();
    return spring.largestForce * (spring.force.isZero(0) ? force : stepped).normalized();
}

Vec3 solveContact(const Constraint& contact, const Vec3& freeGap, const Mat3& compliance) {
    const Vec3& normal = contact.normal;
    const double depth = -normal.dot(freeGap);
    if (depth <= 0) return Vec3::Zero();
    const Mat3 across = Mat3::Identity() - normal * normal.transpose();
    const Mat3 yielding =
        compliance + contact.softness * (normal * normal.transpose() + limits::tangentSoftness * across);
    const double along = normal.dot(yielding * normal);
    if (contact.friction == 0) return depth / along * normal;

    Vec3 force = -yielding.inverse() * freeGap;
    if ((across * force).norm() <= contact.friction * normal.dot(force)) return force;

    // Sliding: the force lies on the cone, and its tangential part turns until it opposes the slip.
    const double stride = 1 / (yielding.trace() - along);
    if (!contact.force.isZero(0)) force = contact.force;
    for (int iteration = 0; iteration < limits::slidingIterations; ++iteration) {
        const Vec3 tangential = across * (force - stride * (freeGap + yielding * force));
        const Vec3 direction = normal + contact.friction * tangential.normalized();
        force = depth / std::max(normal.dot(yielding * direction), limits::leastSlidingCompliance * along) * direction;
    }
    return force;
}

/// Solves a contact whose sides dent, and presses the new dent.
Vec3 solveDenting(Constraint& contact, BodyList& bodies, const Vec3& gap, Mat3& compliance) {
    const Vec3& normal = contact.normal;
    double yield = 0;
    for (int side = 0; side < 2; ++side) {
        if (contact.dentRows[side] >= 0)
            yield += bodies[contact.dentedBody(side)]->dents.compliance(contact.dentRows[side]);
    }
    const double ownDent = yield * contact.dentingForce;
    const double strongest = std::max(0.0, contact.deepestDent - dentOf(contact, bodies) + ownDent) / yield;
    const Vec3 freeGap = gap - compliance * contact.force - ownDent * normal;
    const Mat3 smooth = compliance;
    compliance += yield * normal * normal.transpose();
    Vec3 force = solveContact(contact, freeGap, compliance);
    contact.dentingForce = std::min(normal.dot(force), strongest);
    if (normal.dot(force) > strongest) force = solveContact(contact, freeGap + yield * strongest * normal, smooth);
    for (int side = 0; side < 2; ++side) {
        if (contact.dentRows[side] >= 0)
            bodies[contact.dentedBody(side)]->dents.push(contact.dentRows[side], contact.dentingForce);
    }
    return force;
}

}  // namespace

double dentOf(const Constraint& contact, const BodyList& bodies) {
    double depth = 0;
    for (int side = 0; side < 2; ++side) {
        if (contact.dentRows[side] >= 0) depth += bodies[contact.dentedBody(side)]->dents.depth(contact.dentRows[side]);
    }
    return depth;
}

Vec3 Constraint::solve(const Vec3& gap, const Mat3& compliance) const {
    const Vec3 freeGap = gap - compliance * force;
    return isContact() ? solveContact(*this, freeGap, compliance) : solveSpring(*this, freeGap, compliance);
}

Vec3 gapOf(const Constraint& constraint, const BodyList& bodies) {
    Vec3 gap = bodies[constraint.bodies[0]]->descent.destination(constraint.rows[0]) - constraint.offset;
    if (constraint.sides() == 2) gap -= bodies[constraint.bodies[1]]->descent.destination(constraint.rows[1]);
    return gap + dentOf(constraint, bodies) * constraint.normal;
}

[[gnu::flatten]] double solveConstraint(Constraint& constraint, BodyList& bodies, double travelled) {
    const Vec3 gap = gapOf(constraint, bodies);
    if (constraint.normal.dot(gap) > 0 && constraint.force.isZero(0)) {
        constraint.clearUntil = travelled + constraint.normal.dot(gap) / 2;
        return 0;
    }
    Mat3 compliance = Mat3::Zero();
    for (int side = 0; side < constraint.sides(); ++side) {
        Descent& descent = bodies[constraint.bodies[side]]->descent;
        ConstraintRows::Row& row = descent.rows[constraint.rows[side]];
        if (row.response < 0) {
            row.wanted = true;
            descent.findResponses();
        }
        compliance += row.compliance;
    }
    const Vec3 force =
        constraint.dents() ? solveDenting(constraint, bodies, gap, compliance) : constraint.solve(gap, compliance);
    const Vec3 added = force - constraint.force;
    constraint.force = force;
    for (int side = 0; side < constraint.sides(); ++side)
        bodies[constraint.bodies[side]]->descent.push(constraint.rows[side], side == 0 ? added : Vec3(-added));
    return (compliance * added).norm();
}

}  // namespace supple
