#pragma once

#include "core/fem/anchors.hpp"
#include "core/fem/multigrid.hpp"
#include "core/fem/quadrature.hpp"

namespace supple {

/// Displacement fields, one in each column.
struct GridFields {
    Matrix nodal;  ///< Three rows for each node.
    Matrix inner;  ///< As from `recoverInnerModes`.
};

/// The six rigid motions of a set of points with masses, orthonormal by mass, in the first of eight columns.
class RigidMotions {
public:
    RigidMotions() = default;  ///< None: for a pinned body.
    RigidMotions(const std::vector<Vec3>& positions, const Eigen::VectorXd& masses);

    /// Removes the rigid part of each column of displacements.
    void removeFrom(Matrix& displacements) const;
    /// Balances each column of forces by the inertia of the rigid motion that it would cause.
    void balance(Matrix& forces) const;

private:
    Matrix motions_;
    Matrix momenta_;
};

/// Linear elasticity on the whole grid. Fields have three rows for each node, and a multiple of eight columns.
class ElasticGrid {
public:
    ElasticGrid(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors);

    /// The mass of each row's node.
    [[nodiscard]] const Eigen::VectorXd& masses() const { return masses_; }

    /// The displacement under each column of forces. A free body is held by its inertia. `tolerance` is as in
    /// Multigrid.
    Matrix staticResponses(Matrix forces, const Progress& progress, double tolerance = 0.01);

    /// K u for each column.
    [[nodiscard]] Matrix forcesOf(const Matrix& fields) const;
    /// As RigidMotions::balance. It leaves the forces on a pinned body alone.
    void balance(Matrix& forces) const { rigid_.balance(forces); }

    struct Modes {
        Eigen::VectorXd squaredFrequencies;  ///< (rad/s)², ascending.
        Matrix shapes;                       ///< Of unit mass norm.
    };
    /// At least `wanted` of the lowest vibration modes, rigid ones apart, if the grid has that many. The columns beyond
    /// them are rougher approximations, or zero.
    Modes vibrationModes(int wanted, const Progress& progress);

    /// uᵀKu for each column.
    [[nodiscard]] Eigen::RowVectorXd energies(const Matrix& fields) const;

private:
    Matrix smoothFields(int columns);

    const MaterialGrid& grid_;
    Eigen::VectorXd masses_;
    double shift_ = 0;  ///< The matrix is K + shift M, which a free body needs to be definite.
    RigidMotions rigid_;
    std::unique_ptr<Multigrid> solver_;
};

/// A squared frequency, in (rad/s)², well below those at which the grid can vibrate.
double negligibleSquaredFrequency(const MaterialGrid& grid);

}  // namespace supple
