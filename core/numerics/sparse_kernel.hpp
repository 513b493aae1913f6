#pragma once

namespace supple {

/// out_i = T_i (addend_i + scale Σ A_e x_column(e)), over the entries e from begins[i] to ends[i] of each row i.
/// Each entry of A and T is a row-major square of side `block` (1 or 3), and each item of x, addend and out has `block`
/// rows of `columns` numbers, a multiple of eight. Rows are taken in turn, so `out` may be `x` or `addend`.
struct SparseProduct {
    int block = 1;
    const int* begins = nullptr;
    const int* ends = nullptr;
    const int* indices = nullptr;
    const double* values = nullptr;
    const double* x = nullptr;
    double* out = nullptr;
    int columns = 0;
    double scale = 1;
    const double* addend = nullptr;      ///< Null for zero.
    const double* transforms = nullptr;  ///< Null for identities.

    /// Works on the rows from `first` up to `last`, the other way round if `backwards`.
    void run(int first, int last, bool backwards = false) const;
};

}  // namespace supple
