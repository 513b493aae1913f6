#include "core/simulation/picking.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>

#include "core/geometry/tessellate.hpp"
#include "core/simulation/material_points.hpp"

namespace supple {
namespace {

/// The part of a ray between two distances.
struct Sight {
    Vec3 origin;
    Vec3 direction;  ///< Unit.
    double from = 0;
    double to = std::numeric_limits<double>::infinity();

    [[nodiscard]] Vec3 at(double distance) const { return origin + distance * direction; }
};

struct Crossing {
    Triangle triangle{};
    Vec3 weights = Vec3::Zero();
    double distance = 0;

    [[nodiscard]] Vec3 pointOn(const std::vector<Vec3>& positions) const {
        return weights.x() * positions[triangle[0]] + weights.y() * positions[triangle[1]] +
               weights.z() * positions[triangle[2]];
    }
    [[nodiscard]] Vec3 normalOn(const std::vector<Vec3>& positions) const {
        const Vec3& corner = positions[triangle[0]];
        return (positions[triangle[1]] - corner).cross(positions[triangle[2]] - corner).stableNormalized();
    }
};

/// The surface moves with every step, so testing each triangle once is faster than refitting a tree. The test is done
/// in the ray's own frame, where neighbours compute their shared edge alike and no ray slips between them.
std::optional<Crossing> firstCrossing(const std::vector<Vec3>& positions, const std::vector<Triangle>& triangles,
                                      Sight sight) {
    const Vec3 across = sight.direction.unitOrthogonal();
    Mat3 toRay;
    toRay << across.transpose(), sight.direction.cross(across).transpose(), sight.direction.transpose();
    std::vector<Vec3> seen;
    seen.reserve(positions.size());
    for (const Vec3& position : positions) seen.emplace_back(toRay * (position - sight.origin));

    const auto area = [](const Vec3& a, const Vec3& b) { return a.x() * b.y() - a.y() * b.x(); };
    std::optional<Crossing> first;
    for (const Triangle& triangle : triangles) {
        const Vec3& a = seen[triangle[0]];
        const Vec3& b = seen[triangle[1]];
        const Vec3& c = seen[triangle[2]];
        const Vec3 areas(area(b, c), area(c, a), area(a, b));
        if ((areas.minCoeff() < 0 && areas.maxCoeff() > 0) || areas.sum() == 0) continue;
        const Vec3 weights = areas / areas.sum();
        const double distance = weights.dot(Vec3(a.z(), b.z(), c.z()));
        if (distance >= sight.from && distance < sight.to) {
            sight.to = distance;
            first = Crossing{.triangle = triangle, .weights = weights, .distance = distance};
        }
    }
    return first;
}

/// Whether the ray meets a generous ball around the body, sized without skinning its surface.
bool passesNear(const BodySnapshot& body, const Sight& sight) {
    constexpr int samples = 32;
    const Model& model = *body.model;
    const MaterialGrid& grid = model.grid();
    const Vec3 centre = body.centreOfMass();
    double restReach = 0;
    for (int node = 0; node < count(grid.nodes); ++node) {
        restReach = std::max(restReach, (grid.nodePosition(node) - model.centreOfMass).squaredNorm());
    }
    double growth = 0;
    const auto sample = [&](const GridPoint& point) {
        growth = std::max(growth, (model.positionAt(body.position, point) - centre).norm() -
                                      (grid.restPosition(point) - model.centreOfMass).norm());
    };
    for (const Frame& frame : model.frames) sample(frame.point);
    for (int voxel = 0; voxel < count(grid.voxels); voxel += 1 + count(grid.voxels) / samples) sample({.voxel = voxel});
    const double nearest = std::clamp((centre - sight.origin).dot(sight.direction), sight.from, sight.to);
    return (sight.at(nearest) - centre).norm() <= 1.3 * std::sqrt(restReach) + 3 * growth;
}

/// The hit where the ray enters the visible side of the clipping plane, if that is inside the body. The voxels are
/// coarser than the surface, so near it a ray that is about to leave through it counts as inside too.
std::optional<BodyHit> cutHit(const BodySnapshot& body, const Sight& sight, const Vec3& cutNormal, bool leaving) {
    const Model& model = *body.model;
    const Vec3 world = sight.at(sight.from);
    const Inversion found = invertSkinning(model, body.position, world);
    const double gap = found.error + (found.rest - clampedToVoxel(model.grid(), found.point)).norm();
    if (!found.inside && (!leaving || gap > 0.1 * model.grid().spacing)) return std::nullopt;
    return BodyHit{.distance = sight.from,
                   .world = world,
                   .normal = cutNormal,
                   .rest = found.rest,
                   .restNormal = (model.gradientAt(body.position, found.point).transpose() * cutNormal).normalized(),
                   .onCut = true};
}

std::optional<BodyHit> bodyHit(const BodySnapshot& body, const Sight& sight, const std::optional<Vec3>& cutNormal) {
    const Mesh& rest = body.model->matter->surface->mesh;
    const std::vector<Vec3> positions = body.surfacePositions();
    const auto crossing = firstCrossing(positions, rest.triangles,
                                        {.origin = sight.origin, .direction = sight.direction, .from = sight.from});
    if (!crossing) return std::nullopt;
    const Vec3 normal = crossing->normalOn(positions);
    const bool leaving = normal.dot(sight.direction) > 0;
    if (cutNormal) {
        if (auto hit = cutHit(body, sight, *cutNormal, leaving)) return hit;
    }
    if (crossing->distance >= sight.to) return std::nullopt;
    const double side = leaving ? -1 : 1;
    return BodyHit{.distance = crossing->distance,
                   .world = sight.at(crossing->distance),
                   .normal = side * normal,
                   .rest = crossing->pointOn(rest.positions),
                   .restNormal = side * crossing->normalOn(rest.positions)};
}

/// Each of these takes a ray in the collider's own space, and gives the distance and the normal there.
std::optional<ColliderHit> formHit(const Plane& plane, const Sight& sight) {
    const Vec3 normal = plane.normal.normalized();
    const double height = (sight.origin - plane.point).dot(normal);
    const double descent = -sight.direction.dot(normal);
    if (height < 0 || descent <= 0) return std::nullopt;
    return ColliderHit{.distance = height / descent, .normal = normal};
}

std::optional<ColliderHit> formHit(const Mesh& mesh, const Sight& sight) {
    const auto crossing = firstCrossing(mesh.positions, mesh.triangles, sight);
    if (!crossing) return std::nullopt;
    const Vec3 normal = crossing->normalOn(mesh.positions);
    return ColliderHit{.distance = crossing->distance, .normal = normal.dot(sight.direction) > 0 ? -normal : normal};
}

std::optional<ColliderHit> formHit(const MeshShape& shape, const Sight& sight) {
    if (!shape.surface) return std::nullopt;
    auto hit = formHit(shape.surface->mesh, {.origin = sight.origin / shape.scale, .direction = sight.direction});
    if (hit) hit->distance *= shape.scale;
    return hit;
}

template <class Primitive>
std::optional<ColliderHit> formHit(const Primitive& primitive, const Sight& sight) {
    return formHit(tessellate(primitive).mesh, sight);
}

}  // namespace

std::optional<BodyHit> pickBody(const Snapshot& snapshot, const Vec3& origin, const Vec3& direction,
                                const std::optional<Plane>& clip) {
    Sight sight{.origin = origin, .direction = direction.normalized()};
    std::optional<Vec3> cutNormal;
    if (clip) {
        const Vec3 normal = clip->normal.normalized();
        const double height = (origin - clip->point).dot(normal);
        const double descent = -sight.direction.dot(normal);
        if (height > 0 && descent <= 0) return std::nullopt;
        if (height > 0) {
            sight.from = height / descent;
            cutNormal = normal;
        } else if (descent < 0) {
            sight.to = height / descent;
        }
    }
    std::optional<BodyHit> first;
    for (int body = 0; body < count(snapshot.bodies); ++body) {
        if (snapshot.bodies.size() > 1 && !passesNear(snapshot.bodies[body], sight)) continue;
        if (auto hit = bodyHit(snapshot.bodies[body], sight, cutNormal)) {
            hit->body = body;
            sight.to = hit->distance;
            first = hit;
        }
    }
    return first;
}

std::optional<ColliderHit> pickCollider(const Snapshot& snapshot, const Vec3& origin, const Vec3& direction) {
    const Sight sight{.origin = origin, .direction = direction.normalized()};
    std::optional<ColliderHit> first;
    for (int collider = 0; collider < count(snapshot.colliders); ++collider) {
        const Pose& pose = snapshot.colliders[collider];
        const Sight local{.origin = pose.inverse() * origin, .direction = pose.linear().transpose() * sight.direction};
        const auto hit = std::visit([&](const auto& form) { return formHit(form, local); },
                                    snapshot.scene->environment.colliders[collider].form);
        if (!hit || (first && first->distance <= hit->distance)) continue;
        first = ColliderHit{.collider = collider,
                            .distance = hit->distance,
                            .world = sight.at(hit->distance),
                            .normal = pose.linear() * hit->normal};
    }
    return first;
}

}  // namespace supple
