#pragma once

#include <span>

#include "core/cubature/point_block.hpp"

namespace supple {

struct Mechanics;

/// The active strain at a model's cubature points. Muscles at rest cost nothing. Only the constructor allocates.
class Contraction {
public:
    Contraction() = default;  ///< Of no muscles.
    explicit Contraction(const Mechanics& mechanics);

    /// The share of its length that each muscle loses.
    void set(std::span<const double> contractions);

    /// F becomes F A. So too, a derivative by F A becomes that by F.
    void apply(int block, TensorBlock& f) const {
        if (active_) timesUndoing(block, f.data(), 1, 3);
    }
    void pullBack(int block, TangentBlock& tangent) const;

private:
    /// Multiplies `vectors` consecutive row vectors, whose entries are `stride` apart, by A, which is symmetric.
    void timesUndoing(int block, Lanes* first, int stride, int vectors) const;

    std::vector<Mat3> strains_;  ///< For each point and each muscle, as in `Musculature::freeStrain`.
    std::vector<double> logarithms_;
    std::vector<TensorBlock> undoings_;
    bool active_ = false;
};

}  // namespace supple
