#include "core/fem/multigrid.hpp"

#include <Eigen/LU>

#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/fem/coarsen.hpp"
#include "core/fem/direct_solver.hpp"

namespace supple {

struct Multigrid::Level {
    SparseMatrix matrix;
    std::vector<bool> held;
    std::vector<double> inverseDiagonals;  ///< Zero at held nodes.
    std::vector<int> laterEntries;         ///< Where each row's later nodes begin.
    std::vector<int> diagonalEntries;
    std::array<std::vector<std::pair<int, int>>, 2> planes;  ///< The ranges of nodes in even and in odd planes.
    SparseMatrix interpolation;                              ///< From the next level.
    SparseMatrix restriction;
    Matrix residual, coarseRight, coarseSolution;

    void prepareSweeps(const MaterialGrid& grid);
    void sweep(const Matrix& right, Matrix& x, bool backwards) const;
};

namespace {

SparseMatrix withoutRows(const SparseMatrix& matrix, const std::vector<bool>& dropped) {
    SparseMatrix result;
    for (int row = 0; row < matrix.rows(); ++row) {
        for (int entry = matrix.starts[row]; !dropped[row] && entry < matrix.starts[row + 1]; ++entry) {
            result.append(matrix.indices[entry], matrix.values[entry]);
        }
        result.endRow();
    }
    return result;
}

/// Adds R A P to `coarse`, one row after another.
template <int Size>
void addGalerkinProduct(SparseMatrix& coarse, const SparseMatrix& r, const SparseMatrix& a, const SparseMatrix& p) {
    using Entry = Eigen::Matrix<double, Size, 1>;
    parallelParts(coarse.rows(), [&](int, int begin, int end) {
        std::vector<int> entryOf(coarse.rows());
        std::vector<int> placeOf(a.rows(), -1);
        std::vector<std::pair<int, Entry>> restricted;  // This row of R A.
        for (int row = begin; row < end; ++row) {
            for (int entry = coarse.starts[row]; entry < coarse.starts[row + 1]; ++entry)
                entryOf[coarse.indices[entry]] = entry;
            for (int i = r.starts[row]; i < r.starts[row + 1]; ++i) {
                for (int j = a.starts[r.indices[i]]; j < a.starts[r.indices[i] + 1]; ++j) {
                    int& place = placeOf[a.indices[j]];
                    if (place < 0) {
                        place = count(restricted);
                        restricted.emplace_back(a.indices[j], Entry::Zero());
                    }
                    restricted[place].second += r.values[i] * Eigen::Map<const Entry>(a.entry(j));
                }
            }
            for (const auto& [node, value] : restricted) {
                placeOf[node] = -1;
                for (int k = p.starts[node]; k < p.starts[node + 1]; ++k)
                    Eigen::Map<Entry>(coarse.entry(entryOf[p.indices[k]])) += p.values[k] * value;
            }
            restricted.clear();
        }
    });
}

}  // namespace

void Multigrid::Level::prepareSweeps(const MaterialGrid& grid) {
    const int entrySize = matrix.block * matrix.block;
    inverseDiagonals.assign(grid.nodes.size() * entrySize, 0);
    for (int node = 0; node < matrix.rows(); ++node) {
        int entry = matrix.starts[node];
        while (sweepsBefore(grid, matrix.indices[entry], node)) ++entry;
        laterEntries.push_back(entry);
        diagonalEntries.push_back(matrix.starts[node + 1] - 1);

        const int z = grid.nodes[node].at.z();
        if (node == 0 || z != grid.nodes[node - 1].at.z()) planes[z & 1].emplace_back(node, node);
        ++planes[z & 1].back().second;

        if (held[node]) continue;
        const double* diagonal = matrix.entry(diagonalEntries.back());
        if (matrix.block == 1) {
            inverseDiagonals[node] = 1 / *diagonal;
        } else {
            Mat3::Map(&inverseDiagonals[node * entrySize]) = Mat3::Map(diagonal).inverse();
        }
    }
}

/// Gauss-Seidel. The forward sweep starts from zero, so it reads the earlier nodes alone.
void Multigrid::Level::sweep(const Matrix& right, Matrix& x, bool backwards) const {
    SparseProduct update = matrix.kernel(x, x);
    update.ends = backwards ? diagonalEntries.data() : laterEntries.data();
    update.scale = -1;
    update.addend = right.data();
    update.transforms = inverseDiagonals.data();
    for (int pass = 0; pass < 2; ++pass) {
        const auto& ranges = planes[backwards ? 1 - pass : pass];
        parallelFor(count(ranges), [&](int i) { update.run(ranges[i].first, ranges[i].second, backwards); });
    }
}

Multigrid::Multigrid(const MaterialGrid& grid, SparseMatrix matrix, std::vector<bool> held) {
    const int block = matrix.block;
    // Coarse voxels lock in thin parts, so stop at the first level whose direct solve costs no more than the sweeps.
    const auto affordableEntries = static_cast<double>(matrix.values.size());
    levels_.push_back({std::move(matrix), std::move(held)});
    const MaterialGrid* current = &grid;
    CoarseGrid next;
    while (!DirectSolver::affordable(*current, block, affordableEntries)) {
        Level& level = levels_.back();
        level.prepareSweeps(*current);
        next = coarsen(*current);
        current = &next.grid;
        level.interpolation = withoutRows(next.interpolation, level.held);
        level.restriction = level.interpolation.transposed(count(current->nodes));

        Level coarse{nodePattern(*current, block), std::vector<bool>(current->nodes.size())};
        (block == 1 ? addGalerkinProduct<1> : addGalerkinProduct<9>)(coarse.matrix, level.restriction, level.matrix,
                                                                     level.interpolation);
        for (int node = 0; node < count(coarse.held); ++node) {
            coarse.held[node] = level.restriction.starts[node] == level.restriction.starts[node + 1];
        }
        levels_.push_back(std::move(coarse));
    }
    coarsest_ = std::make_unique<DirectSolver>(*current, levels_.back().matrix, levels_.back().held);
}

Multigrid::~Multigrid() = default;

bool Multigrid::valid() const {
    return coarsest_->valid();
}

void Multigrid::apply(const Matrix& x, Matrix& out) const {
    const Level& finest = levels_.front();
    out.resize(x.rows(), x.cols());
    finest.matrix.apply(x, out);
    for (int node = 0; node < count(finest.held); ++node) {
        if (finest.held[node]) out.middleRows(node * finest.matrix.block, finest.matrix.block).setZero();
    }
}

void Multigrid::cycle(const Matrix& right, Matrix& x) {
    cycle(0, right, x);
}

void Multigrid::cycle(int depth, const Matrix& right, Matrix& x) {
    if (depth + 1 == count(levels_)) {
        coarsest_->solve(right, x);
        return;
    }
    Level& level = levels_[depth];
    x.resize(right.rows(), right.cols());
    level.sweep(right, x, false);

    // After that sweep, only the later nodes leave a residual.
    level.residual.resize(right.rows(), right.cols());
    SparseProduct later = level.matrix.kernel(x, level.residual);
    later.begins = level.laterEntries.data();
    later.ends = level.diagonalEntries.data();
    later.scale = -1;
    parallelParts(level.matrix.rows(), [&](int, int begin, int end) { later.run(begin, end); });

    level.coarseRight.resize(level.restriction.rows() * level.matrix.block, right.cols());
    level.restriction.apply(level.residual, level.coarseRight);
    cycle(depth + 1, level.coarseRight, level.coarseSolution);
    level.interpolation.apply(level.coarseSolution, x, true);
    level.sweep(right, x, true);
}

Matrix Multigrid::solve(Matrix right, double tolerance, const Progress& progress,
                        const std::function<void(const Matrix&, Matrix&)>& addTerm) {
    constexpr int mostIterations = 300;
    using Row = Eigen::Array<double, 1, Eigen::Dynamic>;
    const auto ratio = [](const Row& above, const Row& below) -> Row { return (below > 0).select(above / below, 0); };
    const int rows = static_cast<int>(right.rows());
    Matrix& residual = right;
    Matrix x = Matrix::Zero(rows, right.cols());
    Matrix direction;
    Matrix work;
    cycle(residual, direction);
    Row error = columnDots(residual, direction);
    Row energy = Row::Zero(right.cols());
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        progress.check();
        apply(direction, work);
        if (addTerm) addTerm(direction, work);
        const Row step = ratio(error, columnDots(direction, work));
        parallelParts(rows, [&](int, int begin, int end) {
            for (int row = begin; row < end; ++row) {
                x.row(row).array() += step * direction.row(row).array();
                residual.row(row).array() -= step * work.row(row).array();
            }
        });
        // What a step gains bounds from below the error that was left before it (Hestenes and Stiefel 1952).
        const Row gain = step * error;
        energy += gain;
        if ((gain <= tolerance * tolerance * energy).all()) break;

        cycle(residual, work);
        const Row newError = (step > 0).select(columnDots(residual, work).array(), 0);
        const Row kept = ratio(newError, error);
        error = newError;
        parallelParts(rows, [&](int, int begin, int end) {
            for (int row = begin; row < end; ++row)
                direction.row(row).array() = work.row(row).array() + kept * direction.row(row).array();
        });
    }
    return x;
}

}  // namespace supple
