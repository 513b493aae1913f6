#include "core/export/reel.hpp"

#include <algorithm>
#include <cmath>

#include "core/simulation/playback.hpp"

namespace supple {

void Reel::add(Snapshot snapshot) {
    const auto setVector = [&](const std::string& owner, const std::string& figure, const Vec3& value) {
        for (int axis = 0; axis < 3; ++axis) probes_.setFigure(owner, figure + '.' + "xyz"[axis], value[axis]);
    };
    probes_.addRow(snapshot.time);
    for (int body = 0; body < count(snapshot.bodies); ++body) {
        const BodySpec& spec = snapshot.scene->bodies[body];
        for (int probe = 0; probe < count(spec.probes); ++probe) {
            probes_.set(spec.name, spec.probes[probe].name, snapshot.bodies[body].probes[probe]);
        }
        probes_.setFigure(spec.name, "kinetic_energy", snapshot.bodies[body].energies.kinetic);
        probes_.setFigure(spec.name, "elastic_energy", snapshot.bodies[body].energies.elastic);
        if (keepsVolumes_) probes_.setFigure(spec.name, "current_volume", snapshot.bodies[body].volume());
        if (snapshot.bodies[body].model->pinned) setVector(spec.name, "pin_force", snapshot.bodies[body].pinForce);
    }
    const std::vector<ColliderSpec>& colliders = snapshot.scene->environment.colliders;
    for (int index = 0; index < count(snapshot.colliderLoads); ++index) {
        // Colliders may have no name, or share one.
        std::string name = colliders[index].name;
        if (name.empty() || std::ranges::count(colliders, name, &ColliderSpec::name) > 1)
            name += (name.empty() ? "collider " : " ") + std::to_string(index + 1);
        setVector(name, "force", snapshot.colliderLoads[index].force);
        setVector(name, "torque", snapshot.colliderLoads[index].torque);
    }
    const std::vector<Attachment>& attachments = snapshot.scene->environment.attachments;
    for (int index = 0; index < count(snapshot.fastenings); ++index) {
        std::string name = attachments[index].name;
        if (name.empty() || std::ranges::count(attachments, name, &Attachment::name) > 1 ||
            snapshot.scene->environment.findCollider(name) >= 0)
            name += (name.empty() ? "attachment " : " attachment ") + std::to_string(index + 1);
        setVector(name, "force", snapshot.fastenings[index].load.force);
        probes_.setFigure(name, "broken", snapshot.fastenings[index].broken ? 1 : 0);
    }

    constexpr double shortestGap = 1.0 / 500;
    const bool crowded = steps_.size() >= 2 && end() - steps_[steps_.size() - 2].time < shortestGap - rounding;
    if (!steps_.empty() && (!keepsMotion_ || crowded || snapshot.time < end() + rounding)) steps_.pop_back();
    snapshot.touches = std::vector<Touch>();
    steps_.push_back(std::move(snapshot));
}

void Reel::addSection(const std::string& name, const Reel& clip) {
    const double from = steps_.empty() ? 0 : std::ceil(end() + 0.1);
    for (const Snapshot& step : clip.steps_) steps_.emplace_back(step).time = from + (step.time - clip.start());
    sections_.push_back({name, from, end()});
}

int Reel::stepUpTo(double time) const {
    const auto later = std::ranges::upper_bound(steps_, time + rounding, {}, &Snapshot::time);
    return std::max(0, static_cast<int>(later - steps_.begin()) - 1);
}

Snapshot Reel::at(double time) const {
    const int step = stepUpTo(time);
    if (step + 1 == count(steps_) || time < steps_[step].time + rounding) return steps_[step];
    return between(steps_[step], steps_[step + 1], time);
}

std::vector<double> Reel::frameTimes(double fps) const {
    std::vector<double> times;
    for (int frame = 0; start() + frame / fps < end() + rounding; ++frame) times.push_back(start() + frame / fps);
    return times;
}

Reel reelOf(Playback& playback, double from, double to, const Progress& progress) {
    const Progress quiet{.stop = progress.stop, .onWarning = progress.onWarning};
    Reel reel;
    for (double time = from;;) {
        progress.report("Reading the take", to > from ? (time - from) / (to - from) : 1);
        Snapshot snapshot = playback.at(time, quiet);
        snapshot.time = time;
        const double step = snapshot.scene->environment.timeStep;
        reel.add(std::move(snapshot));
        if (time > to - Reel::rounding) return reel;
        time = std::min(to, (std::floor(time / step + 1e-3) + 1) * step);
    }
}

}  // namespace supple
