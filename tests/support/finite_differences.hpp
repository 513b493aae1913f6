#pragma once

#include <gtest/gtest.h>

#include <Eigen/Core>
#include <functional>

namespace supple::test {

/// Checks an analytic Jacobian against central differences. It must be finite and not zero, or it would prove nothing.
inline void expectJacobian(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& function,
                           const Eigen::VectorXd& at, const Eigen::MatrixXd& jacobian, double step = 1e-6,
                           double tolerance = 1e-6) {
    ASSERT_TRUE(jacobian.allFinite());
    ASSERT_GT(jacobian.norm(), 0);
    Eigen::MatrixXd differences(jacobian.rows(), jacobian.cols());
    for (int i = 0; i < at.size(); ++i) {
        const Eigen::VectorXd offset = step * Eigen::VectorXd::Unit(at.size(), i);
        differences.col(i) = (function(at + offset) - function(at - offset)) / (2 * step);
    }
    EXPECT_LT((differences - jacobian).norm(), tolerance * jacobian.norm());
}

/// Checks an energy's gradient and Hessian. `energy` returns the value and writes the gradient.
inline void expectDerivatives(const std::function<double(const Eigen::VectorXd&, Eigen::VectorXd&)>& energy,
                              const Eigen::VectorXd& at, const Eigen::MatrixXd& hessian) {
    Eigen::VectorXd gradient(at.size());
    energy(at, gradient);
    Eigen::VectorXd other(at.size());
    expectJacobian([&](const Eigen::VectorXd& x) { return Eigen::VectorXd::Constant(1, energy(x, other)); }, at,
                   gradient.transpose());
    expectJacobian(
        [&](const Eigen::VectorXd& x) {
            energy(x, other);
            return other;
        },
        at, hessian);
}

}  // namespace supple::test
