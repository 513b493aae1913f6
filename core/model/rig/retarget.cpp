#include "core/model/rig/retarget.hpp"

#include <algorithm>
#include <limits>

#include "core/model/rig/alignment.hpp"
#include "core/model/rig/planted_feet.hpp"

namespace supple {
namespace {

class Retargeter {
public:
    Retargeter(const Capture& capture, const Rig& rig, const BoneMap& map, const Progress& progress)
        : capture_(capture),
          rig_(rig),
          puppet_(rig, map),
          alignment_(capture, puppet_, rig, map.kinship),
          exact_(map.kinship == BoneMap::Kinship::SameSkeleton) {
        for (int frame = 0; frame < capture.frames(); ++frame) {
            progress.check();
            addFrame(capturedPose(capture, frame));
        }
        if (!exact_ && !plantFeet(puppet_, places_, rig.up, capture.frameTime, postures_)) findGround();
    }

    [[nodiscard]] Clip clip(const Progress& progress) const {
        const int nodes = count(rig_.nodes);
        std::vector<int> jointOf(nodes, -1);
        std::vector<int> boneOf(nodes, -1);
        for (int joint = 0; joint < count(rig_.joints); ++joint) jointOf[rig_.joints[joint].node] = joint;
        for (int bone = 0; bone < count(puppet_.bones); ++bone)
            boneOf[rig_.joints[puppet_.bones[bone].joint].node] = bone;
        Clip result{.duration = (capture_.frames() - 1) * capture_.frameTime, .tracks = std::vector<NodeTrack>(nodes)};
        std::vector<Affine> bound(nodes);
        std::vector<Affine> motions(nodes);
        for (int frame = 0; frame < capture_.frames(); ++frame) {
            progress.check();
            for (int node = 0; node < nodes; ++node) {
                const int parent = rig_.nodes[node].parent;
                const Affine above = parent < 0 ? Affine::Identity() : bound[parent];
                const Affine carried = parent < 0 ? Affine::Identity() : motions[parent];
                bound[node] =
                    jointOf[node] >= 0 ? rig_.joints[jointOf[node]].bind : above * rig_.nodes[node].stored.transform();
                // The whole body travels, whichever of its bones are driven.
                const bool root = jointOf[node] >= 0 && rig_.joints[jointOf[node]].parent < 0;
                motions[node] = root ? Affine(Eigen::Translation3d(postures_[frame].shift)) : carried;
                if (boneOf[node] >= 0) motions[node] = motionOf(frame, boneOf[node]);
                if (boneOf[node] >= 0 || root || frame == 0)
                    addKey(result.tracks[node], frame * capture_.frameTime,
                           Stance::of((carried * above).inverse() * motions[node] * bound[node]));
            }
        }
        return result;
    }

private:
    static void addKey(NodeTrack& track, double time, const Stance& stance) {
        const auto add = [time](auto& keys, const auto& value) {
            keys.times.push_back(time);
            keys.values.push_back(value);
        };
        add(track.translation, stance.translation);
        add(track.rotation, stance.rotation);
        if (time == 0) add(track.scale, stance.scale);
    }

    [[nodiscard]] Vec3 placeOf(const std::vector<Pose>& pose, const Puppet::Bone& bone) const {
        return alignment_.scale * alignment_.axes * pose[bone.captured].translation();
    }

    /// The motion starts where the rig stands, unless it was made for this very skeleton.
    void addFrame(const std::vector<Pose>& pose) {
        std::vector<Vec3>& places = places_.emplace_back();
        Puppet::Posture& posture = postures_.emplace_back();
        for (const Puppet::Bone& bone : puppet_.bones) {
            posture.turns.emplace_back(
                Mat3(alignment_.axes * pose[bone.captured].linear() * alignment_.offsets[places.size()]));
            places.push_back(placeOf(pose, bone));
        }
        posture.shift = places.front() - (exact_ ? puppet_.bones.front().bind : places_.front().front());
    }

    /// If the root moves, the motion's lowest point comes level with the rig's.
    void findGround() {
        if (std::ranges::all_of(postures_, [](const Puppet::Posture& posture) { return posture.shift.isZero(0); }))
            return;
        double ground = std::numeric_limits<double>::infinity();
        double standing = ground;
        for (const std::vector<Vec3>& places : places_) {
            for (const Vec3& place : places) ground = std::min(ground, rig_.up.dot(place - places_.front().front()));
        }
        const Vec3 root = placeOf(alignment_.reference, puppet_.bones.front());
        for (const Puppet::Bone& bone : puppet_.bones)
            standing = std::min(standing, rig_.up.dot(placeOf(alignment_.reference, bone) - root));
        for (Puppet::Posture& posture : postures_) posture.shift += (standing - ground) * rig_.up;
    }

    /// From the bind pose.
    [[nodiscard]] Affine motionOf(int frame, int bone) const {
        const Vec3 place = exact_ ? places_[frame][bone] : puppet_.position(postures_[frame], bone);
        return Affine(Eigen::Translation3d(place) * postures_[frame].turns[bone].normalized() *
                      Eigen::Translation3d(-puppet_.bones[bone].bind));
    }

    const Capture& capture_;
    const Rig& rig_;
    Puppet puppet_;
    Alignment alignment_;
    bool exact_;
    std::vector<std::vector<Vec3>> places_;  ///< Of each bone's captured joint in each frame, in the rig's space.
    std::vector<Puppet::Posture> postures_;
};

}  // namespace

Clip retarget(const Capture& capture, const Rig& rig, const std::map<std::string, std::string>& corrections,
              const Progress& progress) {
    const BoneMap map = mapBones(capture, rig, corrections);
    const int driven = count(map.drivers) - static_cast<int>(std::ranges::count(map.drivers, -1));
    if (driven == 0) {
        throw InputError("no joint of the motion matches a bone: its last is \"" + capture.joints.back().name +
                         "\", and the last bone is \"" + rig.joints.back().name +
                         R"("; "rig.map" can say which is which)");
    }
    // A humanoid may well lack fingers, but not limbs.
    std::string still;
    for (int joint = 0; joint < count(map.drivers); ++joint) {
        const bool limb = map.parts[joint].ends_with(" arm") || map.parts[joint].ends_with(" leg");
        if (limb && map.drivers[joint] < 0 && !corrections.contains(rig.joints[joint].name))
            still += (still.empty() ? "\"" : ", \"") + rig.joints[joint].name + '"';
    }
    if (!still.empty()) {
        progress.warn("no joint of the motion matches " + still + R"(; "rig.map" can say which does)");
    } else if (std::ranges::count(map.parts, "hips") == 0 &&
               2 * driven < std::min(count(capture.joints), count(rig.joints))) {
        progress.warn("only " + std::to_string(driven) + " of the motion's " + std::to_string(count(capture.joints)) +
                      " joints match a bone");
    }
    return Retargeter(capture, rig, map, progress).clip(progress);
}

}  // namespace supple
