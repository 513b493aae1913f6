#include "core/numerics/tile_matrix.hpp"

#include <algorithm>

namespace supple {

TileMatrix::TileMatrix(int size, const std::vector<std::pair<int, int>>& pattern)
    : size_(size), starts_{0}, slots_(static_cast<std::size_t>(size) * size, -1) {
    const auto slot = [&](int row, int column) -> int& {
        return slots_[static_cast<std::size_t>(row) * size + column];
    };
    for (const auto& [row, column] : pattern) slot(std::min(row, column), std::max(row, column)) = 0;
    for (int row = 0; row < size; ++row) {
        slot(row, row) = 0;
        int parent = -1;  // In the elimination tree: it inherits the rest of this row.
        for (int column = row; column < size; ++column) {
            if (slot(row, column) < 0) continue;
            slot(row, column) = static_cast<int>(columns_.size());
            columns_.push_back(column);
            if (parent < 0 && column > row) parent = column;
            if (parent >= 0) slot(parent, column) = 0;
        }
        starts_.push_back(static_cast<int>(columns_.size()));
    }
    tiles_.resize(columns_.size());
}

TileMatrix TileMatrix::full(int size) {
    std::vector<std::pair<int, int>> firstRow(size);
    for (int column = 0; column < size; ++column) firstRow[column] = {0, column};
    return {size, firstRow};
}

double TileMatrix::factorisationWork() const {
    double work = 0;
    for (int row = 0; row < size_; ++row) {
        const double length = starts_[row + 1] - starts_[row];
        work += length * (length + 1) / 2;
    }
    return work;
}

void TileMatrix::setZero() {
    for (Tile& stored : tiles_) stored.fill(0);
}

}  // namespace supple
