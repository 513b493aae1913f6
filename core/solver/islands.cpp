#include "core/solver/islands.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/parallel.hpp"

namespace supple {
namespace {

/// Finds the responses that the sweeps are likely to need, many in each solve and for all bodies at once.
void prepareResponses(const Island& island, Bodies& bodies, const std::vector<Constraint>& constraints) {
    for (const int index : island.constraints) {
        const Constraint& constraint = constraints[index];
        const auto port = [&](int side) -> Ports::Port& {
            return bodies[constraint.bodies[side]]->descent.ports[constraint.ports[side]];
        };
        if (port(0).wanted || (constraint.force.isZero(0) && constraint.normal.dot(gapOf(constraint, bodies)) > 0))
            continue;
        for (int side = 0; side < constraint.sides(); ++side) port(side).wanted = true;
    }
    parallelFor(count(island.bodies), [&](int i) { bodies[island.bodies[i]]->descent.findResponses(); });
}

/// Returns whether the last sweep moved no gap by more than its bodies' tolerance.
bool sweepConstraints(const Island& island, Bodies& bodies, std::vector<Constraint>& constraints) {
    const int mostSweeps = 12;
    if (island.constraints.empty()) return true;
    prepareResponses(island, bodies, constraints);
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        bool settled = true;
        for (const int index : island.constraints) {
            Constraint& constraint = constraints[index];
            settled =
                relaxConstraint(constraint, bodies) <= bodies[constraint.bodies[0]]->descent.tolerance() && settled;
        }
        if (settled) return true;
    }
    return false;
}

}  // namespace

std::span<const Island> Islands::group(const Bodies& bodies, const std::vector<Constraint>& constraints) {
    sets_.reset(count(bodies));
    constraints_.clear();
    for (const Constraint& constraint : constraints) {
        if (constraint.sides() == 2) sets_.join(constraint.bodies[0], constraint.bodies[1]);
        constraints_.push_back(count(constraints_));
    }
    bodies_.clear();
    for (int body = 0; body < count(bodies); ++body) {
        if (!bodies[body]->asleep) bodies_.push_back(body);
    }
    const auto islandOfConstraint = [&](int index) { return sets_.find(constraints[index].bodies[0]); };
    std::ranges::sort(bodies_, {}, [&](int body) { return std::pair(sets_.find(body), body); });
    std::ranges::sort(constraints_, {}, [&](int index) { return std::pair(islandOfConstraint(index), index); });

    islands_.clear();
    auto constraint = constraints_.begin();
    for (auto body = bodies_.begin(); body != bodies_.end();) {
        const int island = sets_.find(*body);
        const auto lastBody = std::find_if(body, bodies_.end(), [&](int other) { return sets_.find(other) != island; });
        const auto lastConstraint = std::find_if(constraint, constraints_.end(),
                                                 [&](int index) { return islandOfConstraint(index) != island; });
        islands_.push_back({{body, lastBody}, {constraint, lastConstraint}});
        body = lastBody;
        constraint = lastConstraint;
    }
    return islands_;
}

void solveIsland(const Island& island, Bodies& bodies, std::vector<Constraint>& constraints, int mostIterations) {
    const auto forEachBody = [&](const auto& work) {
        parallelFor(count(island.bodies), [&](int i) { work(*bodies[island.bodies[i]]); });
    };
    forEachBody([](Body& body) { body.descent.propose(); });
    for (int iteration = 1;; ++iteration) {
        const bool settled = sweepConstraints(island, bodies, constraints);
        if (iteration > mostIterations) break;
        std::atomic<bool> moved = false;
        forEachBody([&](Body& body) {
            if (body.descent.advance()) moved.store(true, std::memory_order_relaxed);
        });
        if (settled && !moved) break;
    }
    forEachBody([](Body& body) { body.descent.result(body.end); });
}

}  // namespace supple
