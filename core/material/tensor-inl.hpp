// 3×3 algebra on registers of points. Compiled once for each instruction set.
#if defined(SUPPLE_TENSOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SUPPLE_TENSOR_INL
#undef SUPPLE_TENSOR_INL
#else
#define SUPPLE_TENSOR_INL
#endif

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {

using Vector = std::array<Real, 3>;
using Tensor = std::array<Vector, 3>;  ///< Rows.

HWY_INLINE Real dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
HWY_INLINE Real dot(const Tensor& a, const Tensor& b) {
    return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}
HWY_INLINE Real trace(const Tensor& a) {
    return a[0][0] + a[1][1] + a[2][2];
}
HWY_INLINE Vector operator*(Real s, const Vector& a) {
    return {s * a[0], s * a[1], s * a[2]};
}
HWY_INLINE Vector operator+(const Vector& a, const Vector& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
HWY_INLINE Tensor operator*(Real s, const Tensor& a) {
    return {s * a[0], s * a[1], s * a[2]};
}
HWY_INLINE Tensor operator+(const Tensor& a, const Tensor& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
HWY_INLINE Vector operator*(const Vector& a, const Tensor& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
HWY_INLINE Tensor operator*(const Tensor& a, const Tensor& b) {
    return {a[0] * b, a[1] * b, a[2] * b};
}
HWY_INLINE Tensor diagonal(Real s) {
    return {{{s, 0.0, 0.0}, {0.0, s, 0.0}, {0.0, 0.0, s}}};
}

HWY_INLINE Vector cross(const Vector& a, const Vector& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
HWY_INLINE Tensor transposed(const Tensor& a) {
    return {{{a[0][0], a[1][0], a[2][0]}, {a[0][1], a[1][1], a[2][1]}, {a[0][2], a[1][2], a[2][2]}}};
}
/// The derivative of the determinant.
HWY_INLINE Tensor cofactor(const Tensor& a) {
    return {cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
}
HWY_INLINE Vector select(hn::Mask<Tag> mask, const Vector& yes, const Vector& no) {
    return {select(mask, yes[0], no[0]), select(mask, yes[1], no[1]), select(mask, yes[2], no[2])};
}

/// A symmetric tensor is the sum of values[i] vectors[i] vectors[i]ᵀ. The vectors are right-handed.
struct Spectrum {
    Vector values;
    Tensor vectors;
};

template <int P, int Q>
HWY_INLINE void jacobiRotation(Tensor& a, Tensor& vectors) {
    constexpr int other = 3 - P - Q;
    const Real off = a[P][Q];
    const Real half = 0.5 * (a[Q][Q] - a[P][P]);
    const Real root = sqrt(half * half + off * off) + 1e-150;
    const Real tangent = off / (half + select(half < 0.0, -root, root));
    const Real c = 1.0 / sqrt(1.0 + tangent * tangent);
    const Real s = tangent * c;
    a[P][P] += -tangent * off;
    a[Q][Q] += tangent * off;
    a[P][Q] = a[Q][P] = 0.0;
    const Real withP = a[other][P];
    a[other][P] = a[P][other] = c * withP - s * a[other][Q];
    a[other][Q] = a[Q][other] = s * withP + c * a[other][Q];
    const Vector p = vectors[P];
    vectors[P] = c * p + -s * vectors[Q];
    vectors[Q] = s * p + c * vectors[Q];
}

inline Spectrum spectrum(Tensor a) {
    Tensor vectors = diagonal(1.0);
    const Real tolerance = 1e-16 * (abs(a[0][0]) + abs(a[1][1]) + abs(a[2][2])) + 1e-150;
    for (int sweep = 0; sweep < 8 && !all(abs(a[0][1]) + abs(a[0][2]) + abs(a[1][2]) < tolerance); ++sweep) {
        jacobiRotation<0, 1>(a, vectors);
        jacobiRotation<0, 2>(a, vectors);
        jacobiRotation<1, 2>(a, vectors);
    }
    return {{a[0][0], a[1][1], a[2][2]}, vectors};
}

template <int P, int Q>
HWY_INLINE void putLargerFirst(Spectrum& s) {
    const auto swap = s.values[P] < s.values[Q];
    const Real value = s.values[P];
    const Vector vector = s.vectors[P];
    s.values[P] = select(swap, s.values[Q], value);
    s.values[Q] = select(swap, value, s.values[Q]);
    s.vectors[P] = select(swap, s.vectors[Q], vector);
    s.vectors[Q] = select(swap, -1.0 * vector, s.vectors[Q]);
}

/// F is the sum of sigma[i] u[i] v[i]ᵀ. Both triples are right-handed, so inversion makes the last sigma negative.
struct Svd {
    Tensor u;
    Vector sigma;
    Tensor v;
};

HWY_INLINE Vector unitOr(const Vector& a, const Vector& fallback) {
    const Vector chosen = select(dot(a, a) < 1e-20, fallback, a);
    return 1.0 / sqrt(dot(chosen, chosen)) * chosen;
}

inline Svd svd(const Tensor& f) {
    Spectrum right = spectrum(transposed(f) * f);
    putLargerFirst<0, 1>(right);
    putLargerFirst<1, 2>(right);
    putLargerFirst<0, 1>(right);
    const Tensor images = right.vectors * transposed(f);
    const Vector first = unitOr(images[0], {1.0, 0.0, 0.0});
    const Vector across =
        select(abs(first[0]) < 0.5, Vector{0.0, first[2], -first[1]}, Vector{first[1], -first[0], 0.0});
    const Vector second = unitOr(images[1] + -dot(images[1], first) * first, across);
    const Vector third = cross(first, second);
    return {
        {first, second, third}, {dot(first, images[0]), dot(second, images[1]), dot(third, images[2])}, right.vectors};
}

}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
