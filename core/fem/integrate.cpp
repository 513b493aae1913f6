#include "core/fem/integrate.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "core/base/parallel.hpp"

namespace supple {
namespace {

/// Integrals of products of functions or their derivatives, on and above the diagonal.
struct Moments {
    Matrix mass;
    Matrix shear;  ///< ∫ μ ∂ₖbᵢ ∂ₗbⱼ at (3i + k, 3j + l).
    Matrix bulk;   ///< Likewise with λ.
};

/// Sums up runs of nearby voxels of one Poisson's ratio, over just the functions that are alive there.
class BatchIntegrator {
public:
    BatchIntegrator(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis)
        : grid_(grid), quadrature_(quadrature), basis_(basis) {}

    void add(std::span<const int> voxels, Moments& total) {
        gatherAmplitudes(voxels);
        sample(voxels);
        upperGram(values_);
        scatter(total.mass, 1, 1);
        upperGram(gradients_);
        const Material unit{.young = 1, .poisson = grid_.voxels[voxels.front()].material.poisson};
        scatter(total.shear, 3, unit.mu());
        scatter(total.bulk, 3, unit.lambda());
    }

private:
    void gatherAmplitudes(std::span<const int> voxels) {
        amplitudes_.resize(std::max(amplitudes_.size(), voxels.size()));
        Eigen::RowVectorXd reach = Eigen::RowVectorXd::Zero(basis_.paddedSize());
        for (int i = 0; i < count(voxels); ++i) {
            basis_.amplitudes(grid_, voxels[i], amplitudes_[i]);
            for (int shape = 0; shape < shapesPerVoxel; ++shape) reach += amplitudes_[i].row(shape).cwiseAbs();
        }
        alive_.clear();
        for (int function = 0; function < basis_.size(); ++function) {
            if (reach[function] > 0) alive_.push_back(function);
        }
    }

    /// Each point's row is scaled by the root of its mass, or of its modulus times its volume.
    void sample(std::span<const int> voxels) {
        const int columns = roundUpToLanes(count(alive_));
        values_.resize(pointsPerVoxel * count(voxels), columns);
        gradients_.resize(values_.rows(), 3 * columns);
        Matrix compact = Matrix::Zero(shapesPerVoxel, columns);
        Matrix byAxis(3 * pointsPerVoxel, columns);
        Eigen::Matrix<double, pointsPerVoxel, 8, Eigen::RowMajor> shapeValues;
        Eigen::Matrix<double, 3 * pointsPerVoxel, shapesPerVoxel, Eigen::RowMajor> shapeGradients;
        for (int i = 0; i < count(voxels); ++i) {
            const Voxel& voxel = grid_.voxels[voxels[i]];
            const VoxelRule& rule = quadrature_[voxels[i]];
            const double volume = rule.volume / pointsPerVoxel;
            for (int point = 0; point < pointsPerVoxel; ++point) {
                const Vec3 local = rule.point(point);
                shapeValues.row(point) = Eigen::Matrix<double, 1, 8>(GridPoint{0, local}.weights().data());
                shapeGradients.middleRows<3>(3 * point) = rule.gradients(local);
            }
            shapeValues *= std::sqrt(volume * voxel.material.density);
            shapeGradients *= voxel.rigid ? 0 : std::sqrt(volume * voxel.material.young);
            for (int shape = 0; shape < shapesPerVoxel; ++shape) {
                for (int j = 0; j < count(alive_); ++j) compact(shape, j) = amplitudes_[i](shape, alive_[j]);
            }
            multiply(values_.middleRows(pointsPerVoxel * i, pointsPerVoxel), shapeValues, compact.topRows(8));
            multiply(byAxis, shapeGradients, compact);
            for (int point = 0; point < pointsPerVoxel; ++point) {
                Eigen::Map<Eigen::Matrix3Xd>(&gradients_(pointsPerVoxel * i + point, 0), 3, columns) =
                    byAxis.middleRows(3 * point, 3);
            }
        }
    }

    void upperGram(const Matrix& rows) {
        constexpr int band = 3 * laneCount;
        const int size = static_cast<int>(rows.cols());
        gram_.resize(size, size);
        for (int first = 0; first < size; first += band) {
            const int height = std::min(band, size - first);
            multiply(gram_.block(first, first, height, size - first), rows.middleCols(first, height).transpose(),
                     rows.rightCols(size - first));
        }
    }

