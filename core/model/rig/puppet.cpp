#include "core/model/rig/puppet.hpp"

#include <algorithm>

#include "core/model/rig/humanoid.hpp"

namespace supple {

Puppet::Puppet(const Rig& rig, const BoneMap& map) {
    const auto driven = [&](const std::string& part) {
        const int joint = static_cast<int>(std::ranges::find(map.parts, part) - map.parts.begin());
        return joint < count(map.parts) && map.drivers[joint] >= 0 ? joint : -1;
    };
    // Parts lead only to parts, so this has no cycles.
    const auto jointAbove = [&](int joint) {
        for (std::string part = map.parts[joint]; !part.empty();) {
            part = partAbove(part);
            if (part.empty()) return -1;
            if (driven(part) >= 0) return driven(part);
        }
        int parent = rig.joints[joint].parent;
        while (parent >= 0 && map.drivers[parent] < 0) parent = rig.joints[parent].parent;
        return parent;
    };
    std::vector<int> boneOf(rig.joints.size(), -1);
    for (int wanted = 0; wanted < count(boneOf); ++wanted) {
        while (map.drivers[wanted] >= 0 && boneOf[wanted] < 0) {
            int joint = wanted;
            while (jointAbove(joint) >= 0 && boneOf[jointAbove(joint)] < 0) joint = jointAbove(joint);
            boneOf[joint] = count(bones);
            bones.push_back({joint, map.drivers[joint], jointAbove(joint) < 0 ? -1 : boneOf[jointAbove(joint)],
                             map.parts[joint], rig.joints[joint].bind.translation()});
        }
    }
}

int Puppet::find(const std::string& part) const {
    const auto found = std::ranges::find(bones, part, &Bone::part);
    return found == bones.end() ? -1 : static_cast<int>(found - bones.begin());
}

Vec3 Puppet::position(const Posture& posture, int bone) const {
    Vec3 sum = posture.shift;
    for (int above = bones[bone].above; above >= 0; bone = std::exchange(above, bones[above].above))
        sum += posture.turns[above] * (bones[bone].bind - bones[above].bind);
    return sum + bones[bone].bind;
}

}  // namespace supple
