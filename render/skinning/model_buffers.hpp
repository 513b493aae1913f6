#pragma once

#include <optional>

#include "render/colour/tissue_texture.hpp"
#include "render/landmarks.hpp"
#include "render/skinning/surface_buffers.hpp"

namespace supple {

/// What skinning needs of a Model, on the GPU. Bodies with one model share it. The model must outlive it.
class ModelBuffers {
public:
    /// Words for each node in `stencils`: its neighbours below, those above, one over the distance between them, and
    /// the shares of its gradient that it takes from each.
    static constexpr int stencilWords = 15;
    /// Words for each vertex in `anchors`: the nodes of its voxel, and its place in that voxel.
    static constexpr int anchorWords = 11;

    /// Throws GraphicsError if the model is too large for the driver's buffer textures.
    ModelBuffers(const Model& model, const SurfaceBuffers& surface);

    Landmarks landmarks;
    Eigen::RowVectorXd constant;  ///< The row c with c b(X) = 1 everywhere, which translates a body.
    int nodeCount = 0;
    gl::Buffer starts;  ///< As in NodeTable.
    gl::Buffer entries;
    gl::Buffer stencils;
    gl::Buffer anchors;
    gl::Buffer restNodes;        ///< In the coordinates of the surface's buffers.
    gl::Buffer influenceStarts;  ///< These two hold a rig's weights for the vertices, much as in NodeTable.
    gl::Buffer influences;

    /// Pairs of nodes: the edges of the voxels' outer faces.
    const gl::Buffer& outerEdges();
    /// Fours of nodes: six tetrahedra for each voxel.
    const gl::Buffer& tetrahedra();
    /// Null if the body has no volume.
    const TissueTexture* tissues(const SurfaceBuffers& surface);

private:
    const Model* model_;
    std::optional<gl::Buffer> outerEdges_;
    std::optional<gl::Buffer> tetrahedra_;
    std::optional<TissueTexture> tissues_;
};

}  // namespace supple
