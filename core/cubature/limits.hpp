#pragma once

#include <array>

#include "core/numerics/lanes.hpp"

// The tolerances and caps with which cubature points are chosen. All are counts or ratios.
namespace supple::cubature_limits {

// The poses that a rule is trained on.

/// Vibration modes, and the subspace iterations that find them. They need only span the soft motions.
constexpr int modePoses = 3 * laneCount;
constexpr int modeIterations = 4;
/// A mode's weight falls with its squared frequency to this power: the higher ones move less, but must still be held.
constexpr double modeDecay = 0.15;
constexpr int randomPoses = 3 * laneCount;  ///< Random poses stand for all the motions that the others leave out.
/// Beside the first mode's weight of one: that of the random poses, of the responses to loads, and of the work that
/// modes and responses do on each other, which decides the error that a user sees.
constexpr double randomWeight = 0.2;
constexpr double loadWeight = 1.5;
constexpr double mutualWeight = 3;
/// Shares of the diagonal that are added in turn until the stiffness factorises.
inline constexpr std::array regularisations{1e-12, 1e-9, 1e-6};
/// Of a negligible frequency's inertia: what is added to the stiffness of a pinned body, in case a part is loose.
constexpr double pinnedShift = 1e-3;
/// Of a rigid frame's own stiffness: the penalty that stands in for its rigidity.
constexpr double rigidPenalty = 1e3;

// The greedy fit.

/// Candidates for each point wanted, and in all. More of them hardly improve a rule.
constexpr int candidatesPerPoint = 10;
constexpr int fewestCandidates = 1000;
/// Random points for each candidate, of which those that store the most energy are kept.
constexpr int drawsPerCandidate = 3;
/// The budget is filled in this many batches. New points displace some old ones, so it can take more rounds.
constexpr int batches = 16;
constexpr int mostRounds = 24;
constexpr int smallestBatch = 4;
/// Coordinate-descent sweeps over the volumes after each batch, and at the end.
constexpr int sweepsPerBatch = 30;
constexpr int finalSweeps = 200;

// Repairs.

/// Of the true stiffness: a motion to which the rule gives less gets more points.
constexpr double tooSoft = 0.25;
constexpr int mostRepairs = 6;
constexpr int pointsPerRepair = 4 * laneCount;
constexpr int voxelsPerSoftPose = 100;  ///< Among which those points are sought.
constexpr int largestChecked = 200;     ///< Functions. The check's time grows with their cube.

// Cubature by regions.

constexpr double slightWeight = 0.05;  ///< Where many frames meet, weights below this would make countless slivers.
/// Regions are split until the weights are linear in them to this root mean square, within a count for each frame.
constexpr double weightMisfit = 0.02;
constexpr int splitsPerFrame = 8;
constexpr int regionDegree = 4;            ///< Linear weights times affine frames give an energy of this degree.
constexpr double negligiblePivot = 1e-10;  ///< A pivot below this, among monomials scaled to one, is rounding.

}  // namespace supple::cubature_limits
