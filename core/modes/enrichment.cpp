#include "core/modes/enrichment.hpp"

#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/modes/derivatives.hpp"
#include "core/modes/elastic_grid.hpp"
#include "core/modes/footings.hpp"
#include "core/modes/path_terms.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

/// Past a few loads, several share one field.
constexpr int mostLoadFields = 7;
/// The energies that fields are scaled to, beside the first mode's.
constexpr double staticImportance = 10;
constexpr double footingImportance = 3;
constexpr double tipImportance = 0.2;
/// A load that is certain is allowed this share of the error of one that is only likely.
constexpr double certainLoadError = 0.005;
constexpr double actuatorError = 0.001;  ///< A muscle or a cavity moves the body much farther than a load.
constexpr double footingError = 0.2;
constexpr double roughSolve = 0.05;  ///< Its square is the share of a response's energy that is wrong.

Matrix unitForces(const ElasticGrid& elastic, const std::vector<Eigen::VectorXd>& loadShares, bool withGravity) {
    const int nodes = static_cast<int>(elastic.masses().size()) / 3;
    const int loads = std::min(count(loadShares), mostLoadFields);
    Matrix forces = Matrix::Zero(3 * nodes, roundUpToLanes(3 * (loads + (withGravity ? 1 : 0))));
    for (int row = 0; row < 3 * nodes; ++row) {
        for (int load = 0; load < count(loadShares); ++load)
            forces(row, 3 * (load % loads) + row % 3) += loadShares[load][row / 3];
        if (withGravity) forces(row, 3 * loads + row % 3) = elastic.masses()[row];
    }
    return forces;
}

void scaleToEnergy(Matrix& fields, const ElasticGrid& elastic, const Eigen::RowVectorXd& wanted) {
    const Eigen::RowVectorXd energies = elastic.energies(fields);
    fields.array().rowwise() *= (energies.array() > 0).select(wanted.cwiseQuotient(energies).array().sqrt(), 0);
}

/// The responses to a force on each tip along each axis (force-dual modes). A tip's three share one scale, so that the
/// ways in which it gives most count most.
Matrix tipResponses(ElasticGrid& elastic, const std::vector<Eigen::VectorXd>& tips, const Progress& progress) {
    Matrix forces = Matrix::Zero(elastic.masses().size(), roundUpToLanes(3 * count(tips)));
    for (int row = 0; row < forces.rows(); ++row) {
        for (int tip = 0; tip < count(tips); ++tip) forces(row, 3 * tip + row % 3) = tips[tip][row / 3];
    }
    Matrix responses = elastic.staticResponses(std::move(forces), progress, roughSolve);
    Eigen::RowVectorXd wanted = elastic.energies(responses);
    for (int tip = 0; tip < count(tips); ++tip)
        wanted.segment<3>(3 * tip) *= tipImportance / std::max(wanted.segment<3>(3 * tip).sum(), 1e-300);
    scaleToEnergy(responses, elastic, wanted);
    return responses.leftCols(3 * count(tips));
}

/// The largest share of a checked field's energy that is left once the `kept` foremost principal functions are added.
double worstError(const Eigenpairs& principal, const Eigen::RowVectorXd& checkedEnergies, int kept) {
    const Eigen::Index dropped = std::max<Eigen::Index>(0, principal.values.size() - kept);
    const Eigen::VectorXd missing =
        principal.vectors.leftCols(dropped).cwiseAbs2().lazyProduct(principal.values.head(dropped));
    const Eigen::RowVectorXd byField = missing.reshaped(checkedEnergies.size(), 3).rowwise().sum();
    return (checkedEnergies.array() > 0).select(byField.cwiseQuotient(checkedEnergies), 0).maxCoeff();
}

/// Padded with columns of zeros.
Matrix sideBySide(const Matrix& left, const Matrix& right) {
    Matrix both = Matrix::Zero(left.rows(), roundUpToLanes(static_cast<int>(left.cols() + right.cols())));
    both.leftCols(left.cols()) = left;
    both.middleCols(left.cols(), right.cols()) = right;
    return both;
}

void append(WantedFields& fields, const GridFields& added, Eigen::Index checked, double checkedEnergy) {
    const Eigen::Index first = fields.nodal.cols();
    fields.nodal = sideBySide(fields.nodal, added.nodal);
    fields.inner = sideBySide(fields.inner, added.inner);
    fields.checkedEnergies.conservativeResizeLike(Eigen::RowVectorXd::Zero(fields.nodal.cols()));
    fields.checkedEnergies.segment(first, checked).setConstant(checkedEnergy);
}

Matrix denseColumns(const SparseMatrix& sparse, int first, int columns) {
    Matrix dense = Matrix::Zero(sparse.rows(), columns);
    for (int row = 0; row < sparse.rows(); ++row) {
        for (int entry = sparse.starts[row]; entry < sparse.starts[row + 1]; ++entry) {
            const int column = sparse.indices[entry] - first;
            if (column >= 0 && column < columns) dense(row, column) = sparse.values[entry];
        }
    }
    return dense;
}

