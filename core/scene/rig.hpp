#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/surface.hpp"

namespace supple {

using Affine = Eigen::Affine3d;

struct Influence {
    int joint = 0;
    float weight = 0;
};

/// For each point, the joints that move it, heaviest first. The weights are positive and sum to one.
class SkinWeights {
public:
    /// Adds a point. Repeated joints are summed, and only the `most` heaviest are kept.
    void add(std::vector<Influence> influences, int most = 8);

    [[nodiscard]] int size() const { return count(starts_) - 1; }
    [[nodiscard]] std::span<const Influence> operator[](int point) const {
        return {entries_.begin() + starts_[point], entries_.begin() + starts_[point + 1]};
    }

private:
    std::vector<int> starts_{0};
    std::vector<Influence> entries_;
};

/// A node's place in its parent: scale, then rotation, then translation.
struct Stance {
    Vec3 translation = Vec3::Zero();
    Eigen::Quaterniond rotation = Eigen::Quaterniond::Identity();
    Vec3 scale = Vec3::Ones();

    /// Shear is lost.
    static Stance of(const Affine& transform);
    [[nodiscard]] Affine transform() const {
        return Eigen::Translation3d(translation) * rotation * Eigen::Scaling(scale);
    }
    [[nodiscard]] Stance towards(const Stance& other, double part) const;
};

/// Values at ascending times. They are joined by straight lines or arcs, and the first and last hold outside them.
template <class Value>
struct Keys {
    std::vector<double> times;  ///< s
    std::vector<Value> values;
};

/// How one node moves. What has no keys stays as it is stored.
struct NodeTrack {
    Keys<Vec3> translation;
    Keys<Eigen::Quaterniond> rotation;
    Keys<Vec3> scale;

    [[nodiscard]] Stance at(double time, const Stance& stored) const;
};

struct Clip {
    std::string name;
    double duration = 0;            ///< s
    std::vector<NodeTrack> tracks;  ///< One for each node.
};

/// A file's skeleton, skin and clips, in the file's units.
struct Rig {
    /// A joint, or a node above one. Parents come before their children.
    struct Node {
        int parent = -1;
        Stance stored;
    };
    /// Parents come before their children.
    struct Joint {
        std::string name;
        int parent = -1;  ///< The nearest joint above it.
        int node = 0;
        Affine bind = Affine::Identity();  ///< From its own space to that of `surface`.
    };

    std::vector<Node> nodes;
    std::vector<Joint> joints;
    std::vector<Clip> clips;  ///< Their names differ.
    /// The shape in the pose in which it was skinned. In most files that is the stored pose, and this the same surface.
    std::shared_ptr<const Surface> surface;
    SkinWeights weights;  ///< For each of its vertices.
    Vec3 up = Vec3::UnitY();

    /// The index of the joint or clip with that name, or -1.
    [[nodiscard]] int findJoint(const std::string& name) const;
    [[nodiscard]] int findClip(const std::string& name) const;
};

}  // namespace supple
