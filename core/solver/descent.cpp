#include "core/solver/descent.hpp"

#include "core/solver/freedom.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/loading.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {
namespace {

double dot(const Coefficients& a, const Coefficients& b) {
    return a.cwiseProduct(b).sum();
}

bool near(double a, double b) {
    return std::abs(a - b) <= limits::factorDrift * std::abs(a);
}

}  // namespace

Descent::Descent(const Model& model)
    : problem{.target = model.rest, .force = model.rest},
      rows(model.functions()),
      model_(model),
      objective_(model),
      inverse_(model, objective_.elasticity().cost()) {
    for (Coefficients* vector : {&position_, &trial_, &local_, &trialLocal_, &gradient_, &trialGradient_, &residual_,
                                 &move_, &step_, &change_, &work_, &surfaceGradient_}) {
        vector->setZero(3, model.functions());
    }
}

void Descent::forget() {
    rows.clear();
    factoredInertia_ = value_ = wastedIterations_ = 0;
    factorisations_ = iterationsOnFactor_ = freshIterations_ = 0;
}

/// Refactorising pays once an ageing factor has cost as many extra iterations as a new one would. The rule counts
/// iterations and not time, so that runs repeat exactly.
bool Descent::factorIsStale() const {
    const Response& response = problem.response;
    return !near(problem.ballast * problem.inertia, factoredInertia_) || response.law != factoredResponse_.law ||
           response.options != factoredResponse_.options || !near(response.scale, factoredResponse_.scale) ||
           !near(response.viscosity, factoredResponse_.viscosity) || problem.curvature == Curvature::Exact ||
           wastedIterations_ > inverse_.factorisationCost();
}

void Descent::refactorise() {
    objective_.inertia = problem.ballast * problem.inertia;
    if (!inverse_.factorise(objective_, local_, problem.curvature))
        failure_ = "its stiffness matrix cannot be factorised";
    rows.dropResponses();
    ++factorisations_;
    iterationsOnFactor_ = 0;
    wastedIterations_ = 0;
    factoredInertia_ = failure_ == nullptr ? problem.ballast * problem.inertia : 0;
    objective_.inertia = problem.inertia;
    factoredResponse_ = problem.response;
}

void Descent::start(const Coefficients& position, const Coefficients& guess, const Coefficients& earlier,
                    double extrapolation, const Coefficients* driven) {
    if (factorisations_ > 0) freshIterations_ = std::min(iterationsOnFactor_, limits::hardStep);
    freshIterations_ = std::min(freshIterations_, std::max(2, iterationsOnFactor_));
    wastedIterations_ += std::max(0, iterationsOnFactor_ - freshIterations_);
    iterations_ = factorisations_ = iterationsOnFactor_ = 0;
    failure_ = nullptr;
    travel_ = 0;
    rows.clear();
    inverse_.dropCorrections();

    objective_.response = problem.response;
    objective_.inertia = problem.inertia;
    rotation_ = problem.rotation;
    position_ = position;
    local_ = rotation_.transpose().lazyProduct(position);
    work_ = rotation_.transpose().lazyProduct(earlier);
    objective_.setReferenceStrain(local_, work_, extrapolation);
    if (driven != nullptr) {
        position_ = *driven;
        local_ = rotation_.transpose().lazyProduct(position_);
    }

    move_ = rotation_.transpose().lazyProduct(guess);
    takeGuess();
    tolerance_ = problem.tolerance;
    if (!std::isfinite(value_)) failure_ = "its energy is no longer finite";
}

/// In a stiff body, the slightest strain in a guess outweighs all its inertia. Then the rigid part alone is the better
/// start.
void Descent::takeGuess() {
    moveTrial(1);
    evaluateTrial();
    const double standingStill = problem.inertia * model_.mass * std::pow(rootMeanSquare(model_, step_, work_), 2) / 2;
    if (const double whole = trialValue_; problem.turns && !(whole < value_ + limits::strainedGuess * standingStill)) {
        change_ = move_;
        rigidPart(model_, local_, change_, move_);
        moveTrial(1);
        evaluateTrial();
        if (whole < trialValue_) {
            move_ = change_;
            moveTrial(1);
            evaluateTrial();
        }
    }
    acceptTrial();
}