Matrix times(const SparseMatrix& sparse, const Matrix& dense) {
    Matrix result(sparse.rows(), dense.cols());
    sparse.apply(dense, result);
    return result;
}

}  // namespace

WantedFields wantedFields(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                          ElasticGrid& elastic, const std::vector<Eigen::VectorXd>& loadShares,
                          const Supports& supports, int modes, const Progress& progress) {
    ElasticGrid::Modes vibrations = elastic.vibrationModes(modes, progress);
    // Under a given load, a mode's share of the energy falls with its frequency.
    const Eigen::ArrayXd frequencies = vibrations.squaredFrequencies.array().sqrt();
    const double typical = frequencies.head(std::min(modes, 3)).maxCoeff();
    scaleToEnergy(vibrations.shapes, elastic, (frequencies > typical).select(typical / frequencies, 1));

    Matrix responses = unitForces(elastic, loadShares, anchors.anyPinned());
    const int loaded = std::min(mostLoadFields, count(loadShares)) + (anchors.anyPinned() ? 1 : 0);
    if (loaded > 0) {
        responses = elastic.staticResponses(std::move(responses), progress);
        scaleToEnergy(responses, elastic, Eigen::RowVectorXd::Constant(responses.cols(), staticImportance));
    }
    const Matrix nodal = sideBySide(responses.leftCols(3 * loaded), vibrations.shapes);
    const Matrix inner = recoverInnerModes(grid, quadrature, nodal);

    const GridFields derivatives = modalDerivatives(grid, quadrature, anchors, elastic,
                                                    {nodal.leftCols(laneCount), inner.leftCols(laneCount)}, progress);
    WantedFields fields{{sideBySide(nodal, derivatives.nodal), sideBySide(inner, derivatives.inner)}};
    fields.checkedEnergies.setZero(fields.nodal.cols());
    fields.checkedEnergies.head(3 * loaded).setConstant(certainLoadError * staticImportance);
    const auto add = [&](const Matrix& borne, double checkedEnergy) {
        const Matrix padded = sideBySide(borne, Matrix(borne.rows(), 0));
        append(fields, {padded, recoverInnerModes(grid, quadrature, padded)}, borne.cols(), checkedEnergy);
    };
    if (!supports.tips.empty()) add(tipResponses(elastic, supports.tips, progress), tipImportance);
    if (!supports.footings.empty()) {
        add(std::sqrt(footingImportance) * footingResponses(grid, elastic, supports.footings, roughSolve, progress),
            footingError * footingImportance);
    }
    return fields;
}

void DeclaredForces::add(const Eigen::VectorXd& force, double guessedEnergy) {
    forces.conservativeResize(force.size(), forces.cols() + 1);
    forces.rightCols<1>() = force;
    guessed.push_back(guessedEnergy);
}

void addDeclared(WantedFields& fields, const FullProblem& problem, ElasticGrid& elastic, const DeclaredForces& declared,
                 const Progress& progress) {
    constexpr double closeSolve = 1e-3;
    constexpr double leastOfGuess = 1e-4;
    const int columns = count(declared.guessed);
    if (columns == 0) return;
    const Matrix nodal =
        elastic.staticResponses(sideBySide(declared.forces, Matrix(declared.forces.rows(), 0)), progress, closeSolve);
    const GridFields responses{nodal, recoverInnerModes(problem.grid, problem.quadrature, nodal)};
    const auto add = [&](const GridFields& some, const Eigen::RowVectorXd& energies, int used) {
        const Eigen::RowVectorXd scales = (energies.array() > 0).select(staticImportance / energies.array(), 0).sqrt();
        append(fields, {some.nodal * scales.asDiagonal(), some.inner * scales.asDiagonal()}, used,
               (declared.actuators > 0 ? actuatorError : certainLoadError) * staticImportance);
    };
    Eigen::RowVectorXd energies = elastic.energies(nodal);
    for (int column = 0; column < columns; ++column) {
        // The error counts against the true motion, which is the guess and this correction together.
        if (const double guessed = declared.guessed[column]; guessed > 0)
            energies[column] = std::max(guessed - energies[column], leastOfGuess * guessed);
    }
    add(responses, energies, columns);
    // Each term may take three functions, so many muscles get fewer terms.
    const int order = declared.actuators <= 2           ? 5
                      : declared.actuators <= 4         ? 4
                      : declared.actuators <= laneCount ? 3
                                                        : 2;
    for (int first = 0; first < declared.actuators; first += laneCount) {
        const int used = std::min(laneCount, declared.actuators - first);
        const GridFields some{responses.nodal.middleCols(first, laneCount),
                              responses.inner.middleCols(first, laneCount)};
        const std::vector<GridFields> terms = pathTerms(problem, elastic, some, first, used, order, progress);
        // A term that keeps a slender part from stretching as it turns has far more energy than the motion itself.
        const Eigen::RowVectorXd ofMotion = elastic.energies(terms.front().nodal);
        for (int term = 1; term < order; ++term)
            add(terms[term], elastic.energies(terms[term].nodal).cwiseMin(ofMotion), used);
    }
}

