#include "core/model/model.hpp"

#include <Eigen/LU>

#include "core/model/dent_field.hpp"
#include "core/model/mechanics.hpp"
#include "core/model/rigid/dual_blend.hpp"

namespace supple {
namespace {

Eigen::Matrix<double, 3, 8> cornerPositions(const Model& model, const Coefficients& q, int voxel) {
    if (model.dualBlend) return model.dualBlend->corners(model.grid(), q, voxel);
    Eigen::Matrix<double, 3, 8> corners;
    for (int corner = 0; corner < 8; ++corner)
        corners.col(corner) = model.basis->position(q, model.grid().voxels[voxel].nodes[corner]);
    return corners;
}

}  // namespace

void Model::valuesAt(const GridPoint& point, Eigen::Ref<Eigen::VectorXd> values) const {
    basis->combineCorners(grid().voxels[point.voxel], point.weights(), values.data());
}

void Model::linearise(const Coefficients& q, int voxel, const std::array<double, 8>& weights, double* row) const {
    if (dualBlend) {
        dualBlend->linearise(grid(), q, voxel, weights, row);
    } else {
        basis->combineCorners(grid().voxels[voxel], weights, row);
    }
}

Vec3 Model::positionAt(const Coefficients& q, const GridPoint& point) const {
    return cornerPositions(*this, q, point.voxel) * Eigen::Matrix<double, 8, 1>(point.weights().data());
}

Mat3 Model::gradientAt(const Coefficients& q, const GridPoint& point) const {
    return cornerPositions(*this, q, point.voxel) *
           cornerGradients(point.local, grid().size(grid().voxels[point.voxel])).transpose();
}

std::vector<Vec3> Model::nodePositions(const Coefficients& q) const {
    if (dualBlend) return dualBlend->nodePositions(grid(), q);
    std::vector<Vec3> positions(grid().nodes.size());
    for (int node = 0; node < count(positions); ++node) positions[node] = basis->position(q, node);
    return positions;
}

Vec3 Model::centreOfMassAt(const Coefficients& q) const {
    return q.lazyProduct(mechanics->massShares.transpose());
}

double Model::volumeOf(const std::vector<Vec3>& nodes) const {
    double now = 0;
    double atRest = 0;
    for (int index = 0; index < count(grid().voxels); ++index) {
        const VoxelRule& rule = mechanics->discretisation->quadrature[index];
        now += rule.volume * differentiate(grid(), nodes, {index, rule.centroid}).determinant();
        atRest += rule.volume;
    }
    return volume * now / atRest;
}

NodeTable Model::nodeTable() const {
    NodeTable table{.starts = {0}};
    for (int node = 0; node < count(grid().nodes); ++node) {
        basis->visitNode(node, [&](int function, double value) {
            if (value != 0) table.entries.push_back({function, static_cast<float>(value)});
        });
        table.starts.push_back(count(table.entries));
    }
    return table;
}

}  // namespace supple
