#include "core/solver/constraint_rows.hpp"

#include "core/numerics/vector_kernels.hpp"
#include "core/solver/freedom.hpp"

namespace supple {

ConstraintRows::ConstraintRows(int functions) : functions_(functions) {}

void ConstraintRows::clear() {
    dropResponses();
    rows_.clear();
    values_.clear();
}

Eigen::Map<Eigen::VectorXd> ConstraintRows::add() {
    rows_.emplace_back();
    values_.resize(values_.size() + functions_);
    return {&values_[values_.size() - functions_], functions_};
}

void ConstraintRows::mergeLastTwo() {
    rows_.pop_back();
    const double minusOne = -1;
    addRows(&values_[values_.size() - std::size_t{2} * functions_], values(size()), 1, &minusOne, functions_);
    values_.resize(values_.size() - functions_);
}

Vec3 ConstraintRows::sample(const Coefficients& q, int row) const {
    Vec3 result;
    dotRows(result.data(), q.data(), 3, values(row), functions_);
    return result;
}

void ConstraintRows::totalForce(const Mat3& toLocal, Coefficients& result) const {
    result.setZero();
    for (int row = 0; row < size(); ++row) {
        if (rows_[row].force.isZero(0)) continue;
        const Vec3 force = toLocal * rows_[row].force;
        for (int axis = 0; axis < 3; ++axis) addRows(&result(axis, 0), values(row), 1, &force[axis], functions_);
    }
}

void ConstraintRows::addResponse(int row, const Vec3& localForce, Coefficients& change) const {
    addRows(change.data(), &responses_[responseOffset(rows_[row].response)], 3, localForce.data(), 3 * functions_);
}

Mat3 ConstraintRows::coupling(int row, int pushed) const {
    Mat3 local;
    dotRows(local.data(), &responses_[responseOffset(rows_[pushed].response)], 9, values(row), functions_);
    return local;
}

void ConstraintRows::measureCompliance(int row, const Mat3& rotation) {
    rows_[row].compliance = rotation * coupling(row, row) * rotation.transpose();
}

void ConstraintRows::findResponses(InverseHessian& inverse, const Model& model, const Coefficients& localPosition,
                                   const Mat3& rotation) {
    const int first = count(responders_);
    for (int row = 0; row < size(); ++row) {
        if (!rows_[row].wanted || rows_[row].response >= 0) continue;
        rows_[row].response = count(responders_);
        responders_.push_back(row);
    }
    responses_.resize(responseOffset(count(responders_)));
    const int vectors = 3 * count(responders_);
    const auto vectorAt = [&](int vector) { return &responses_[std::size_t{3} * functions_ * vector]; };
    for (int vector = 3 * first; vector < vectors; ++vector) {
        Eigen::Map<Coefficients> force(vectorAt(vector), 3, functions_);
        std::copy_n(values(responders_[vector / 3]), functions_, &force(vector % 3, 0));
        reduceForce(model, localPosition, force);
    }
    for (int vector = 3 * first; vector < vectors; vector += InverseHessian::mostVectors) {
        inverse.apply(vectorAt(vector), std::min(InverseHessian::mostVectors, vectors - vector));
    }
    for (int vector = 3 * first; vector < vectors && model.mechanics->dependence; ++vector)
        keepAllowed(model, localPosition, Coefficients::Map(vectorAt(vector), 3, functions_));
    for (int response = first; response < count(responders_); ++response)
        measureCompliance(responders_[response], rotation);
}

void ConstraintRows::dropResponses() {
    for (const int row : responders_) rows_[row].response = -1;
    responders_.clear();
    responses_.clear();
}

void ConstraintRows::correctResponses(const InverseHessian& inverse) {
    for (const int row : responders_)
        inverse.updateImages(values(row), &responses_[responseOffset(rows_[row].response)]);
}

void ConstraintRows::follow(const Coefficients& position, const Mat3& rotation) {
    for (int row = 0; row < size(); ++row) rows_[row].position = sample(position, row);
    for (const int row : responders_) measureCompliance(row, rotation);
}

}  // namespace supple
