#pragma once

#include <optional>

#include "core/simulation/snapshot.hpp"

// All of this works from a snapshot alone, on any thread.

namespace supple {

struct BodyHit {
    int body = 0;         ///< Its index in the snapshot.
    double distance = 0;  ///< m along the ray.
    Vec3 world = Vec3::Zero();
    Vec3 normal = Vec3::UnitY();  ///< Unit, in the world, facing the ray.
    Vec3 rest = Vec3::Zero();
    Vec3 restNormal = Vec3::UnitY();  ///< The same normal in rest space.
    bool onCut = false;               ///< Whether the hit is on the clipping plane, inside the body.
};

struct ColliderHit {
    int collider = 0;
    double distance = 0;
    Vec3 world = Vec3::Zero();
    Vec3 normal = Vec3::UnitY();
};

/// The first point of a deformed body that a ray meets. `clip` hides the side that its normal points to.
std::optional<BodyHit> pickBody(const Snapshot& snapshot, const Vec3& origin, const Vec3& direction,
                                const std::optional<Plane>& clip = {});

/// The first point of a collider that a ray meets. A plane is seen from above alone.
std::optional<ColliderHit> pickCollider(const Snapshot& snapshot, const Vec3& origin, const Vec3& direction);

struct Inversion {
    GridPoint point;
    Vec3 rest = Vec3::Zero();
    double error = 0;  ///< m: how far from the wanted world point `rest` lands.
    int iterations = 0;
    bool inside = false;  ///< Whether the body has material there.
};

/// The rest point that is now at `world`, by Newton's method on the skinning. Outside the body, the nearest material's
/// motion is extended.
Inversion invertSkinning(const Model& model, const Coefficients& position, const Vec3& world);

}  // namespace supple
