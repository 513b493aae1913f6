/// μ ‖E‖² + λ/2 tr²E. Green's strain cannot see a reflection, so a cubic term in the volume takes over under strong
/// compression and undoes inversion (Kikuuwe, Tabuchi and Yamamoto 2009).
HWY_INLINE Density lawDensity(Of<Law::StVenantKirchhoff> /*law*/, const Parameters& p, const Invariants& i) {
    constexpr double onset = 0.6;
    const Real dilation = i.squares - 3.0;
    const Real crush = max(onset - i.volume, 0.0);
    const Real guard = 4.0 * (2.0 * p.mu + p.lambda);
    return {.energy = 0.25 * p.mu * (i.fourths - 2.0 * i.squares + 3.0) + 0.125 * p.lambda * dilation * dilation +
                      guard * crush * crush * crush,
            .slope = {.squares = 0.25 * p.lambda * dilation - 0.5 * p.mu,
                      .fourths = 0.25 * p.mu,
                      .volume = -3.0 * guard * crush * crush},
            .curvature = {.squares = 0.25 * p.lambda, .volume = 6.0 * guard * crush}};
}
