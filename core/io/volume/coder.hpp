#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/scene/scan/volume.hpp"

namespace supple {

/// Gives each distinct value a code of two bytes. If there are too many, all are kept to fewer binary digits.
class Coder {
public:
    /// Reserves room, which stays untouched until the values come.
    explicit Coder(std::size_t values);

    void add(std::span<const double> values);
    /// Hands over the codes and their levels. What was not a number becomes zero, or the lowest value if that is less.
    void finish(Volume& volume) &&;

private:
    std::uint16_t codeOf(double value);
    int* slotOf(double value);
    void dropDigits();

    std::vector<std::uint16_t> codes_;
    std::vector<double> values_;
    std::vector<int> wholeCodes_;  ///< For the values of 16-bit types, which spares most images the hashing.
    std::unordered_map<std::uint64_t, int> otherCodes_;
    unsigned droppedBits_ = 0;
};

/// Sets the number of voxels of each level.
void countVoxels(Volume& volume);

}  // namespace supple
