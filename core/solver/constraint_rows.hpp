#pragma once

#include <vector>

#include "core/solver/inverse_hessian.hpp"

namespace supple {

/// One body's rows of the constraints' Jacobian. Each is a row b of basis values: its point is at Q b, and a force f
/// there is f bᵀ on Q. Its response is the change of Q under a unit force along each local axis, and is found only once
/// the row bears force. Memory is kept from step to step.
class ConstraintRows {
public:
    struct Row {
        Vec3 force = Vec3::Zero();       ///< N, in world axes.
        Vec3 position = Vec3::Zero();    ///< In the world, at the present iterate.
        Vec3 expected = Vec3::Zero();    ///< Where the last proposed move would have taken it.
        Mat3 compliance = Mat3::Zero();  ///< m/N, in world axes; valid with the response.
        int response = -1;               ///< Its place among the responses, if it has one.
        bool wanted = false;             ///< Likely to bear force soon.
    };

    explicit ConstraintRows(int functions);

    [[nodiscard]] int size() const { return count(rows_); }
    Row& operator[](int row) { return rows_[row]; }
    const Row& operator[](int row) const { return rows_[row]; }
    [[nodiscard]] const double* values(int row) const { return &values_[static_cast<std::size_t>(row) * functions_]; }

    void clear();
    /// Adds a row, and returns its values for the caller to fill.
    Eigen::Map<Eigen::VectorXd> add();
    /// Replaces the last two rows by one at the first's position less the second's.
    void mergeLastTwo();

    /// q b
    [[nodiscard]] Vec3 sample(const Coefficients& q, int row) const;
    /// Σ f bᵀ, in the axes that `toLocal` turns to.
    void totalForce(const Mat3& toLocal, Coefficients& result) const;
    /// m/N, in local axes: how a row moves under a force on another, which has its response.
    [[nodiscard]] Mat3 coupling(int row, int pushed) const;
    /// Adds the response to a force in local axes.
    void addResponse(int row, const Vec3& localForce, Coefficients& change) const;

    /// Finds the responses of the wanted rows that lack one, several in each solve.
    void findResponses(InverseHessian& inverse, const Model& model, const Coefficients& localPosition,
                       const Mat3& rotation);
    void dropResponses();
    /// Follows the last correction of the inverse.
    void correctResponses(const InverseHessian& inverse);
    /// Refreshes the positions and compliances for a new iterate.
    void follow(const Coefficients& position, const Mat3& rotation);

private:
    [[nodiscard]] std::size_t responseOffset(int response) const { return std::size_t{9} * functions_ * response; }
    void measureCompliance(int row, const Mat3& rotation);

    int functions_;
    std::vector<Row> rows_;
    std::vector<double> values_;
    std::vector<double> responses_;
    std::vector<int> responders_;  ///< The row of each response.
};

}  // namespace supple
