#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/model/model.hpp"
#include "core/scene/rig.hpp"

namespace supple {

class Performance;

/// A skeleton in a model, in rest space and in metres.
///
/// The bones' cores are pinned material, held at the body's placement P. Each joint adds four held functions
/// w (1, X − its origin), whose coefficients are its skinning transform less P. So x is the artist's skinning plus the
/// free functions' displacement, and Q alone says where every joint is.
struct RigBinding {
    struct Joint {
        std::string name;
        int parent = -1;                   ///< Parents come before their children.
        Affine bind = Affine::Identity();  ///< From its own space, in metres, to rest space.
        bool released = false;
        std::vector<GridPoint> markers;  ///< Of a released joint: some of its flesh, which says where it is.
    };

    std::vector<Joint> joints;
    SkinWeights vertexWeights;  ///< The artist's, for each vertex of VoxelBody::surface.
    SkinWeights nodeWeights;    ///< Those, spread through the grid.
    SkinWeights pointWeights;   ///< And at the cubature points, lane by lane.
    int firstFunction = 0;      ///< Of the first joint's four. The others follow.
    int carrier = 0;            ///< The first of the four functions that P holds.
    Vec3 carrierOrigin = Vec3::Zero();
    std::vector<float> depths;  ///< For each node, the distance through the flesh to the nearest core.
    std::shared_ptr<const Performance> performance;
    std::shared_ptr<const std::vector<Morph>> morphs;  ///< On VoxelBody::surface.
    std::shared_ptr<const Model> flesh;                ///< The model without the joints' functions, which come last.

    [[nodiscard]] int functionOf(int joint) const { return firstFunction + 4 * joint; }
    /// P, as it is in `q`.
    [[nodiscard]] Affine placement(const Coefficients& q) const;
    /// From rest space to the world, as the clip has it. A released joint moves as one with its parent.
    [[nodiscard]] Affine skinning(const Coefficients& q, int joint) const;
    /// That less P.
    [[nodiscard]] Affine departure(const Coefficients& q, int joint) const;
    /// Where the skinning alone puts a material point.
    [[nodiscard]] Vec3 skinnedPoint(const Coefficients& q, const GridPoint& point) const;
    /// m: how much flesh lies between a point and the nearest core.
    [[nodiscard]] double depthAt(const GridPoint& point) const;
};

/// For each joint of a rigged model, the transform from its own space to the world. A released joint follows its flesh.
/// Plain skinning puts vertex X at Σ weight × pose × bind⁻¹ × X.
std::vector<Affine> jointPoses(const Model& model, const Coefficients& q);

/// The deformation that a rigged model's flesh feels at a point: its departure from the skinning, turned with its
/// bones.
Mat3 fleshGradient(const Model& model, const Coefficients& q, const GridPoint& point);

/// Where the vertices of a rigged model's surface are, and if asked their deformation gradients. Each is skinned by its
/// own weights, which the grid holds only roughly, and then displaced with the flesh.
std::vector<Vec3> skinVertices(const Model& model, const Coefficients& q, std::vector<Mat3>* gradients = nullptr);

/// Adds what morph targets do to those vertices, for `weights` as from Performance. The flesh does not feel them.
void addMorphs(const Model& model, const Coefficients& q, std::span<const float> weights, std::vector<Vec3>& positions);
/// The surface's normals in rest space, with those targets.
std::vector<Vec3f> morphedNormals(const Model& model, std::span<const float> weights);

}  // namespace supple
