#include "core/material/response.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/material/response.cpp"
#include <hwy/foreach_target.h>

#include "core/material/laws-inl.hpp"
#include "core/material/tensor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

HWY_INLINE Tensor loadTensor(const TensorBlock& block, int lane) {
    Tensor result;
    for (int i = 0; i < 9; ++i) result[i / 3][i % 3] = load(&block[i][lane]);
    return result;
}

HWY_INLINE void storeTensor(const Tensor& tensor, TensorBlock& block, int lane) {
    for (int i = 0; i < 9; ++i) store(tensor[i / 3][i % 3], &block[i][lane]);
}

HWY_INLINE Tensor strainOf(Law law, const Tensor& f) {
    if (law == Law::Linear) return 0.5 * (f + transposed(f)) + diagonal(-1.0);
    return 0.5 * (transposed(f) * f) + diagonal(-0.5);
}

HWY_INLINE Tensor hooke(Real mu, Real lambda, const Tensor& strain) {
    return 2.0 * mu * strain + diagonal(lambda * trace(strain));
}

HWY_INLINE Parameters parametersOf(const Response& response, const ModuliBlock& moduli, int lane) {
    return {response.law, response.scale * load(&moduli.mu[lane]), response.scale * load(&moduli.lambda[lane]),
            response.scale * response.options.bulk * load(&moduli.volume[lane]), response.options.secondInvariant};
}

/// Fibres along a store E/2 (|F a| − 1)², which is Hooke's law along them in axes that turn with them.
struct Fibres {
    Vector rest;
    Vector now;  ///< Their direction; under the linear law it never turns.
    Real length;
    Real stiffness;

    HWY_INLINE Fibres(const Response& response, const ModuliBlock& moduli, int lane, const Tensor& f)
        : rest(unitOr({response.options.fibre.direction[0], response.options.fibre.direction[1],
                       response.options.fibre.direction[2]},
                      {1.0, 0.0, 0.0})),
          now(response.law == Law::Linear ? rest : unitOr(rest * transposed(f), rest)),
          length(dot(now, rest * transposed(f))),
          stiffness(response.scale * response.options.fibre.young * load(&moduli.volume[lane])) {}

    /// Returns the energy.
    HWY_INLINE Real addStress(Tensor& stress) const {
        const Real tension = stiffness * (length - 1.0);
        for (int row = 0; row < 3; ++row) stress[row] = stress[row] + tension * now[row] * rest;
        return 0.5 * tension * (length - 1.0);
    }

    HWY_INLINE void addTangent(Law law, Curvature curvature, TangentBlock& result, int lane) const {
        Real sideways = law == Law::Linear ? Real() : (length - 1.0) / max(length, 1e-6);
        if (curvature == Curvature::Positive) sideways = max(sideways, 0.0);
        for (int entry = 0; entry < 81; ++entry) {
            const int row = entry / 9;
            const int column = entry % 9;
            const Real turning =
                (1.0 - sideways) * now[row / 3] * now[column / 3] + (row / 3 == column / 3 ? sideways : Real());
            store(load(&result[entry][lane]) + stiffness * turning * rest[row % 3] * rest[column % 3],
                  &result[entry][lane]);
        }
    }
};

void strainKernel(const Response& response, const TensorBlock& f, TensorBlock& result) {
    for (int lane = 0; lane < laneCount; lane += width)
        storeTensor(strainOf(response.law, loadTensor(f, lane)), result, lane);
}

/// Writes the first Piola-Kirchhoff stress of a rotation-invariant law, and returns its energy.
HWY_INLINE Real invariantStress(const Parameters& p, const Tensor& f, Tensor& stress) {
    const Tensor c = transposed(f) * f;
    const Tensor cofactors = cofactor(f);
    Tensor rotation{};
    if (laws[static_cast<int>(p.law)].usesStretch) {
        const Svd parts = svd(f);
        rotation = transposed(parts.u) * parts.v;
    }
    const Density d = density(p, {dot(rotation, f), trace(c), dot(c, c), dot(f[0], cofactors[0])});
    stress = d.slope.stretch * rotation + f * (4.0 * d.slope.fourths * c + diagonal(2.0 * d.slope.squares)) +
             d.slope.volume * cofactors;
    return d.energy;
}

