#include "core/solver/pre_roll.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <sstream>

#include "core/model/mechanics.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/rig_drive.hpp"
#include "core/solver/solver.hpp"

namespace supple {
namespace {

class Rehearsal {
public:
    Rehearsal(const std::shared_ptr<const Model>& model, const BodySpec& spec, const Environment& environment,
              const Progress& progress)
        : model_(model),
          drives_(Drives::of(spec.design)),
          drive_(*model),
          timeStep_(environment.timeStep),
          progress_(progress) {
        solver_.addBody(model, spec.settings, startingState(*model, spec.placement.pose()));
        solver_.setEnvironment(environment);
    }

    [[nodiscard]] const BodyState& state() const { return solver_.state(0); }

    void seat(BodyState from, double time) {
        drive_.seat(from, time, timeStep_);
        solver_.replaceBody(0, model_, std::move(from));
        solver_.setDrives(0, drives_);
        solver_.forget();
    }

    void sag(double time) {
        for (int step = 0; step < limits::mostSagSteps; ++step) {
            progress_.check();
            const StepResult result = solver_.stepStatic(time);
            if (result.atRest || !result.failure.empty()) break;
        }
        seat(state(), time);
    }

    /// A failure only ends it early. The run itself will meet the same, and report it.
    void play(double from, int steps) {
        for (int step = 0; step < steps; ++step) {
            progress_.check();
            if (!solver_.step(from + step * timeStep_).failure.empty()) return;
        }
    }

    /// Plays cycles until the flesh ends one as it began it, and goes to the start of the best. Returns its gap in
    /// metres.
    double closeLoop(double time, double cycle, double tolerance) {
        const int steps = static_cast<int>(std::lround(cycle / timeStep_));
        const int mostCycles =
            std::clamp(static_cast<int>(limits::mostLoopSeconds / cycle), limits::fewestCycles, limits::mostCycles);
        double least = std::numeric_limits<double>::infinity();
        BodyState best = state();
        for (int round = 0, setbacks = 0; round < mostCycles && setbacks < limits::mostSetbacks; ++round) {
            const BodyState before = state();
            play(time, steps);
            BodyState after = state();
            const double gap = std::max(fleshGap(before.position, after.position),
                                        fleshGap(before.previousPosition, after.previousPosition));
            setbacks = gap < least ? 0 : setbacks + 1;
            if (gap < least) {
                least = gap;
                best = before;
            }
            if (gap <= tolerance) break;
            // Flesh that swings to either side in turn repeats only from halfway between.
            const double kept = setbacks > 0 ? 0.5 : limits::keptOfLastCycle;
            for (const auto field : {&BodyState::position, &BodyState::velocity, &BodyState::previousPosition,
                                     &BodyState::previousVelocity}) {
                after.*field += kept * (before.*field - after.*field);
            }
            seat(std::move(after), time);
        }
        seat(std::move(best), time);
        return least;
    }

private:
    [[nodiscard]] double fleshGap(const Coefficients& a, const Coefficients& b) const {
        const Model& flesh = *model_->rig->flesh;
        const std::vector<Vec3> gaps = flesh.nodePositions((a - b).leftCols(flesh.functions()));
        return std::ranges::max(gaps, {}, &Vec3::squaredNorm).norm();
    }

    std::shared_ptr<const Model> model_;
    Drives drives_;
    RigDrive drive_;
    double timeStep_;
    const Progress& progress_;
    Solver solver_;
};

}  // namespace

BodyState preRoll(const std::shared_ptr<const Model>& model, const BodySpec& spec, Environment environment, double time,
                  const Progress& progress) {
    for (ColliderSpec& collider : environment.colliders) {
        if (collider.keys.empty()) continue;
        const Pose pose = collider.poseAt(time);
        const Eigen::AngleAxisd turn(pose.linear());
        collider.placement = {pose.translation(), turn.axis(), turn.angle() * 180 / static_cast<double>(EIGEN_PI)};
        collider.keys.clear();
    }
    const RigSpec& rig = *model->design.rig;
    const double h = environment.timeStep;
    const int steps = static_cast<int>(std::min(std::ceil(rig.preRoll / h - 1e-6), limits::mostPreRollSteps));
    Rehearsal rehearsal(model, spec, environment, progress);
    rehearsal.seat(rehearsal.state(), time - steps * h);
    if (steps > 0) rehearsal.sag(time - steps * h);
    rehearsal.play(time - steps * h, steps);

    if (const double cycle = model->rig->performance->cycle(h); rig.seamless && cycle > 0) {
        const double size = model->mechanics->size;
        const double gap = rehearsal.closeLoop(time, cycle, limits::closedLoop * size);
        if (gap > limits::visibleLoopGap * size) {
            std::ostringstream message;
            message.precision(2);
            message << "body \"" << spec.name << "\": its flesh does not repeat with the clip, and ends a cycle up to "
                    << gap << " m from where it began; more damping would close the loop";
            progress.warn(message.str());
        }
    }
    return rehearsal.state();
}

}  // namespace supple
