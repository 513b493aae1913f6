#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "render/camera.hpp"
#include "render/view_options.hpp"

namespace supple {

struct Snapshot;
struct BodySnapshot;

/// OpenGL 3.3 is missing, or a body is past one of the driver's limits. The message is meant for the user.
struct GraphicsError : OutputError {
    using OutputError::OutputError;
};

/// Where a picture goes. The framebuffer needs neither depth nor samples: the renderer has its own.
struct RenderTarget {
    unsigned framebuffer = 0;
    int width = 0;  ///< In device pixels.
    int height = 0;
    double pixelRatio = 1;  ///< Device pixels in a logical one; it scales text, lines and dots.
    /// Whether someone is waiting for it. Without a GPU, edges are then filtered, which is faster than multisampling.
    bool live = true;
};

/// A body's surface as the vertex shader leaves it, in world space.
struct SkinnedSurface {
    std::vector<Vec3> positions;
    std::vector<Vec3f> normals;
    std::vector<float> strains;  ///< The principal strain of largest magnitude, without its sign.
};

/// Draws snapshots. One OpenGL 3.3 core context must be current from its construction to its destruction, whenever it
/// is called. Construction and drawing throw GraphicsError.
class Renderer {
public:
    Renderer();
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    /// Fills the target, and leaves it bound. An empty snapshot gives the backdrop and a grid. What is kept on the GPU
    /// for a model is released once a picture is drawn without it.
    void draw(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options, const RenderTarget& target);

    /// Skins a body on the GPU and reads the result back.
    [[nodiscard]] SkinnedSurface skin(const BodySnapshot& body);
    /// The number of models that have data on the GPU.
    [[nodiscard]] int residentModels() const;
    /// The driver's name for the graphics device.
    [[nodiscard]] static std::string device();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
