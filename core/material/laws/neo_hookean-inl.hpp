/// μ/2 (Σσ² − 3) − μ ln J + λ/2 ln²J, continued as a parabola below a small J so that it is finite when inverted.
HWY_INLINE Density lawDensity(Of<Law::NeoHookean> /*law*/, const Parameters& p, const Invariants& i) {
    constexpr double smallestVolume = 0.1;
    const Real volume = max(i.volume, smallestVolume);
    const Real beyond = i.volume - volume;
    const Real logVolume = log(volume);
    const Real slope = (p.lambda * logVolume - p.mu) / volume;
    const Real exact = (p.mu + p.lambda - p.lambda * logVolume) / (volume * volume);
    const Real curvature = select(beyond < 0.0, max(exact, p.mu), exact);  // A negative λ would turn it downwards.
    return {.energy = 0.5 * p.mu * (i.squares - 3.0) + (0.5 * p.lambda * logVolume - p.mu) * logVolume +
                      (slope + 0.5 * curvature * beyond) * beyond,
            .slope = {.squares = 0.5 * p.mu, .volume = slope + curvature * beyond},
            .curvature = {.volume = curvature}};
}
