#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

class ElasticGrid;

/// The grid's displacement at small strain under each of eight columns of forces, less the model's.
Matrix lackingResponses(const Model& model, const Mechanics& mechanics, ElasticGrid& elastic, Matrix forces,
                        const Progress& progress);

/// Derives inertia and loads from a model's basis, its rest coefficients and its mass matrix. The freedoms of frames
/// are assigned here; other methods bring their own.
void deriveDynamics(Model& model, Mechanics& mechanics);

/// Extends the rule of a model of frames by about `addedPoints` points in `voxels`. It may also be trained on standing.
void chooseCubature(const Model& model, Mechanics& mechanics, std::vector<int> voxels, int addedPoints,
                    const Progress& progress, bool withFootings = false);

/// Finds the pattern of the Hessian, and makes the model immutable.
std::shared_ptr<const Model> seal(Model model, Mechanics mechanics);

/// All three, for a model whose energy is sampled where F = Q ∇b.
/// With `elastic`, it also measures what the model lacks for dents.
std::shared_ptr<const Model> complete(Model model, Mechanics mechanics, std::vector<int> voxels, int addedPoints,
                                      const Progress& progress, ElasticGrid* elastic = nullptr);

}  // namespace supple
