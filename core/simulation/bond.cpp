#include "core/simulation/bond.hpp"

#include <numbers>

#include "core/base/parallel.hpp"
#include "core/model/dent_field.hpp"
#include "core/model/mechanics.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// Polynomials over the samples that are orthonormal by their shares, each times those shares. One that the zone is
/// too flat to show is left out, so a line makes a hinge and a point a ball joint.
Matrix momentWeights(const Bond& bond, int degree) {
    constexpr double leastSlope = 1e-3;
    constexpr double leastCurve = 0.15;
    Eigen::Array3Xd offsets = Eigen::Array3Xd::Map(bond.points.front().data(), 3, count(bond.points));
    offsets.colwise() -= Eigen::Array3d(offsets.matrix().lazyProduct(bond.shares));
    offsets /= std::sqrt(offsets.square().matrix().lazyProduct(bond.shares).maxCoeff()) + 1e-12;
    std::vector<Eigen::VectorXd> kept;
    for (int order = 0; order <= degree; ++order) {
        for (int x = order; x >= 0; --x) {
            for (int y = order - x; y >= 0; --y) {
                Eigen::VectorXd values =
                    offsets.row(0).pow(x) * offsets.row(1).pow(y) * offsets.row(2).pow(order - x - y);
                for (const Eigen::VectorXd& earlier : kept)
                    values -= earlier.dot(values.cwiseProduct(bond.shares)) * earlier;
                const double norm = std::sqrt(values.cwiseAbs2().dot(bond.shares));
                if (norm > (order < 2 ? leastSlope : leastCurve)) kept.emplace_back(values / norm);
            }
        }
    }
    Matrix weights(count(kept), count(bond.points));
    for (int moment = 0; moment < count(kept); ++moment) weights.row(moment) = kept[moment].cwiseProduct(bond.shares);
    return weights;
}

/// A wide zone can bend, unless its model keeps it from that.
int degreeFor(const Bond& bond, const Attachment& attachment, const Model& model) {
    if (std::ranges::count(model.mechanics->discretisation->clamps, attachment.where) > 0) return 1;
    Bounds bounds;
    for (const Vec3& point : bond.points) bounds.extend(point);
    const double width = bounds.sizes().norm() / model.mechanics->size;
    return width > 0.2 ? 3 : width > 0.1 ? 2 : 1;
}

Matrix valuesAtPoints(const Model& model, const std::vector<Vec3>& points) {
    Matrix values(count(points), model.functions());
    for (int point = 0; point < count(points); ++point)
        model.valuesAt(locate(model.grid(), points[point]), Eigen::VectorXd::Map(&values(point, 0), values.cols()));
    return values;
}

/// ∇b, as a mean over the material at the places.
Matrix meanSlopes(const Model& model, const std::vector<Vec3>& places) {
    const Quadrature& quadrature = model.mechanics->discretisation->quadrature;
    Matrix slopes = Matrix::Zero(3, model.functions());
    Eigen::RowVectorXd row(model.functions());
    double volume = 0;
    for (const Vec3& place : places) {
        const int voxel = locate(model.grid(), place).voxel;
        const VoxelRule& rule = quadrature[voxel];
        volume += rule.volume;
        for (int axis = 0; axis < 3; ++axis) {
            std::array<double, 8> weights{};
            Eigen::Matrix<double, 1, 8>::Map(weights.data()) = cornerGradients(rule.centroid, rule.size).row(axis);
            model.basis->combineCorners(model.grid().voxels[voxel], weights, row.data());
            slopes.row(axis) += rule.volume * row;
        }
    }
    return slopes / volume;
}

/// The rows of points that a bone carries: those of the placement, and of the bone's departure from it.
Matrix valuesOnBone(const Model& model, int bone, const std::vector<Vec3>& places) {
    const RigBinding& rig = *model.rig;
    Matrix values = Matrix::Zero(count(places), model.functions());
    for (int point = 0; point < count(places); ++point) {
        values.block<1, 4>(point, rig.carrier) << 1, (places[point] - rig.carrierOrigin).transpose();
        values.block<1, 4>(point, rig.functionOf(bone)) << 1,
            (places[point] - rig.joints[bone].bind.translation()).transpose();
    }
    return values;
}

std::vector<Vec3> lyingAt(const Lying& body, std::vector<Vec3> points) {
    for (Vec3& point : points) point = body.model.positionAt(body.position, locate(body.model.grid(), point));
    return points;
}

