#include "core/fem/basis.hpp"

#include "core/base/parallel.hpp"

namespace supple {

void Basis::append(FunctionSet set) {
    if (set.size == 0) return;
    size_ += set.size;
    sets_.push_back(std::make_shared<const FunctionSet>(std::move(set)));
}

void Basis::combineCorners(const Voxel& voxel, const std::array<double, 8>& weights, double* row) const {
    std::fill_n(row, paddedSize(), 0);
    for (int corner = 0; corner < 8; ++corner) {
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
