#include "core/fem/direct_solver.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.hpp"

namespace supple {
namespace {

struct Bands {
    int axis = 0;
    double entries = 0;
    double work = 0;
};

Bands narrowestBands(const MaterialGrid& grid, int block) {
    std::array<Bands, 3> choices;
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<double> widths(grid.planes[axis].size());
        for (const GridNode& node : grid.nodes) widths[node.at[axis]] += block;
        choices[axis].axis = axis;
        for (const double width : widths) {
            choices[axis].entries += width * (width + 2 * tileSize);
            choices[axis].work += width * width * width / 2;
        }
    }
    return std::ranges::min(choices, {}, &Bands::entries);
}

}  // namespace

bool DirectSolver::affordable(const MaterialGrid& grid, int block, double entries) {
    constexpr int mostRows = 40'000;
    const Bands bands = narrowestBands(grid, block);
    const int rows = block * count(grid.nodes);
    return rows <= 10 * tileSize || (rows <= mostRows && bands.entries <= entries && bands.work <= 300 * entries);
}

DirectSolver::DirectSolver(const MaterialGrid& grid, const SparseMatrix& matrix, const std::vector<bool>& held)
    : block_(matrix.block), rows_(grid.nodes.size(), -1) {
    const int axis = narrowestBands(grid, block_).axis;
    std::vector<int> order(grid.nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int node) { return grid.nodes[node].at[axis]; });
    int rows = 0;
    for (const int node : order) {
        if (!held[node]) rows_[node] = std::exchange(rows, rows + block_);
    }

    std::vector<std::pair<int, int>> pattern;
    for (int node = 0; node < matrix.rows(); ++node) {
        for (int entry = matrix.starts[node]; entry < matrix.starts[node + 1]; ++entry) {
            const int column = rows_[matrix.indices[entry]];
            if (rows_[node] >= 0 && column > rows_[node])
                pattern.emplace_back(rows_[node] / tileSize, column / tileSize);
        }
    }
    factor_ = TileMatrix((rows + tileSize - 1) / tileSize, pattern);
    // Next to held nodes, coarse functions can be dependent.
    for (const double regularisation : {1e-13, 1e-10, 1e-7}) {
        fill(matrix, regularisation);
        valid_ = factor_.factorise();
        if (valid_) break;
    }
}

void DirectSolver::fill(const SparseMatrix& matrix, double regularisation) {
    factor_.setZero();
    for (int node = 0; node < matrix.rows(); ++node) {
        if (rows_[node] < 0) continue;
        for (int entry = matrix.starts[node]; entry < matrix.starts[node + 1]; ++entry) {
            const int column = rows_[matrix.indices[entry]];
            if (column < 0 || column / tileSize < rows_[node] / tileSize) continue;
            for (int i = 0; i < block_; ++i)
                std::copy_n(matrix.entry(entry) + i * block_, block_, factor_.entry(rows_[node] + i, column));
        }
    }
    for (int row = 0; row < factor_.rows(); ++row) {
        double& diagonal = *factor_.entry(row, row);
        diagonal = diagonal == 0 ? 1 : diagonal * (1 + regularisation);
    }
}

void DirectSolver::solve(const Matrix& right, Matrix& x) const {
    x.setZero(right.rows(), right.cols());
    parallelFor(static_cast<int>(right.cols()) / laneCount, [&](int part) {
        using Strip = Eigen::Matrix<double, Eigen::Dynamic, laneCount, Eigen::RowMajor>;
        Strip strip = Strip::Zero(factor_.rows(), laneCount);
        for (int node = 0; node < count(rows_); ++node) {
            if (rows_[node] >= 0)
                strip.middleRows(rows_[node], block_) = right.block(node * block_, part * laneCount, block_, laneCount);
        }
        factor_.solve(strip.data(), laneCount);
        for (int node = 0; node < count(rows_); ++node) {
            if (rows_[node] >= 0)
                x.block(node * block_, part * laneCount, block_, laneCount) = strip.middleRows(rows_[node], block_);
        }
    });
}

}  // namespace supple
