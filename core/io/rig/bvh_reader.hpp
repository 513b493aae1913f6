#pragma once

#include <string_view>

#include "core/scene/rig_spec.hpp"

namespace supple {

constexpr int mostCapturedPoses = 20'000'000;  ///< Of a joint in a frame.

/// Parses Biovision's motion capture format. Throws InputError with the line and the cause.
Capture parseBvh(std::string_view text);

}  // namespace supple
