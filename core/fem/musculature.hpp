#pragma once

#include <span>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// Where a body's muscles lie in its grid. They act by active strain: the law sees F A in place of F, where A undoes
/// the contraction (Ambrosi and Pezzuto 2012).
struct Musculature {
    struct Strand {
        int muscle = 0;
        double share = 0;  ///< Of the voxel's material.
        Vec3 direction = Vec3::UnitX();
    };
    int muscles = 0;
    std::vector<std::vector<Strand>> strands;  ///< For each voxel.

    /// The strain at which the voxel is free of stress, for each unit of a slight contraction.
    [[nodiscard]] Mat3 freeStrain(int voxel, int muscle) const {
        for (const Strand& strand : strands[voxel]) {
            if (strand.muscle == muscle)
                return strand.share / 2 * (Mat3::Identity() - 3 * strand.direction * strand.direction.transpose());
        }
        return Mat3::Zero();
    }

    /// A, for the share of its length that each muscle loses. Its determinant is one.
    [[nodiscard]] Mat3 undoing(int voxel, std::span<const double> contractions) const {
        Mat3 logarithm = Mat3::Zero();
        for (const Strand& strand : strands[voxel])
            logarithm += std::log1p(-contractions[strand.muscle]) * freeStrain(voxel, strand.muscle);
        return exponential(logarithm);
    }

    /// By scaling and squaring. It is exact to rounding for the strains of muscles.
    static Mat3 exponential(const Mat3& a) {
        constexpr int halvings = 4;
        constexpr int terms = 8;
        Mat3 result = Mat3::Identity();
        if (a.isZero(0)) return result;
        for (int term = terms; term > 0; --term) result = Mat3::Identity() + a * result * (1.0 / (term << halvings));
        for (int halving = 0; halving < halvings; ++halving) result *= result;
        return result;
    }
};

}  // namespace supple
