#include "core/fem/assembly.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/fem/element.hpp"

namespace supple {

SparseMatrix nodePattern(const MaterialGrid& grid, int block) {
    SparseMatrix corners;
    for (const Voxel& voxel : grid.voxels) {
        for (const int node : voxel.nodes) corners.append(node, 1);
        corners.endRow();
    }
    const SparseMatrix voxelsAt = corners.transposed(count(grid.nodes));

    SparseMatrix pattern{.block = block};
    pattern.indices.reserve(27 * grid.nodes.size());
    std::vector<int> seenBy(grid.nodes.size(), -1);
    std::vector<int> later;
    for (int node = 0; node < count(grid.nodes); ++node) {
        seenBy[node] = node;
        later.clear();
        for (int entry = voxelsAt.starts[node]; entry < voxelsAt.starts[node + 1]; ++entry) {
            for (const int other : grid.voxels[voxelsAt.indices[entry]].nodes) {
                if (std::exchange(seenBy[other], node) == node) continue;
                (sweepsBefore(grid, other, node) ? pattern.indices : later).push_back(other);
            }
        }
        pattern.indices.insert(pattern.indices.end(), later.begin(), later.end());
        pattern.indices.push_back(node);
        pattern.endRow();
    }
    pattern.values.assign(pattern.indices.size() * block * block, 0);
    return pattern;
}

void forEachLayer(const MaterialGrid& grid, const std::function<void(int, int)>& work) {
    std::array<std::vector<std::pair<int, int>>, 2> layers;
    for (int begin = 0, end = 0; begin < count(grid.voxels); begin = end) {
        const int z = grid.voxels[begin].cell.z();
        while (end < count(grid.voxels) && grid.voxels[end].cell.z() == z) ++end;
        layers[z & 1].emplace_back(begin, end);
    }
    for (const auto& apart : layers) parallelFor(count(apart), [&](int i) { work(apart[i].first, apart[i].second); });
}

void addElement(SparseMatrix& matrix, const Voxel& voxel, const double* element, double scale) {
    const int block = matrix.block;
    for (int a = 0; a < 8; ++a) {
        const auto row = matrix.indices.begin() + matrix.starts[voxel.nodes[a]];
        for (int b = 0; b < 8; ++b) {
            double* target = matrix.entry(
                static_cast<int>(std::find(row, matrix.indices.end(), voxel.nodes[b]) - matrix.indices.begin()));
            for (int i = 0; i < block; ++i) {
                for (int j = 0; j < block; ++j)
                    target[i * block + j] += scale * element[((a * block + i) * 8 + b) * block + j];
            }
        }
    }
}

void addDiagonal(SparseMatrix& matrix, const Eigen::VectorXd& amounts) {
    for (int node = 0; node < matrix.rows(); ++node) {
        double* diagonal = matrix.entry(matrix.starts[node + 1] - 1);
        for (int i = 0; i < matrix.block; ++i) diagonal[i * (matrix.block + 1)] += amounts[node];
    }
}

SparseMatrix assembleElasticity(const MaterialGrid& grid, const Quadrature& quadrature, const Eigen::VectorXd& young) {
    SparseMatrix matrix = nodePattern(grid, 3);
    forEachLayer(grid, [&](int begin, int end) {
        ElementCache cache;
        for (int index = begin; index < end; ++index) {
            const Voxel& voxel = grid.voxels[index];
            addElement(matrix, voxel, cache.get(voxel, quadrature[index]).stiffness.data(), young[index]);
        }
    });
    return matrix;
}

Straining strainVoxels(const MaterialGrid& grid, const Quadrature& quadrature,
                       const std::function<Vec3(int, int)>& moveOf) {
    Straining result{Eigen::VectorXd::Zero(3 * count(grid.nodes))};
    Eigen::VectorXd energies = Eigen::VectorXd::Zero(count(grid.voxels));
    forEachLayer(grid, [&](int begin, int end) {
        ElementCache cache;
        for (int index = begin; index < end; ++index) {
            const Voxel& voxel = grid.voxels[index];
            Eigen::Matrix<double, cornerUnknowns, 1> moves;
            for (int corner = 0; corner < 8; ++corner) moves.segment<3>(3 * corner) = moveOf(index, corner);
            if (voxel.rigid || moves.isZero(0)) continue;
            const decltype(moves) forces =
                voxel.material.young * cache.get(voxel, quadrature[index]).stiffness.lazyProduct(moves);
            for (int corner = 0; corner < 8; ++corner)
                result.forces.segment<3>(3 * voxel.nodes[corner]) += forces.segment<3>(3 * corner);
            energies[index] = forces.dot(moves);
        }
    });
    result.energy = energies.sum();
    return result;
}

SparseMatrix assembleLaplacian(const MaterialGrid& grid, const Quadrature& quadrature,
                               const Eigen::VectorXd& conductivity) {
    SparseMatrix matrix = nodePattern(grid, 1);
    forEachLayer(grid, [&](int begin, int end) {
        Eigen::Matrix<double, 3 * pointsPerVoxel, 8, Eigen::RowMajor> gradients;
        Eigen::Matrix<double, 8, 8, Eigen::RowMajor> element;
        for (int index = begin; index < end; ++index) {
            const VoxelRule& rule = quadrature[index];
            for (int point = 0; point < pointsPerVoxel; ++point) {
                gradients.middleRows<3>(3 * point) = cornerGradients(rule.point(point), rule.size);
            }
            multiply(element, gradients.transpose(), gradients);
            addElement(matrix, grid.voxels[index], element.data(), conductivity[index] * rule.volume / pointsPerVoxel);
        }
    });
    return matrix;
}

SparseMatrix assembleMass(const MaterialGrid& grid, const Quadrature& quadrature) {
    SparseMatrix matrix = nodePattern(grid, 1);
    forEachLayer(grid, [&](int begin, int end) {
        Eigen::Matrix<double, pointsPerVoxel, 8, Eigen::RowMajor> values;
        Eigen::Matrix<double, 8, 8, Eigen::RowMajor> element;
        for (int index = begin; index < end; ++index) {
            const VoxelRule& rule = quadrature[index];
            for (int point = 0; point < pointsPerVoxel; ++point)
                std::ranges::copy(GridPoint{0, rule.point(point)}.weights(), &values(point, 0));
            multiply(element, values.transpose(), values);
            const Voxel& voxel = grid.voxels[index];
            addElement(matrix, voxel, element.data(), voxel.material.density * rule.volume / pointsPerVoxel);
        }
    });
    return matrix;
}

Matrix recoverInnerModes(const MaterialGrid& grid, const Quadrature& quadrature, const Matrix& fields) {
    Matrix amplitudes(innerUnknowns * count(grid.voxels), fields.cols());
    parallelParts(count(grid.voxels), [&](int, int begin, int end) {
        ElementCache cache;
        Matrix corners(cornerUnknowns, fields.cols());
        for (int index = begin; index < end; ++index) {
            const Voxel& voxel = grid.voxels[index];
            for (int corner = 0; corner < 8; ++corner)
                corners.middleRows(3 * corner, 3) = fields.middleRows(3 * voxel.nodes[corner], 3);
            multiply(amplitudes.middleRows(innerUnknowns * index, innerUnknowns),
                     cache.get(voxel, quadrature[index]).recovery, corners);
        }
    });
    return amplitudes;
}

}  // namespace supple
