#include "core/model/rig/cores.hpp"

#include <algorithm>
#include <limits>

#include "core/geometry/triangle_tree.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

float weightOf(std::span<const Influence> influences, int joint) {
    const auto found = std::ranges::find(influences, joint, &Influence::joint);
    return found == influences.end() ? 0 : found->weight;
}

class CoreFinder {
public:
    CoreFinder(const VoxelBody& matter, const RigBinding& rig, double thickness)
        : grid_(matter.grid),
          rig_(rig),
          thickness_(thickness),
          skin_(matter.surface->mesh),
          held_(grid_.nodes.size()) {}

    void addBone(int joint) {
        const Vec3 origin = rig_.joints[joint].bind.translation();
        Eigen::Vector4d sum = Eigen::Vector4d::Zero();
        for (int node = 0; node < count(held_); ++node)
            sum += std::pow(share(node, joint), 2) * Eigen::Vector4d(grid_.nodePosition(node).homogeneous());
        if (sum.w() == 0) return;
        const Vec3 middle = sum.hnormalized();

        // Children may sprout from the side or the base of a bone, as ears do from a head.
        int holds = 0;
        bool passesMiddle = false;
        for (const RigBinding::Joint& child : rig_.joints) {
            if (child.parent != joint) continue;
            const Vec3 end = child.bind.translation();
            holds += addSegment(joint, origin, end);
            passesMiddle = passesMiddle || (end - origin).dot(middle - origin) >= 0.8 * (middle - origin).squaredNorm();
        }
        constexpr double reach = 1.6;  // The flesh ends at about twice the way to its middle, and the bone short of it.
        if (holds == 0 || !passesMiddle) holds += addSegment(joint, origin, origin + reach * (middle - origin));
        if (holds == 0) holdNearest(joint, middle);
    }

    std::vector<bool> take() { return std::move(held_); }

private:
    /// The joint's weight on a node, or zero if that is slight or the node is more a released bone's.
    [[nodiscard]] double share(int node, int joint) const {
        constexpr float least = 0.15F;
        const float weight = weightOf(rig_.nodeWeights[node], joint);
        return weight >= least && !rig_.joints[rig_.nodeWeights[node].front().joint].released ? weight : 0;
    }

    int addSegment(int joint, const Vec3& from, const Vec3& to) {
        constexpr double thinnest = 0.75;  // Voxels: a line passes this near to a node in every layer.
        constexpr double mostSamples = 2000;
        const int samples = 1 + static_cast<int>(std::min(2 * (to - from).norm() / grid_.spacing, mostSamples));
        int holds = 0;
        for (int sample = 0; sample <= samples; ++sample) {
            const Vec3 at = from + (to - from) * sample / samples;
            const auto nearest = skin_.closest(at);
            const double radius = std::max(nearest ? thickness_ * nearest->distance : 0, thinnest * grid_.spacing);
            for (const int voxel : voxelsWithin(grid_, {at - Vec3::Constant(radius), at + Vec3::Constant(radius)})) {
                for (const int node : grid_.voxels[voxel].nodes) {
                    if ((grid_.nodePosition(node) - at).norm() > radius || share(node, joint) == 0) continue;
                    held_[node] = true;
                    ++holds;
                }
            }
        }
        return holds;
    }

    void holdNearest(int joint, const Vec3& point) {
        double least = std::numeric_limits<double>::infinity();
        int nearest = -1;
        for (int node = 0; node < count(held_); ++node) {
            const double distance = (grid_.nodePosition(node) - point).norm();
            if (distance >= least || share(node, joint) < 0.5) continue;
            least = distance;
            nearest = node;
        }
        if (nearest >= 0) held_[nearest] = true;
    }

    const MaterialGrid& grid_;
    const RigBinding& rig_;
    double thickness_;
    TriangleTree skin_;
    std::vector<bool> held_;
};

}  // namespace

std::vector<bool> findCores(const VoxelBody& matter, const RigBinding& rig, double thickness) {
    CoreFinder finder(matter, rig, thickness);
    for (int joint = 0; joint < count(rig.joints); ++joint) {
        if (!rig.joints[joint].released) finder.addBone(joint);
    }
    return finder.take();
}

void placeMarkers(const VoxelBody& matter, RigBinding& rig) {
    constexpr int wanted = 48;
    for (int joint = 0; joint < count(rig.joints); ++joint) {
        if (!rig.joints[joint].released) continue;
        float most = 0;
        for (int vertex = 0; vertex < rig.vertexWeights.size(); ++vertex)
            most = std::max(most, weightOf(rig.vertexWeights[vertex], joint));
        std::vector<GridPoint> own;
        for (int vertex = 0; vertex < rig.vertexWeights.size(); ++vertex) {
            if (weightOf(rig.vertexWeights[vertex], joint) > 0.7F * most) own.push_back(matter.vertices[vertex]);
        }
        for (int index = 0; index < count(own); index += 1 + count(own) / wanted)
            rig.joints[joint].markers.push_back(own[index]);
    }
}

}  // namespace supple
