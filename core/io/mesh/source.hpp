#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/mesh_reader.hpp"
#include "core/scene/rig.hpp"

// What a file of any format holds, before it is made into one surface and a rig.
namespace supple {

/// Triangles of one material. Each list of attributes is empty, or has an entry for each position.
struct SourceMesh {
    struct Target {
        std::vector<Vec3f> positions;  ///< Offsets.
        std::vector<Vec3f> normals;
    };

    std::vector<Vec3f> positions;
    std::vector<Vec3f> normals;
    std::vector<Eigen::Vector2f> uvs;
    std::vector<Eigen::Vector4f> colours;
    std::vector<std::vector<Influence>> influences;  ///< Their joints count an instance's bones.
    std::vector<Target> targets;
    std::vector<Triangle> triangles;
    std::vector<std::vector<int>>
        polygons;  ///< What the triangles were cut from; empty if the file has only triangles.
    int material = 0;
};

struct SourceBone {
    std::string name;
    int node = -1;                       ///< Negative if it cannot be identified.
    Affine offset = Affine::Identity();  ///< From the mesh's space to its own.
};

/// One use of a mesh by a node.
struct SourceInstance {
    std::shared_ptr<const SourceMesh> mesh;
    int node = 0;
    Affine local = Affine::Identity();  ///< From the mesh's space to the node's. Skinned vertices ignore both.
    std::vector<SourceBone> bones;
    int firstMorph = 0;  ///< Its mesh's targets are the scene's morphs from here on.
};

struct SourceNode {
    std::string name;
    int parent = -1;
    Affine local = Affine::Identity();
    Stance stance;     ///< The same, as the parts that keys replace.
    std::string role;  ///< These two are as in Rig::Joint.
    bool springy = false;
};

struct SourceScene {
    std::vector<SourceNode> nodes;  ///< Parents come first, and the first is the root of all.
    std::vector<SourceInstance> instances;
    std::vector<SurfacePart> materials;
    std::vector<Morph> morphs;  ///< With no moves yet.
    std::vector<Clip> clips;    ///< With a track for each of these nodes.
    UpAxis up = UpAxis::PlusY;
    std::optional<double> metresPerUnit;
    bool linearColours = false;  ///< Of its vertices.
    bool machined = false;       ///< Whether it is likely to have sharp edges.

    /// Where each node is in the file's space: as it is stored, or at a time of a clip.
    [[nodiscard]] std::vector<Affine> places(const Clip* clip = nullptr, double time = 0) const;
    /// Gives it its duration and a name of its own. One with no keys is left out.
    void addClip(Clip clip);
};

bool hasKeys(const NodeTrack& track);

Vec3 directionOf(UpAxis up);

/// `wanted`, with a number after it if one of the items has that name.
template <class Named>
std::string unusedName(const std::vector<Named>& items, const std::string& wanted) {
    std::string name = wanted;
    for (int number = 2; std::ranges::find(items, name, &Named::name) != items.end(); ++number)
        name = wanted + " " + std::to_string(number);
    return name;
}

}  // namespace supple
