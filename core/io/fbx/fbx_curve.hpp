#pragma once

#include "core/io/fbx/fbx_records.hpp"

namespace supple {

constexpr double fbxTicksPerSecond = 46'186'158'000;

/// One animated number.
class FbxCurve {
public:
    /// Throws InputError if its keys are unusable.
    explicit FbxCurve(const FbxRecord& record);

    /// s; never empty.
    [[nodiscard]] const std::vector<double>& times() const { return times_; }
    [[nodiscard]] double at(double time) const;
    /// Whether it jumps as it reaches that key.
    [[nodiscard]] bool jumpsAt(int key) const;

private:
    struct Span {
        std::int64_t flags = 0;
        double startSlope = 0;
        double endSlope = 0;
    };

    std::vector<double> times_;
    std::vector<double> values_;
    std::vector<Span> spans_;  ///< From each key to the next.
};

}  // namespace supple
