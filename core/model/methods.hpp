#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

/// A model whose material is known, and that has no unknowns yet.
struct ModelBase {
    Model model;
    Mechanics mechanics;
    Discretisation discretisation;
};

/// `resolution` stands in for the design's, if that names none.
ModelBase makeModelBase(const BodyDesign& design, const Progress& progress, std::optional<int> resolution = {});

std::vector<int> allVoxels(const MaterialGrid& grid);

/// Affine and quadratic frames, with modes, but without the design's local frames.
std::shared_ptr<const Model> buildFrames(ModelBase base, const Progress& progress);
/// Integrates over the new frame's support alone, and keeps the rest of the parent.
std::shared_ptr<const Model> withLocalFrame(const std::shared_ptr<const Model>& parent, const LocalFrame& frame,
                                            const Progress& progress);

std::shared_ptr<const Model> buildRigidFrames(const BodyDesign& design, const Progress& progress);
std::shared_ptr<const Model> buildVoxelModel(const BodyDesign& design, const Progress& progress);
std::shared_ptr<const Model> buildTetModel(const BodyDesign& design, const Progress& progress);
std::shared_ptr<const Model> buildCageModel(const BodyDesign& design, const Progress& progress);

}  // namespace supple
