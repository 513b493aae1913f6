#pragma once

#include "core/solver/constraint_rows.hpp"

namespace supple {

class Loading;

/// What one body minimises in a step, in world axes, and how closely.
struct StepProblem {
    Response response;
    /// The search takes the body for this many times as heavy. That changes its path, and not where it ends.
    double ballast = 1;
    double inertia = 0;  ///< These three as in Objective.
    Coefficients target;
    Coefficients force;
    Loading* surface = nullptr;        ///< Set if there is pressure or wind.
    Mat3 rotation = Mat3::Identity();  ///< From the body's own axes.
    bool turns = false;  ///< Whether those axes follow the body: it is free, and its law ignores rotation.
    Curvature curvature = Curvature::Positive;
    double tolerance = 0;          ///< m, root mean square, with elastic energy counted as displacement.
    double relativeTolerance = 0;  ///< Of the first iteration's move.
};

/// A quasi-Newton search for one body's minimum, under the forces of its constraints.
///
/// It works in axes that turn with the body, and applies the rigid part of each move as a true rotation. A
/// factorisation then stays good however the body tumbles, and a stiff body turns without straining.
///
/// Each iteration proposes a move. Constraints may then `push` on rows, which amends it; `advance` takes it.
class Descent {
public:
    explicit Descent(const Model& model);

    StepProblem problem;  ///< The caller fills it before `start`.
    ConstraintRows rows;

    /// Starts from `position` moved by `guess`, with no rows. Damping is as in Objective::setReferenceStrain.
    /// `driven`, if given, is `position` with its held columns moved to where the step ends.
    void start(const Coefficients& position, const Coefficients& guess, const Coefficients& earlier,
               double extrapolation, const Coefficients* driven = nullptr);
    /// Proposes a move under the rows' present forces. Call it after `start`, and after adding rows.
    void propose();

    /// Where the proposed move takes a row.
    [[nodiscard]] Vec3 destination(int row) const { return rows[row].position + rotation_ * rows.sample(move_, row); }
    /// Gives every wanted row its response and compliance.
    void findResponses() { rows.findResponses(inverse_, model_, local_, rotation_); }
    /// As in ConstraintRows, in world axes.
    [[nodiscard]] Mat3 coupling(int row, int pushed) const {
        return rotation_ * rows.coupling(row, pushed) * rotation_.transpose();
    }
    /// Adds to the force on a row that has its response.
    void push(int row, const Vec3& force);

    /// m: a running total of how far the rows' destinations have shifted since `start`, roughly. It tells which
    /// constraints need another look.
    [[nodiscard]] double travel() const { return travel_; }
    void addTravel(double distance) { travel_ += distance; }

    /// Takes as much of the move as lowers the energy, and proposes the next. Does nothing and returns false if the
    /// move is within tolerance, or on failure.
    bool advance();
    /// The present iterate.
    [[nodiscard]] const Coefficients& position() const { return position_; }
    /// The position after the proposed move, unless that is too large to trust.
    void result(Coefficients& position);

    [[nodiscard]] const char* failure() const { return failure_; }  ///< Null unless the search broke down.
    [[nodiscard]] double tolerance() const { return tolerance_; }
    [[nodiscard]] int iterations() const { return iterations_; }
    [[nodiscard]] int factorisations() const { return factorisations_; }

    [[nodiscard]] Elasticity& elasticity() { return objective_.elasticity(); }

    /// Makes the next start independent of earlier ones.
    void forget();

private:
    void takeGuess();
    void moveTrial(double fraction);
    double evaluateTrial();
    void acceptTrial();
    double searchLine(double slope);
    void findResidual(Coefficients& residual);
    void updateBfgs(double fraction, double slope);
    void followIterate();
    void refactorise();
    [[nodiscard]] bool factorIsStale() const;

    const Model& model_;
    Objective objective_;
    InverseHessian inverse_;

    // Positions in the world and in the body's axes; all that follows them is in the body's axes.
    Mat3 rotation_ = Mat3::Identity();
    Mat3 trialRotation_ = Mat3::Identity();
    Coefficients position_, trial_, local_, trialLocal_;
    Coefficients gradient_, trialGradient_;  ///< Of the objective alone.
    Coefficients residual_;                  ///< The gradient less the rows' forces.
    Coefficients move_, step_, change_, work_, surfaceGradient_;
    double value_ = 0;
    double trialValue_ = 0;
    double tolerance_ = 0;
    const char* failure_ = nullptr;
    bool stalled_ = false;
    double travel_ = 0;
    double travelWhenSettled_ = -1;

    int iterations_ = 0;  ///< These two count from `start`.
    int factorisations_ = 0;
    int iterationsOnFactor_ = 0;   ///< Since `start` or the factorisation, whichever came last.
    int freshIterations_ = 0;      ///< What a step took when the factor was new.
    double wastedIterations_ = 0;  ///< Beyond that, summed over the steps since.
    double factoredInertia_ = 0;   ///< Zero if there is no factor.
    Response factoredResponse_;
};

}  // namespace supple
