#include "core/modes/derivatives.hpp"

#include "core/fem/assembly.hpp"
#include "core/fem/element.hpp"
#include "core/numerics/lanes.hpp"

namespace supple {
namespace {

using Fields = Eigen::Array<double, 1, laneCount>;
/// A row for each of some shapes or derivatives, and a run of columns for each of x, y and z.
template <int Rows>
using ByComponent = Eigen::Matrix<double, Rows, 3 * laneCount, Eigen::RowMajor>;
using ElementForces = Eigen::Matrix<double, 3 * shapesPerVoxel, laneCount, Eigen::RowMajor>;

/// Replaces the displacement gradient H at one point by the quadratic part of St. Venant-Kirchhoff's stress,
/// C:(HᵀH)/2 + H C:H. Returns ‖H‖².
template <class Slopes>
Fields quadraticStress(Slopes slopes, double mu, double lambda) {
    std::array<std::array<Fields, 3>, 3> h;
    Fields squares = Fields::Zero();
    for (int i = 0; i < 9; ++i) {
        h[i / 3][i % 3] = slopes.template block<1, laneCount>(i % 3, i / 3 * laneCount);
        squares += h[i / 3][i % 3].square();
    }
    const Fields dilation = h[0][0] + h[1][1] + h[2][2];
    for (int a = 0; a < 3; ++a) {
        for (int k = 0; k < 3; ++k) {
            Fields stress = lambda * (dilation * h[a][k] + (a == k ? 0.5 : 0) * squares);
            for (int j = 0; j < 3; ++j) stress += mu * (h[j][a] * h[j][k] + h[a][j] * (h[j][k] + h[k][j]));
            slopes.template block<1, laneCount>(k, a * laneCount) = stress;
        }
    }
    return squares;
}

/// The second-order forces on one voxel's shapes. Adds its part of ∫ ‖H‖⁴ to `turning`.
ElementForces quadraticForces(const Voxel& voxel, const VoxelRule& rule, double young, const ElementForces& amplitudes,
                              Fields& turning) {
    Eigen::Matrix<double, 3 * pointsPerVoxel, shapesPerVoxel, Eigen::RowMajor> gradients;
    for (int point = 0; point < pointsPerVoxel; ++point)
        gradients.middleRows<3>(3 * point) = rule.gradients(rule.point(point));
    ByComponent<3 * pointsPerVoxel> slopes;
    multiply(slopes, gradients, ByComponent<shapesPerVoxel>::Map(amplitudes.data()));
    const double volume = rule.volume / pointsPerVoxel;
    const Material share{.young = -young * volume, .poisson = voxel.material.poisson};
    for (int point = 0; point < pointsPerVoxel; ++point) {
        turning += volume * quadraticStress(slopes.middleRows<3>(3 * point), share.mu(), share.lambda()).square();
    }
    ElementForces forces;
    multiply(ByComponent<shapesPerVoxel>::Map(forces.data()), gradients.transpose(), slopes);
    return forces;
}

}  // namespace

GridFields modalDerivatives(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                            ElasticGrid& elastic, const GridFields& fields, const Progress& progress) {
    constexpr double moderateTurn = 0.2;  // The typical size of the displacement gradient.
    const Eigen::VectorXd moduli = stiffenedModuli(grid, anchors);
    Matrix forces = Matrix::Zero(fields.nodal.rows(), laneCount);
    Matrix innerMoves(fields.inner.rows(), laneCount);  // Under their own forces, with the corners held.
    Matrix turning = Matrix::Zero(count(grid.planes[2]), laneCount);
    forEachLayer(grid, [&](int begin, int end) {
        ElementCache cache;
        Fields layerTurning = Fields::Zero();
        for (int index = begin; index < end; ++index) {
            const Voxel& voxel = grid.voxels[index];
            ElementForces amplitudes;
            for (int corner = 0; corner < 8; ++corner)
                amplitudes.middleRows<3>(3 * corner) = fields.nodal.middleRows<3>(3 * voxel.nodes[corner]);
            amplitudes.bottomRows<innerUnknowns>() = fields.inner.middleRows<innerUnknowns>(innerUnknowns * index);
            ElementForces own = quadraticForces(voxel, quadrature[index], moduli[index], amplitudes, layerTurning);

            const CondensedElement& element = cache.get(voxel, quadrature[index]);
            multiplyAdd(own.topRows<cornerUnknowns>(), element.recovery.transpose(), own.bottomRows<innerUnknowns>());
            for (int corner = 0; corner < 8; ++corner)
                forces.middleRows<3>(3 * voxel.nodes[corner]) += own.middleRows<3>(3 * corner);
            own /= moduli[index];
            multiply(innerMoves.middleRows<innerUnknowns>(innerUnknowns * index), element.compliance,
                     own.bottomRows<innerUnknowns>());
        }
        turning.row(grid.voxels[begin].cell.z()) = layerTurning;
    });

    GridFields derivatives{elastic.staticResponses(std::move(forces), progress)};
    derivatives.inner = recoverInnerModes(grid, quadrature, derivatives.nodal) + innerMoves;
    double volume = 0;
    for (const VoxelRule& rule : quadrature) volume += rule.volume;
    const Fields typical = (turning.colwise().sum() / volume).array().sqrt().sqrt();
    const Fields amplitude = (typical > 0).select(moderateTurn / typical, 0);
    derivatives.nodal.array().rowwise() *= amplitude;
    derivatives.inner.array().rowwise() *= amplitude;
    return derivatives;
}

}  // namespace supple
