#include "core/model/rig/planted_feet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/model/rig/alignment.hpp"

namespace supple {
namespace {

/// In lengths of a leg: how near the floor counts as on it, and how high a foot is free of it.
constexpr double floorBand = 0.03;
constexpr double freeHeight = 0.3;
constexpr double stillSpeed = 0.25;   ///< Legs each second.
constexpr double longestSlip = 0.06;  ///< Legs. A still foot that drifts farther is meant to.
constexpr double deepestCrouch = 0.15;
constexpr double easingTime = 0.12;   ///< s
constexpr double steepestSole = 0.6;  ///< rad. A foot that rests at more of a slant is on its toes.

double smoothRise(double value, double from, double to) {
    const double part = std::clamp((value - from) / (to - from), 0.0, 1.0);
    return part * part * (3 - 2 * part);
}

class FootPlanter {
public:
    FootPlanter(const Puppet& puppet, const std::vector<std::vector<Vec3>>& captured, Vec3 up, double frameTime,
                std::vector<Puppet::Posture>& postures)
        : puppet_(puppet),
          captured_(captured),
          up_(std::move(up)),
          frameTime_(frameTime),
          postures_(postures),
          frames_(count(postures)) {
        for (const std::string side : {"left ", "right "}) {
            Leg leg{puppet.find(side + "upper leg"), puppet.find(side + "lower leg"), {puppet.find(side + "foot")}};
            if (leg.hip < 0 || leg.marks.front() < 0) continue;
            if (const int toes = puppet.find(side + "toes"); toes >= 0) leg.marks.push_back(toes);
            const Vec3 middle = bindOf(leg.knee < 0 ? leg.hip : leg.knee);
            leg.thigh = (middle - bindOf(leg.hip)).norm();
            leg.length = leg.thigh + (bindOf(leg.marks.front()) - middle).norm();
            if (leg.length > 0) legs_.push_back(leg);
        }
    }

    bool plant() {
        if (legs_.empty()) return false;
        findFloors();
        for (const Leg& leg : legs_) levelSole(leg);
        setHeight();
        std::vector<std::vector<Vec3>> goals;
        for (const Leg& leg : legs_) {
            std::vector<Vec3>& goal = goals.emplace_back(slipCorrections(leg));
            for (int frame = 0; frame < frames_; ++frame)
                goal[frame] += at(frame, leg.marks.front()) + grounding(leg, frame) * liftNeeded(leg, frame) * up_;
        }
        crouch(goals);
        for (int index = 0; index < count(legs_); ++index) {
            for (int frame = 0; frame < frames_; ++frame) reach(legs_[index], frame, goals[index][frame]);
        }
        return true;
    }

private:
    struct Leg {
        int hip = 0;
        int knee = -1;
        std::vector<int> marks;  ///< The ankle, and any toes.
        double thigh = 0;
        double length = 0;
    };

    [[nodiscard]] const Vec3& bindOf(int bone) const { return puppet_.bones[bone].bind; }
    [[nodiscard]] Vec3 at(int frame, int bone) const { return puppet_.position(postures_[frame], bone); }
    [[nodiscard]] Vec3 level(const Vec3& vector) const { return vector - vector.dot(up_) * up_; }
    [[nodiscard]] int framesIn(double seconds) const {
        return static_cast<int>(std::clamp(seconds / frameTime_, 1.0, 1000.0));
    }
    /// In the motion, above the lowest that such a mark gets.
    [[nodiscard]] double height(const Leg& leg, int mark, int frame) const {
        return up_.dot(captured_[frame][leg.marks[mark]]) - floors_[mark];
    }
    [[nodiscard]] double clearance(const Leg& leg, int frame) const {
        return std::min(height(leg, 0, frame), height(leg, count(leg.marks) - 1, frame));
    }
    [[nodiscard]] double grounding(const Leg& leg, int frame) const {
        return 1 - smoothRise(clearance(leg, frame) / leg.length, 3 * floorBand, freeHeight);
    }

    /// A few frames are passed over: a capture has glitches, and often starts with a pose for calibration.
    void findFloors() {
        constexpr int fewOf = 20;
        for (const Leg& leg : legs_) {
            for (int mark = 0; mark < count(leg.marks); ++mark) {
                std::vector<double> heights;
                for (const std::vector<Vec3>& places : captured_) heights.push_back(up_.dot(places[leg.marks[mark]]));
                std::ranges::sort(heights);
                floors_[mark] = std::min(floors_[mark], heights[frames_ / fewOf]);
            }
        }
    }

