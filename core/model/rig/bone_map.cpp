#include "core/model/rig/bone_map.hpp"

#include <algorithm>
#include <cctype>

#include "core/model/rig/humanoid.hpp"

namespace supple {
namespace {

std::string plainName(const std::string& name) {
    std::string plain = name.substr(name.rfind(':') + 1);
    for (char& letter : plain) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return plain;
}

template <class Item>
int placeOf(const std::vector<Item>& items, const Item& item) {
    const auto found = std::ranges::find(items, item);
    return found == items.end() ? -1 : static_cast<int>(found - items.begin());
}

std::vector<int> driversByName(const Capture& capture, const Rig& rig) {
    const std::vector<std::string> names = namesOf(capture.joints);
    std::vector<std::string> plain(names.size());
    std::ranges::transform(names, plain.begin(), plainName);
    std::vector<int> drivers;
    for (const Rig::Joint& joint : rig.joints) {
        const int exact = placeOf(names, joint.name);
        drivers.push_back(exact >= 0 ? exact : placeOf(plain, plainName(joint.name)));
    }
    return drivers;
}

/// Compares each bone, in the axes of the joint that it starts from.
BoneMap::Kinship kinshipOf(const Capture& capture, const Rig& rig, const std::vector<int>& drivers) {
    constexpr double most = 0.8;
    constexpr double sameDirection = 0.9;
    constexpr double sameLength = 0.02;
    if (!capture.up || static_cast<double>(std::ranges::count(drivers, -1)) > count(drivers) / 2.0)
        return BoneMap::Kinship::Strangers;
    const std::vector<Pose> rest = capturedPose(capture, -1);
    std::vector<std::pair<Vec3, Vec3>> bones;
    std::vector<double> ratios;
    for (int joint = 0; joint < count(drivers); ++joint) {
        const int parent = rig.joints[joint].parent;
        if (parent < 0 || drivers[joint] < 0 || drivers[parent] < 0) continue;
        const Affine& bind = rig.joints[parent].bind;
        const Vec3 own =
            Stance::of(bind).rotation.inverse() * (rig.joints[joint].bind.translation() - bind.translation());
        const Vec3 captured = rest[drivers[parent]].inverse() * rest[drivers[joint]].translation();
        if (own.isZero(0) || captured.isZero(0)) continue;
        bones.emplace_back(own, captured);
        ratios.push_back(own.norm() / captured.norm());
    }
    if (bones.empty()) return BoneMap::Kinship::Strangers;
    std::ranges::sort(ratios);
    double total = 0;
    double aligned = 0;
    double equal = 0;
    for (const auto& [own, captured] : bones) {
        total += own.norm();
        if (own.normalized().dot(captured.normalized()) > sameDirection) aligned += own.norm();
        if ((own - ratios[ratios.size() / 2] * captured).norm() < sameLength * own.norm()) equal += own.norm();
    }
    if (equal > most * total) return BoneMap::Kinship::SameSkeleton;
    return aligned > most * total ? BoneMap::Kinship::SameAxes : BoneMap::Kinship::Strangers;
}

/// Parts take the place of names. Bones between two parts are left to move with the upper one.
void matchParts(const Capture& capture, const Rig& rig, BoneMap& map) {
    constexpr int fewestParts = 3;
    const std::vector<std::string> own = humanPartsOf(rig.joints);
    const std::vector<std::string> captured = humanPartsOf(capture.joints);
    const auto shared = [&](const std::string& part) {
        return !part.empty() && placeOf(own, part) >= 0 && placeOf(captured, part) >= 0;
    };
    if (!shared("hips") || std::ranges::count_if(own, shared) < fewestParts) return;
    map.parts = own;
    std::vector<bool> aboveAPart(own.size());
    for (int joint = count(own) - 1; joint >= 0; --joint) {
        int& driver = map.drivers[joint];
        if (shared(own[joint])) {
            driver = placeOf(captured, own[joint]);
        } else if (aboveAPart[joint] || (driver >= 0 && shared(captured[driver]))) {
            driver = -1;
        }
        if (rig.joints[joint].parent >= 0 && (aboveAPart[joint] || shared(own[joint])))
            aboveAPart[rig.joints[joint].parent] = true;
    }
}

}  // namespace

std::vector<Pose> capturedPose(const Capture& capture, int frame) {
    std::vector<Pose> poses;
    for (const Capture::Joint& joint : capture.joints) {
        const int key = frame * count(capture.joints) + count(poses);
        const Pose local = frame < 0 ? Eigen::Translation3d(joint.offset) * joint.rotation
                                     : Eigen::Translation3d(capture.translations[key]) * capture.rotations[key];
        poses.push_back(joint.parent < 0 ? local : poses[joint.parent] * local);
    }
    return poses;
}

BoneMap mapBones(const Capture& capture, const Rig& rig, const std::map<std::string, std::string>& corrections) {
    const std::vector<int> named = driversByName(capture, rig);
    BoneMap map{named, std::vector<std::string>(rig.joints.size()), kinshipOf(capture, rig, named)};
    if (map.kinship != BoneMap::Kinship::SameSkeleton) matchParts(capture, rig, map);
    const std::vector<std::string> names = namesOf(capture.joints);
    for (const auto& [bone, driver] : corrections) {
        if (rig.findJoint(bone) < 0) refuseName("bone of the model", bone, namesOf(rig.joints));
        if (!driver.empty() && placeOf(names, driver) < 0) refuseName("joint of the motion", driver, names);
        map.drivers[rig.findJoint(bone)] = driver.empty() ? -1 : placeOf(names, driver);
    }
    for (int joint = 0; joint < count(named); ++joint) {
        if (map.drivers[joint] >= 0 && map.drivers[joint] != named[joint]) map.kinship = BoneMap::Kinship::Strangers;
    }
    return map;
}

}  // namespace supple
