#pragma once

#include "render/camera.hpp"
#include "render/view_options.hpp"

namespace supple {

/// How the scene is seen.
struct Shot {
    Camera camera;
    ViewOptions options;
};

}  // namespace supple
