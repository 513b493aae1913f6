#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/numerics/lanes.hpp"

namespace supple {

constexpr int tileSize = 3 * laneCount;

/// A square of `tileSize` rows, row-major.
struct alignas(64) Tile : std::array<double, std::size_t{tileSize} * tileSize> {};

/// A sparse symmetric matrix of dense tiles, of which the upper triangle is stored, and its Cholesky factorisation
/// UᵀU in the same place. Nothing but the constructor allocates.
class TileMatrix {
public:
    TileMatrix() = default;
    /// `size` tiles along each side. `pattern` lists (row, column) of the tiles that may be non-zero, in either
    /// triangle; the diagonal and the factor's fill are added.
    TileMatrix(int size, const std::vector<std::pair<int, int>>& pattern);
    static TileMatrix full(int size);

    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] int rows() const { return size_ * tileSize; }
    [[nodiscard]] int storedTiles() const { return static_cast<int>(tiles_.size()); }
    /// Tile products in one factorisation.
    [[nodiscard]] double factorisationWork() const;

    /// Null where the matrix holds no tile, as below the diagonal.
    [[nodiscard]] Tile* tile(int row, int column) {
        const int slot = slots_[static_cast<std::size_t>(row) * size_ + column];
        return slot < 0 ? nullptr : &tiles_[slot];
    }
    /// The entry itself, or null.
    [[nodiscard]] double* entry(int row, int column) {
        Tile* holder = tile(row / tileSize, column / tileSize);
        return holder == nullptr ? nullptr : &(*holder)[row % tileSize * tileSize + column % tileSize];
    }
    void setZero();

    /// False if the matrix is not positive definite, which leaves it spoilt.
    [[nodiscard]] bool factorise();
    /// Replaces a vector of `rows()` entries by the solution.
    void solve(double* vector) const;
    /// Likewise for a row-major matrix, whose `columns` are a multiple of `laneCount`.
    void solve(double* matrix, int columns) const;
    /// Replaces such a matrix by U⁻¹ times it.
    void solveUpper(double* matrix, int columns) const;

    /// The tiles by rows, for the kernels. Each row starts with its diagonal tile.
    struct Rows {
        int size;
        const int* starts;
        const int* columns;
        const int* slots;
    };

private:
    [[nodiscard]] Rows layout() const { return {size_, starts_.data(), columns_.data(), slots_.data()}; }

    int size_ = 0;
    std::vector<int> starts_;
    std::vector<int> columns_;
    std::vector<int> slots_;  ///< For each (row, column), its place in `tiles_`, or -1.
    std::vector<Tile> tiles_;
};

}  // namespace supple
