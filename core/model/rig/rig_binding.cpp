#include "core/model/rig/rig_binding.hpp"

#include "core/fem/quadrature.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

Affine frameAt(const Coefficients& q, int first, const Vec3& origin) {
    Affine frame = Affine::Identity();
    frame.linear() = q.middleCols<3>(first + 1);
    frame.translation() = q.col(first) - frame.linear() * origin;
    return frame;
}

/// `driven`, and then the rigid motion that takes it nearest to where the markers are.
Affine following(const Model& model, const Coefficients& q, const std::vector<GridPoint>& markers,
                 const Affine& driven) {
    Vec3 from = Vec3::Zero();
    Vec3 to = Vec3::Zero();
    Mat3 covariance = Mat3::Zero();
    for (const GridPoint& marker : markers) {
        const Vec3 expected = driven * model.grid().restPosition(marker);
        const Vec3 actual = model.positionAt(q, marker);
        from += expected / count(markers);
        to += actual / count(markers);
        covariance += actual * expected.transpose() / count(markers);
    }
    // The last term settles the turn about a line of markers.
    covariance += -to * from.transpose() + 1e-6 * std::pow(model.grid().spacing, 2) * Mat3::Identity();
    Affine motion(nearestRotation(covariance));
    motion.translation() = to - motion.linear() * from;
    return motion * driven;
}

}  // namespace

Affine RigBinding::placement(const Coefficients& q) const {
    return frameAt(q, carrier, carrierOrigin);
}

Affine RigBinding::departure(const Coefficients& q, int joint) const {
    return frameAt(q, functionOf(joint), joints[joint].bind.translation());
}

Affine RigBinding::skinning(const Coefficients& q, int joint) const {
    Affine transform = departure(q, joint);
    transform.affine() += placement(q).affine();
    return transform;
}

Vec3 RigBinding::skinnedPoint(const Coefficients& q, const GridPoint& point) const {
    const MaterialGrid& grid = flesh->grid();
    const auto shares = point.weights();
    Vec3 sum = placement(q) * grid.restPosition(point);
    for (int corner = 0; corner < 8; ++corner) {
        const int node = grid.voxels[point.voxel].nodes[corner];
        for (const auto [joint, weight] : nodeWeights[node])
            sum += shares[corner] * weight * (departure(q, joint) * grid.nodePosition(node));
    }
    return sum;
}

double RigBinding::depthAt(const GridPoint& point) const {
    const auto shares = point.weights();
    double depth = 0;
    for (int corner = 0; corner < 8; ++corner)
        depth += shares[corner] * depths[flesh->grid().voxels[point.voxel].nodes[corner]];
    return depth;
}

Mat3 fleshGradient(const Model& model, const Coefficients& q, const GridPoint& point) {
    const RigBinding& rig = *model.rig;
    const auto shares = point.weights();
    const Mat3 placed = rig.placement(q).linear();
    Mat3 blend = placed;
    for (int corner = 0; corner < 8; ++corner) {
        for (const auto [joint, weight] : rig.nodeWeights[model.grid().voxels[point.voxel].nodes[corner]])
            blend += shares[corner] * weight * rig.departure(q, joint).linear();
    }
    return nearestRotation(blend) + rig.flesh->gradientAt(q.leftCols(rig.firstFunction), point) - placed;
}

std::vector<Vec3> skinVertices(const Model& model, const Coefficients& q, std::vector<Mat3>* gradients) {
    const RigBinding& rig = *model.rig;
    const VoxelBody& matter = *model.matter;
    const std::vector<Vec3> nodes = rig.flesh->nodePositions(q.leftCols(rig.firstFunction));
    std::vector<Affine> departures;
    for (int joint = 0; joint < count(rig.joints); ++joint) departures.push_back(rig.departure(q, joint));
    std::vector<Vec3> positions;
    for (int vertex = 0; vertex < count(matter.vertices); ++vertex) {
        const GridPoint& point = matter.vertices[vertex];
        const Voxel& voxel = matter.grid.voxels[point.voxel];
        Eigen::Matrix<double, 3, 8> corners;
        for (int corner = 0; corner < 8; ++corner) corners.col(corner) = nodes[voxel.nodes[corner]];
        Eigen::Matrix<double, 3, 4> blend = Eigen::Matrix<double, 3, 4>::Zero();
        for (const auto [joint, weight] : rig.vertexWeights[vertex]) blend += weight * departures[joint].affine();
        positions.emplace_back(corners * Eigen::Matrix<double, 8, 1>(point.weights().data()) +
                               blend.leftCols<3>() * matter.surface->mesh.positions[vertex] + blend.col(3));
        if (gradients == nullptr) continue;
        gradients->emplace_back(corners * cornerGradients(point.local, matter.grid.size(voxel)).transpose() +
                                blend.leftCols<3>());
    }
    return positions;
}

void addMorphs(const Model& model, const Coefficients& q, std::span<const float> weights,
               std::vector<Vec3>& positions) {
    const RigBinding& rig = *model.rig;
    std::vector<Mat3> turns;
    for (int joint = 0; joint < count(rig.joints); ++joint) turns.emplace_back(rig.skinning(q, joint).linear());
    for (int morph = 0; morph < count(weights); ++morph) {
        if (weights[morph] == 0) continue;
        for (const Morph::Move& move : (*rig.morphs)[morph].moves) {
            for (const auto [joint, weight] : rig.vertexWeights[move.vertex])
                positions[move.vertex] += turns[joint] * (weight * weights[morph] * move.position).cast<double>();
        }
    }
}

std::vector<Vec3f> morphedNormals(const Model& model, std::span<const float> weights) {
    std::vector<Vec3f> normals = model.matter->surface->normals;
    for (int morph = 0; morph < count(weights); ++morph) {
        if (weights[morph] == 0) continue;
        for (const Morph::Move& move : (*model.rig->morphs)[morph].moves)
            normals[move.vertex] += weights[morph] * move.normal;
    }
    return normals;
}

std::vector<Affine> jointPoses(const Model& model, const Coefficients& q) {
    const RigBinding& rig = *model.rig;
    std::vector<Affine> poses;
    for (const RigBinding::Joint& joint : rig.joints) {
        const Affine driven = rig.skinning(q, count(poses));
        if (!joint.markers.empty()) {
            poses.push_back(following(model, q, joint.markers, driven));
        } else {
            poses.push_back(joint.released && joint.parent >= 0 ? poses[joint.parent] : driven);
        }
    }
    for (int joint = 0; joint < count(poses); ++joint) poses[joint] = poses[joint] * rig.joints[joint].bind;
    return poses;
}

}  // namespace supple
