#include "core/model/rig/rig_binding.hpp"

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

Affine RigBinding::skinning(const Coefficients& q, int joint) const {
    Affine transform = frameAt(q, functionOf(joint), joints[joint].bind.translation());
    transform.affine() += placement(q).affine();
    return transform;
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
