#include "core/model/rig/retarget.hpp"

#include <gmock/gmock.h>

#include <numbers>
#include <sstream>

#include "core/model/rig/bone_map.hpp"
#include "core/model/rig/humanoid.hpp"

namespace supple::test {
namespace {

const std::vector<std::string> leftParts{"hips",           "upper chest",    "head",      "left shoulder",
                                         "left upper arm", "left lower arm", "left hand", "left upper leg",
                                         "left lower leg", "left foot",      "left toes"};
constexpr std::array humanParents{-1, 0, 1, 1, 3, 4, 5, 0, 7, 8, 9};
constexpr const char* mixamo =
    "mixamorig:Hips mixamorig:Spine mixamorig:Head mixamorig:LeftShoulder mixamorig:LeftArm mixamorig:LeftForeArm "
    "mixamorig:LeftHand mixamorig:LeftUpLeg mixamorig:LeftLeg mixamorig:LeftFoot mixamorig:LeftToeBase";
constexpr const char* unreal =
    "pelvis spine_01 head clavicle_l upperarm_l lowerarm_l hand_l thigh_l calf_l foot_l ball_l";

std::vector<NamedJoint> jointsNamed(const char* names) {
    std::vector<NamedJoint> joints;
    std::istringstream words(names);
    for (std::string name; words >> name;) joints.push_back({name, humanParents.at(joints.size())});
    return joints;
}

/// The left half of a figure that is 1.6 tall, with level shoulders and drooping arms.
Rig figure() {
    const std::vector<Vec3> offsets{{0, 1, 0},    {0, 0.3, 0},    {0, 0.3, 0},    {0.05, 0.1, 0},
                                    {0.15, 0, 0}, {0.2, -0.2, 0}, {0.2, -0.2, 0}, {0.1, -0.1, 0},
                                    {0, -0.5, 0}, {0, -0.3, 0},   {0, -0.1, 0.15}};
    Rig rig;
    for (const NamedJoint& joint : jointsNamed(mixamo)) {
        const int index = count(rig.nodes);
        rig.nodes.push_back({joint.parent, {offsets[index]}});
        const Affine above = joint.parent < 0 ? Affine::Identity() : rig.joints[joint.parent].bind;
        rig.joints.push_back({joint.name, joint.parent, index, above * Eigen::Translation3d(offsets[index])});
    }
    return rig;
}

/// In centimetres, with other proportions and sloping collarbones. It squats and rises with its foot planted.
Capture squat() {
    const std::vector<Vec3> offsets{{0, 0, 0},  {0, 30, 0}, {0, 25, 0},  {3, 0, 0},   {15, 10, 0}, {30, 0, 0},
                                    {25, 0, 0}, {9, -5, 0}, {0, -35, 0}, {0, -55, 0}, {0, -4, 12}};
    Capture capture{.frameTime = 1.0 / 30};
    for (const NamedJoint& joint : jointsNamed(unreal))
        capture.joints.push_back({joint.name, joint.parent, offsets[capture.joints.size()]});
    for (int frame = 0; frame <= 30; ++frame) {
        const double angle = 0.8 * std::sin(std::numbers::pi * frame / 30);
        const std::array<double, 11> turns{0, 0, 0, 0, 0, 0, 0, -angle, 2 * angle, -angle, 0};
        for (int joint = 0; joint < count(turns); ++joint) {
            capture.rotations.emplace_back(Eigen::AngleAxisd(turns[joint], Vec3::UnitX()));
            capture.translations.push_back(joint > 0 ? offsets[joint]
                                                     : Vec3(0, 99 - 90 * (1 - std::cos(angle)), 20 * std::sin(angle)));
        }
    }
    return capture;
}

std::vector<Affine> jointsAt(const Rig& rig, const Clip& clip, double time) {
    std::vector<Affine> poses;
    for (const Rig::Node& node : rig.nodes) {
        const Affine local = clip.tracks[poses.size()].at(time, node.stored).transform();
        poses.push_back(node.parent < 0 ? local : poses[node.parent] * local);
    }
    return poses;
}

TEST(Humanoids, TheUsualNamingsGiveTheSameParts) {
    for (const char* names :
         {mixamo, unreal, "Bip01_Pelvis lowerback head lclavicle lhumerus lradius lwrist lfemur ltibia lfoot ltoes",
          "Hips Chest Head LeftCollar LeftShoulder LeftElbow LeftWrist LeftHip LeftKnee LeftAnkle LeftToe",
          "hip chestUpper head lCollar lShldrBend lForearmBend lHand lThighBend lShin lFoot lToe",
          "DEF-spine DEF-spine.001 DEF-head DEF-shoulder.L DEF-upper_arm.L DEF-forearm.L DEF-hand.L DEF-thigh.L "
          "DEF-shin.L DEF-foot.L DEF-toe.L",
          "hips upperChest head leftShoulder leftUpperArm leftLowerArm leftHand leftUpperLeg leftLowerLeg leftFoot "
          "leftToes"}) {
        EXPECT_EQ(humanParts(jointsNamed(names)), leftParts) << names;
    }
}

TEST(Humanoids, BonesKeepTheirLengthsShouldersTheirPostureAndFeetTheirPlace) {
    const Rig rig = figure();
    const Clip clip = retarget(squat(), rig);
    const std::vector<Affine> start = jointsAt(rig, clip, 0);
    for (int frame = 0; frame <= 30; ++frame) {
        const std::vector<Affine> now = jointsAt(rig, clip, frame / 30.0);
        const auto bone = [&](int joint) -> Vec3 {
            return now[joint].translation() - now[humanParents[joint]].translation();
        };
        for (int joint = 1; joint < count(now); ++joint)
            ASSERT_NEAR(bone(joint).norm(), rig.nodes[joint].stored.translation.norm(), 1e-9);
        EXPECT_LT((bone(4) - Vec3(0.15, 0, 0)).norm(), 1e-9);
        EXPECT_NEAR(bone(5).normalized().x(), 1, 1e-9);
        EXPECT_NEAR(now[10].translation().y(), 0, 1e-3);
        EXPECT_LT((now[10].translation() - start[10].translation()).norm(), 1e-3) << frame;
    }
    EXPECT_LT(jointsAt(rig, clip, 0.5)[0].translation().y(), 0.8);
}

TEST(Humanoids, TheZeroPoseNeedNotBeABodyPoseNorUpBeY) {
    // Each joint's axes are turned its own way, and the whole motion lies on its back.
    const Capture plain = squat();
    Capture odd = plain;
    const auto twist = [](int joint) {
        return Eigen::Quaterniond(joint < 0 ? Eigen::AngleAxisd(-std::numbers::pi / 2, Vec3::UnitX())
                                            : Eigen::AngleAxisd(1.3 * joint, Vec3(1, 2, joint).normalized()));
    };
    for (int key = 0; key < count(odd.rotations); ++key) {
        const int joint = key % count(odd.joints);
        odd.translations[key] = twist(humanParents[joint]).inverse() * plain.translations[key];
        odd.rotations[key] = twist(humanParents[joint]).inverse() * plain.rotations[key] * twist(joint);
        odd.joints[joint].offset = odd.translations[key];
    }
    const Rig rig = figure();
    const std::vector<Affine> wanted = jointsAt(rig, retarget(plain, rig), 0.5);
    const std::vector<Affine> found = jointsAt(rig, retarget(odd, rig), 0.5);
    for (int joint = 0; joint < count(found); ++joint)
        EXPECT_LT((found[joint].translation() - wanted[joint].translation()).norm(), 0.15) << joint;
}

TEST(Humanoids, TheMapCanBeCorrected) {
    const BoneMap map = mapBones(squat(), figure(), {{"mixamorig:Head", ""}, {"mixamorig:LeftHand", "lowerarm_l"}});
    EXPECT_THAT(map.drivers, testing::ElementsAre(0, 1, -1, 3, 4, 5, 5, 7, 8, 9, 10));
    EXPECT_THROW(mapBones(squat(), figure(), {{"tail", "head"}}), InputError);
}

}  // namespace
}  // namespace supple::test
