#pragma once

#include <array>

// The solver's tolerances and caps. A "size" is the diagonal of a body's rest bounds, so that no result depends on the
// scene's scale. None of them is a time on the clock, so that runs repeat exactly.
namespace supple::limits {

// One time step.

constexpr int mostSubsteps = 16;
/// rad in a substep. A step that turns farther has several solutions, and some of them gain energy.
constexpr double largestTurn = 0.7;
/// Sizes that constraints may throw a body back in a substep, for the same reason.
constexpr double largestRecoil = 0.4;
/// A solution can run into contacts that the guess did not, so they are sought up to this many times.
constexpr int mostDetections = 6;
/// Sizes. A body that has kept this close to where its contacts were sought has no new ones.
constexpr double unnoticedMove = 2e-4;
/// Sizes: how deep a contact that is found after the first solve must be to call for another.
constexpr double lateContactDepth = 1e-3;
/// The second difference of velocity, over the speed, that counts as an impact. A swing of eleven steps has as much.
constexpr double jolt = 0.3;
constexpr double stepGrowth = 1.05;  ///< A step this many times as long as the last cannot trust it.
/// Sizes each second, and s: an island that touches something sleeps once it has been this slow for this long.
constexpr double quietSpeed = 1e-3;
constexpr double quietTime = 0.5;

// One island, after each detection.

/// The best iterate is kept after this many. A static step is one of many, so it can stop sooner.
constexpr int mostIterations = 60;
constexpr int mostStaticIterations = 25;
constexpr int sweepsPerIteration = 12;  ///< Gauss-Seidel sweeps between the bodies' iterations.
/// Redundant contacts can trade force for long after that has stopped moving any body.
constexpr int mostIdleIterations = 2;
/// Of the bodies' tolerance: a pair that has moved less since its last sweep is left alone.
constexpr double sweepTolerance = 8;

// One body's search.

/// How closely a search ends: in sizes, root mean square, plus a share of its first move.
struct Accuracy {
    double absolute;
    double relative;
};
constexpr Accuracy stepAccuracy{2e-6, 0.01};
/// s. An error in position is one in acceleration times the step squared, so shorter steps tighten the above.
constexpr double usualStride = 1.0 / 90;
constexpr Accuracy staticAccuracy{1e-7, 1e-3};
/// Contacts are solved only so closely, and a body that rests on them can do no better.
constexpr Accuracy pressedStaticAccuracy{1e-6, 1e-2};
constexpr double largestCountedMove = 0.02;  ///< Sizes: a wild first move is no excuse for a rough answer.
/// Tolerances. A last move that is larger has not been through the line search, and is left out.
constexpr double largestUncheckedMove = 100;
/// A guess whose energy is this many times that of standing still is strained, and its rigid part is tried instead.
constexpr double strainedGuess = 10;

/// The share of the expected fall in energy that a move must bring: the textbook value of Armijo's condition.
constexpr double sufficientDecrease = 1e-4;
constexpr int mostBacktracks = 30;
constexpr double largestSearchTurn = 0.5;  ///< rad in one move. The constraints' rows hold for small turns only.
constexpr double energyRounding = 1e-14;   ///< Of the energy that the body could store: smaller changes are rounding.

/// BFGS pairs. Applying more would cost about as much as a solve with the factor.
constexpr int mostCorrections = 24;
/// Of the curvature that inertia alone gives. Less is a toppling that the constraints rule out.
constexpr double leastCurvature = 0.9;
/// Of the expected curvature: Powell's value, below which an update is damped to keep the inverse positive.
constexpr double dampedCurvature = 0.2;
/// The relative change in inertia, stiffness or viscosity that a factor no longer fits.
constexpr double factorDrift = 0.05;
/// Of a move. A line search that accepts less shows that the factor is out of date.
constexpr double shortMove = 0.05;
/// Iterations on one factor, at least. Exact Hessians come near equilibrium, where Newton's method pays sooner.
constexpr int leastPatience = 6;
constexpr int exactPatience = 3;
/// A step that takes more iterations than this on a new factor is an impact, and says little of the steps after it.
constexpr int hardStep = 8;
/// Shares of the diagonal that are added in turn until a Hessian factorises. The second try is the positive Hessian.
inline constexpr std::array regularisations{1e-14, 1e-14, 1e-11, 1e-8, 1e-5};
/// The determinant of the inertia over that at rest. A body that is crushed further has no rotation to speak of.
constexpr double leastInertia = 0.05;

// Constraints.

/// Of the compliance of a body's own inertia. It bounds the forces where constraints conflict.
constexpr double constraintSoftness = 1e-4;
/// Of that, across the normal. It only keeps the matrix regular on pinned material.
constexpr double tangentSoftness = 1e-6;
/// Turns of a sliding force towards the slip in one sweep. Later sweeps go on from there.
constexpr int slidingIterations = 3;
/// Of the normal compliance. Friction that wedges a point in would otherwise ask for any force.
constexpr double leastSlidingCompliance = 0.2;

/// rad/s: a loose handle is a well-damped spring that would swing the whole body at this rate.
constexpr double handleRate = 50;
/// Its force is at most that of this stretch, in sizes, and this many times the body's weight: enough to fling the
/// body or to bend it well, but not to push it through a wall.
constexpr double handleStretch = 0.05;
constexpr double handleWeights = 3;
constexpr double firmHandleStrength = 20;  ///< A firm handle may pull this many times as hard.
/// Its compliance to turning, as a share of the body's own, and at most this many times its compliance to moving.
constexpr double turningSoftness = 0.01;
constexpr double mostTurningSoftness = 100;

// Statics.

constexpr int mostStaticSteps = 1000;
constexpr double comfortableMove = 0.1;  ///< Sizes: the most that a body should move in one static step.
/// The factors by which that step may change. Contacts must keep up with it.
constexpr double staticShrinkage = 0.5;
constexpr double staticGrowth = 8;
constexpr double touchingStaticGrowth = 2;
/// A step that takes more iterations only wanders about the equilibrium, and is divided by the second number.
constexpr int hardStaticStep = 20;
constexpr double hardStaticCut = 3;
/// The longest static steps, in the time that a shear wave takes to cross the body. A free body needs some inertia to
/// keep its matrix regular, and its constraints converge slowly once that is far below its stiffness.
constexpr double longestPinnedStep = 1e4;
constexpr double longestFreeStep = 100;
constexpr double longestConstrainedStep = 1e3;
constexpr double constrainedMove = 0.02;  ///< Sizes that the loads would move a constrained body in its longest step.
constexpr double nominalStrain = 0.01;    ///< With no loads, what would strain a body by this much stands in for them.
/// Of the loads: the force that may be out of balance at equilibrium, without constraints and with them.
constexpr double balance = 1e-7;
constexpr double constrainedBalance = 1e-3;
constexpr double netForce = 1e-6;  ///< Of the loads: a net force above this carries a body with no support away.
/// Sizes in one step: a body is at rest if it is in balance and moves less than the first, or less than the second.
constexpr double restingMove = 1e-4;
constexpr double negligibleMove = 1e-7;

// Carrying a state over to another model.

/// Gauss-Newton steps, which end once one gains less than this share of the misfit.
constexpr int mostProjections = 12;
constexpr double slightGain = 0.01;
/// Of the inertia over one crossing time. It carries along the unknowns that move hardly any mass.
constexpr double projectionStiffness = 1e-7;
/// The model's mass may differ a little from the grid's, so the velocity is refined.
constexpr int velocityRefinements = 3;

// A rig's pre-roll.

/// Static steps that let the flesh sag first. Playing the clip does the rest.
constexpr int mostSagSteps = 20;
constexpr double mostPreRollSteps = 1e5;
/// Keeping this share of the cycle before stills the wobbles that do not repeat, even with no damping.
constexpr double keptOfLastCycle = 0.25;
/// Closing a loop takes about this many simulated seconds at most, within these counts of cycles.
constexpr double mostLoopSeconds = 40;
constexpr int fewestCycles = 3;
constexpr int mostCycles = 100;
/// Sizes: the gap at which a loop counts as closed, and that at which it could be seen.
constexpr double closedLoop = 2e-4;
constexpr double visibleLoopGap = 1e-3;

// Threads. These change no result.

constexpr int largeIsland = 4;  ///< From this many bodies on, the threads share one island rather than take one each.
/// Fewer pairs of bodies, or contacts to check, do not pay for calling another thread.
constexpr int fewestSharedJunctions = 6;
constexpr int contactsPerTask = 64;

}  // namespace supple::limits
