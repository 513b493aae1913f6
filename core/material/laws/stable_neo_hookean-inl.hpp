/// Smith, de Goes and Kim 2018, with the parameters that match Lamé's at small strain.
HWY_INLINE Density lawDensity(Of<Law::StableNeoHookean> /*law*/, const Parameters& p, const Invariants& i) {
    const Real shear = 2.0 / 3 * p.mu;
    const Real bulk = p.lambda + 5.0 / 6 * p.mu;
    const Real growth = i.volume - 1.0;
    const Real inverse = 1.0 / (i.squares + 1.0);
    return {.energy = shear * (i.squares - 3.0 - log(0.25 * (i.squares + 1.0))) + (0.5 * bulk * growth - p.mu) * growth,
            .slope = {.squares = shear * (1.0 - inverse), .volume = bulk * growth - p.mu},
            .curvature = {.squares = shear * inverse * inverse, .volume = bulk}};
}
