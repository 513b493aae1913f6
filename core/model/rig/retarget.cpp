#include "core/model/rig/retarget.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <limits>

namespace supple {
namespace {

std::string plainName(const std::string& name) {
    std::string plain = name.substr(name.rfind(':') + 1);
    for (char& letter : plain) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return plain;
}

/// A joint of the rig and the captured one that drives it.
struct Match {
    int joint = 0;
    int captured = 0;
    int above = -1;               ///< The nearest match further up the rig.
    Mat3 aim = Mat3::Identity();  ///< Turns its bone from the bind pose to the capture's rest pose.
};

std::vector<Match> matchNames(const Capture& capture, const Rig& rig) {
    std::vector<Match> matches;
    std::vector<int> nearest;
    for (const Rig::Joint& joint : rig.joints) {
        const int above = joint.parent < 0 ? -1 : nearest[joint.parent];
        auto found = std::ranges::find(capture.joints, joint.name, &Capture::Joint::name);
        if (found == capture.joints.end()) {
            found = std::ranges::find(capture.joints, plainName(joint.name),
                                      [](const Capture::Joint& captured) { return plainName(captured.name); });
        }
        if (found != capture.joints.end())
            matches.push_back({count(nearest), static_cast<int>(found - capture.joints.begin()), above});
        nearest.push_back(found != capture.joints.end() ? count(matches) - 1 : above);
    }
    return matches;
}

/// Where each captured joint is in a frame, or at rest for frame -1.
std::vector<Pose> capturedPose(const Capture& capture, int frame) {
    std::vector<Pose> poses;
    for (const Capture::Joint& joint : capture.joints) {
        const int key = frame * count(capture.joints) + count(poses);
        const Pose local = frame < 0 ? Pose(Eigen::Translation3d(joint.offset))
                                     : Eigen::Translation3d(capture.translations[key]) * capture.rotations[key];
        poses.push_back(joint.parent < 0 ? local : poses[joint.parent] * local);
    }
    return poses;
}

/// Of the 24 turns of a cube, the one that does most for Σ to · turn from, given Σ to fromᵀ.
Mat3 bestQuarterTurns(const Mat3& covariance) {
    Mat3 best = Mat3::Identity();
    for (int choice = 0; choice < 36; ++choice) {
        const auto direction = [](int index) -> Vec3 { return (index < 3 ? 1 : -1) * Vec3::Unit(index % 3); };
        const Vec3 x = direction(choice / 6);
        const Vec3 y = direction(choice % 6);
        const Mat3 turn = (Mat3() << x, y, x.cross(y)).finished();
        if (x.dot(y) == 0 && (turn - best).cwiseProduct(covariance).sum() > 0) best = turn;
    }
    return best;
}

class Retargeter {
public:
    Retargeter(const Capture& capture, const Rig& rig, std::vector<Match> matches)
        : capture_(capture), rig_(rig), matches_(std::move(matches)), rest_(capturedPose(capture, -1)) {
        compareSkeletons();
        aimBones();
        findGround();
        for (const Rig::Node& node : rig.nodes) {
            const auto joint = std::ranges::find(rig.joints, count(bound_), &Rig::Joint::node);
            const Affine above = node.parent < 0 ? Affine::Identity() : bound_[node.parent];
            bound_.push_back(joint != rig.joints.end() ? joint->bind : above * node.stored.transform());
            locals_.push_back(above.inverse() * bound_.back());
        }
    }

