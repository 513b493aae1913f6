#include "core/solver/ports.hpp"

#include "core/numerics/vector_kernels.hpp"
#include "core/solver/freedom.hpp"

namespace supple {

Ports::Ports(int functions) : functions_(functions) {}

void Ports::clear() {
    dropResponses();
    ports_.clear();
    values_.clear();
}

Eigen::Map<Eigen::VectorXd> Ports::add() {
    ports_.emplace_back();
    values_.resize(values_.size() + functions_);
    return {&values_[values_.size() - functions_], functions_};
}

void Ports::mergeLastTwo() {
    ports_.pop_back();
    const double minusOne = -1;
    addRows(&values_[values_.size() - std::size_t{2} * functions_], values(size()), 1, &minusOne, functions_);
    values_.resize(values_.size() - functions_);
}

Vec3 Ports::sample(const Coefficients& q, int port) const {
    Vec3 result;
    dotRows(result.data(), q.data(), 3, values(port), functions_);
    return result;
}

void Ports::totalForce(const Mat3& toLocal, Coefficients& result) const {
    result.setZero();
    for (int port = 0; port < size(); ++port) {
        if (ports_[port].force.isZero(0)) continue;
        const Vec3 force = toLocal * ports_[port].force;
        for (int axis = 0; axis < 3; ++axis) addRows(&result(axis, 0), values(port), 1, &force[axis], functions_);
    }
}

void Ports::addResponse(int port, const Vec3& localForce, Coefficients& change) const {
    addRows(change.data(), &responses_[responseOffset(ports_[port].response)], 3, localForce.data(), 3 * functions_);
}

void Ports::measureCompliance(int port, const Mat3& rotation) {
    Mat3 local;
    dotRows(local.data(), &responses_[responseOffset(ports_[port].response)], 9, values(port), functions_);
    ports_[port].compliance = rotation * local * rotation.transpose();
}

void Ports::findResponses(InverseHessian& inverse, const Model& model, const Coefficients& localPosition,
                          const Mat3& rotation) {
    const int first = count(responders_);
    for (int port = 0; port < size(); ++port) {
        if (!ports_[port].wanted || ports_[port].response >= 0) continue;
        ports_[port].response = count(responders_);
        responders_.push_back(port);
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

void Ports::dropResponses() {
    for (const int port : responders_) ports_[port].response = -1;
    responders_.clear();
    responses_.clear();
}

void Ports::correctResponses(const InverseHessian& inverse) {
    for (const int port : responders_)
        inverse.updateImages(values(port), &responses_[responseOffset(ports_[port].response)]);
}

void Ports::follow(const Coefficients& position, const Mat3& rotation) {
    for (int port = 0; port < size(); ++port) ports_[port].position = sample(position, port);
    for (const int port : responders_) measureCompliance(port, rotation);
}

}  // namespace supple
