#pragma once

#include <string>
#include <vector>

namespace supple {

struct NamedJoint {
    std::string name;
    int parent = -1;   ///< Parents come before their children.
    std::string role;  ///< If any joint has one, these count and the names do not.
};

/// The part of a human body that each joint is, such as "hips", "left lower leg" or "right index 2", or else nothing.
/// It knows the namings of Mixamo, CMU, Biovision, 3ds Max, Daz, Unreal, Rigify and VRM.
std::vector<std::string> humanParts(const std::vector<NamedJoint>& joints);

template <class Joint>
std::vector<std::string> humanPartsOf(const std::vector<Joint>& joints) {
    std::vector<NamedJoint> named;
    for (const Joint& joint : joints) named.push_back({joint.name, joint.parent, joint.role});
    return humanParts(named);
}

/// The part that one hangs from; nothing for the hips.
std::string partAbove(const std::string& part);

/// Whether its direction is part of a pose, as an arm's is, and not of a character's build, as a shoulder's is.
bool isLimbPart(const std::string& part);

}  // namespace supple