double stressKernel(const Response& response, const ModuliBlock& moduli, const TensorBlock& gradients,
                    const TensorBlock& reference, TensorBlock& result) {
    const bool linear = response.law == Law::Linear;
    Real energy{};
    for (int lane = 0; lane < laneCount; lane += width) {
        const Parameters p = parametersOf(response, moduli, lane);
        const Tensor f = loadTensor(gradients, lane);
        const Tensor strain = strainOf(response.law, f);
        Tensor stress;
        if (linear) {
            stress = hooke(p.mu, p.lambda + p.bulk, strain);
            energy += 0.5 * dot(stress, strain);
        } else {
            energy += invariantStress(p, f, stress);
        }
        if (response.options.fibre.young > 0) energy += Fibres(response, moduli, lane, f).addStress(stress);
        if (response.viscosity > 0) {
            const Tensor change = strain + -1.0 * loadTensor(reference, lane);
            const Tensor viscous = hooke(response.viscosity * p.mu, response.viscosity * p.lambda, change);
            energy += 0.5 * dot(viscous, change);
            stress = stress + (linear ? viscous : f * viscous);
        }
        storeTensor(stress, result, lane);
    }
    return sum(energy);
}

/// The Hessian by the entries of UᵀFV, where it splits into a 3×3 block for the diagonal and a 2×2 block for each pair
/// of entries (i, j) and (j, i) (Smith, de Goes and Kim 2019).
struct PrincipalHessian {
    Tensor scaling;
    Tensor own;     ///< Entry (i, j) with itself.
    Tensor mirror;  ///< Entry (i, j) with entry (j, i).
};

HWY_INLINE Tensor withoutNegativePart(const Tensor& a) {
    const Real minor = a[0][0] * a[1][1] - a[0][1] * a[0][1];
    if (all(hn::And(hn::And(0.0 < a[0][0], 0.0 < minor), 0.0 < dot(a[0], cross(a[1], a[2]))))) return a;
    const Spectrum parts = spectrum(a);
    Tensor scaled;
    for (int i = 0; i < 3; ++i) scaled[i] = max(parts.values[i], 0.0) * parts.vectors[i];
    return transposed(parts.vectors) * scaled;
}

HWY_INLINE PrincipalHessian elasticHessian(const Parameters& p, const Vector& s, Curvature curvature) {
    constexpr double slightStress = 0.02;  // Of μ.
    const Vector squares{s[0] * s[0], s[1] * s[1], s[2] * s[2]};
    const Vector areas{s[1] * s[2], s[0] * s[2], s[0] * s[1]};
    const Density d = density(p, {s[0] + s[1] + s[2], dot(s, s), dot(squares, squares), s[0] * areas[0]});
    PrincipalHessian h{};
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            h.scaling[i][j] = d.curvature.stretch + 4.0 * d.curvature.squares * s[i] * s[j] +
                              d.curvature.volume * areas[i] * areas[j];
            if (i == j) {
                h.scaling[i][i] += 2.0 * d.slope.squares + 12.0 * d.slope.fourths * squares[i];
                continue;
            }
            const int k = 3 - i - j;
            const Real even = 2.0 * d.slope.squares + 4.0 * d.slope.fourths * (squares[i] + squares[j]);
            const Real odd = 4.0 * d.slope.fourths * areas[k] - d.slope.volume * s[k];
            Real flip = even + odd;
            Real twist = even - odd + 2.0 * d.slope.stretch / max(s[i] + s[j], 1e-6);
            if (curvature == Curvature::Positive) {
                flip = max(flip, 0.0);
                twist = max(twist - slightStress * p.mu, 0.0);
            }
            h.scaling[i][j] += d.slope.volume * s[k];
            h.own[i][j] = 0.5 * (flip + twist);
            h.mirror[i][j] = 0.5 * (flip - twist);
        }
    }
    if (curvature == Curvature::Positive) h.scaling = withoutNegativePart(h.scaling);
    return h;
}

