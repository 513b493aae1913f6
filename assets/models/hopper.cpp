#include <array>

#include "assets/rigged.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"

namespace supple {
namespace {

using namespace sculpt;

constexpr std::uint32_t bellyCream = 0xFFF6E8;

/// The bones of one side, and of the middle.
enum class Bone : std::uint8_t { Hips, Chest, Head, Tail, Ear, EarTip, Arm, Thigh, Foot };
constexpr int boneCount = 9;
constexpr int firstPaired = static_cast<int>(Bone::Ear);

struct BonePlan {
    const char* name;
    Bone parent;
    Vec3 origin;
};

const std::array<BonePlan, boneCount> plans{{{"hips", Bone::Hips, {0, 0.11, -0.045}},
                                             {"chest", Bone::Hips, {0, 0.22, -0.035}},
                                             {"head", Bone::Chest, {0, 0.29, -0.005}},
                                             {"tail", Bone::Hips, {0, 0.085, -0.11}},
                                             {"ear", Bone::Head, {0.045, 0.4, 0}},
                                             {"ear tip", Bone::Ear, {0.095, 0.5, -0.01}},
                                             {"arm", Bone::Chest, {0.08, 0.245, 0.01}},
                                             {"thigh", Bone::Hips, {0.095, 0.12, -0.03}},
                                             {"foot", Bone::Thigh, {0.105, 0.025, -0.03}}}};

int jointOf(Bone bone, bool right) {
    const int index = static_cast<int>(bone);
    return index >= firstPaired && right ? index + boneCount - firstPaired : index;
}

Vec3 originOf(Bone bone) {
    return plans[static_cast<int>(bone)].origin;
}

Vec3 inEar(const Vec3& point) {
    return local(local(mirrored(point), originOf(Bone::Ear), 2, -26), Vec3::Zero(), 0, -6);
}

double earHollow(const Vec3& point) {
    return ellipsoid(inEar(point), {0, 0.14, 0.021}, {0.029, 0.078, 0.014});
}

double ear(const Vec3& point) {
    const double stalk = limb(inEar(point), Vec3::Zero(), 0.022, {0, 0.08, 0}, 0.017);
    const double leaf = ellipsoid(inEar(point), {0, 0.135, 0}, {0.044, 0.1, 0.02});
    return trim(blend(stalk, leaf, 0.015), -earHollow(point), 0.008);
}

double belly(const Vec3& point) {
    return ellipsoid(point, {0, 0.145, 0.04}, {0.122, 0.108, 0.128});
}

double tuft(const Vec3& point) {
    return ball(point, {0, 0.125, -0.225}, 0.036);
}

/// The distance to the flesh of each bone. Both halves of an ear have the whole ear's.
std::array<double, boneCount> partsAt(const Vec3& point) {
    const Vec3 half = mirrored(point);
    const double cheeks = ellipsoid(half, {0.046, 0.322, 0.036}, {0.052, 0.042, 0.052});
    const double snout = ellipsoid(point, {0, 0.327, 0.088}, {0.034, 0.025, 0.03});
    return {blend(ellipsoid(point, {0, 0.135, -0.025}, {0.108, 0.1, 0.1}), belly(point), 0.02),
            ellipsoid(point, {0, 0.235, -0.005}, {0.085, 0.075, 0.08}),
            blend(blend(ellipsoid(point, {0, 0.35, 0.012}, {0.088, 0.076, 0.08}), cheeks, 0.02), snout, 0.015),
            blend(limb(point, {0, 0.085, -0.1}, 0.026, {0, 0.11, -0.2}, 0.017), tuft(point), 0.012),
            ear(point),
            ear(point),
            limb(half, originOf(Bone::Arm), 0.025, {0.135, 0.225, 0.07}, 0.02),
            ellipsoid(half, {0.1, 0.09, -0.03}, {0.046, 0.068, 0.062}),
            ellipsoid(local(half, {0.113, 0.019, 0.025}, 1, 12), Vec3::Zero(), {0.035, 0.023, 0.09})};
}

double hopper(const Vec3& point) {
    constexpr std::array<double, boneCount> fillets{0.01, 0.03, 0.018, 0.015, 0.015, 1e-9, 0.012, 0.015, 0.01};
    const auto parts = partsAt(point);
    double distance = 1;
    for (int bone = 0; bone < boneCount; ++bone) distance = blend(distance, parts[bone], fillets[bone]);
    return trim(distance, -point.y(), 0.008);
}

Vec3f hopperColour(const Vec3& point) {
    const Vec3 half = mirrored(point);
    Vec3f colour = rgb(0x8FB4E3);
    paint(colour, 0x5B7DBE, inside(0.56 - point.y(), 0.05));
    paint(colour, bellyCream, inside(ellipsoid(point, {0, 0.14, 0.15}, {0.088, 0.088, 0.08}), 0.006));
    paint(colour, bellyCream, inside(ellipsoid(point, {0, 0.308, 0.1}, {0.052, 0.036, 0.06}), 0.006));
    paint(colour, bellyCream, inside(ball(half, {0.142, 0.222, 0.08}, 0.028), 0.006));
    paint(colour, bellyCream, inside(ball(half, {0.135, 0.005, 0.115}, 0.045), 0.006));
    paint(colour, bellyCream, inside(tuft(point) - 0.005, 0.003));
    paint(colour, 0xF59CA4, inside(earHollow(point) - 0.0025, 0.002));
    paint(colour, 0xF58A8A, 0.6 * inside(ball(half, {0.073, 0.322, 0.082}, 0.016), 0.01));
    return colour;
}

/// The nearest parts share a point.
std::vector<Influence> influencesAt(const Vec3& point) {
    constexpr double softness = 0.008;  // m
    const auto parts = partsAt(point);
    const double nearest = std::ranges::min(parts);
    const double tip = inside(0.11 - inEar(point).y(), 0.05);
    std::vector<Influence> influences;
    for (int index = 0; index < boneCount; ++index) {
        const auto bone = static_cast<Bone>(index);
        double weight = std::exp((nearest - parts[index]) / softness) - 0.02;
        if (bone == Bone::Ear || bone == Bone::EarTip) weight *= bone == Bone::Ear ? 1 - tip : tip;
        influences.push_back({jointOf(bone, point.x() < 0), static_cast<float>(weight)});
    }
    return influences;
}

Affine turnAbout(const Vec3& pivot, const Vec3& axis, double degrees) {
    return Eigen::Translation3d(pivot) * Eigen::AngleAxisd(degrees * std::numbers::pi / 180, axis) *
           Eigen::Translation3d(-pivot);
}

constexpr double hopSeconds = 0.7;

/// The motion of each bone of the left side and the middle. A hop starts in the deepest crouch.
std::array<Affine, boneCount> hopAt(double time) {
    constexpr double flight = 0.44;  // s
    constexpr double gravity = 9.81;
    constexpr double stance = hopSeconds - flight;
    constexpr double launch = gravity * flight / 2;
    constexpr double stretch = 0.03;  // m: how far the hips have risen when the toes leave the ground.
    constexpr double crouch = 0.055;  // And how far they sink from there.
    const double aloft = time - stance / 2;
    const double grounded = std::abs(aloft < 0 ? time : time - hopSeconds) / (stance / 2);
    // On the ground, a power curve from the crouch that meets the flight's speed.
    const double power = launch * stance / 2 / crouch;
    const double height = stretch + (grounded < 1 ? crouch * (std::pow(grounded, power) - 1)
                                                  : launch * aloft - gravity * aloft * aloft / 2);
    const double phase = 2 * std::numbers::pi * time / hopSeconds;
    const double extension = std::clamp((height + crouch - stretch) / (2 * crouch), 0.0, 1.0);
    const auto nod = [](Bone bone, double degrees) { return turnAbout(originOf(bone), Vec3::UnitX(), degrees); };

    const Affine hips = Eigen::Translation3d(0, height, 0) * nod(Bone::Hips, 3 + 5 * std::sin(phase + 1));
    const Affine chest = hips * nod(Bone::Chest, 5 * std::cos(phase));
    const Affine head = chest * nod(Bone::Head, -4 - 6 * std::cos(phase + 0.6));
    const Affine foot = Eigen::Translation3d(0, std::max(0.0, height - stretch), 0) *
                        turnAbout({0, 0.012, 0.1}, Vec3::UnitX(), 38 * extension * (2 - extension) * extension);
    // The haunch keeps between the hip and the heel.
    const Vec3 lag = foot * originOf(Bone::Foot) - hips * originOf(Bone::Foot);
    return {hips,
            chest,
            head,
            hips * nod(Bone::Tail, 12 * std::sin(phase)),
            head,
            head,
            chest * turnAbout(originOf(Bone::Arm), Vec3::UnitZ(), 8 - 22 * std::cos(phase)),
            Eigen::Translation3d(0.5 * lag) * hips,
            foot};
}

Clip hop(const Rig& rig) {
    constexpr int keys = 42;
    const Affine mirror(Eigen::Scaling(-1.0, 1.0, 1.0));
    Clip clip{"hop", hopSeconds, std::vector<NodeTrack>(rig.nodes.size())};
    std::vector<Affine> poses(rig.joints.size());
    for (int key = 0; key <= keys; ++key) {
        const double time = hopSeconds * key / keys;
        const auto motions = hopAt(time);
        for (int joint = 0; joint < count(poses); ++joint) {
            const Affine motion =
                joint < boneCount ? motions[joint] : mirror * motions[joint - boneCount + firstPaired] * mirror;
            poses[joint] = motion * rig.joints[joint].bind;
            const int parent = rig.joints[joint].parent;
            const Stance stance = Stance::of(parent < 0 ? poses[joint] : poses[parent].inverse() * poses[joint]);
            NodeTrack& track = clip.tracks[joint];
            track.translation.times.push_back(time);
            track.translation.values.push_back(stance.translation);
            track.rotation.times.push_back(time);
            track.rotation.values.push_back(stance.rotation);
        }
    }
    return clip;
}

}  // namespace

Rig makeHopper() {
    Surface surface = mesh({{Vec3(-0.2, 0, -0.27), Vec3(0.2, 0.63, 0.18)}, hopper, hopperColour, 0.7F}, 16'000, 1);
    addBeads(surface, hopper, {{0.04, 0.362, 0.084}, {0.014, 0.017, 0.008}, -0.0014, 0x1E1418});
    addBeads(surface, hopper, {{0.037, 0.368, 0.084}, {0.0042, 0.0042, 0.0022}, 0.0056, 0xFFFFFF});
    addBeads(surface, hopper, {{0, 0.338, 0.118}, {0.011, 0.008, 0.007}, 0.001, 0xE8707E, 0.35F});

    Rig rig;
    for (const Vec3& position : surface.mesh.positions) rig.weights.add(influencesAt(position), 4);
    rig.surface = std::make_shared<const Surface>(std::move(surface));
    for (const bool right : {false, true}) {
        for (int index = right ? firstPaired : 0; index < boneCount; ++index) {
            const BonePlan& plan = plans[index];
            const Vec3 origin = plan.origin.cwiseProduct(Vec3(right ? -1 : 1, 1, 1));
            const int parent = index == 0 ? -1 : jointOf(plan.parent, right);
            const std::string side = right ? "right " : "left ";
            rig.joints.push_back({(index >= firstPaired ? side : "") + plan.name, parent, count(rig.nodes),
                                  Affine(Eigen::Translation3d(origin))});
            rig.nodes.push_back({parent, {parent < 0 ? origin : origin - rig.joints[parent].bind.translation()}});
        }
    }
    rig.clips.push_back(hop(rig));
    return rig;
}

}  // namespace supple