    void scatter(Matrix& total, int block, double scale) const {
        for (int row = 0; row < block * count(alive_); ++row) {
            double* target = &total(block * alive_[row / block] + row % block, 0);
            for (int j = row / block; j < count(alive_); ++j) {
                for (int l = 0; l < block; ++l) target[block * alive_[j] + l] += scale * gram_(row, block * j + l);
            }
        }
    }

    const MaterialGrid& grid_;
    const Quadrature& quadrature_;
    const Basis& basis_;
    std::vector<Matrix> amplitudes_;
    std::vector<int> alive_;
    Matrix values_, gradients_, gram_;
};

RestMatrices matricesOf(const Moments& moments) {
    RestMatrices result{moments.mass.selfadjointView<Eigen::Upper>(),
                        Matrix(moments.shear.rows(), moments.shear.cols())};
    for (int row = 0; row < moments.shear.rows(); row += 3) {
        for (int column = row; column < moments.shear.cols(); column += 3) {
            const Mat3 shear = moments.shear.block<3, 3>(row, column);
            const Mat3 block =
                moments.bulk.block<3, 3>(row, column) + shear.transpose() + shear.trace() * Mat3::Identity();
            result.stiffness.block<3, 3>(row, column) = block;
            result.stiffness.block<3, 3>(column, row) = block.transpose();
        }
    }
    return result;
}

/// All of a body's fibres have one direction.
void addFibres(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis, std::span<const int> voxels,
               Matrix& stiffness) {
    constexpr int batch = 256;
    const Vec3 direction = grid.voxels.front().fibre.cast<double>().normalized();
    const int size = basis.paddedSize();
    Matrix gram = Matrix::Zero(size, size);
    Matrix amplitudes;
    for (int first = 0; first < count(voxels); first += batch) {
        Matrix slopes = Matrix::Zero(batch * pointsPerVoxel, size);
        for (int index = first; index < std::min(first + batch, count(voxels)); ++index) {
            const Voxel& voxel = grid.voxels[voxels[index]];
            const VoxelRule& rule = quadrature[voxels[index]];
            if (voxel.rigid) continue;
            Eigen::Matrix<double, pointsPerVoxel, shapesPerVoxel, Eigen::RowMajor> along;
            for (int point = 0; point < pointsPerVoxel; ++point)
                along.row(point) = voxel.fibre.cast<double>().transpose() * rule.gradients(rule.point(point));
            along *= std::sqrt(voxel.material.young * rule.volume / pointsPerVoxel);
            basis.amplitudes(grid, voxels[index], amplitudes);
            multiply(slopes.middleRows(pointsPerVoxel * (index - first), pointsPerVoxel), along, amplitudes);
        }
        gram += product(slopes.transpose(), slopes);
    }
    for (int entry = 0; entry < size * size; ++entry)
        stiffness.block<3, 3>(3 * (entry / size), 3 * (entry % size)) +=
            gram(entry) * direction * direction.transpose();
}

}  // namespace

RestMatrices integrate(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                       std::vector<int> voxels) {
    constexpr int brickSide = 4;
    const auto batchOf = [&](int index) {
        const Voxel& voxel = grid.voxels[index];
        return std::tuple(voxel.cell.z() / brickSide, voxel.cell.y() / brickSide, voxel.cell.x() / brickSide,
                          voxel.material.poisson);
    };
    std::ranges::stable_sort(voxels, {}, batchOf);

    // Few parts, since each holds three matrices that can be large.
    constexpr int parts = 4;
    const int size = basis.paddedSize();
    std::vector<Moments> sums(
        parts, {Matrix::Zero(size, size), Matrix::Zero(3 * size, 3 * size), Matrix::Zero(3 * size, 3 * size)});
    parallelFor(parts, [&](int part) {
        BatchIntegrator integrator(grid, quadrature, basis);
        const int last = count(voxels) * (part + 1) / parts;
        for (int begin = count(voxels) * part / parts, end = begin; begin < last; begin = end) {
            while (end < last && batchOf(voxels[end]) == batchOf(voxels[begin])) ++end;
            integrator.add(std::span(voxels).subspan(begin, end - begin), sums[part]);
        }
    });
    for (int part = 1; part < parts; ++part) {
        sums[0].mass += sums[part].mass;
        sums[0].shear += sums[part].shear;
        sums[0].bulk += sums[part].bulk;
    }
    RestMatrices result = matricesOf(sums[0]);
    if (!grid.voxels.front().fibre.isZero(0)) addFibres(grid, quadrature, basis, voxels, result.stiffness);
    return result;
}

}  // namespace supple