void Descent::moveTrial(double fraction) {
    step_ = fraction * move_;
    keepAllowed(model_, local_, step_);
    trialRotation_ = rotation_;
    trialLocal_ = local_ + step_;
    if (problem.turns) {
        const Eigen::RowVectorXd& unit = model_.mechanics->unit;
        const Vec3 turn = angularPart(model_, local_, step_);
        const Vec3 centre = model_.centreOfMassAt(local_);
        const Vec3 arrival = centre + model_.centreOfMassAt(step_);
        const Mat3 rotation = rotationBy(turn);
        trialRotation_ = rotation_ * rotation;
        trialLocal_ -= crossMatrix(turn).lazyProduct(local_);
        trialLocal_ += Vec3(turn.cross(centre) - arrival + rotation.transpose() * arrival).lazyProduct(unit);
    }
    restoreAllowed(model_, trialLocal_);
    trial_ = trialRotation_.lazyProduct(trialLocal_);
    const std::vector<Freedom>& freedom = model_.mechanics->freedom;
    for (int function = 0; function < count(freedom) && model_.pinned; ++function) {
        if (freedom[function] == Freedom::Held) trial_.col(function) = position_.col(function);  // Free of rounding.
    }
}

/// Returns the change of the objective, less the work of the rows' forces.
double Descent::evaluateTrial() {
    objective_.target = trialRotation_.transpose().lazyProduct(problem.target);
    objective_.force = trialRotation_.transpose().lazyProduct(problem.force);
    trialValue_ = objective_.evaluate(trialLocal_, trialGradient_);
    if (problem.surface != nullptr) {
        trialValue_ += problem.surface->evaluate(trial_, surfaceGradient_);
        trialGradient_ += trialRotation_.transpose().lazyProduct(surfaceGradient_);
    }
    double change = trialValue_ - value_;
    for (int row = 0; row < rows.size(); ++row) {
        if (!rows[row].force.isZero(0)) change -= rows[row].force.dot(rows.sample(trial_, row) - rows[row].position);
    }
    return change;
}

void Descent::acceptTrial() {
    position_.swap(trial_);
    local_.swap(trialLocal_);
    gradient_.swap(trialGradient_);
    rotation_ = trialRotation_;
    value_ = trialValue_;
}

void Descent::findResidual(Coefficients& residual) {
    rows.totalForce(rotation_.transpose(), residual);
    residual = gradient_ - residual;
    reduceForce(model_, local_, residual);
}

void Descent::propose() {
    stalled_ = false;
    travelWhenSettled_ = -1;
    // Not in `start`, since a step that is begun may be left for shorter ones.
    if (failure_ == nullptr && factorisations_ == 0 && factorIsStale()) refactorise();
    if (failure_ != nullptr) {
        move_.setZero();
        return;
    }
    findResidual(residual_);
    move_ = -residual_;
    inverse_.apply(move_.data());
    followIterate();
}

/// A cage's vertices and normals can nearly cancel, so responses that were found at another iterate are far out.
void Descent::followIterate() {
    const bool curved = model_.mechanics->dependence != nullptr;
    if (curved) {
        keepAllowed(model_, local_, move_);
        rows.dropResponses();
    }
    rows.follow(position_, rotation_);
    if (curved) findResponses();
}

void Descent::push(int row, const Vec3& force) {
    rows[row].force += force;
    rows.addResponse(row, rotation_.transpose() * force, move_);
}

