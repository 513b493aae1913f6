#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

/// Derives all that follows from a model's basis, its rest coefficients and its exact matrices: freedoms, inertia,
/// loads and cubature. The mechanics' rule gains about `addedPoints` points in `voxels`.
std::shared_ptr<const Model> complete(Model model, Mechanics mechanics, std::vector<int> voxels, int addedPoints,
                                      const Progress& progress);

}  // namespace supple
