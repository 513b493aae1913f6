#pragma once

#include <vector>

#include "core/geometry/dual_quaternion.hpp"
#include "core/model/dependence.hpp"

namespace supple {

/// Reads rigid frames as dual quaternions.
///
/// Frame i has columns 4i to 4i + 3 of Q: where its origin is, and its rotation. A rotation has two quaternions, and
/// blending needs the one that has followed the frame continuously, also past a half turn. So two more columns for each
/// frame, which bear on no material, remember its quaternion relative to the first frame's.
class Spinors : public Dependence {
public:
    static constexpr int mostFrames = 256;
    static constexpr int columnsPerFrame = 6;

    /// `origins` are in rest space.
    explicit Spinors(std::vector<Vec3> origins) : origins_(std::move(origins)) {}

    [[nodiscard]] int size() const { return count(origins_); }
    [[nodiscard]] const Vec3& origin(int frame) const { return origins_[frame]; }

    /// Writes each frame's motion. For precision, rest space and the world are both measured from the first frame.
    void read(const Coefficients& q, DualQuaternion* motions) const;
    void update(Coefficients& position) const override;
    /// Forgets the past, and takes each frame to have turned the short way from the first.
    void reset(Coefficients& position) const;

private:
    [[nodiscard]] Eigen::Quaterniond rotationOf(const Coefficients& q, int frame,
                                                const Eigen::Quaterniond& first) const;
    [[nodiscard]] int memoryOf(int frame) const { return 4 * size() + 2 * frame; }

    std::vector<Vec3> origins_;
};

}  // namespace supple
