#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/voxel/grid.hpp"

namespace supple {

/// Where bit `bit` of an occupancy mask lies within its voxel.
inline Vec3i subcellOffset(int bit) {
    return {bit & 3, (bit >> 2) & 3, bit >> 4};
}

/// Calls `visit` with the index of each set bit, in ascending order.
template <class Visit>
void forEachBit(std::uint64_t mask, Visit visit) {
    for (; mask != 0; mask &= mask - 1) visit(std::countr_zero(mask));
}

/// One bit for each subcell of a lattice.
class Subcells {
public:
    explicit Subcells(const Vec3i& cells);

    [[nodiscard]] const Vec3i& size() const { return size_; }
    [[nodiscard]] bool operator[](const Vec3i& at) const { return (words_[wordOf(at)] & bitOf(at)) != 0; }
    [[nodiscard]] bool any() const;

    void set(const Vec3i& at) { words_[wordOf(at)] |= bitOf(at); }
    void clear(const Vec3i& at) { words_[wordOf(at)] &= ~bitOf(at); }
    /// Sets the subcells from `first` up to, but without, the one at x = `end`.
    void setRun(const Vec3i& first, int end);
    /// Sets the 2×2×2 subcells whose lowest is `corner`, moved if need be to lie within the lattice.
    void setBlock(const Vec3i& corner);

    void add(const Subcells& other);
    void keep(const Subcells& other);
    void remove(const Subcells& other);

    /// Keeps the lowest corner of each full 2×2×2 block.
    void shrinkToBlocks();
    /// Sets everything within `steps` of a set subcell, diagonals included.
    void grow(int steps);

    void forEach(const std::function<void(const Vec3i& subcell)>& visit) const;
    /// Visits the cells that are not empty, in the order of a grid's voxels.
    void forEachCell(const std::function<void(const Vec3i& cell, std::uint64_t occupancy)>& visit) const;

private:
    [[nodiscard]] std::size_t wordOf(const Vec3i& at) const {
        return (((static_cast<std::size_t>(at.z()) * size_.y()) + at.y()) * rowWords_) + (at.x() / 64);
    }
    static std::uint64_t bitOf(const Vec3i& at) { return std::uint64_t{1} << (at.x() % 64); }

    template <class Combine>
    void combineWithNeighbour(int axis, int step, Combine combine);

    Vec3i size_;
    int rowWords_;
    std::vector<std::uint64_t> words_;
};

}  // namespace supple
