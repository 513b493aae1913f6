#include "core/numerics/sparse.hpp"

#include <numeric>

#include "core/base/parallel.hpp"

namespace supple {

SparseProduct SparseMatrix::kernel(const Matrix& x, Matrix& out) const {
    return {.block = block,
            .begins = starts.data(),
            .ends = starts.data() + 1,
            .indices = indices.data(),
            .values = values.data(),
            .x = x.data(),
            .out = out.data(),
            .columns = static_cast<int>(out.size() / std::max(1, rows() * block))};
}

void SparseMatrix::apply(const Matrix& x, Matrix& out, bool accumulate) const {
    SparseProduct product = kernel(x, out);
    if (accumulate) product.addend = out.data();
    parallelParts(rows(), [&](int, int begin, int end) { product.run(begin, end); });
}

SparseMatrix SparseMatrix::transposed(int columns) const {
    SparseMatrix result;
    result.starts.assign(columns + 1, 0);
    result.indices.resize(indices.size());
    result.values.resize(values.size());
    for (const int column : indices) ++result.starts[column + 1];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    std::vector<int> next = result.starts;
    for (int row = 0; row < rows(); ++row) {
        for (int index = starts[row]; index < starts[row + 1]; ++index) {
            const int place = next[indices[index]]++;
            result.indices[place] = row;
            result.values[place] = values[index];
        }
    }
    return result;
}

}  // namespace supple
