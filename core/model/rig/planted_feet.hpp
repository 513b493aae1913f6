#pragma once

#include "core/model/rig/puppet.hpp"

namespace supple {

/// Bends a puppet's legs and moves its hips, so that a foot that is planted in a motion stands still on the floor that
/// the bind pose stands on. `captured` has the place of each bone's joint in each frame, in the rig's axes and units.
/// Returns false, and changes nothing, for a puppet with no legs.
bool plantFeet(const Puppet& puppet, const std::vector<std::vector<Vec3>>& captured, const Vec3& up, double frameTime,
               std::vector<Puppet::Posture>& postures);

}  // namespace supple
