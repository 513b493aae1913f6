#include "core/fem/full_statics.hpp"

#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/fem/element.hpp"
#include "core/fem/multigrid.hpp"

namespace supple {
namespace {

using ShapeVectors = Eigen::Matrix<double, shapesPerVoxel, 3, Eigen::RowMajor>;

/// One voxel at a pose: its eight quadrature points make one block.
class DeformedVoxel {
public:
    DeformedVoxel(const FullProblem& problem, const GridPose& pose, int index, double young)
        : response_(problem.response) {
        const Voxel& voxel = problem.grid.voxels[index];
        const VoxelRule& rule = problem.quadrature[index];
        ShapeVectors amplitudes;
        for (int corner = 0; corner < 8; ++corner)
            amplitudes.row(corner) = pose.nodes.row(voxel.nodes[corner]) - pose.nodes.row(voxel.nodes[0]);
        amplitudes.bottomRows<3>() = pose.inner.middleRows<3>(3 * index);
        const Material share{.young = young * rule.volume / pointsPerVoxel, .poisson = voxel.material.poisson};
        const Mat3 undoing =
            problem.muscles != nullptr ? problem.muscles->undoing(index, problem.contractions) : Mat3::Identity();
        moduli_.volume.fill(rule.volume / pointsPerVoxel);
        moduli_.mu.fill(share.mu());
        moduli_.lambda.fill(share.lambda());
        for (int point = 0; point < pointsPerVoxel; ++point) {
            gradients_[point] = undoing.transpose().lazyProduct(rule.gradients(rule.point(point)));
            const Mat3 transposed = gradients_[point].lazyProduct(amplitudes);
            for (int entry = 0; entry < 9; ++entry) f_[entry][point] = transposed(entry);
        }
    }

    double energy(ShapeVectors& gradient) const {
        TensorBlock stress;
        const double value = response_.stress(moduli_, f_, f_, stress);
        gradient.setZero();
        for (int point = 0; point < pointsPerVoxel; ++point) {
            Mat3 transposed;
            for (int entry = 0; entry < 9; ++entry) transposed(entry) = stress[entry][point];
            gradient += gradients_[point].transpose().lazyProduct(transposed);
        }
        return value;
    }

    [[nodiscard]] ElementMatrix stiffness(Curvature curvature) const {
        TangentBlock tangent;
        response_.tangent(moduli_, f_, f_, curvature, tangent);
        // Row (point, k) and column (a, shape, b) of C ∇N, so that one product with ∇Nᵀ gives the rows of every shape.
        constexpr int unknowns = 3 * shapesPerVoxel;
        constexpr int padded = roundUpToLanes(3 * unknowns);
        Eigen::Matrix<double, 3 * pointsPerVoxel, padded, Eigen::RowMajor> weighed = decltype(weighed)::Zero();
        Eigen::Matrix<double, 3 * pointsPerVoxel, shapesPerVoxel, Eigen::RowMajor> stacked;
        for (int point = 0; point < pointsPerVoxel; ++point) {
            stacked.middleRows<3>(3 * point) = gradients_[point];
            for (int row = 0; row < 9; ++row) {
                Mat3 block;
                for (int entry = 0; entry < 9; ++entry) block(entry) = tangent[9 * row + entry][point];
                ShapeVectors::Map(&weighed(3 * point + row % 3, row / 3 * unknowns)) =
                    gradients_[point].transpose().lazyProduct(block);
            }
        }
        Eigen::Matrix<double, shapesPerVoxel, padded, Eigen::RowMajor> rows;
        multiply(rows, stacked.transpose(), weighed);
        ElementMatrix result;
        for (int row = 0; row < unknowns; ++row)
            result.row(row) = rows.row(row / 3).segment<unknowns>(row % 3 * unknowns);
        return result;
    }

private:
    Response response_;
    ModuliBlock moduli_;
    TensorBlock f_{};
    std::array<ShapeGradients, pointsPerVoxel> gradients_;
};

class Newton {
public:
    explicit Newton(const FullProblem& problem)
        : problem_(problem),
          grid_(problem.grid),
          moduli_(stiffenedModuli(grid_, problem.anchors)),
          tethers_(problem.tether * lumpToNodes(grid_, problem.quadrature, true)),
          rest_(count(grid_.nodes), 3) {
        for (int node = 0; node < rest_.rows(); ++node) rest_.row(node) = grid_.nodePosition(node);
    }

