#pragma once

#include <vector>

#include "core/fem/basis.hpp"

namespace supple {

/// How many monomials an affine and a quadratic frame have.
constexpr int affineTerms = 4;
constexpr int quadraticTerms = 10;

/// A frame's functions: its weight times the first `terms` monomials of (X − origin) / length.
struct FrameTerms {
    int weight = 0;  ///< A column of the weights.
    Vec3 origin = Vec3::Zero();
    double length = 1;
    int terms = affineTerms;
};

/// The functions of each frame in turn. `weights` has a row for each node.
FunctionSet frameFunctions(const MaterialGrid& grid, const SparseMatrix& weights,
                           const std::vector<FrameTerms>& frames);

/// Just the listed functions of a set of local ones, in that order.
FunctionSet selectFunctions(const FunctionSet& functions, const std::vector<int>& kept);

}  // namespace supple