/// Backtracks to Armijo's condition. Returns the fraction of the move that was accepted, or zero.
double Descent::searchLine(double slope) {
    const double rounding =
        limits::energyRounding * (problem.response.scale * model_.mechanics->storableEnergy + std::abs(value_));
    double fraction =
        problem.turns ? std::min(1.0, limits::largestSearchTurn / angularPart(model_, local_, move_).norm()) : 1;
    for (int attempt = 0; attempt < limits::mostBacktracks; ++attempt) {
        moveTrial(fraction);
        const double change = evaluateTrial();
        if (change <= limits::sufficientDecrease * fraction * slope + rounding) return fraction;
        const double parabola = -slope * fraction / (2 * (change - slope * fraction));
        fraction *= std::isfinite(parabola) ? std::clamp(parabola, 0.1, 0.5) : 0.1;
    }
    return 0;
}

/// One BFGS update, with a single solve: the old move was −H times the old residual.
void Descent::updateBfgs(double fraction, double slope) {
    findResidual(work_);
    change_ = work_ - residual_;
    const double expected = -fraction * fraction * slope;  // The curvature along the step, were H right.
    const double measured = dot(step_, change_);
    // A large force under a body would topple it, which shows as less curvature than its inertia alone gives. The
    // constraints rule that motion out, and learning it would make H blow up.
    if (rows.size() > 0 && measured < limits::leastCurvature * problem.ballast * problem.inertia * model_.mass *
                                          std::pow(rootMeanSquare(model_, step_, trial_), 2)) {
        propose();
        return;
    }
    trialGradient_ = work_;
    inverse_.apply(trialGradient_.data());
    trial_ = trialGradient_ + move_;
    if (measured < limits::dampedCurvature * expected) {  // Powell's damping keeps H positive.
        const double kept = (1 - limits::dampedCurvature) * expected / (expected - measured);
        change_ = kept * change_ - (1 - kept) * fraction * residual_;
        trial_ = kept * trial_ + (1 - kept) * step_;
    }
    inverse_.correct(step_, change_, trial_);
    inverse_.updateImage(work_.data(), trialGradient_.data());
    move_ = -trialGradient_;
    rows.correctResponses(inverse_);
    followIterate();
}

bool Descent::advance() {
    if (failure_ != nullptr || stalled_ || travel_ == travelWhenSettled_) return false;
    findResidual(residual_);
    const double slope = dot(residual_, move_);
    if (!std::isfinite(slope)) {
        failure_ = "its forces are no longer finite";
        return false;
    }
    const double distance = std::sqrt(std::abs(slope) / (problem.inertia * model_.mass));
    if (distance <= tolerance_) {
        travelWhenSettled_ = travel_;
        return false;
    }

    for (int row = 0; row < rows.size(); ++row) rows[row].expected = destination(row);
    const double fraction = slope < 0 ? searchLine(slope) : 0;
    if (fraction > 0) acceptTrial();
    if (iterations_++ == 0 && fraction > 0) {
        tolerance_ += problem.relativeTolerance * std::min(rootMeanSquare(model_, step_, work_),
                                                           limits::largestCountedMove * model_.mechanics->size);
    }
    const bool wasFresh = iterationsOnFactor_++ == 0 && factorisations_ > 0;
    if (fraction == 0 && wasFresh) {  // Rounding hides any further gain.
        move_.setZero();
        stalled_ = true;
        return false;
    }
    const int patience = problem.curvature == Curvature::Exact
                             ? limits::exactPatience
                             : std::max(limits::leastPatience, static_cast<int>(inverse_.factorisationCost()));
    if (fraction == 0 || (fraction < limits::shortMove && !wasFresh) || iterationsOnFactor_ >= patience ||
        inverse_.full()) {
        refactorise();
        propose();
    } else {
        updateBfgs(fraction, slope);
    }
    double shift = 0;
    for (int row = 0; row < rows.size(); ++row)
        shift = std::max(shift, (destination(row) - rows[row].expected).squaredNorm());
    travel_ += std::sqrt(shift);
    return true;
}

void Descent::result(Coefficients& position) {
    findResidual(residual_);
    const double distance = std::sqrt(std::abs(dot(residual_, move_)) / (problem.inertia * model_.mass));
    moveTrial(distance <= limits::largestUncheckedMove * tolerance_ ? 1 : 0);
    position = trial_;
}

}  // namespace supple
