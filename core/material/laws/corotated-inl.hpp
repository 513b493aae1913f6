/// μ Σ(σ − 1)² + λ/2 (Σσ − 3)²
HWY_INLINE Density lawDensity(Of<Law::Corotated> /*law*/, const Parameters& p, const Invariants& i) {
    const Real dilation = i.stretch - 3.0;
    return {.energy = p.mu * (i.squares - 2.0 * i.stretch + 3.0) + 0.5 * p.lambda * dilation * dilation,
            .slope = {.stretch = p.lambda * dilation - 2.0 * p.mu, .squares = p.mu},
            .curvature = {.stretch = p.lambda}};
}
