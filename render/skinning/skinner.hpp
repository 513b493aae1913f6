#pragma once

#include "core/model/dent.hpp"
#include "core/scene/barrier.hpp"
#include "render/gl/program.hpp"
#include "render/skinning/model_buffers.hpp"
#include "render/skinning/surface_buffers.hpp"

namespace supple {

struct BodySnapshot;
struct SkinnedSurface;

/// A body in one pose, on the GPU. Positions are measured from `origin`, in units of the surface's size.
struct SkinnedBody {
    /// Words for each node in `nodes`: three times, a column of the deformation gradient and then one coordinate.
    static constexpr int nodeWords = 12;
    /// Words for each vertex in `vertices`: position, normal and strain.
    static constexpr int vertexWords = 7;

    std::shared_ptr<const Model> model;
    Coefficients pose;
    Dimples dent;
    std::vector<Barrier> barriers;
    std::vector<float> morphWeights;
    Bounds bounds;  ///< In the world, roughly.
    Vec3 origin = Vec3::Zero();
    gl::Buffer nodes;
    gl::Buffer vertices;

    [[nodiscard]] SkinnedSurface readBack(const SurfaceBuffers& surface) const;
};

/// Evaluates x = Q b(X) in a chain of vertex shaders, with transform feedback between them. Every function of b is
/// trilinear in each voxel, so the long sums are needed only at the grid's nodes, however fine the surface is.
class Skinner {
public:
    explicit Skinner(gl::Programs& programs) : programs_(&programs) {}

    /// Uploads the coefficients and skins, unless `skinned` is in that pose already. Changes the bound framebuffer.
    void update(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                SkinnedBody& skinned);

private:
    /// Places the nodes by `q`, and finds their gradients.
    void skinNodes(const BodySnapshot& body, const Coefficients& q, const ModelBuffers& model,
                   const SurfaceBuffers& surface, SkinnedBody& skinned);
    void blendNodes(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                    const Vec3& origin);
    const gl::Program& useWithDent(const BodySnapshot& body, const SurfaceBuffers& surface);
    void placeNodes(const gl::Program& program, const ModelBuffers& model);
    void differentiate(const ModelBuffers& model, gl::Buffer& nodes);
    void calmRim(const ModelBuffers& model, const gl::Buffer& source, gl::Buffer& result);
    void placeVertices(const BodySnapshot& body, const ModelBuffers& model, const SurfaceBuffers& surface,
                       SkinnedBody& skinned);

    gl::Programs* programs_;
    gl::TextureTarget target_;  ///< Even a draw that discards its pixels needs one.
    gl::Buffer coefficients_;
    gl::Buffer joints_;
    gl::Buffer morphMoves_;
    gl::Buffer morphNormals_;
    gl::Buffer dent_;
    gl::Buffer nodePositions_;
    gl::Buffer halfCalmed_;
    gl::Texture table_;
    gl::Texture secondTable_;
    gl::Texture thirdTable_;
};

}  // namespace supple
