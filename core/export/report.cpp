#include "core/export/report.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <numeric>
#include <sstream>

#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"

namespace supple {
namespace {

Json boundsJson(const Bounds& bounds) {
    return {{"min", toJson(bounds.min())}, {"max", toJson(bounds.max())}};
}

/// By nearest rank; zero if there are no values.
double percentile(std::vector<double> values, double fraction) {
    if (values.empty()) return 0;
    const auto rank = values.begin() + static_cast<int>(std::ceil(fraction * count(values))) - 1;
    std::ranges::nth_element(values, rank);
    return *rank;
}

}  // namespace

Report::Instant Report::instantOf(const Snapshot& snapshot, int body) {
    const BodySnapshot& state = snapshot.bodies[body];
    Instant instant{snapshot.time,  state.bounds(), state.centreOfMass(),
                    state.energies, state.pinForce, state.volume()};
    for (int probe = 0; probe < count(state.probes); ++probe) {
        instant.probes.emplace_back(snapshot.scene->bodies[body].probes[probe].name, state.probes[probe]);
    }
    return instant;
}

void Report::addHistory(const Snapshot& snapshot) {
    for (int body = 0; body < count(snapshot.bodies); ++body) {
        histories_[snapshot.scene->bodies[body].name].push_back(instantOf(snapshot, body));
    }
    colliderHistories_.resize(std::max(colliderHistories_.size(), snapshot.colliderLoads.size()));
    for (int index = 0; index < count(snapshot.colliderLoads); ++index)
        colliderHistories_[index].emplace_back(snapshot.time, snapshot.colliderLoads[index]);
    attachmentHistories_.resize(std::max(attachmentHistories_.size(), snapshot.fastenings.size()));
    for (int index = 0; index < count(snapshot.fastenings); ++index) {
        const Fastening& fastening = snapshot.fastenings[index];
        attachmentHistories_[index].push_back({snapshot.time, fastening.load.force, fastening.broken});
    }
}

Json Report::json(const Instant& instant) {
    Json probes = Json::object();
    for (const auto& [name, displacement] : instant.probes) probes[name] = toJson(displacement);
    return {{"time", instant.time},
            {"bounds", boundsJson(instant.bounds)},
            {"centre_of_mass", toJson(instant.centreOfMass)},
            {"kinetic_energy", instant.energies.kinetic},
            {"elastic_energy", instant.energies.elastic},
            {"current_volume", instant.volume},
            {"pin_force", toJson(instant.pinForce)},
            {"probes", std::move(probes)}};
}

Json Report::bodyJson(const Snapshot& last, int body) const {
    const std::string& name = last.scene->bodies[body].name;
    const Model& model = *last.bodies[body].model;
    Json result{{"name", name},
                {"dofs", model.unknowns},
                {"frames", model.frames.size()},
                {"voxels", model.grid().voxels.size()},
                {"cubature_points", model.cubaturePoints.size()},
                {"mass", model.mass},
                {"volume", model.volume},
                {"rest_bounds", boundsJson(model.matter->surface->mesh.bounds())}};
    if (const double cycle = model.rig ? model.rig->performance->cycle(last.scene->environment.timeStep) : 0; cycle > 0)
        result["cycle_seconds"] = cycle;
    result.update(json(instantOf(last, body)));
    result.erase("time");
    if (const auto history = histories_.find(name); history != histories_.end()) {
        for (const Instant& instant : history->second) result["history"].push_back(json(instant));
    }
    return result;
}

Json Report::colliderJson(const Snapshot& last, int collider) const {
    const Wrench& load = last.colliderLoads[collider];
    Json result{{"name", last.scene->environment.colliders[collider].name},
                {"force", toJson(load.force)},
                {"torque", toJson(load.torque)}};
    if (collider >= count(colliderHistories_)) return result;
    for (const auto& [time, then] : colliderHistories_[collider])
        result["history"].push_back({{"time", time}, {"force", toJson(then.force)}, {"torque", toJson(then.torque)}});
    return result;
}

Json Report::attachmentJson(const Snapshot& last, int attachment) const {
    const Fastening& fastening = last.fastenings[attachment];
    Json result{
        {"name", fastening.attachment.name}, {"force", toJson(fastening.load.force)}, {"broken", fastening.broken}};
    if (attachment >= count(attachmentHistories_)) return result;
    for (const Pull& then : attachmentHistories_[attachment])
        result["history"].push_back({{"time", then.time}, {"force", toJson(then.force)}, {"broken", then.broken}});
    return result;
}

double Report::meanStep() const {
    return std::accumulate(stepMilliseconds_.begin(), stepMilliseconds_.end(), 0.0) /
           std::max(count(stepMilliseconds_), 1);
}

Json Report::json(const Snapshot& last, const std::string& failure) const {
    Json result{{"converged", failure.empty()}};
    if (!failure.empty()) result["failure"] = failure;
    result["steps"] = stepMilliseconds_.size();
    result["unsettled_steps"] = last.unsettledSteps;
    result["time"] = last.time;
    result["setup_seconds"] = setupSeconds_;
    result["step_ms"] = {{"mean", meanStep()},
                         {"median", percentile(stepMilliseconds_, 0.5)},
                         {"p99", percentile(stepMilliseconds_, 0.99)}};
    result["bodies"] = Json::array();
    for (int body = 0; body < count(last.bodies); ++body) result["bodies"].push_back(bodyJson(last, body));
    result["colliders"] = Json::array();
    for (int index = 0; index < count(last.colliderLoads); ++index)
        result["colliders"].push_back(colliderJson(last, index));
    result["attachments"] = Json::array();
    for (int index = 0; index < count(last.fastenings); ++index)
        result["attachments"].push_back(attachmentJson(last, index));
    return result;
}

std::string Report::summary(const Snapshot& last) const {
    int unknowns = 0;
    for (const BodySnapshot& body : last.bodies) unknowns += body.model->unknowns;
    const std::string line = std::to_string(unknowns) + " unknowns, set up in " + roughly(setupSeconds_) + " s";
    if (stepMilliseconds_.empty()) return line;
    return line + "; " + roughly(last.time) + " s simulated in " + std::to_string(stepMilliseconds_.size()) +
           " steps of " + roughly(meanStep()) + " ms";
}

Json outcomeJson(const ExportOutcome& outcome, double seconds) {
    Json result{
        {"file", outcome.path.string()}, {"frames", outcome.frames}, {"bytes", outcome.bytes}, {"seconds", seconds}};
    for (const SkinOutcome& skin : outcome.skins) {
        result["bodies"].push_back({{"name", skin.name},
                                    {"joints", skin.joints},
                                    {"rig_joints", skin.rigJoints},
                                    {"size", skin.size},
                                    {"error_at_keys", skin.errorAtKeys},
                                    {"error_between_keys", skin.errorBetweenKeys},
                                    {"relative_error", skin.relativeError()},
                                    {"worst_time", skin.worstTime},
                                    {"within_tolerance", skin.withinTolerance}});
    }
    return result;
}

std::string roughly(double value) {
    std::ostringstream text;
    text << std::setprecision(value < 999 ? 3 : 6) << value;
    return text.str();
}

}  // namespace supple
