#pragma once

#include "core/base/progress.hpp"
#include "core/cubature/rule.hpp"
#include "core/cubature/training.hpp"
#include "core/fem/musculature.hpp"

namespace supple {

/// Extends `start` by points in the listed voxels until it has about `budget` of them, and weighs them all so that they
/// reproduce the training forces: greedy non-negative least squares (An, Kim and James 2008).
CubatureRule fitCubature(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                         const Training& training, const std::vector<int>& voxels, const CubatureRule& start,
                         int budget, const Progress& progress = {});

/// The stiffness at rest as a rule has it, and likewise a column for the force of each muscle, padded to eight.
struct SampledMuscles {
    Matrix stiffness;
    Matrix forces;
};
SampledMuscles sampleMuscles(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                             const CubatureRule& rule, const Musculature& muscles);

/// Eight columns, with the motions to which the rule gives far too little of their stiffness, and then zeros. It is
/// empty if there are none.
Matrix softPoses(const Training& training, const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                 const Matrix& stiffness, const CubatureRule& rule);

}  // namespace supple
