#include "core/solver/freedom.hpp"

#include "core/model/mechanics.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

void project(const std::vector<Freedom>& freedom, const Coefficients& position, Eigen::Ref<Coefficients>& change) {
    for (int function = 0; function < count(freedom); ++function) {
        if (freedom[function] == Freedom::Free) continue;
        if (freedom[function] != Freedom::Rigid) {
            change.col(function).setZero();
            continue;
        }
        const Mat3 rotation = position.middleCols<3>(function);
        const Mat3 rate = change.middleCols<3>(function) * rotation.transpose();
        change.middleCols<3>(function) = (rate - rate.transpose()) / 2 * rotation;
        function += 2;
    }
}

}  // namespace

void keepAllowed(const Model& model, const Coefficients& position, Eigen::Ref<Coefficients> change) {
    project(model.mechanics->freedom, position, change);
    if (const auto& dependence = model.mechanics->dependence) dependence->pushForward(position, change);
}

void reduceForce(const Model& model, const Coefficients& position, Eigen::Ref<Coefficients> force) {
    if (const auto& dependence = model.mechanics->dependence) dependence->pullBack(position, force);
    project(model.mechanics->freedom, position, force);
}

void restoreAllowed(const Model& model, Coefficients& position) {
    const std::vector<Freedom>& freedom = model.mechanics->freedom;
    for (int function = 0; function < count(freedom); ++function) {
        if (freedom[function] != Freedom::Rigid) continue;
        position.middleCols<3>(function) = nearestRotation(position.middleCols<3>(function));
        function += 2;
    }
    if (const auto& dependence = model.mechanics->dependence) dependence->update(position);
}

}  // namespace supple
