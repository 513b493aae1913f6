#include "core/modes/elastic_grid.hpp"

#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/numerics/decompose.hpp"
#include "core/numerics/lanes.hpp"

namespace supple {
namespace {

/// a -= b (cᵀ a)
void subtractProjection(Matrix& a, const Matrix& b, const Matrix& c) {
    if (b.size() == 0) return;
    const Matrix amounts = product(c.transpose(), a);
    parallelParts(static_cast<int>(a.rows()), [&](int, int begin, int end) {
        multiplyAdd(a.middleRows(begin, end - begin), b.middleRows(begin, end - begin), amounts, -1);
    });
}

Bounds latticeBounds(const MaterialGrid& grid) {
    return {grid.position(Vec3i::Zero()), Vec3(grid.planes[0].back(), grid.planes[1].back(), grid.planes[2].back())};
}

}  // namespace

RigidMotions::RigidMotions(const std::vector<Vec3>& positions, const Eigen::VectorXd& masses)
    : motions_(Matrix::Zero(3 * count(positions), laneCount)) {
    for (int node = 0; node < count(positions); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            motions_(3 * node + axis, axis) = 1;
            motions_.block<3, 1>(3 * node, 3 + axis) = Vec3::Unit(axis).cross(positions[node] - positions.front());
        }
    }
    const Eigen::VectorXd rowMasses = masses.transpose().replicate(3, 1).reshaped();
    const Matrix gram = product(motions_.transpose(), Matrix(rowMasses.asDiagonal() * motions_));
    const Matrix whitening = generalisedEigenpairs(gram, gram).vectors;
    motions_.leftCols(whitening.cols()) = product(motions_, whitening);
    motions_.rightCols(laneCount - whitening.cols()).setZero();
    momenta_ = rowMasses.asDiagonal() * motions_;
}

void RigidMotions::removeFrom(Matrix& displacements) const {
    subtractProjection(displacements, motions_, momenta_);
}

void RigidMotions::balance(Matrix& forces) const {
    subtractProjection(forces, momenta_, motions_);
}

double negligibleSquaredFrequency(const MaterialGrid& grid) {
    double slowest = std::numeric_limits<double>::infinity();
    for (const Voxel& voxel : grid.voxels) slowest = std::min(slowest, voxel.material.young / voxel.material.density);
    return 1e-4 * slowest / latticeBounds(grid).diagonal().squaredNorm();
}

ElasticGrid::ElasticGrid(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors) : grid_(grid) {
    const Eigen::VectorXd nodeMasses = lumpToNodes(grid, quadrature, true);
    masses_ = nodeMasses.transpose().replicate(3, 1).reshaped();
    SparseMatrix matrix = assembleElasticity(grid, quadrature, stiffenedModuli(grid, anchors));
    // A body pinned at a point or along a line can still turn freely, so it gets a trace of the shift too.
    shift_ = negligibleSquaredFrequency(grid) * (anchors.anyPinned() ? 1e-3 : 1);
    addDiagonal(matrix, shift_ * nodeMasses);
    if (!anchors.anyPinned()) {
        std::vector<Vec3> positions(grid.nodes.size());
        for (int node = 0; node < count(positions); ++node) positions[node] = grid.nodePosition(node);
        rigid_ = RigidMotions(positions, nodeMasses);
    }
    solver_ = std::make_unique<Multigrid>(grid, std::move(matrix), anchors.pinned);
    if (!solver_->valid())
        throw InputError("the stiffest and the softest material differ too much to be solved together");
}

Matrix ElasticGrid::staticResponses(Matrix forces, const Progress& progress, double tolerance) {
    rigid_.balance(forces);
    Matrix responses = solver_->solve(std::move(forces), tolerance, progress);
    rigid_.removeFrom(responses);
    return responses;
}

Matrix ElasticGrid::forcesOf(const Matrix& fields) const {
    Matrix forces;
    solver_->apply(fields, forces);
    return forces;
}

Eigen::RowVectorXd ElasticGrid::energies(const Matrix& fields) const {
    return columnDots(fields, forcesOf(fields));
}

