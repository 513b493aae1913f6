#include "render/framing.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "core/geometry/distance.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/landmarks.hpp"

namespace supple {
namespace {

/// A collider with more than this many times the bodies' diagonal is scenery, and may run out of the picture.
constexpr double sceneryRatio = 4;
/// The part of the picture's width and height that a motion may fill.
constexpr double motionShare = 0.8;

struct LocalBounds {
    Bounds operator()(const Plane& /*plane*/) const { return {}; }
    Bounds operator()(const Box& box) const { return {box.min, box.max}; }
    Bounds operator()(const Sphere& sphere) const { return boundsOf(Zone(sphere)); }
    Bounds operator()(const Capsule& capsule) const { return boundsOf(capsule); }
    Bounds operator()(const MeshShape& mesh) const {
        if (!mesh.surface) return {};
        const Bounds box = mesh.surface->mesh.bounds();
        return Bounds(mesh.scale * box.min()).extend(mesh.scale * box.max());
    }
};

/// The boxes of the colliders that belong to the subject; all of them when there are no bodies.
std::vector<Bounds> propBounds(const Snapshot& snapshot, const Bounds& bodies) {
    std::vector<Bounds> props;
    for (int collider = 0; collider < count(snapshot.colliders); ++collider) {
        const Bounds box = colliderBounds(snapshot, collider);
        if (box.isEmpty()) continue;
        if (bodies.isEmpty() || box.diagonal().norm() <= sceneryRatio * bodies.diagonal().norm()) props.push_back(box);
    }
    return props;
}

/// The nearest camera that looks in a given direction and sees a set of points. It pushes each side of the view's
/// pyramid against the points.
class Pyramid {
public:
    Pyramid(const Camera& camera, const Camera::Pixel& viewport) : camera_(camera) {
        const double vertical = motionShare * std::tan(camera.fieldOfView / 2);
        slope_ = {vertical * viewport.x() / viewport.y(), vertical};
        axes_ << camera.right(), camera.up(), camera.forward();
    }

    void include(const Vec3& point) {
        const Vec3 seen = axes_.transpose() * point;
        high_ = high_.max(seen.head<2>().array() - seen.z() * slope_);
        low_ = low_.min(seen.head<2>().array() + seen.z() * slope_);
        seen_.extend(seen);
    }

    [[nodiscard]] Camera camera() const {
        Camera camera = camera_;
        if (seen_.isEmpty()) return camera;
        const Eigen::Array2d centre = (low_ + high_) / 2;
        const double tightest = ((low_ - high_) / (2 * slope_)).minCoeff();
        const double eyeDepth = std::min(tightest, seen_.min().z() - (0.1 * seen_.diagonal().norm()));
        camera.target = axes_ * Vec3(centre.x(), centre.y(), seen_.center().z());
        camera.distance = seen_.center().z() - eyeDepth;
        return camera;
    }

private:
    Camera camera_;
    Mat3 axes_;
    Eigen::Array2d slope_;
    Eigen::Array2d high_ = Eigen::Array2d::Constant(std::numeric_limits<double>::lowest());
    Eigen::Array2d low_ = Eigen::Array2d::Constant(std::numeric_limits<double>::max());
    Bounds seen_;
};

}  // namespace

Bounds colliderBounds(const Snapshot& snapshot, int collider) {
    const Bounds box = std::visit(LocalBounds(), snapshot.scene->environment.colliders[collider].form);
    return box.isEmpty() ? box : box.transformed(snapshot.colliders[collider]);
}

Bounds subjectBounds(const Snapshot& snapshot) {
    Bounds subject;
    for (const BodySnapshot& body : snapshot.bodies) {
        subject.extend(body.bounds());
        const RigBinding* rig = body.model->rig.get();
        if (const Bounds reach = rig != nullptr ? rig->performance->reach() : Bounds(); !reach.isEmpty())
            subject.extend(reach.transformed(rig->placement(body.position)));
    }
    for (const Bounds& prop : propBounds(snapshot, subject)) subject.extend(prop);
    return subject;
}

Camera frameMotion(std::span<const std::shared_ptr<const Snapshot>> snapshots, const Camera::Pixel& viewport,
                   const Camera& direction) {
    Pyramid pyramid(direction, viewport.cwiseMax(1.0));
    std::map<const Model*, Landmarks> landmarks;
    for (const auto& snapshot : snapshots) {
        Bounds bodies;
        for (const BodySnapshot& body : snapshot->bodies) {
            const Landmarks& marks = landmarks.try_emplace(body.model.get(), *body.model).first->second;
            const Eigen::Matrix3Xd points = marks.positions(body.position);
            for (int point = 0; point < points.cols(); ++point) {
                pyramid.include(points.col(point));
                bodies.extend(points.col(point));
            }
        }
        for (const Bounds& prop : propBounds(*snapshot, bodies)) {
            for (int corner = 0; corner < 8; ++corner) {
                pyramid.include(prop.corner(static_cast<Bounds::CornerType>(corner)));
            }
        }
    }
    return pyramid.camera();
}

}  // namespace supple
