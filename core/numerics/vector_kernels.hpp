#pragma once

// Products of one vector with a few rows that lie end to end. Lengths are multiples of eight.
namespace supple {

/// dots[i] = row i · x
void dotRows(double* dots, const double* rows, int rowCount, const double* x, int length);

/// y += Σ factors[i] row i
void addRows(double* y, const double* rows, int rowCount, const double* factors, int length);

}  // namespace supple
