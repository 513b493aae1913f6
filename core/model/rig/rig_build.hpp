#pragma once

#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"

namespace supple {

/// How a design's mesh would play `spec`. Throws InputError if it cannot.
Performance performanceOf(const BodyDesign& design, const RigSpec& spec, const Progress& progress = {});

/// `buildModel` for a design with a rig. Throws InputError if the shape has no skeleton, a name is not in it, or the
/// model's options do not suit one.
std::shared_ptr<const Model> buildRigged(const BodyDesign& design, const Progress& progress,
                                         const std::shared_ptr<const Model>& previous);

/// Adds the joints' functions to `rig.flesh`, which gives the model of `design`.
std::shared_ptr<const Model> addSkeleton(const BodyDesign& design, RigBinding rig);

}  // namespace supple
