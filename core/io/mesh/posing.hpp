#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/vector.hpp"

struct aiMesh;
struct aiNode;
struct aiScene;

namespace supple {

/// One use of a mesh by a node.
struct MeshInstance {
    const aiMesh* mesh = nullptr;
    Eigen::Affine3d transform = Eigen::Affine3d::Identity();
    const aiNode* node = nullptr;
};

/// A mesh's vertices in the file's own space.
struct PosedVertices {
    std::vector<Vec3> positions;
    std::vector<Vec3> unposed;   ///< Of a mesh with bones: before they move it.
    std::vector<Vec3f> normals;  ///< Empty if the mesh has none, and zero where one is unusable.
    bool mirrored = false;       ///< Whether its triangles must be turned over to keep facing outwards.
};

/// The nodes of an imported file, in the pose that they are stored in.
class NodeTree {
public:
    explicit NodeTree(const aiScene& scene);

    [[nodiscard]] const std::vector<MeshInstance>& instances() const { return instances_; }
    /// A skinned vertex follows its bones, and any other its node. `morphed` adds the morph targets at their weights.
    [[nodiscard]] PosedVertices pose(const MeshInstance& instance, bool morphed) const;

private:
    /// One for each vertex; none if the mesh has no skin, or names a bone that cannot be identified.
    [[nodiscard]] std::vector<Eigen::Affine3d> skinTransforms(const MeshInstance& instance) const;

    std::vector<MeshInstance> instances_;
    std::map<std::string, std::optional<Eigen::Affine3d>> named_;  ///< Absent for a name that is ambiguous.
};

}  // namespace supple
