#include "core/model/rig/flesh_elasticity.hpp"

#include <algorithm>
#include <limits>

#include "core/fem/spatial_order.hpp"
#include "core/model/mechanics.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

/// The linear law would take a limb's turn for strain.
Response turnable(Response response) {
    if (response.law == Law::Linear) response.law = Law::Corotated;
    return response;
}

}  // namespace

SkinWeights weighPoints(const Model& flesh, const SkinWeights& nodeWeights) {
    const std::vector<GridPoint>& points = flesh.mechanics->rule.points;
    std::vector<Vec3> positions;
    for (const GridPoint& point : points) positions.push_back(flesh.grid().restPosition(point));
    const std::vector<int> order = spatialOrder(positions, laneCount);  // That of `makePointBlocks`.
    SkinWeights weights;
    for (int place = 0; place < roundUpToLanes(count(order)); ++place) {
        const GridPoint& point = points[order[std::min(place, count(order) - 1)]];
        const auto shares = point.weights();
        std::vector<Influence> mixed;
        for (int corner = 0; corner < 8; ++corner) {
            for (const auto [joint, weight] : nodeWeights[flesh.grid().voxels[point.voxel].nodes[corner]])
                mixed.push_back({joint, static_cast<float>(shares[corner] * weight)});
        }
        weights.add(std::move(mixed), 4);
    }
    return weights;
}

FleshElasticity::FleshElasticity(const RigBinding& rig)
    : rig_(rig),
      blocks_(rig.flesh->mechanics->blocks),
      contraction_(*rig.flesh->mechanics),
      cost_(PointElasticity(blocks_, 0).cost()),
      skeleton_(Coefficients::Constant(3, 4 * count(rig.joints) + 4, std::numeric_limits<double>::quiet_NaN())),
      rotations_(rig.joints.size()),
      turns_(blocks_.size()),
      references_(blocks_.size()),
      laneSums_(std::size_t{3} * roundUpToLanes(rig.functionOf(count(rig.joints)))),
      scratch_(laneSums_) {}

void FleshElasticity::follow(const Coefficients& position) {
    const auto joints = position.middleCols(rig_.firstFunction, skeleton_.cols() - 4);
    const auto carrier = position.middleCols<4>(rig_.carrier);
    if (skeleton_.leftCols(joints.cols()) == joints && skeleton_.rightCols<4>() == carrier) return;
    skeleton_ << joints, carrier;
    for (int joint = 0; joint < count(rotations_); ++joint)
        rotations_[joint] = nearestRotation(rig_.skinning(position, joint).linear());
    const Mat3 placed = carrier.rightCols<3>();
    for (int point = 0; point < rig_.pointWeights.size(); ++point) {
        const Eigen::Quaterniond& heaviest = rotations_[rig_.pointWeights[point].front().joint];
        Eigen::Vector4d sum = Eigen::Vector4d::Zero();
        for (const auto [joint, weight] : rig_.pointWeights[point])
            sum += (heaviest.dot(rotations_[joint]) < 0 ? -weight : weight) * rotations_[joint].coeffs();
        const Mat3 turn = Eigen::Quaterniond(sum.normalized()).toRotationMatrix() - placed;
        for (int entry = 0; entry < 9; ++entry)
            turns_[point / laneCount][entry][point % laneCount] = turn(entry / 3, entry % 3);
    }
}

void FleshElasticity::deformation(int block, const Coefficients& position, TensorBlock& f) const {
    blocks_[block].deformation(position.data(), static_cast<int>(position.cols()), f);
    for (int entry = 0; entry < 9; ++entry) {
        for (int lane = 0; lane < laneCount; ++lane) f[entry][lane] += turns_[block][entry][lane];
    }
    contraction_.apply(block, f);
}

void FleshElasticity::setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                                   double extrapolation) {
    const Response law = turnable(response);
    TensorBlock f;
    TensorBlock before;
    follow(position);
    for (int block = 0; block < count(blocks_); ++block) {
        deformation(block, position, f);
        law.strain(f, references_[block]);
    }
    if (extrapolation == 0) return;
    follow(earlier);
    for (int block = 0; block < count(blocks_); ++block) {
        deformation(block, earlier, f);
        law.strain(f, before);
        extrapolate(references_[block], before, extrapolation);
    }
}

double FleshElasticity::evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) {
    const Response law = turnable(response);
    follow(position);
    double energy = 0;
    TensorBlock f;
    TensorBlock stress;
    for (int block = 0; block < count(blocks_); ++block) {
        deformation(block, position, f);
        energy += law.stress(blocks_[block].moduli, f, references_[block], stress);
        contraction_.apply(block, stress);
        if (gradient != nullptr) blocks_[block].addForces(stress, laneSums_.data(), static_cast<int>(position.cols()));
    }
    if (gradient != nullptr) drainLanes(laneSums_.data(), gradient->data(), count(laneSums_));
    return energy;
}

void FleshElasticity::addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                                 TileMatrix& matrix) {
    const Response law = turnable(response);
    follow(position);
    TensorBlock f;
    TangentBlock tangent;
    for (int block = 0; block < count(blocks_); ++block) {
        deformation(block, position, f);
        law.tangent(blocks_[block].moduli, f, references_[block], curvature, tangent);
        contraction_.pullBack(block, tangent);
        blocks_[block].addStiffness(tangent, matrix, scratch_.data());
    }
}

}  // namespace supple