/// Rough responses to long random waves of acceleration, which already resemble the lowest modes.
Matrix ElasticGrid::smoothFields(int columns) {
    const Bounds bounds = latticeBounds(grid_);
    const Matrix waves = randomMatrix(4, 3 * columns, 1);
    Matrix forces(masses_.size(), columns);
    parallelParts(count(grid_.nodes), [&](int, int begin, int end) {
        for (int node = begin; node < end; ++node) {
            const Vec3 at = (grid_.nodePosition(node) - bounds.center()).cwiseQuotient(bounds.sizes());
            for (int i = 0; i < 3 * columns; ++i) {
                const double phase = waves.col(i).dot(at.homogeneous());
                forces(3 * node + i / columns, i % columns) =
                    masses_[3 * node] * std::sin(static_cast<float>(8 * phase));
            }
        }
    });
    rigid_.balance(forces);
    Matrix fields;
    solver_->cycle(forces, fields);
    rigid_.removeFrom(fields);
    return fields;
}

// LOBPCG (Knyazev 2001): the best vectors in the span of the current ones, their preconditioned residuals and their
// last change.
ElasticGrid::Modes ElasticGrid::vibrationModes(int wanted, const Progress& progress) {
    constexpr int mostIterations = 40;
    constexpr double tolerance = 2e-3;  // Of the fall in a squared frequency from one iteration to the next.
    const int width = roundUpToLanes(wanted + 2);
    const int rows = static_cast<int>(masses_.size());
    Matrix span = Matrix::Zero(rows, 3 * width);  // Modes, changes, and the new directions.
    Matrix stiffSpan = span;
    Matrix directions = smoothFields(width);
    Matrix work;
    Matrix stiffGram = Matrix::Zero(3 * width, 3 * width);
    Matrix massGram = stiffGram;
    Eigen::VectorXd values = Eigen::VectorXd::Zero(width);
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        progress.check();
        solver_->apply(directions, work);
        parallelParts(rows, [&](int, int begin, int end) {
            for (int row = begin; row < end; ++row) {
                span.row(row).tail(width) = directions.row(row);
                stiffSpan.row(row).tail(width) = work.row(row);
                directions.row(row) *= masses_[row];
            }
        });
        for (auto [gram, image] : {std::pair(&stiffGram, &work), std::pair(&massGram, &directions)}) {
            const Matrix added = product(span.transpose(), *image);
            gram->rightCols(width) = added;
            gram->bottomRows(width) = added.transpose();
        }

        const Eigenpairs ritz = generalisedEigenpairs(stiffGram, massGram);
        const int found = std::min(width, static_cast<int>(ritz.values.size()));
        const Eigen::VectorXd before = std::exchange(values, Eigen::VectorXd::Zero(width));
        values.head(found) = ritz.values.head(found);
        Matrix mix = Matrix::Zero(3 * width, 2 * width);
        mix.leftCols(found) = ritz.vectors.leftCols(found);
        if (iteration > 0) mix.bottomRightCorner(2 * width, width) = mix.bottomLeftCorner(2 * width, width);
        for (Matrix* gram : {&stiffGram, &massGram})
            gram->topLeftCorner(2 * width, 2 * width) = product(mix.transpose(), product(*gram, mix));

        parallelParts(rows, [&](int, int begin, int end) {
            constexpr int chunk = 64;
            Matrix mixed(chunk, 2 * width);
            for (int first = begin; first < end; first += chunk) {
                const int height = std::min(chunk, end - first);
                for (Matrix* target : {&span, &stiffSpan}) {
                    multiply(mixed.topRows(height), target->middleRows(first, height), mix);
                    target->block(first, 0, height, 2 * width) = mixed.topRows(height);
                }
                for (int row = first; row < first + height; ++row) {
                    work.row(row) = stiffSpan.row(row).head(width) -
                                    masses_[row] * span.row(row).head(width).cwiseProduct(values.transpose());
                }
            }
        });
        if (((before - values).head(wanted).array().abs() <= tolerance * values.head(wanted).array()).all()) break;
        solver_->cycle(work, directions);
        rigid_.removeFrom(directions);
    }
    return {(values.array() - shift_).max(0), span.leftCols(width)};
}

}  // namespace supple
