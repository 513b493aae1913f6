#include "core/solver/objective.hpp"

namespace supple {

Objective::Objective(const Model& model)
    : target(model.rest),
      force(Coefficients::Zero(3, model.functions())),
      mechanics_(*model.mechanics),
      elasticity_(mechanics_.makeElasticity()),
      offset_(target) {}

void Objective::setReferenceStrain(const Coefficients& position, const Coefficients& earlier, double extrapolation) {
    if (response.viscosity > 0) elasticity_->setReference(response, position, earlier, extrapolation);
}

double Objective::evaluate(const Coefficients& position, Coefficients& gradient) {
    offset_ = position - target;
    mechanics_.applyMass(offset_, gradient);
    const double value = offset_.cwiseProduct(inertia / 2 * gradient - force).sum();
    gradient = inertia * gradient - force;
    return value + elasticity_->evaluate(response, position, &gradient);
}

void Objective::hessian(const Coefficients& position, Curvature curvature, TileMatrix& matrix) {
    mechanics_.writeMass(inertia, matrix);
    elasticity_->addHessian(response, position, curvature, matrix);
}

}  // namespace supple
