#include "core/solver/island_solve.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/parallel.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/tie_solve.hpp"

namespace supple {
namespace {

/// Lets tasks say that at least one of them did something.
class AnyTask {
public:
    void note(bool did) {
        if (did) any_.store(true, std::memory_order_relaxed);
    }
    [[nodiscard]] bool did() const { return any_; }

private:
    std::atomic<bool> any_ = false;
};

class IslandSolve {
public:
    IslandSolve(const Island& island, BodyList& bodies, std::vector<Constraint>& constraints)
        : island_(island), bodies_(bodies), constraints_(constraints), ties_(island, bodies, constraints) {}

    void start(std::span<const char> disturbed) {
        parallelFor(count(island_.bodies), [&](int i) {
            if (disturbed[island_.bodies[i]] == 0) return;
            bodies_[island_.bodies[i]]->descent.propose();
            bodies_[island_.bodies[i]]->dents.settle();
        });
        for (Junction& junction : island_.junctions) {
            const bool due = disturbed[junction.bodies[0]] != 0 || disturbed[junction.bodies[1]] != 0;
            junction.travelSeen = due ? -std::numeric_limits<double>::infinity() : travel(junction);
        }
        // Responses cost less when many are found in one solve.
        forEachJunction([&](Junction& junction) {
            if (std::isfinite(junction.travelSeen)) return;
            for (const int index : junction.constraints) wantResponses(constraints_[index], travel(junction));
        });
        forEachBody([](Body& body) { body.descent.findResponses(); });
    }

    /// Returns whether the constraints have settled.
    bool sweep() {
        ties_.outdate();
        for (int sweep = 0; sweep < limits::sweepsPerIteration; ++sweep) {
            AnyTask solved;
            forEachJunction([&](Junction& junction) { solved.note(solveJunction(junction)); });
            solved.note(ties_.solve());
            if (!solved.did()) return true;
        }
        return false;
    }

    template <class Work>
    void forEachBody(const Work& work) {
        parallelFor(count(island_.bodies), [&](int i) { work(*bodies_[island_.bodies[i]]); });
    }

private:
    template <class Work>
    void forEachJunction(const Work& work) {
        for (auto begin = island_.junctions.begin(), end = begin; begin != island_.junctions.end(); begin = end) {
            end = std::find_if(begin, island_.junctions.end(),
                               [&](const Junction& other) { return other.colour != begin->colour; });
            if (end - begin < limits::fewestSharedJunctions) {
                std::for_each(begin, end, work);
            } else {
                parallelFor(static_cast<int>(end - begin), [&](int i) { work(begin[i]); });
            }
        }
    }

    [[nodiscard]] Descent& descent(int body) const { return bodies_[body]->descent; }
    [[nodiscard]] double travel(const Junction& junction) const {
        return descent(junction.bodies[0]).travel() + descent(junction.bodies[1]).travel();
    }

    void wantResponses(Constraint& constraint, double travelled) const {
        if (const double gap = constraint.normal.dot(gapOf(constraint, bodies_));
            gap > 0 && constraint.force.isZero(0)) {
            constraint.clearUntil = travelled + gap / 2;
            return;
        }
        constraint.clearUntil = 0;
        for (int side = 0; side < constraint.sides(); ++side)
            descent(constraint.bodies[side]).rows[constraint.rows[side]].wanted = true;
    }

    /// Does nothing, and returns false, if its bodies have hardly moved since the last time.
    bool solveJunction(Junction& junction) {
        Descent& first = descent(junction.bodies[0]);
        Descent& second = descent(junction.bodies[1]);
        const double tolerance = limits::sweepTolerance * std::min(first.tolerance(), second.tolerance());
        const double travelled = travel(junction);
        if (travelled - junction.travelSeen <= tolerance) return false;
        junction.travelSeen = travelled;
        double largest = 0;
        for (const int index : junction.constraints) {
            Constraint& constraint = constraints_[index];
            if (travelled >= constraint.clearUntil && constraint.tie < 0)
                largest = std::max(largest, solveConstraint(constraint, bodies_, travelled));
        }
        first.addTravel(largest);
        if (&second != &first) second.addTravel(largest);
        return true;
    }

    const Island& island_;
    BodyList& bodies_;
    std::vector<Constraint>& constraints_;
    TieSolve ties_;
};

}  // namespace

bool solveIsland(const Island& island, BodyList& bodies, std::vector<Constraint>& constraints,
                 std::span<const char> disturbed, int mostIterations) {
    IslandSolve solve(island, bodies, constraints);
    solve.start(disturbed);
    int iteration = 1;
    for (int idle = 0;; ++iteration) {
        const bool settled = solve.sweep();
        if (iteration > mostIterations) break;
        AnyTask moved;
        solve.forEachBody([&](Body& body) { moved.note(body.descent.advance()); });
        idle = moved.did() ? 0 : idle + 1;
        if (idle >= (settled ? 1 : limits::mostIdleIterations)) break;
    }
    solve.forEachBody([](Body& body) { body.descent.result(body.end); });
    return iteration <= mostIterations;
}

}  // namespace supple
