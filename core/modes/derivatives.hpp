#pragma once

#include "core/modes/elastic_grid.hpp"

namespace supple {

/// For each of eight fields φ, the second-order term ψ of the large deflection aφ + a²ψ (Barbič and James 2005), such
/// as the shortening of a beam that bends. Without it, thin or stiff parts must stretch in order to turn, and lock.
/// Each is scaled to stand beside its field at a moderate turn.
GridFields modalDerivatives(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                            ElasticGrid& elastic, const GridFields& fields, const Progress& progress);

}  // namespace supple
