// The rotation-invariant laws, as functions of invariants of F. Compiled once for each instruction set.
#if defined(SUPPLE_LAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SUPPLE_LAWS_INL
#undef SUPPLE_LAWS_INL
#else
#define SUPPLE_LAWS_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include "core/material/material.hpp"
#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {

/// With σ the signed singular values of F.
struct Invariants {
    Real stretch;  ///< Σσ
    Real squares;  ///< Σσ²
    Real fourths;  ///< Σσ⁴
    Real volume;   ///< det F
};

/// An energy density that is a sum of one function of each invariant, with the derivatives of those functions.
struct Density {
    Real energy;
    Invariants slope;
    Invariants curvature;  ///< Second derivatives. Every law is linear in `fourths`.
};

HWY_INLINE Real log(Real a) {
    return hn::Log(Tag(), a.raw);
}

/// μ Σ(σ − 1)² + λ/2 (Σσ − 3)²
HWY_INLINE Density corotated(Real mu, Real lambda, const Invariants& i) {
    const Real dilation = i.stretch - 3.0;
    return {.energy = mu * (i.squares - 2.0 * i.stretch + 3.0) + 0.5 * lambda * dilation * dilation,
            .slope = {.stretch = lambda * dilation - 2.0 * mu, .squares = mu},
            .curvature = {.stretch = lambda}};
}

/// μ ‖E‖² + λ/2 tr²E. Green's strain cannot see a reflection, so a cubic term in the volume takes over under strong
/// compression and undoes inversion (Kikuuwe, Tabuchi and Yamamoto 2009).
HWY_INLINE Density stVenantKirchhoff(Real mu, Real lambda, const Invariants& i) {
    constexpr double onset = 0.6;
    const Real dilation = i.squares - 3.0;
    const Real crush = max(onset - i.volume, 0.0);
    const Real guard = 4.0 * (2.0 * mu + lambda);
    return {.energy = 0.25 * mu * (i.fourths - 2.0 * i.squares + 3.0) + 0.125 * lambda * dilation * dilation +
                      guard * crush * crush * crush,
            .slope = {.squares = 0.25 * lambda * dilation - 0.5 * mu,
                      .fourths = 0.25 * mu,
                      .volume = -3.0 * guard * crush * crush},
            .curvature = {.squares = 0.25 * lambda, .volume = 6.0 * guard * crush}};
}

/// μ/2 (Σσ² − 3) − μ ln J + λ/2 ln²J, continued as a parabola below a small J so that it is finite when inverted.
HWY_INLINE Density neoHookean(Real mu, Real lambda, const Invariants& i) {
    constexpr double smallestVolume = 0.1;
    const Real volume = max(i.volume, smallestVolume);
    const Real beyond = i.volume - volume;
    const Real logVolume = log(volume);
    const Real slope = (lambda * logVolume - mu) / volume;
    const Real exact = (mu + lambda - lambda * logVolume) / (volume * volume);
    const Real curvature = select(beyond < 0.0, max(exact, mu), exact);  // A negative λ would turn it downwards.
    return {.energy = 0.5 * mu * (i.squares - 3.0) + (0.5 * lambda * logVolume - mu) * logVolume +
                      (slope + 0.5 * curvature * beyond) * beyond,
            .slope = {.squares = 0.5 * mu, .volume = slope + curvature * beyond},
            .curvature = {.volume = curvature}};
}

/// Smith, de Goes and Kim 2018, with the parameters that match Lamé's at small strain.
HWY_INLINE Density stableNeoHookean(Real mu, Real lambda, const Invariants& i) {
    const Real shear = 2.0 / 3 * mu;
    const Real bulk = lambda + 5.0 / 6 * mu;
    const Real growth = i.volume - 1.0;
    const Real inverse = 1.0 / (i.squares + 1.0);
    return {.energy = shear * (i.squares - 3.0 - log(0.25 * (i.squares + 1.0))) + (0.5 * bulk * growth - mu) * growth,
            .slope = {.squares = shear * (1.0 - inverse), .volume = bulk * growth - mu},
            .curvature = {.squares = shear * inverse * inverse, .volume = bulk}};
}

/// C₁₀ (I₁ − 3) + C₀₁ (I₂ − 3), with the neo-Hookean terms in ln J that match Lamé's parameters at small strain.
/// C₀₁ adds 4 C₀₁ to λ, and is limited so that those terms need not take any away.
HWY_INLINE Density mooneyRivlin(Real mu, Real lambda, double share, const Invariants& i) {
    const Real c01 = 0.25 * max(-max(-2.0 * share * mu, -lambda), 0.0);
    Density d = neoHookean(mu + 2.0 * c01, lambda - 4.0 * c01, i);
    d.energy += c01 * (0.5 * (i.squares * i.squares - i.fourths) - 2.0 * i.squares + 3.0);
    d.slope.squares += c01 * (i.squares - 2.0);
    d.slope.fourths += -0.5 * c01;
    d.curvature.squares += c01;
    return d;
}

/// A law and its parameters at some points, each times the volume that the point stands for.
struct Parameters {
    Law law;
    Real mu;
    Real lambda;
    Real bulk;
    double secondInvariant;
};

HWY_INLINE Density plainDensity(const Parameters& p, const Invariants& invariants) {
    switch (p.law) {
        case Law::Linear:  // At rest the two agree; elsewhere the linear law has no invariant form.
        case Law::Corotated:
            return corotated(p.mu, p.lambda, invariants);
        case Law::StVenantKirchhoff:
            return stVenantKirchhoff(p.mu, p.lambda, invariants);
        case Law::NeoHookean:
            return neoHookean(p.mu, p.lambda, invariants);
        case Law::MooneyRivlin:
            return mooneyRivlin(p.mu, p.lambda, p.secondInvariant, invariants);
        case Law::StableNeoHookean:
            break;
    }
    return stableNeoHookean(p.mu, p.lambda, invariants);
}

/// The law, and the volume term bulk/2 (J − 1)².
HWY_INLINE Density density(const Parameters& p, const Invariants& invariants) {
    Density d = plainDensity(p, invariants);
    const Real growth = invariants.volume - 1.0;
    d.energy += 0.5 * p.bulk * growth * growth;
    d.slope.volume += p.bulk * growth;
    d.curvature.volume += p.bulk;
    return d;
}

}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
