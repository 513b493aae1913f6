#pragma once

#include <vector>

#include "core/scene/body_spec.hpp"
#include "core/scene/environment.hpp"

namespace supple {

/// What the user asked for, as plain values in SI units.
struct Scene {
    Environment environment;
    std::vector<BodySpec> bodies;
    bool operator==(const Scene&) const = default;
};

}  // namespace supple
