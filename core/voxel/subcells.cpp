#include "core/voxel/subcells.hpp"

#include <algorithm>
#include <array>

namespace supple {

namespace {

constexpr std::uint64_t allBits = ~std::uint64_t{0};

/// The lowest `bits` bits, from 1 to 64.
std::uint64_t lowBits(int bits) {
    return allBits >> (64 - bits);
}

}  // namespace

Subcells::Subcells(const Vec3i& cells)
    : size_(subcellsPerSide * cells),
      rowWords_((size_.x() + 63) / 64),
      words_(static_cast<std::size_t>(rowWords_) * size_.y() * size_.z(), 0) {}

bool Subcells::any() const {
    return std::ranges::any_of(words_, [](std::uint64_t word) { return word != 0; });
}

void Subcells::setRun(const Vec3i& first, int end) {
    for (Vec3i at = first; at.x() < end;) {
        const int length = std::min(end - at.x(), 64 - (at.x() % 64));
        words_[wordOf(at)] |= lowBits(length) << (at.x() % 64);
        at.x() += length;
    }
}

void Subcells::setBlock(const Vec3i& corner) {
    const Vec3i lowest = corner.cwiseMax(0).cwiseMin(size_ - Vec3i::Constant(2));
    for (int offset = 0; offset < 8; ++offset) set(lowest + cornerOffset(offset));
}

void Subcells::add(const Subcells& other) {
    std::ranges::transform(words_, other.words_, words_.begin(), std::bit_or());
}

void Subcells::keep(const Subcells& other) {
    std::ranges::transform(words_, other.words_, words_.begin(), std::bit_and());
}

void Subcells::remove(const Subcells& other) {
    std::ranges::transform(words_, other.words_, words_.begin(), [](auto own, auto gone) { return own & ~gone; });
}

/// Combines each subcell with the one `step` (1 or -1) further along `axis`; beyond the lattice there is nothing.
/// Going in the direction of `step` reads each word before it is written.
template <class Combine>
void Subcells::combineWithNeighbour(int axis, int step, Combine combine) {
    const Vec3i extent(rowWords_, size_.y(), size_.z());
    const std::ptrdiff_t stride = step * static_cast<std::ptrdiff_t>(Vec3i(1, rowWords_, rowWords_ * size_.y())[axis]);
    const int edge = step > 0 ? extent[axis] - 1 : 0;
    const auto ordered = [&](int index, int along) { return step > 0 ? index : extent[along] - 1 - index; };
    for (int row = 0; row < size_.y() * size_.z(); ++row) {
        Vec3i at(0, ordered(row % size_.y(), 1), ordered(row / size_.y(), 2));
        const auto start = static_cast<std::ptrdiff_t>(wordOf(at));
        for (int word = 0; word < rowWords_; ++word) {
            at.x() = ordered(word, 0);
            std::uint64_t& own = words_[start + at.x()];
            std::uint64_t next = at[axis] == edge ? 0 : words_[start + at.x() + stride];
            if (axis == 0) next = step > 0 ? (own >> 1U) | (next << 63U) : (own << 1U) | (next >> 63U);
            own = combine(own, next);
        }
        words_[start + rowWords_ - 1] &= lowBits(size_.x() - (64 * (rowWords_ - 1)));
    }
}

void Subcells::shrinkToBlocks() {
    for (int axis = 0; axis < 3; ++axis) combineWithNeighbour(axis, 1, std::bit_and());
}

void Subcells::grow(int steps) {
    for (int pass = 0; pass < 3 * steps; ++pass) {
        for (const int step : {1, -1}) combineWithNeighbour(pass % 3, step, std::bit_or());
    }
}

void Subcells::forEach(const std::function<void(const Vec3i&)>& visit) const {
    forEachCell([&](const Vec3i& cell, std::uint64_t occupancy) {
        forEachBit(occupancy, [&](int bit) { visit(subcellsPerSide * cell + subcellOffset(bit)); });
    });
}

void Subcells::forEachCell(const std::function<void(const Vec3i&, std::uint64_t)>& visit) const {
    const Vec3i cells = size_ / subcellsPerSide;
    for (int index = 0; index < rowWords_ * cells.y() * cells.z(); ++index) {
        // One word from each of 16 rows holds 16 cells.
        const Vec3i first(16 * (index % rowWords_), index / rowWords_ % cells.y(), index / rowWords_ / cells.y());
        std::array<std::uint64_t, 16> rows{};
        std::uint64_t used = 0;
        for (int row = 0; row < 16; ++row) {
            rows[row] = words_[wordOf(subcellsPerSide * first + subcellOffset(4 * row))];
            used |= rows[row];
        }
        for (int cell = 0; used != 0; ++cell, used >>= 4U) {
            if ((used & 15U) == 0) continue;
            std::uint64_t occupancy = 0;
            for (int row = 0; row < 16; ++row) occupancy |= ((rows[row] >> (4 * cell)) & 15U) << (4 * row);
            visit(first + Vec3i(cell, 0, 0), occupancy);
        }
    }
}

}  // namespace supple
