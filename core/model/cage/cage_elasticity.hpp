#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

/// Adds two terms to the energy at the mechanics' points: ½ Q penalty Qᵀ for the pins, unless `penalty` is empty, and a
/// faint spring along each of the model's struts. Far from the material a cage is barely held, and without the springs
/// it would crumple there.
void useCageElasticity(Mechanics& mechanics, const Model& model, Matrix penalty);

}  // namespace supple
