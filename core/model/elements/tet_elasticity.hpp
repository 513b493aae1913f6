#pragma once

#include "core/model/elements/nodal_mesh.hpp"

namespace supple {

/// What fills a tetrahedron.
struct Filling {
    double volume = 0;  ///< m³
    double mu = 0;      ///< Lamé's parameters times that volume, in joules.
    double lambda = 0;

    void add(const Material& material, double itsVolume) {
        volume += itsVolume;
        mu += itsVolume * material.mu();
        lambda += itsVolume * material.lambda();
    }
};

/// Makes the law, with F = Ds Dm⁻¹ in each tetrahedron, the mechanics' energy.
void useTetElasticity(Mechanics& mechanics, const NodalMesh& mesh, const std::vector<Filling>& fillings);

}  // namespace supple
