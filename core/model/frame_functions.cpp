#include "core/model/frame_functions.hpp"

namespace supple {

FunctionSet frameFunctions(const MaterialGrid& grid, const SparseMatrix& weights,
                           const std::vector<FrameTerms>& frames) {
    FunctionSet set;
    std::vector<std::pair<const FrameTerms*, int>> byWeight;  // Each column's frame and its first function.
    for (const FrameTerms& frame : frames) {
        byWeight.resize(std::max(count(byWeight), frame.weight + 1));
        byWeight[frame.weight] = {&frame, set.size};
        set.size += frame.terms;
    }
    for (int node = 0; node < weights.rows(); ++node) {
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
            if (weights.indices[entry] >= count(byWeight)) continue;
            const auto [frame, first] = byWeight[weights.indices[entry]];
            if (frame == nullptr) continue;
            const Vec3 p = (grid.nodePosition(node) - frame->origin) / frame->length;
            const std::array<double, quadraticTerms> monomials{1,
                                                               p.x(),
                                                               p.y(),
                                                               p.z(),
                                                               p.x() * p.x(),
                                                               p.y() * p.y(),
                                                               p.z() * p.z(),
                                                               p.x() * p.y(),
                                                               p.y() * p.z(),
                                                               p.z() * p.x()};
            for (int term = 0; term < frame->terms; ++term)
                set.local.append(first + term, weights.values[entry] * monomials[term]);
        }
        set.local.endRow();
    }
    return set;
}

FunctionSet selectFunctions(const FunctionSet& functions, const std::vector<int>& kept) {
    std::vector<int> places(functions.size, -1);
    for (int place = 0; place < count(kept); ++place) places[kept[place]] = place;
    FunctionSet set{.size = count(kept)};
    const SparseMatrix& all = functions.local;
    for (int node = 0; node < all.rows(); ++node) {
        for (int entry = all.starts[node]; entry < all.starts[node + 1]; ++entry) {
            if (places[all.indices[entry]] >= 0) set.local.append(places[all.indices[entry]], all.values[entry]);
        }
        set.local.endRow();
    }
    return set;
}

}  // namespace supple
