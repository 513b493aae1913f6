/// C₁₀ (I₁ − 3) + C₀₁ (I₂ − 3), with the neo-Hookean terms in ln J that match Lamé's parameters at small strain.
/// C₀₁ adds 4 C₀₁ to λ, and is limited so that those terms need not take any away.
HWY_INLINE Density lawDensity(Of<Law::MooneyRivlin> /*law*/, const Parameters& p, const Invariants& i) {
    const Real c01 = 0.25 * max(-max(-2.0 * p.secondInvariant * p.mu, -p.lambda), 0.0);
    Density d = lawDensity(Of<Law::NeoHookean>(), {.mu = p.mu + 2.0 * c01, .lambda = p.lambda - 4.0 * c01}, i);
    d.energy += c01 * (0.5 * (i.squares * i.squares - i.fourths) - 2.0 * i.squares + 3.0);
    d.slope.squares += c01 * (i.squares - 2.0);
    d.slope.fourths += -0.5 * c01;
    d.curvature.squares += c01;
    return d;
}
