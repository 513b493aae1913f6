#include "core/material/softening.hpp"

#include <algorithm>

namespace supple {

double softeningOf(const Response& response, double poisson) {
    if (response.law == Law::Linear) return 0;
    constexpr double strain = 0.01;
    // Rubber's stress is E ε (1 + ε), so its energy is E ε² (1/2 + ε/3).
    constexpr double rubberHardening = 1;
    const Response plain{.law = response.law, .options = {.secondInvariant = response.options.secondInvariant}};
    const Material material{.young = 1, .poisson = poisson};
    ModuliBlock moduli;
    moduli.volume[0] = 1;
    moduli.mu[0] = material.mu();
    moduli.lambda[0] = material.lambda();
    // The sides bulge as at small strain. Their error changes the energy only in its fourth order.
    const auto energyAt = [&](double squeeze) {
        TensorBlock f{};
        f[0].fill(1 - squeeze);
        f[4].fill(1 + poisson * squeeze);
        f[8] = f[4];
        TensorBlock stress;
        return plain.stress(moduli, f, f, stress);
    };
    const double hardening = 1.5 * (energyAt(strain) - energyAt(-strain)) / (strain * strain * strain);
    return std::max(0.0, rubberHardening - hardening);
}

}  // namespace supple
