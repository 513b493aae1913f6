#pragma once

#include <functional>

#include "core/scene/environment.hpp"
#include "render/colour/node_colours.hpp"
#include "render/gl/frame_cache.hpp"
#include "render/passes/stage.hpp"
#include "render/skinning/skinner.hpp"

namespace supple {

/// The attribute locations of surface.glsl and cut.glsl.
namespace attribute {
constexpr int position = 0;
constexpr int normal = 1;
constexpr int colour = 2;
constexpr int marks = 3;
constexpr int rest = 4;
constexpr int uv = 5;
}  // namespace attribute

/// A surface that is ready to draw.
struct DrawnSurface {
    int index = 0;  ///< Among the snapshot's bodies, or its colliders.
    const SurfaceBuffers* surface = nullptr;
    const SkinnedBody* skinned = nullptr;  ///< Null for a collider.
    glm::mat4 toStage{1};
    glm::vec4 clipPlane{0, 0, 0, 1};
    Bounds bounds;  ///< In the world.
    bool clipped = false;
    bool chosen = false;

    /// Feeds its positions and normals, and tells the program in use where it is.
    void place(const gl::Program& program, gl::Attributes& attributes) const;
    void drawSilhouette(gl::Programs& programs, const glm::mat4& toScreen) const;
    /// The same without the holes of masked parts.
    void drawOpaque(gl::Programs& programs, const glm::mat4& toScreen) const;
    /// Has `draw` draw both sides of it, but spares the inner side when the surface has lids and none is in sight. That
    /// halves the time without a GPU. The depth test must be on.
    void drawVisibleSides(gl::Programs& programs, const glm::mat4& toScreen, const std::function<void()>& draw) const;
};

/// The result of a ColourRecipe, on the GPU.
struct ColourBuffers {
    explicit ColourBuffers(const ColourRecipe& recipe);

    gl::Buffer nodes;  ///< PointColours, as are the vertices.
    gl::Buffer vertices;
    double least = 0;  ///< Of the values for the ramp.
    double most = 0;
    bool anyRigid = false;
    bool anyPinned = false;
};

struct DrawnBody {
    DrawnSurface solid;
    ModelBuffers* model = nullptr;
    ColourRecipe recipe;
    const ColourBuffers* colours = nullptr;
    Vec3f colour;           ///< sRGB, for the parts of its surface that bring none.
    double valueShift = 0;  ///< Added to the values for the ramp.

    /// Feeds its grid's nodes to a program that includes nodes.glsl.
    void placeNodes(const gl::Program& program, gl::Attributes& attributes) const;
};

/// All the solids of one picture.
struct Cast {
    std::vector<DrawnBody> bodies;
    std::vector<DrawnSurface> colliders;  ///< Planes are not among them.
};

/// Keeps on the GPU what one picture after another needs, and no more.
class Residents {
public:
    explicit Residents(gl::Programs& programs) : skinner_(programs) {}

    /// Uploads what is new, skins what has moved and releases what is gone. The result lasts until the next call.
    Cast assemble(const Snapshot& snapshot, const ViewOptions& options, const Stage& stage);
    SkinnedSurface skin(const BodySnapshot& body);
    [[nodiscard]] int models() const { return models_.size(); }

private:
    SurfaceBuffers& surfaceOf(const std::shared_ptr<const Surface>& surface);
    DrawnBody actor(const Snapshot& snapshot, int body, const ViewOptions& options, const Stage& stage);
    std::optional<DrawnSurface> collider(const Snapshot& snapshot, int index, const Highlight& highlight,
                                         const Stage& stage);

    Skinner skinner_;
    std::vector<SkinnedBody> skinned_;
    FrameCache<std::shared_ptr<const Surface>, SurfaceBuffers> surfaces_;
    FrameCache<std::shared_ptr<const Model>, ModelBuffers> models_;
    FrameCache<ColourRecipe, ColourBuffers> colours_;
    FrameCache<decltype(ColliderSpec::form), std::shared_ptr<const Surface>> forms_;
};

}  // namespace supple