    /// Where the motion's foot lies flat, the puppet's is as level as in its bind pose.
    void levelSole(const Leg& leg) {
        for (const int bone : leg.marks) {
            Vec3 sum = Vec3::Zero();
            for (int frame = 0; frame < frames_; ++frame) {
                if (std::max(height(leg, 0, frame), height(leg, count(leg.marks) - 1, frame)) <
                    floorBand / 2 * leg.length)
                    sum += postures_[frame].turns[bone].inverse() * up_;
            }
            if (sum.normalized().dot(up_) < std::cos(steepestSole)) continue;
            for (Puppet::Posture& posture : postures_) posture.turns[bone] *= swingBetween(up_, sum);
        }
    }

    /// How far the foot must rise to clear the floor as the motion's does.
    [[nodiscard]] double liftNeeded(const Leg& leg, int frame) const {
        double own = std::numeric_limits<double>::infinity();
        for (const int bone : leg.marks) own = std::min(own, up_.dot(at(frame, bone) - bindOf(bone)));
        const double wanted = clearance(leg, frame);
        return wanted * smoothRise(wanted / leg.length, floorBand / 2, 3 * floorBand) - own;
    }

    void setHeight() {
        std::vector<double> lifts;
        for (const Leg& leg : legs_) {
            for (int frame = 0; frame < frames_; ++frame) {
                if (clearance(leg, frame) < floorBand * leg.length) lifts.push_back(liftNeeded(leg, frame));
            }
        }
        std::ranges::sort(lifts);
        for (Puppet::Posture& posture : postures_) posture.shift += lifts[lifts.size() / 2] * up_;
    }

    /// The mean level motion since the frame before, of the marks that are still: in the motion, and in the puppet.
    [[nodiscard]] std::optional<std::pair<Vec3, Vec3>> creep(const Leg& leg, int frame) const {
        const int from = std::max(0, frame - framesIn(1.0 / 30));
        const int to = std::min(frames_ - 1, frame - 1 + framesIn(1.0 / 30));
        std::pair<Vec3, Vec3> sum{Vec3::Zero(), Vec3::Zero()};
        int still = 0;
        for (const int bone : leg.marks) {
            if ((captured_[to][bone] - captured_[from][bone]).norm() >
                stillSpeed * leg.length * (to - from) * frameTime_)
                continue;
            sum.first += level(captured_[frame][bone] - captured_[frame - 1][bone]);
            sum.second += level(at(frame, bone) - at(frame - 1, bone));
            ++still;
        }
        if (still == 0) return std::nullopt;
        return std::pair<Vec3, Vec3>{sum.first / still, sum.second / still};
    }

    /// For each frame, the level move that keeps the foot from sliding. It eases off between two stands.
    [[nodiscard]] std::vector<Vec3> slipCorrections(const Leg& leg) const {
        std::vector<Vec3> moves(frames_, Vec3::Zero());
        std::vector<std::pair<int, int>> stands;
        for (int first = 0, last = 0; first < frames_; first = ++last) {
            std::vector<std::pair<Vec3, Vec3>> drifts{{Vec3::Zero(), Vec3::Zero()}};
            for (; last + 1 < frames_; ++last) {
                const auto step = creep(leg, last + 1);
                if (!step) break;
                drifts.emplace_back(drifts.back().first + step->first, drifts.back().second + step->second);
            }
            if (last - first < framesIn(easingTime / 2)) continue;
            const bool meant = std::ranges::any_of(
                drifts, [&](const auto& drift) { return drift.first.norm() > longestSlip * leg.length; });
            Vec3 mean = Vec3::Zero();
            for (int frame = first; frame <= last; ++frame) {
                moves[frame] = (meant ? 1 : 0) * drifts[frame - first].first - drifts[frame - first].second;
                mean += moves[frame] / count(drifts);
            }
            for (int frame = first; frame <= last; ++frame) moves[frame] -= mean;
            stands.emplace_back(first, last);
        }
        for (int stand = 0; stand < count(stands); ++stand) {
            const auto [first, last] = stands[stand];
            const int longest = framesIn(2 * easingTime);
            const int before = stand > 0 ? std::min(longest, first - stands[stand - 1].second) : longest;
            const int after = stand + 1 < count(stands) ? std::min(longest, stands[stand + 1].first - last) : longest;
            for (int away = 1; away < before && first - away >= 0; ++away)
                moves[first - away] += smoothRise(away, before, 0) * moves[first];
            for (int away = 1; away < after && last + away < frames_; ++away)
                moves[last + away] += smoothRise(away, after, 0) * moves[last];
        }
        return moves;
    }

