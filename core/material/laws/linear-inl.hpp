/// The linear law has no invariant form, and the kernels apply it themselves. At rest it agrees with the corotated one.
HWY_INLINE Density lawDensity(Of<Law::Linear> /*law*/, const Parameters& p, const Invariants& i) {
    return lawDensity(Of<Law::Corotated>(), p, i);
}
