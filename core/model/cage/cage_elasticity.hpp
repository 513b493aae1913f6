#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

/// Adds to the energy at the mechanics' points: ½ Q penalty Qᵀ for the pins, unless `penalty` is empty, and a faint
/// stiffness of the cage's own edges and areas. Away from the material a cage is barely held, and would crumple.
void useCageElasticity(Mechanics& mechanics, const Model& model, const Mesh& cage, Matrix penalty);

}  // namespace supple
