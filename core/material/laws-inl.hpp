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

/// A law and its parameters at some points, each times the volume that the point stands for.
struct Parameters {
    Law law;
    Real mu;
    Real lambda;
    Real bulk;
    double secondInvariant;
};

template <Law law>
struct Of {};

#define SUPPLE_DECLARE(name, key, label, usesStretch) \
    HWY_INLINE Density lawDensity(Of<Law::name> law, const Parameters& p, const Invariants& i);
SUPPLE_LAWS(SUPPLE_DECLARE)
#undef SUPPLE_DECLARE

// CMake lists the files of core/material/laws in this one.
#include "every_law.inc"

HWY_INLINE Density plainDensity(const Parameters& p, const Invariants& invariants) {
#define SUPPLE_TRY(name, key, label, usesStretch) \
    if (p.law == Law::name) return lawDensity(Of<Law::name>(), p, invariants);
    SUPPLE_LAWS(SUPPLE_TRY)
#undef SUPPLE_TRY
    return {};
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
