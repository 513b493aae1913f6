#pragma once

#include <memory>

#include "core/geometry/surface.hpp"
#include "render/renderer.hpp"

namespace supple {

/// A renderer with an EGL context of its own, which needs no display. It stays on the thread that made it, and that
/// thread must not use another kind of context, such as a window's. Throws GraphicsError.
class Offscreen {
public:
    /// `live` is as in RenderTarget.
    explicit Offscreen(bool live = false);
    ~Offscreen();
    Offscreen(const Offscreen&) = delete;
    Offscreen& operator=(const Offscreen&) = delete;

    /// With a `pixelRatio` of zero, text and lines grow with the size of the picture.
    [[nodiscard]] Image picture(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options, int width,
                                int height, double pixelRatio = 0);

    /// Makes the context current and returns its renderer.
    [[nodiscard]] Renderer& renderer();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Throws the GraphicsError that an Offscreen would, if no driver can draw pictures. Call it before long work.
void checkOffscreenGraphics();

}  // namespace supple
