#pragma once

#include <memory>

#include "core/solver/islands.hpp"

namespace supple {

/// Solves all the ties of an island at once. One after another, they would hardly converge where a light, stiff body
/// joins two heavy ones.
class TieSolve {
public:
    TieSolve(const Island& island, BodyList& bodies, std::vector<Constraint>& constraints);
    ~TieSolve();

    /// Call it once the bodies have proposed new moves.
    void outdate() { factorised_ = false; }
    /// With the other constraints' forces held. Returns whether that moved anything noticeably.
    bool solve() { return !ties_.empty() && solveAll(); }

private:
    struct Factor;
    void factorise();
    bool solveAll();

    BodyList& bodies_;
    std::vector<Constraint*> ties_;
    std::unique_ptr<Factor> factor_;
    bool factorised_ = false;
};

}  // namespace supple
