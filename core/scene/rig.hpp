#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/surface.hpp"
#include "core/scene/body_spec.hpp"  // First, or GCC takes FrameKind::Affine to shadow the type.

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

enum class Interpolation : std::uint8_t { Linear, Step, Spline };

/// Values at ascending times. The first and the last hold outside them.
template <class Value>
struct Keys {
    std::vector<double> times;  ///< s
    std::vector<Value> values;
    Interpolation interpolation = Interpolation::Linear;
    std::vector<Value> slopes;  ///< Of a spline: into each key and out of it, for each second.
};

double valueAt(const Keys<double>& keys, double time, double stored);

/// How one node moves. What has no keys stays as it is stored.
struct NodeTrack {
    Keys<Vec3> translation;
    Keys<Eigen::Quaterniond> rotation;
    Keys<Vec3> scale;

    [[nodiscard]] Stance at(double time, const Stance& stored) const;
};

struct Clip {
    std::string name;
    double duration = 0;               ///< s
    std::vector<NodeTrack> tracks;     ///< One for each node.
    std::vector<Keys<double>> morphs;  ///< The weight of each morph target; empty if none has keys.

    /// s. Many exporters put it at frame 1 rather than at time 0.
    [[nodiscard]] double firstKey() const;
};

/// A morph target, or blend shape.
struct Morph {
    /// What a weight of one adds to a vertex.
    struct Move {
        int vertex = 0;
        Vec3f position = Vec3f::Zero();
        Vec3f normal = Vec3f::Zero();
        Vec3f stored = Vec3f::Zero();  ///< `position` in the pose that the file is stored in.
    };

    std::string name;
    double weight = 0;        ///< As it is stored. The surface includes it.
    std::vector<Move> moves;  ///< In order of vertex.
};

/// The same targets on a surface that was scaled and subdivided.
std::vector<Morph> morphsOn(std::vector<Morph> morphs, const Surface& fine, double scale);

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
        std::string role;                  ///< What a VRM file calls it, such as leftUpperArm.
        bool springy = false;              ///< Whether the file means it to swing freely.
    };

    std::vector<Node> nodes;
    std::vector<Joint> joints;
    std::vector<Clip> clips;  ///< Their names differ.
    /// The shape in the pose in which it was skinned. In most files that is the stored pose, and this the same surface.
    std::shared_ptr<const Surface> surface;
    SkinWeights weights;  ///< For each of its vertices.
    Vec3 up = Vec3::UnitY();
    std::vector<Morph> morphs;

    /// The index of the joint or clip with that name, or -1.
    [[nodiscard]] int findJoint(const std::string& name) const;
    [[nodiscard]] int findClip(const std::string& name) const;
};

int findClip(const std::vector<Clip>& clips, const std::string& name);

/// Throws an InputError that says that no `kind` has that name, and lists the `known` ones.
[[noreturn]] void refuseName(const std::string& kind, const std::string& name, const std::vector<std::string>& known);

template <class Named>
std::vector<std::string> namesOf(const std::vector<Named>& items) {
    std::vector<std::string> names;
    for (const Named& item : items) names.push_back(item.name);
    return names;
}

}  // namespace supple
