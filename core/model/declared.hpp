#pragma once

#include "core/model/methods.hpp"
#include "core/modes/enrichment.hpp"

// How a model learns of its muscles, its pressure and the places where it is held.
namespace supple {

/// Lays out the muscles and the cavities. Throws InputError if the design or its method cannot have them.
void prepareActuators(ModelBase& base, const Progress& progress);

/// The anchors that a basis is made for (Craig and Bampton 1968): clamped holds count as pins, so that the other
/// functions are those of the held body. Their own frames are left free.
struct Clamping {
    Anchors anchors;
    std::vector<Zone> clamps;
};
Clamping clampHolds(const Model& model, const Discretisation& discretisation);

/// Six columns of forces on the material of a zone, or else on that nearest to it: a unit force along each axis, and
/// then a unit torque about each, about its centre.
Matrix unitWrenches(const VoxelBody& matter, const Quadrature& quadrature, const Zone& zone);

/// Those of each muscle, of the pressure, and of each hold that is not among `passedOver`.
DeclaredForces declaredForces(const Model& model, const Mechanics& mechanics, const Quadrature& quadrature,
                              const std::vector<Zone>& passedOver = {});

/// Adds what corrects each rigid motion of a pinned patch, as the frame with that column of `weights` makes it.
void addPatchMotions(DeclaredForces& declared, const MaterialGrid& grid, const Quadrature& quadrature,
                     const Anchors& anchors, const SparseMatrix& weights);

}  // namespace supple