    /// The scale of the energy.
    [[nodiscard]] double scale(const GridPose& pose) const {
        GridPose gradient;
        const GridPose rest{rest_, 0 * pose.inner};
        return std::max(std::abs(work(pose)), problem_.muscles != nullptr || problem_.cavities != nullptr
                                                  ? std::abs(energy(rest, gradient) - energy(pose, gradient))
                                                  : 0);
    }

    [[nodiscard]] double work(const GridPose& pose) const {
        return problem_.forces.cwiseProduct(pose.nodes - rest_).sum();
    }

    double energy(const GridPose& pose, GridPose& gradient) const {
        const Matrix pull = tethers_.asDiagonal() * (pose.nodes - rest_);
        gradient = {pull - problem_.forces, Matrix(pose.inner.rows(), 3)};
        Eigen::VectorXd energies(count(grid_.voxels));
        forEachLayer(grid_, [&](int begin, int end) {
            for (int index = begin; index < end; ++index) {
                ShapeVectors own;
                energies[index] = DeformedVoxel(problem_, pose, index, moduli_[index]).energy(own);
                for (int corner = 0; corner < 8; ++corner)
                    gradient.nodes.row(grid_.voxels[index].nodes[corner]) += own.row(corner);
                gradient.inner.middleRows<3>(3 * index) = own.bottomRows<3>();
            }
        });
        return energies.sum() + pressureEnergy(pose, gradient) + pull.cwiseProduct(pose.nodes - rest_).sum() / 2 -
               work(pose);
    }

    /// Nothing if the Hessian is indefinite.
    [[nodiscard]] std::optional<GridPose> direction(const GridPose& pose, const GridPose& gradient, Curvature curvature,
                                                    const Progress& progress) const {
        SparseMatrix matrix = nodePattern(grid_, 3);
        addDiagonal(matrix, tethers_);
        GridPose move{-gradient.nodes, Matrix(pose.inner.rows(), 3)};
        std::vector<decltype(CondensedElement::recovery)> recoveries(grid_.voxels.size());
        forEachLayer(grid_, [&](int begin, int end) {
            for (int index = begin; index < end; ++index) {
                const Voxel& voxel = grid_.voxels[index];
                const CondensedElement element =
                    condense(DeformedVoxel(problem_, pose, index, moduli_[index]).stiffness(curvature));
                addElement(matrix, voxel, element.stiffness.data(), 1);
                recoveries[index] = element.recovery;
                const auto innerGradient = InnerVector::Map(&gradient.inner(3 * index, 0));
                InnerVector::Map(&move.inner(3 * index, 0)) = -element.compliance.lazyProduct(innerGradient);
                const CornerVector handedOn = element.recovery.transpose().lazyProduct(innerGradient);
                for (int corner = 0; corner < 8; ++corner)
                    move.nodes.row(voxel.nodes[corner]) -= handedOn.segment<3>(3 * corner);
            }
        });
        Multigrid solver(grid_, std::move(matrix), problem_.anchors.pinned);
        if (!solver.valid()) return std::nullopt;
        Matrix right = Matrix::Zero(move.nodes.size(), laneCount);
        right.col(0) = withColumns(move.nodes, 1);
        Eigen::VectorXd::Map(move.nodes.data(), move.nodes.size()) =
            solver
                .solve(std::move(right), 1e-3, progress,
                       [&](const Matrix& moves, Matrix& forces) {
                           if (problem_.cavities != nullptr) addPressureStiffness(pose, moves, forces);
                       })
                .col(0);
        if (move.nodes.isZero(0) && curvature == Curvature::Exact) return std::nullopt;
        for (int index = 0; index < count(grid_.voxels); ++index) {
            CornerVector corners;
            for (int corner = 0; corner < 8; ++corner)
                corners.segment<3>(3 * corner) = move.nodes.row(grid_.voxels[index].nodes[corner]);
            InnerVector::Map(&move.inner(3 * index, 0)) += recoveries[index].lazyProduct(corners);
        }
        return move;
    }

private:
    /// The cavities' volume, with the nodes at `nodes`. Adds `factor` times its gradient.
    double addVolumeSlopes(const Matrix& nodes, double factor, Matrix& gradient) const {
        const std::vector<GridPoint>& points = problem_.cavities->points;
        std::vector<Vec3> positions(points.size());
        std::ranges::transform(points, positions.begin(), [&](const GridPoint& point) -> Vec3 {
            const Eigen::Matrix<double, 1, 8> weights(point.weights().data());
            return weights.lazyProduct(nodes(grid_.voxels[point.voxel].nodes, Eigen::all));
        });
        std::vector<Vec3> areas(points.size());
        const double volume = problem_.cavities->volume(positions, areas);
        for (int point = 0; point < count(points); ++point) {
            const std::array<double, 8> weights = points[point].weights();
            for (int corner = 0; corner < 8; ++corner)
                gradient.row(grid_.voxels[points[point].voxel].nodes[corner]) +=
                    factor * weights[corner] * areas[point];
        }
        return volume;
    }