    [[nodiscard]] Clip clip(const Progress& progress) const {
        Clip result{.duration = (capture_.frames() - 1) * capture_.frameTime};
        result.tracks.resize(rig_.nodes.size());
        std::vector<const Match*> drivers(rig_.nodes.size());
        for (const Match& match : matches_) drivers[rig_.joints[match.joint].node] = &match;
        std::vector<Affine> world(rig_.nodes.size());
        for (int frame = 0; frame < capture_.frames(); ++frame) {
            progress.check();
            const std::vector<Pose> captured = capturedPose(capture_, frame);
            for (int node = 0; node < count(world); ++node) {
                const int parent = rig_.nodes[node].parent;
                const Affine above = parent < 0 ? Affine::Identity() : world[parent];
                world[node] = above * locals_[node];
                const Match* match = drivers[node];
                if (match != nullptr) {
                    const Pose& pose = captured[match->captured];
                    world[node].linear() =
                        axes_ * pose.linear() * axes_.transpose() * match->aim * bound_[node].linear();
                    if (match->above < 0)
                        world[node].translation() =
                            bound_[node].translation() + displacement(captured, *match) + shift_;
                }
                if (match != nullptr || frame == 0)
                    addKey(result.tracks[node], frame * capture_.frameTime, Stance::of(above.inverse() * world[node]));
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

    /// From the match above it: in the rig, and in the capture.
    [[nodiscard]] std::array<Vec3, 2> bonesTo(const Match& match) const {
        const Match& above = matches_[match.above];
        return {rig_.joints[match.joint].bind.translation() - rig_.joints[above.joint].bind.translation(),
                rest_[match.captured].translation() - rest_[above.captured].translation()};
    }

    [[nodiscard]] Vec3 displacement(const std::vector<Pose>& captured, const Match& match) const {
        return scale_ * axes_ * (captured[match.captured].translation() - rest_[match.captured].translation());
    }

    void compareSkeletons() {
        Mat3 covariance = Mat3::Zero();
        std::array<double, 2> lengths{};
        for (const Match& match : matches_) {
            if (match.above < 0) continue;
            const auto [own, captured] = bonesTo(match);
            covariance += own * captured.transpose();
            lengths[0] += own.norm();
            lengths[1] += captured.norm();
        }
        // Where the bones leave it open, up stays up and the rest as it is.
        const double slight = covariance.norm() > 0 ? 1e-3 * covariance.norm() : 1;
        axes_ = bestQuarterTurns(covariance + slight * (Mat3::Identity() + 3 * rig_.up * Vec3::UnitY().transpose()));
        if (lengths[0] > 0 && lengths[1] > 0) scale_ = lengths[0] / lengths[1];
    }

    /// A joint with no single bone below it, such as a hand or the hips, turns as its parent does.
    void aimBones() {
        for (int index = 0; index < count(matches_); ++index) {
            Match& match = matches_[index];
            if (match.above >= 0) match.aim = matches_[match.above].aim;
            if (std::ranges::count(matches_, index, &Match::above) != 1) continue;
            const auto [own, captured] = bonesTo(*std::ranges::find(matches_, index, &Match::above));
            const Vec3 from = (match.aim * own).normalized();
            const Vec3 to = (axes_ * captured).normalized();
            const Vec3 axis = from.cross(to);
            if (axis.norm() > 1e-9)
                match.aim = Eigen::AngleAxisd(std::atan2(axis.norm(), from.dot(to)), axis.normalized()) * match.aim;
        }
    }

    /// The motion starts where the rig stands. If its root moves, its lowest point comes level with the rig's.
    void findGround() {
        const auto lowest = [&](const std::vector<Pose>& poses) {
            double height = std::numeric_limits<double>::infinity();
            for (const Match& match : matches_)
                height = std::min(height, scale_ * rig_.up.dot(axes_ * poses[match.captured].translation()));
            return height;
        };
        shift_ = -displacement(capturedPose(capture_, 0), matches_.front());
        double ground = std::numeric_limits<double>::infinity();
        bool travels = false;
        for (int frame = 0; frame < capture_.frames(); ++frame) {
            const std::vector<Pose> poses = capturedPose(capture_, frame);
            ground = std::min(ground, lowest(poses));
            travels = travels || displacement(poses, matches_.front()) != -shift_;
        }
        if (travels) shift_ += (lowest(rest_) - ground - rig_.up.dot(shift_)) * rig_.up;
    }

    const Capture& capture_;
    const Rig& rig_;
    std::vector<Match> matches_;
    std::vector<Pose> rest_;
    Mat3 axes_ = Mat3::Identity();  ///< These three lead from the capture to the rig.
    double scale_ = 1;
    Vec3 shift_ = Vec3::Zero();
    std::vector<Affine> bound_;  ///< Each node in the bind pose: in the file, and in its parent.
    std::vector<Affine> locals_;
};

}  // namespace

Clip retarget(const Capture& capture, const Rig& rig, const Progress& progress) {
    std::vector<Match> matches = matchNames(capture, rig);
    if (matches.empty()) {
        throw InputError("no joint of the motion has the name of a bone: its first is \"" +
                         capture.joints.front().name + "\", and the first bone is \"" + rig.joints.front().name + "\"");
    }
    if (2 * count(matches) < std::min(count(capture.joints), count(rig.joints))) {
        progress.warn("only " + std::to_string(count(matches)) + " of the motion's " +
                      std::to_string(count(capture.joints)) + " joints have the name of a bone");
    }
    return Retargeter(capture, rig, std::move(matches)).clip(progress);
}

}  // namespace supple
