#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/scene/scene.hpp"
#include "core/simulation/grip.hpp"

namespace supple {

/// Writes the handle of each grip at a time, and its twin on every body that is linked to the grip's: at the same rest
/// point, and pulled the same way from that body's own placement.
void listHandles(std::span<const Grip> grips, double time, const Scene& scene,
                 const std::function<const Model&(int body)>& modelOf, std::vector<Handle>& handles);

}  // namespace supple