    double pressureEnergy(const GridPose& pose, GridPose& gradient) const {
        if (problem_.cavities == nullptr) return 0;
        return -problem_.pressure * addVolumeSlopes(pose.nodes, -problem_.pressure, gradient.nodes);
    }

    /// Adds the pressure's stiffness times the first column of `moves`. It joins nodes that share no voxel, so it has
    /// no place in the matrix. The force is quadratic, so its central difference is exact.
    void addPressureStiffness(const GridPose& pose, const Matrix& moves, Matrix& forces) const {
        Matrix move(pose.nodes.rows(), 3);
        Eigen::VectorXd::Map(move.data(), move.size()) = moves.col(0);
        const double reach = grid_.spacing / (move.cwiseAbs().maxCoeff() + 1e-100);
        Matrix change = 0 * move;
        for (const double sign : {-1.0, 1.0})
            addVolumeSlopes(pose.nodes + sign * reach * move, -sign * problem_.pressure / (2 * reach), change);
        for (int node = 0; node < change.rows(); ++node) {
            if (!problem_.anchors.pinned[node]) forces.block<3, 1>(3 * node, 0) += change.row(node).transpose();
        }
    }

    using InnerVector = Eigen::Matrix<double, innerUnknowns, 1>;
    using CornerVector = Eigen::Matrix<double, cornerUnknowns, 1>;

    const FullProblem& problem_;
    const MaterialGrid& grid_;
    Eigen::VectorXd moduli_;
    Eigen::VectorXd tethers_;
    Matrix rest_;
};

double dot(const GridPose& a, const GridPose& b) {
    return a.nodes.cwiseProduct(b.nodes).sum() + a.inner.cwiseProduct(b.inner).sum();
}

}  // namespace

GridPose unbalancedForces(const FullProblem& problem, const GridPose& pose) {
    GridPose gradient;
    Newton(problem).energy(pose, gradient);
    return {-gradient.nodes, -gradient.inner};
}

std::optional<GridPose> solveFullStatics(const FullProblem& problem, GridPose pose, const Progress& progress) {
    constexpr int mostIterations = 200;  // A joint that turns far in soft flesh takes about a hundred.
    constexpr double tolerance = 1e-7;   // Of the energy: the last move is about 0.03% of the displacement.
    const Newton newton(problem);
    GridPose gradient;
    double energy = newton.energy(pose, gradient);
    const double scale = newton.scale(pose);
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        progress.report("Solving the full grid", 1 - 0.9 * std::pow(0.7, iteration));
        std::optional<GridPose> move = newton.direction(pose, gradient, Curvature::Exact, progress);
        if (!move || !(dot(*move, gradient) < 0))
            move = newton.direction(pose, gradient, Curvature::Positive, progress);
        if (!move) break;
        const double slope = dot(*move, gradient);
        const auto moved = [&](double fraction) {
            return GridPose{pose.nodes + fraction * move->nodes, pose.inner + fraction * move->inner};
        };
        if (std::abs(slope) <= tolerance * std::max(scale, std::abs(newton.work(pose)))) return moved(1);

        // The gradient's verdict stands in for the energy's where rounding hides a small gain.
        const double before = energy;
        double fraction = 2;
        do {
            fraction /= 2;
            energy = newton.energy(moved(fraction), gradient);
        } while (!(energy <= before + 1e-4 * fraction * slope || std::abs(dot(*move, gradient)) < -0.01 * slope) &&
                 fraction > 1e-6);
        if (fraction <= 1e-6) break;
        pose = moved(fraction);
    }
    return std::nullopt;
}

}  // namespace supple
