#include "core/model/contraction.hpp"

#include "core/model/mechanics.hpp"

namespace supple {

Contraction::Contraction(const Mechanics& mechanics) {
    if (!mechanics.muscles) return;
    const int muscles = mechanics.muscles->muscles;
    logarithms_.resize(muscles);
    undoings_.resize(mechanics.blocks.size());
    strains_.resize(undoings_.size() * laneCount * muscles);
    for (int index = 0; index < count(undoings_); ++index) {
        const PointBlock& block = mechanics.blocks[index];
        for (int muscle = 0; muscle < muscles; ++muscle) {
            const Coefficients& missed = mechanics.missedByRule[muscle];
            TensorBlock slopes;
            block.deformation(missed.data(), static_cast<int>(missed.cols()), slopes);
            for (int lane = 0; lane < laneCount; ++lane) {
                Mat3 slope;
                for (int entry = 0; entry < 9; ++entry) slope(entry) = slopes[entry][lane];
                strains_[(index * laneCount + lane) * muscles + muscle] =
                    mechanics.muscles->freeStrain(block.voxels[lane], muscle) + (slope + slope.transpose()) / 2;
            }
        }
    }
}

void Contraction::set(std::span<const double> contractions) {
    active_ = std::ranges::any_of(contractions, [](double contraction) { return contraction != 0; });
    std::ranges::transform(contractions, logarithms_.begin(),
                           [](double contraction) { return std::log1p(-contraction); });
    auto strain = strains_.begin();
    for (TensorBlock& block : undoings_) {
        for (int lane = 0; lane < laneCount; ++lane) {
            Mat3 sum = Mat3::Zero();
            for (const double logarithm : logarithms_) sum += logarithm * *strain++;
            const Mat3 undoing = Musculature::exponential(sum);
            for (int entry = 0; entry < 9; ++entry) block[entry][lane] = undoing(entry);
        }
    }
}

void Contraction::timesUndoing(int block, Lanes* first, int stride, int vectors) const {
    const TensorBlock& a = undoings_[block];
    for (int vector = 0; vector < vectors; ++vector) {
        Lanes* entries = first + 3 * stride * vector;
        std::array<Lanes, 3> result{};
        for (int entry = 0; entry < 9; ++entry) {
            const Lanes& from = entries[stride * (entry / 3)];
            Lanes& to = result[entry % 3];
            for (int lane = 0; lane < laneCount; ++lane) to[lane] += from[lane] * a[entry][lane];
        }
        for (int entry = 0; entry < 3; ++entry) entries[stride * entry] = result[entry];
    }
}

void Contraction::pullBack(int block, TangentBlock& tangent) const {
    if (!active_) return;
    timesUndoing(block, tangent.data(), 1, 27);
    for (int column = 0; column < 9; ++column) timesUndoing(block, &tangent[column], 9, 3);
}

}  // namespace supple