void subtractRigidPatches(GridFields& fields, const MaterialGrid& grid, const Anchors& anchors,
                          const SparseMatrix& weights) {
    Eigen::Map<Matrix> scalars(fields.nodal.data(), count(grid.nodes), 3 * fields.nodal.cols());
    const SparseMatrix supports = weights.transposed(1 + *std::ranges::max_element(weights.indices));
    for (int patch = 0; patch < anchors.rigidCount; ++patch) {
        const std::vector<int>& nodes = anchors.patches[patch].nodes;
        const auto monomials = [&](int node) -> Eigen::RowVector4d {
            return (grid.nodePosition(node) - grid.nodePosition(nodes.front())).homogeneous();
        };
        Matrix normal = Matrix::Zero(4, 4);
        Matrix right = Matrix::Zero(4, scalars.cols());
        for (const int node : nodes) {
            normal += monomials(node).transpose() * monomials(node);
            multiplyAdd(right, monomials(node).transpose(), scalars.middleRows(node, 1));
        }
        const Matrix motion = solveSymmetric(normal, right);
        for (int entry = supports.starts[patch]; entry < supports.starts[patch + 1]; ++entry) {
            const int node = supports.indices[entry];
            multiplyAdd(scalars.middleRows(node, 1), monomials(node), motion, -supports.values[entry]);
        }
    }
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (anchors.anchored[node]) scalars.row(node).setZero();
    }
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        if (grid.voxels[voxel].rigid) fields.inner.middleRows(9 * voxel, 9).setZero();
    }
}

EnergyNorm::EnergyNorm(const MaterialGrid& grid, const Quadrature& quadrature) : innerWeights_(3 * count(grid.voxels)) {
    Eigen::VectorXd moduli(count(grid.voxels));
    Eigen::VectorXd lumps = Eigen::VectorXd::Zero(count(grid.nodes));
    Bounds bounds;
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        const VoxelRule& rule = quadrature[index];
        moduli[index] = voxel.material.young;
        innerWeights_.segment<3>(3 * index) = moduli[index] * rule.volume * rule.spread.rowwise().squaredNorm();
        for (const int node : voxel.nodes) {
            lumps[node] += moduli[index] * rule.volume / 8;
            bounds.extend(grid.nodePosition(node));
        }
    }
    matrix_ = assembleLaplacian(grid, quadrature, moduli);
    addDiagonal(matrix_, lumps / bounds.diagonal().squaredNorm());
}

Matrix EnergyNorm::gram(const FunctionSet& functions) const {
    constexpr int batch = 5 * laneCount;
    const SparseMatrix byFunction = functions.local.transposed(functions.size);
    Matrix result(functions.size, functions.size);
    for (int first = 0; first < functions.size; first += batch) {
        const int columns = std::min(batch, functions.size - first);
        const Matrix images = times(matrix_, denseColumns(functions.local, first, roundUpToLanes(columns)));
        result.middleCols(first, columns) = times(byFunction, images).leftCols(columns);
    }
    return result;
}

FunctionSet EnergyNorm::complement(const FunctionSet& frames, const Matrix& frameGram, WantedFields fields,
                                   const FunctionBudget& budget) const {
    // A function that recovers less of the first mode's energy than this is noise.
    constexpr double leastGain = 1e-6;
    const Eigen::Index components = 3 * fields.nodal.cols();
    Matrix& nodal = fields.nodal;
    Matrix& inner = fields.inner;
    nodal.resize(nodal.size() / components, components);  // Keeps the numbers, as their count is the same.
    inner.resize(inner.size() / components, components);

    if (frames.size > 0) {
        const Matrix overlaps = times(frames.local.transposed(frames.size), times(matrix_, nodal));
        frames.local.apply(-solveSymmetric(frameGram, overlaps), nodal, true);
    }
    Matrix missing = product(nodal.transpose(), times(matrix_, nodal));
    missing += product(inner.transpose(), Matrix(innerWeights_.asDiagonal() * inner));

    const Eigenpairs principal = symmetricEigenpairs(missing);
    int wanted = budget.least;
    while (wanted + laneCount <= budget.most && worstError(principal, fields.checkedEnergies, wanted) > budget.error)
        wanted += laneCount;
    const int kept = std::min(wanted, static_cast<int>((principal.values.array() > leastGain).count()));
    Matrix mix = Matrix::Zero(components, roundUpToLanes(kept));
    mix.leftCols(kept) =
        principal.vectors.rightCols(kept) * principal.values.tail(kept).cwiseSqrt().cwiseInverse().asDiagonal();
    FunctionSet result{.size = kept, .global = product(nodal, mix), .inner = product(inner, mix)};

    // Values near one keep the coefficients in metres, which suits single precision on the GPU.
    const double scale = std::sqrt(matrix_.rows() * kept / std::max(result.global.squaredNorm(), 1e-300));
    result.global *= scale;
    result.inner *= scale;
    return result;
}

}  // namespace supple
