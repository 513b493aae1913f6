#pragma once

#include "core/base/progress.hpp"
#include "core/scene/body_spec.hpp"

namespace supple {

/// The design's cage, in rest space: closed, facing outwards, and around all of `surface`. One from a file is inflated
/// if it must be, and InputError names a file that cannot serve.
Mesh cageFor(const BodyDesign& design, const Mesh& surface, const Progress& progress);

}  // namespace supple
