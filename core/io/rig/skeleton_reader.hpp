#pragma once

#include <assimp/matrix4x4.h>

#include <map>
#include <string>
#include <vector>

#include "core/scene/rig.hpp"

struct aiNode;
struct aiScene;

namespace supple {

Affine affineOf(const aiMatrix4x4& matrix);

/// The nodes and animations of an imported file. Bones and channels refer to nodes by name.
class SkeletonReader {
public:
    explicit SkeletonReader(const aiScene& scene);

    /// Makes the node with that name a joint. Throws InputError if there is none, or several.
    void addBone(const std::string& name);
    /// Makes a joint of the node that carries what is fixed to `node`, which may be of another import of the file: the
    /// nearest at or above it that is a bone or is animated, or else the root. Returns its name.
    std::string addCarrier(const aiNode& node);

    /// A rig with its nodes, joints and clips. The joints are bound in their stored pose.
    [[nodiscard]] Rig skeleton() const;

private:
    struct Node {
        const aiNode* source = nullptr;
        int parent = -1;
        bool ambiguous = false;
        bool animated = false;
        bool joint = false;
    };

    [[nodiscard]] std::vector<Clip> clips(const std::vector<int>& places, int kept) const;

    const aiScene& scene_;
    std::vector<Node> nodes_;  ///< Parents come first.
    std::map<std::string, int> named_;
};

}  // namespace supple
