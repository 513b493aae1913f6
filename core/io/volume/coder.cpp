#include "core/io/volume/coder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace supple {
namespace {

constexpr int codeCount = 65536;
constexpr int lowestWhole = -32768;
constexpr int wholeCount = 98304;
constexpr double largest = 1e30;
constexpr double missing = -2 * largest;

}  // namespace

Coder::Coder(std::size_t values) : wholeCodes_(wholeCount, -1) {
    codes_.reserve(values);
}

void Coder::add(std::span<const double> values) {
    for (std::size_t index = 0; index < values.size();) {
        std::size_t end = index + 1;
        while (end < values.size() && values[end] == values[index]) ++end;
        const std::uint16_t code = codeOf(values[index]);
        if (end == index + 1) {
            codes_.push_back(code);
        } else {
            codes_.insert(codes_.end(), end - index, code);
        }
        index = end;
    }
}

std::uint16_t Coder::codeOf(double value) {
    value = std::isnan(value) ? missing : std::clamp(value, -largest, largest);
    while (true) {
        const auto kept = std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) >> droppedBits_ << droppedBits_);
        int& code = *slotOf(kept);
        if (code >= 0) return static_cast<std::uint16_t>(code);
        if (count(values_) < codeCount) {
            code = count(values_);
            values_.push_back(kept);
        } else {
            dropDigits();
        }
    }
}

int* Coder::slotOf(double value) {
    if (value >= lowestWhole && value < lowestWhole + wholeCount && value == static_cast<int>(value)) {
        return &wholeCodes_[static_cast<int>(value) - lowestWhole];
    }
    return &otherCodes_.try_emplace(std::bit_cast<std::uint64_t>(value), -1).first->second;
}

void Coder::dropDigits() {
    constexpr unsigned beyondFloat = 29;
    std::vector<double> before;
    before.swap(values_);
    std::vector<std::uint16_t> renamed(before.size());
    do {
        droppedBits_ = std::max(beyondFloat, droppedBits_ + 1);
        values_.clear();
        otherCodes_.clear();
        std::ranges::fill(wholeCodes_, -1);
        for (int code = 0; code < count(before); ++code) {
            renamed[code] = codeOf(before[code] < -largest ? std::numeric_limits<double>::quiet_NaN() : before[code]);
        }
    } while (count(values_) > 3 * codeCount / 4);
    for (std::uint16_t& code : codes_) code = renamed[code];
}

void Coder::finish(Volume& volume) && {
    double lowest = 0;
    for (const double value : values_) lowest = value < -largest ? lowest : std::min(lowest, value);
    for (const double value : values_) volume.levels.push_back({value < -largest ? lowest : value});
    volume.codes = std::move(codes_);
}

void countVoxels(Volume& volume) {
    for (auto run = volume.codes.begin(); run != volume.codes.end();) {
        const auto end = std::find_if(run, volume.codes.end(), [&](std::uint16_t code) { return code != *run; });
        volume.levels[*run].voxels += end - run;
        run = end;
    }
}

}  // namespace supple
