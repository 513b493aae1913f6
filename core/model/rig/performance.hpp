#pragma once

#include <memory>
#include <vector>

#include "core/scene/rig.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// A clip as it is played: at a speed, once or round and round, and without the joints that are released.
///
/// A loop never alters the clip. Where its ends differ, a short bridge leads from the last pose to the first, and where
/// it travels, each cycle starts where the one before ended.
class Performance {
public:
    /// Scratch space, so that posing does not allocate after the first time.
    struct Posed {
        std::vector<Affine> nodes;
        std::vector<Affine> skinning;  ///< For each joint, the motion of rest space, in metres.
    };

    /// `scale` is in metres for each unit of the file. `released` has an entry for each joint.
    Performance(std::shared_ptr<const Rig> rig, Clip clip, const RigSpec& spec, double scale,
                std::vector<bool> released);

    /// `time` is the world's, and may be negative.
    void pose(double time, double timeStep, Posed& posed) const;
    /// s of the world's time; zero unless it loops. A seamless cycle is a whole number of steps.
    [[nodiscard]] double cycle(double timeStep) const;
    /// Whether any joint moves after `time`.
    [[nodiscard]] bool goesOn(double time) const;
    /// s of the world's time until a clip that does not loop has ended.
    [[nodiscard]] double duration() const;
    /// What the clip adds to the stored weight of each morph target; empty if it has no keys for them.
    [[nodiscard]] std::vector<float> morphWeights(double time, double timeStep) const;
    [[nodiscard]] bool movesNothing() const;
    /// Whether each cycle takes it farther.
    [[nodiscard]] bool walksOn() const { return speed_ > 0 && !travel_.isZero(0); }
    /// The box of the skin over the whole clip, in rest space and in metres. Empty if it holds one pose.
    [[nodiscard]] Bounds reach() const;

private:
    struct Moment {
        double clipTime = 0;
        double bridged = 0;  ///< The part of the way from there to the first key.
        double cycles = 0;
    };

    [[nodiscard]] Moment momentAt(double time, double timeStep) const;
    /// `part` of the way from the clip's pose at one time to that at another.
    void blend(double from, double to, double part, Posed& posed) const;
    [[nodiscard]] Eigen::Matrix3Xd samplesAt(double clipTime, int wanted = 400) const;
    void planLoop(std::optional<bool> asked);

    std::shared_ptr<const Rig> rig_;
    Clip clip_;
    std::vector<bool> released_;
    std::vector<Affine> unbinding_;
    double scale_;
    double speed_;
    double start_;
    bool seamless_;
    double firstKey_ = 0;  ///< These three are in seconds of the clip.
    double bridge_ = 0;
    double period_ = 0;           ///< Zero unless it loops.
    Vec3 travel_ = Vec3::Zero();  ///< m in each cycle.
};

}  // namespace supple
