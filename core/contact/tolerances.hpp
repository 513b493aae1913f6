#pragma once

#include <algorithm>
#include <cmath>

namespace supple {

/// The lengths that contact works with, in metres, from the diagonal of the smaller of two bodies.
struct Tolerances {
    double size = 1;

    /// A pair this close gets a contact in case it closes.
    [[nodiscard]] double margin() const { return 0.01 * size; }
    /// A pair this close counts as touching.
    [[nodiscard]] double touch() const { return 0.002 * size; }
    /// A pair whose gap cannot fall below this, even if it changes twice as much as was guessed, gets none.
    [[nodiscard]] double nearMiss() const { return 1.5 * touch(); }
    /// An overlap this shallow is held but not pushed out, which would keep a pile from coming to rest.
    [[nodiscard]] double slop(bool snug = false) const { return (snug ? 5e-5 : 1e-3) * size; }
    /// How far beside a triangle a point still meets it.
    [[nodiscard]] double seam() const { return 0.0005 * size; }
    /// How far a point's root lies beneath it, where the body is thick enough.
    [[nodiscard]] double rootDepth() const { return 0.025 * size; }
    /// How deep a dent can be before roots would seem to have crossed the other side.
    [[nodiscard]] double deepestDent() const { return 0.02 * size; }
    /// The distance between the points on a sharp edge.
    [[nodiscard]] double edgeSpacing() const { return 0.018 * size; }
    /// In m/s: overlaps are pushed apart no faster. The integrator can more than double a speed that starts abruptly,
    /// and even that lifts a body on Earth by only a few percent of its size.
    [[nodiscard]] double partingSpeed() const { return std::min(0.25 * size, 0.1 * std::sqrt(9.81 * size)); }
};

/// Of the spacing of contacts. With this core, forces at the points of a triangular lattice make the dent of an even
/// pressure. Scattered points need a wider one.
constexpr double latticeCoreShare = 0.37;
constexpr double coreShare = 0.46;
/// Detection sees a violation on the skin and not in the material, so it keeps those of this share of the least depth.
constexpr double violationShare = 0.5;
/// A surface cannot press on a point whose own normal has a larger cosine with the surface's.
constexpr double facingCosine = 0.25;
/// Faces that squeeze a body count as one side of a press within this cosine of their mean.
constexpr double pressingCosine = 0.8;
/// Two bodies that each have more neighbours are wedged in a heap, where facets are as good as curves and cheaper.
constexpr int mostRollingNeighbours = 1;

}  // namespace supple