    /// Lowers the hips, smoothly, wherever a leg would fall short of its goal.
    void crouch(const std::vector<std::vector<Vec3>>& goals) {
        std::vector<double> drops(frames_);
        for (int index = 0; index < count(legs_); ++index) {
            const Leg& leg = legs_[index];
            for (int frame = 0; frame < frames_; ++frame) {
                const Vec3 span = at(frame, leg.hip) - goals[index][frame];
                const double drop =
                    up_.dot(span) - std::sqrt(std::max(0.0, leg.length * leg.length - level(span).squaredNorm()));
                drops[frame] =
                    std::max(drops[frame], grounding(leg, frame) * std::min(drop, deepestCrouch * leg.length));
            }
        }
        const int window = framesIn(easingTime);
        const auto around = [&](const std::vector<double>& values, int frame) {
            const int first = std::max(0, frame - window);
            return Eigen::VectorXd::Map(&values[first], std::min(frames_, frame + window + 1) - first);
        };
        std::vector<double> widened(frames_);
        for (int frame = 0; frame < frames_; ++frame) widened[frame] = around(drops, frame).maxCoeff();
        for (int frame = 0; frame < frames_; ++frame) postures_[frame].shift -= around(widened, frame).mean() * up_;
    }

    /// The way that a straight knee would bend, in the bind pose.
    [[nodiscard]] Vec3 forward(const Leg& leg) const {
        if (legs_.size() == 2) return (bindOf(legs_[0].hip) - bindOf(legs_[1].hip)).cross(up_).normalized();
        return level(bindOf(leg.marks.back()) - bindOf(leg.marks.front())).normalized();
    }

    /// Two-bone inverse kinematics. The knee keeps to its plane, and the foot to its direction.
    void reach(const Leg& leg, int frame, const Vec3& goal) {
        std::vector<Eigen::Quaterniond>& turns = postures_[frame].turns;
        const Vec3 hip = at(frame, leg.hip);
        const Vec3 ankle = at(frame, leg.marks.front());
        if ((goal - ankle).norm() < 1e-7 * leg.length) return;
        if (leg.knee < 0) {
            turns[leg.hip] = swingBetween(ankle - hip, goal - hip) * turns[leg.hip];
            return;
        }
        const Vec3 knee = at(frame, leg.knee);
        const Vec3 along = (goal - hip).normalized();
        const Vec3 bend = (knee - hip) - (knee - hip).dot((ankle - hip).normalized()) * (ankle - hip).normalized();
        Vec3 pole = bend + std::max(0.0, 2 * floorBand * leg.length - bend.norm()) * (turns[leg.hip] * forward(leg));
        pole = (pole - pole.dot(along) * along).normalized();
        const double shin = leg.length - leg.thigh;
        const double distance = std::clamp(
            (goal - hip).norm(), std::min(std::abs(leg.thigh - shin) + 1e-6 * leg.length, leg.length), leg.length);
        const double down = (distance * distance + leg.thigh * leg.thigh - shin * shin) / (2 * distance);
        const Vec3 thigh = down * along + std::sqrt(std::max(0.0, leg.thigh * leg.thigh - down * down)) * pole;
        turns[leg.hip] = swingBetween(knee - hip, thigh) * turns[leg.hip];
        turns[leg.knee] = swingBetween(ankle - knee, distance * along - thigh) * turns[leg.knee];
    }

    const Puppet& puppet_;
    const std::vector<std::vector<Vec3>>& captured_;
    Vec3 up_;
    double frameTime_;
    std::vector<Puppet::Posture>& postures_;
    int frames_;
    std::vector<Leg> legs_;
    std::array<double, 2> floors_{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
};

}  // namespace

bool plantFeet(const Puppet& puppet, const std::vector<std::vector<Vec3>>& captured, const Vec3& up, double frameTime,
               std::vector<Puppet::Posture>& postures) {
    return FootPlanter(puppet, captured, up, frameTime, postures).plant();
}

}  // namespace supple
