#include "core/fem/basis.hpp"

#include "core/base/parallel.hpp"
#include "core/numerics/vector_kernels.hpp"

namespace supple {

void Basis::append(FunctionSet set) {
    if (set.size == 0) return;
    size_ += set.size;
    table_.reset();
    sets_.push_back(std::make_shared<const FunctionSet>(std::move(set)));
}

void Basis::tabulate(int nodes) {
    constexpr std::int64_t mostValues = 1'500'000;
    if (std::int64_t{nodes} * paddedSize() > mostValues) return;
    Matrix table = Matrix::Zero(nodes, paddedSize());
    for (int node = 0; node < nodes; ++node)
        visitNode(node, [&](int function, double value) { table(node, function) = value; });
    table_ = std::make_shared<const Matrix>(std::move(table));
}

Vec3 Basis::position(const Coefficients& q, int node) const {
    if (table_ && q.cols() == table_->cols()) {
        Vec3 sum;
        dotRows(sum.data(), q.data(), 3, &(*table_)(node, 0), paddedSize());
        return sum;
    }
    double x = 0;
    double y = 0;
    double z = 0;
    visitNode(node, [&, row = q.data(), columns = q.cols()](int function, double value) {
        x += value * row[function];
        y += value * row[columns + function];
        z += value * row[2 * columns + function];
    });
    return {x, y, z};
}

void Basis::combineCorners(const Voxel& voxel, const std::array<double, 8>& weights, double* row) const {
    std::fill_n(row, paddedSize(), 0);
    for (int corner = 0; corner < 8; ++corner) {
        if (table_) {
            addRows(row, &(*table_)(voxel.nodes[corner], 0), 1, &weights[corner], paddedSize());
            continue;
        }
        visitNode(voxel.nodes[corner],
                  [row, weight = weights[corner]](int function, double value) { row[function] += weight * value; });
    }
}

void Basis::amplitudes(const MaterialGrid& grid, int voxel, Matrix& rows) const {
    rows.setZero(shapesPerVoxel, paddedSize());
    for (int corner = 0; corner < 8; ++corner) {
        visitNode(grid.voxels[voxel].nodes[corner],
                  [row = &rows(corner, 0)](int function, double value) { row[function] = value; });
    }
    int first = 0;
    for (const auto& set : sets_) {
        if (set->inner.size() > 0) rows.block(8, first, 3, set->size) = set->inner.block(3 * voxel, 0, 3, set->size);
        first += set->size;
    }
}

Matrix Basis::gradients(const MaterialGrid& grid, const Quadrature& quadrature,
                        const std::vector<GridPoint>& points) const {
    Matrix result(3 * count(points), paddedSize());
    parallelParts(count(points), [&](int, int begin, int end) {
        Matrix rows;
        for (int index = begin; index < end; ++index) {
            const GridPoint& point = points[index];
            amplitudes(grid, point.voxel, rows);
            multiply(result.middleRows(3 * index, 3), quadrature[point.voxel].gradients(point.local), rows);
        }
    });
    return result;
}

}  // namespace supple
