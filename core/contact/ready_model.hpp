#pragma once

#include "core/model/model.hpp"

namespace supple {

/// `buildModel`, and meanwhile all that contact needs of the model. The result keeps that alive, so a detector finds
/// it at once, and a model takes over or comes back without a stall.
std::shared_ptr<const Model> buildForContact(const BodyDesign& design, const Progress& progress = {},
                                             const std::shared_ptr<const Model>& previous = nullptr);

}  // namespace supple
