#pragma once

#include <array>

// The solver's tolerances and caps. A "size" is the diagonal of a body's rest bounds, so that no result depends on the
// scene's scale. None of them is a time on the clock, so that runs repeat exactly.
namespace supple::limits {

// One time step.

/// s. A longer interval between frames is cut into equal steps, but into no more than this many.
constexpr double longestStep = 1.0 / 59;
constexpr int mostStepsInFrame = 8;
/// rad in a step, for a body in flight and for one that touches something. A step that turns farther has several
/// solutions, and some of them gain energy.
constexpr double largestTurn = 0.7;
constexpr double largestRollingTurn = 0.4;
/// Sizes that constraints may throw a body back in a step, for the same reason.
constexpr double largestRecoil = 0.4;
/// The same for two bodies with nothing else to steer them, whose curved faces a long guess would take for ramps.
constexpr double largestMutualRecoil = 0.1;
/// Neither of those cuts a step into more parts than this.
constexpr int mostTurningSteps = 64;
constexpr int mostRecoilSteps = 16;
constexpr double tumbleAngle = 0.15;    ///< rad in each Runge-Kutta step of a free rotation, which errs by 1e-7 of it.
constexpr double inertiaFloor = 1e-12;  ///< Of the largest moment of inertia.
/// Sizes. Islands that took their own steps and end this deep in each other take them again together.
constexpr double trespass = 4e-3;
constexpr int mostMergers = 3;
/// A solution can run into contacts that the guess did not, so they are sought up to this many times.
constexpr int mostDetections = 6;
/// Sizes. A body that has kept this close to where its contacts were sought has no new ones.
constexpr double unnoticedMove = 2e-4;
constexpr double unnoticedMoveInHeap = 8e-4;  ///< Still less than the depth that calls for another solve.
/// Sizes. In a heap, bodies that stay this close keep their contacts from step to step.
constexpr double keptContactsMove = 1.6e-3;
/// Sizes: how deep a contact that is found after the first solve must be to call for another.
constexpr double lateContactDepth = 1e-3;
/// The second difference of velocity, over the speed, that counts as an impact. A swing of eleven steps has as much.
constexpr double jolt = 0.3;
/// A step that is more times as long as the last cannot trust it. BDF2 is stable up to 1 + √2.
constexpr double stepGrowth = 2.1;
/// Sizes each second, and s: an island that touches something sleeps once it has been this slow for this long.
constexpr double quietSpeed = 1e-3;
constexpr double quietTime = 0.5;
/// rad. It may also roll as it would down this slope, since no ball's weight is centred better than that.
constexpr double quietSlope = 1e-3;

// Impacts. Speeds and their changes are those of a body's rigid motion.

/// A slower impact would rebound by less than this many sizes, or, with no gravity, at this many each second. It is
/// left inelastic, so that a bouncing body comes to rest.
constexpr double leastBounce = 3e-3;
constexpr double leastImpactSpeed = 0.05;
/// A compact body's lowest frequency, in rad/s, times the time that a shear wave takes to cross its diagonal: Lamb's
/// figure for a ball. A body that fills less of the cube on that diagonal than a ball does is slower.
constexpr double ballFrequency = 8.7;
constexpr double ballFullness = 0.1;
/// The frequency of a bounce, over the body's lowest. An impact lasts half a period of it.
constexpr double bounceFrequency = 1.0 / 3;
/// Stiffness damping times the body's lowest frequency. With more, a ball regains under 1% of its height.
constexpr double deadDamping = 10;
/// It then leaves at about its speed over that product, and is followed only if this is so many times the least speed.
constexpr double leastDeadRebound = 3;
/// Of the speed of impact: the second difference of velocity, and the first, that one step may have. Some twelve steps
/// then span an impact, and BDF2 loses 3% of the energy.
constexpr double impactJerk = 0.05;
constexpr double impactKick = 0.25;
/// The same for a step that is longer than the bounce, and so loses whatever speed it takes away.
constexpr double coarseJerk = 0.01;
constexpr double firstImpactPhase = 0.3;  ///< rad of the bounce: the step that is tried first.
/// A step is taken again only if it is this many times over those limits, and lengthened if it is this far under.
constexpr double rejectedExcess = 2;
constexpr double growthExcess = 0.2;
constexpr double sharpestCut = 4;  ///< The most that a step is divided by on their account.
/// A step that is too long by less than this factor is not worth taking again.
constexpr double stepSlack = 1.25;
constexpr double stepStretch = 0.1;          ///< Of a step: what is left over beyond that gets a step of its own.
constexpr double shortestImpactPhase = 0.4;  ///< rad of the body's lowest mode: no step is shorter.
constexpr double shortestPhaseInHeap = 1.2;  ///< There, some eight steps to an impact will do.
/// Nor, among n bodies, is it shorter than the damping time times (n − 1)² (n − 2) times this. A damped heap soaks up
/// an impact whatever the step, and would otherwise never be free of one.
constexpr double crowding = 0.25;
constexpr double approachShare = 0.99;   ///< Of the time until an impact: the step that leads up to it.
constexpr double longestApproach = 0.8;  ///< Of the step that it replaces, since a late arrival is guessed poorly.
constexpr int stepsAfterApproach = 3;    ///< Short ones that are tried before the impact is given up for a near miss.
/// Each contact in an impact yields by this many times the body's own compliance, 1 / (mass · frequency²). With the
/// few that a ball has, that makes the impact last about as long as Hertz's.
constexpr double dentSoftness = 110;
/// Sizes: it yields less if all the impact's energy in one contact, or this many times the weight, would go deeper.
constexpr double deepestDent = 0.02;
constexpr double dentWeights = 10;
constexpr double squeezedDent = 0.005;     ///< Sizes: a squeezed body that dents further is in a press, not an impact.
constexpr double longestImpactPhase = 10;  ///< rad of the bounce. So is one that stays in touch for longer.
constexpr double suddenPhase = 2;          ///< rad of the bounce. A step this long holds most of an impact.
constexpr int reboundSweeps = 8;           ///< Of Gauss-Seidel, to take a false rebound out.

// One island, after each detection.

/// The best iterate is kept after this many. A static step is one of many, so it can stop sooner.
constexpr int mostIterations = 60;
constexpr int mostStaticIterations = 25;
constexpr int sweepsPerIteration = 12;  ///< Gauss-Seidel sweeps between the bodies' iterations.
/// Redundant contacts can trade force for long after that has stopped moving any body.
constexpr int mostIdleIterations = 2;
/// Of the bodies' tolerance: a pair that has moved less since its last sweep is left alone.
constexpr double sweepTolerance = 8;

/// A light body that is squeezed under a heavy one passes on only its share of the mass in each sweep. Its search gets
/// ballast, so that the two seem to differ by no more than this.
constexpr double unevenMasses = 4;
/// A great squeeze would topple a body faster than its inertia resists, and the search would not converge. It gets
/// ballast until its inertia is this many times the squeeze over its size.
constexpr double topplingBallast = 30;
/// Of the force that would strain the whole body by one. More comes of conflicting contacts, and would feed on the
/// ballast.
constexpr double hardestSqueeze = 5;
/// A body is squeezed if the net force of its contacts is less than this share of their sum.
constexpr double squeezedBalance = 0.5;
/// Sizes: a step that leaves a contact this deep has fallen short, and one that leaves it this deep can be seen to.
constexpr double unsettledDepth = 1e-3;
constexpr double visibleDepth = 1e-2;
constexpr double jammedDepth = 5e-4;  ///< One that misses its gap by this much is not merely still being eased apart.
/// One that leaves it this deep is taken again in up to this many parts, whose inertia steadies the search.
constexpr double retakenDepth = 5e-3;
constexpr int mostRescueSteps = 16;

// One body's search.

/// How closely a search ends: in sizes, root mean square, plus a share of its first move.
struct Accuracy {
    double absolute;
    double relative;
};
constexpr Accuracy stepAccuracy{2e-6, 0.01};
/// A dent is known to a few percent, so a body that has one may end this many times less closely.
constexpr double dentedSlack = 2.5;
/// A heap holds overlaps of a hundred times this, and below Quality::Fine leaves out its dents.
constexpr Accuracy heapAccuracy{1e-5, 0.03};
/// s. An error in position is one in acceleration times the step squared, so shorter steps tighten the above.
constexpr double usualStride = 1.0 / 90;
constexpr double impactAccuracy = 1e-4;  ///< Of an impact's speed: they need not tighten beyond this.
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
/// Of a face that meets the wind squarely. A square plate has 1.17 and a cube 1.05. A ball gets half, for a true 0.47.
constexpr double dragCoefficient = 1.12;
constexpr double windPhase = 0.8;          ///< rad in a step, at the rate at which the wind would turn a panel.
constexpr double shortestWindStep = 1e-3;  ///< s
constexpr double tiedMargin = 1.5;  ///< Voxels: material this near an attached zone passes through its target too.
/// A firm tie yields by this share of what the stiffer of its bodies does,
constexpr double tieSoftness = 1e-4;
constexpr double leastTieSoftness = 1e-9;  ///< and, for the sake of rounding, by this much of its own row's compliance.
/// Under great forces a contact stiffens, so as to yield by no more than this many sizes in a step, but not beyond this
/// share of the body's elastic compliance.
constexpr double largestYield = 2e-4;
constexpr double leastSoftness = 0.01;
/// Of that, across the normal. It only keeps the matrix regular on pinned material.
constexpr double tangentSoftness = 1e-6;
/// Turns of a sliding force towards the slip in one sweep. Later sweeps go on from there.
constexpr int slidingIterations = 3;
/// Of the normal compliance. Friction that wedges a point in would otherwise ask for any force.
constexpr double leastSlidingCompliance = 0.2;

/// Of its core: a dimple that is pressed this near to an old one takes it over.
constexpr double sameDimple = 0.5;
/// One that has faded to this share of the strongest, or to this many sizes, is gone.
constexpr double faintDimple = 3e-3;
constexpr double shallowestDimple = 1e-8;
/// The strain that stands for a dent, over its pressure in contact moduli. Tabor's 0.2 a/R gives 0.47 for the whole
/// depth, of which the bands hold only a part. The figure is fitted to CalculiX's indentations with and without
/// St Venant-Kirchhoff's softening.
constexpr double taborStrain = 0.68;
/// Of the way to a hard core: the deepest dent, and how much stiffer it would be if it went all the way.
constexpr double deepestInFlesh = 0.7;
constexpr double fleshStiffening = 1;
/// A handle's dimple has this core, and goes no deeper than this, in the handle's radii.
constexpr double handleCore = 0.66;
constexpr double deepestPull = 1;
/// Bodies in an island of this many lie in a heap until it has no more than the second. Below Quality::Fine they then
/// make no dents, which would make a heap's step three times as dear.
constexpr int smallestHeap = 5;
constexpr int largestCompany = 2;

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
constexpr int mostSetbacks = 12;  ///< Cycles in a row that come no closer.
/// In place of a step's relative accuracy, whose scatter from cycle to cycle would keep a loop open.
constexpr double loopAccuracy = 5e-4;
/// Sizes: the gap at which a loop counts as closed, and that at which it could be seen.
constexpr double closedLoop = 2e-4;
constexpr double visibleLoopGap = 1e-3;

// Threads. These change no result.

constexpr int largeIsland = 4;  ///< From this many bodies on, the threads share one island rather than take one each.
/// Fewer pairs of bodies, or contacts to check, do not pay for calling another thread.
constexpr int fewestSharedJunctions = 6;
constexpr int contactsPerTask = 64;
constexpr int bodiesPerTask = 4;

}  // namespace supple::limits