/// For each point in the world, the rest position of the material that is nearest to it.
std::vector<Vec3> nearestMaterial(const Lying& body, const std::vector<Vec3>& points) {
    constexpr double slightFill = 0.25;  // A sliver's corners say little about where its material is.
    const MaterialGrid& grid = body.model.grid();
    const std::vector<Vec3> nodes = body.model.nodePositions(body.position);
    Eigen::Matrix3Xd centres = Eigen::Matrix3Xd::Zero(3, count(grid.voxels));
    Eigen::RowVectorXd handicaps(centres.cols());
    for (int voxel = 0; voxel < centres.cols(); ++voxel) {
        for (const int node : grid.voxels[voxel].nodes) centres.col(voxel) += nodes[node] / 8;
        handicaps[voxel] = grid.voxels[voxel].fill() < slightFill ? 2 * grid.spacing * grid.spacing : 0;
    }
    std::vector<Vec3> nearest(points.size());
    parallelFor(count(points), [&](int point) {
        GridPoint place{0, Vec3::Constant(0.5)};
        ((centres.colwise() - points[point]).colwise().squaredNorm() + handicaps).minCoeff(&place.voxel);
        const Vec3 way =
            nearestRotation(differentiate(grid, nodes, place)).transpose() * (points[point] - centres.col(place.voxel));
        place.local = (place.local + way.cwiseQuotient(grid.size(grid.voxels[place.voxel]))).cwiseMax(0).cwiseMin(1);
        nearest[point] = grid.restPosition(place);
    });
    return nearest;
}

}  // namespace

Bond::Bond(const Model& model, const Zone& where) {
    constexpr double mostSamples = 1000;
    const std::vector<int> nodes = nodesHeldBy(*model.matter, where);
    if (nodes.empty()) throw InputError("the zone meets no material");
    std::vector<int> sampled;
    for (int index = 0; index < count(nodes); ++index) {
        if (std::fmod(index * std::numbers::phi, 1) < mostSamples / count(nodes)) sampled.push_back(nodes[index]);
    }
    for (const int node : sampled) points.push_back(model.grid().nodePosition(node));
    shares = lumpToNodes(model.grid(), model.mechanics->discretisation->quadrature, false)(sampled);
    shares /= shares.sum();
}

void Bond::holdTo(const Lying& own, const Pose& collider) {
    places = lyingAt(own, points);
    for (Vec3& place : places) place = collider.inverse() * place;
}

void Bond::holdTo(const Lying& own, const Lying& target, const std::string& boneName) {
    const std::vector<Vec3> now = lyingAt(own, points);
    if (const RigBinding* rig = target.model.rig.get(); rig != nullptr && !boneName.empty()) {
        const auto joint = std::ranges::find(rig->joints, boneName, &RigBinding::Joint::name);
        if (joint != rig->joints.end() && !joint->released) {
            bone = static_cast<int>(joint - rig->joints.begin());
            const Affine toRest = rig->skinning(target.position, bone).inverse();
            for (const Vec3& point : now) places.push_back(toRest * point);
            return;
        }
    }
    places = nearestMaterial(target, now);
    const Mat3 toRest = Mat3(target.position.lazyProduct(meanSlopes(target.model, places).transpose())).inverse();
    offsets = lyingAt(target, places);
    for (int point = 0; point < count(now); ++point) offsets[point] = toRest * (now[point] - offsets[point]);
}

Tie Bond::tie(const Attachment& attachment, const Model& model, const Model* target) const {
    const Matrix weights = momentWeights(*this, degreeFor(*this, attachment, model));
    Tie result{.rows = product(weights, valuesAtPoints(model, points)),
               .stiffness = attachment.stiffness,
               .where = attachment.where};
    if (target == nullptr) {
        const Eigen::Map<const Eigen::Matrix3Xd> all(places.front().data(), 3, count(places));
        for (int moment = 0; moment < weights.rows(); ++moment)
            result.anchors.emplace_back(all.lazyProduct(weights.row(moment).transpose()));
    } else if (bone >= 0) {
        result.otherRows = product(weights, valuesOnBone(*target, bone, places));
    } else {
        Matrix values = valuesAtPoints(*target, places);
        multiplyAdd(values, Eigen::Matrix3Xd::Map(offsets.front().data(), 3, count(offsets)).transpose(),
                    meanSlopes(*target, places));
        result.otherRows = product(weights, values);
    }
    return result;
}

}  // namespace supple