/// The part of the damping's Hessian that does not depend on its stress.
HWY_INLINE void addViscosity(PrincipalHessian& h, Real mu, Real lambda, const Vector& s) {
    for (int i = 0; i < 3; ++i) {
        h.scaling[i][i] += 2.0 * mu * s[i] * s[i];
        for (int j = 0; j < 3; ++j) {
            h.scaling[i][j] += lambda * s[i] * s[j];
            h.own[i][j] += mu * s[i] * s[i];
            h.mirror[i][j] += mu * s[i] * s[j];
        }
    }
}

/// Turns a principal Hessian back to the axes of F, and adds δF ↦ δF S for a stress S.
void storeTangent(const PrincipalHessian& h, const Svd& parts, const Tensor& stress, TangentBlock& result, int lane) {
    std::array<std::array<Real, 9>, 9> dyads;   // For each entry of F, its share in each entry of UᵀFV.
    std::array<std::array<Real, 9>, 9> images;  // The principal Hessian times those.
    for (int entry = 0; entry < 9; ++entry) {
        std::array<Real, 9>& dyad = dyads[entry];
        for (int k = 0; k < 9; ++k) dyad[k] = parts.u[k / 3][entry / 3] * parts.v[k % 3][entry % 3];
        for (int k = 0; k < 9; ++k) {
            const int i = k / 3;
            const int j = k % 3;
            images[entry][k] = i == j ? dot(h.scaling[i], {dyad[0], dyad[4], dyad[8]})
                                      : h.own[i][j] * dyad[k] + h.mirror[i][j] * dyad[3 * j + i];
        }
    }
    for (int row = 0; row < 9; ++row) {
        for (int column = row; column < 9; ++column) {
            Real value = row / 3 == column / 3 ? stress[row % 3][column % 3] : Real();
            for (int k = 0; k < 9; ++k) value = mulAdd(dyads[row][k], images[column][k], value);
            store(value, &result[9 * row + column][lane]);
            store(value, &result[9 * column + row][lane]);
        }
    }
}

void tangentKernel(const Response& response, const ModuliBlock& moduli, const TensorBlock& gradients,
                   const TensorBlock& reference, Curvature curvature, TangentBlock& result) {
    const bool linear = response.law == Law::Linear;
    for (int lane = 0; lane < laneCount; lane += width) {
        const Parameters p = parametersOf(response, moduli, lane);
        const Tensor f = linear ? diagonal(1.0) : loadTensor(gradients, lane);
        const Svd parts = svd(f);
        PrincipalHessian h = elasticHessian(p, parts.sigma, curvature);
        addViscosity(h, response.viscosity * p.mu, response.viscosity * p.lambda, parts.sigma);
        Tensor viscous{};
        if (curvature == Curvature::Exact && !linear && response.viscosity > 0) {
            viscous = hooke(response.viscosity * p.mu, response.viscosity * p.lambda,
                            strainOf(response.law, f) + -1.0 * loadTensor(reference, lane));
        }
        storeTangent(h, parts, viscous, result, lane);
        if (response.options.fibre.young > 0)
            Fibres(response, moduli, lane, f).addTangent(response.law, curvature, result, lane);
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(strainKernel);
HWY_EXPORT(stressKernel);
HWY_EXPORT(tangentKernel);

void Response::strain(const TensorBlock& f, TensorBlock& result) const {
    HWY_DYNAMIC_DISPATCH(strainKernel)(*this, f, result);
}

double Response::stress(const ModuliBlock& moduli, const TensorBlock& f, const TensorBlock& reference,
                        TensorBlock& result) const {
    return HWY_DYNAMIC_DISPATCH(stressKernel)(*this, moduli, f, reference, result);
}

void Response::tangent(const ModuliBlock& moduli, const TensorBlock& f, const TensorBlock& reference,
                       Curvature curvature, TangentBlock& result) const {
    HWY_DYNAMIC_DISPATCH(tangentKernel)(*this, moduli, f, reference, curvature, result);
}

}  // namespace supple
#endif
