#include "core/solver/verify.hpp"
#include "core/export/report.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "app/batch.hpp"
#include "app/pictures.hpp"
#include "core/simulation/settle.hpp"

namespace supple {
namespace {

struct Verdict {
    int body = 0;
    Verification result;
};

/// Among several bodies, those that have no static case are passed over.
std::vector<Verdict> verifyBodies(const Snapshot& rest, const Progress& progress) {
    std::vector<Verdict> verdicts;
    for (int body = 0; body < count(rest.bodies); ++body) {
        const BodySpec& spec = rest.scene->bodies[body];
        try {
            const BodySnapshot& state = rest.bodies[body];
            const std::vector<Touch> touches = touchesOn(body, rest.touches);
            const Exertions exertions = exertionsOn(rest, body);
            const Pose pose = touches.empty() && exertions.tugs.empty()
                                  ? spec.placement.pose()
                                  : overallPose(*state.model, state.position, spec.placement.pose());
            verdicts.push_back({body, verify(state.model, spec.settings, pose, rest.scene->environment.gravity,
                                             progress, touches, exertions)});
        } catch (const InputError& error) {
            if (rest.bodies.size() == 1) throw;
            progress.warn(spec.name + ": " + error.what());
        }
    }
    if (verdicts.empty()) throw InputError("there is nothing to verify: no body bears a load or its own weight");
    return verdicts;
}

std::string lengthText(double metres) {
    return metres >= 1 ? roughly(metres) + " m" : roughly(1000 * metres) + " mm";
}

std::string verdictText(const std::string& name, const Model& model, const Verification& result) {
    const Vec3& worst = result.worstPoint;
    return name + ": " + std::to_string(model.unknowns) + " unknowns against " + std::to_string(result.fullUnknowns) +
           " on the full voxel grid" + (result.actuated ? ", with its muscles and pressure at their peak" : "") +
           (result.touched ? ", under its contact forces" : "") + "\n  difference            " +
           roughly(100 * result.relativeError) + "% of the displacement (root mean square)\n  largest difference    " +
           lengthText(result.largestError) + ", at the rest point [" + roughly(worst.x()) + ", " + roughly(worst.y()) +
           ", " + roughly(worst.z()) + "]\n  largest displacement  " + lengthText(result.largestDisplacement);
}

Json verdictJson(const std::string& name, const Model& model, const Verification& result) {
    Json json{{"name", name}, {"dofs", model.unknowns}};
    if (!result.failure.empty()) {
        json["failure"] = result.failure;
        return json;
    }
    json.update({{"full_dofs", result.fullUnknowns},
                 {"touched", result.touched},
                 {"actuated", result.actuated},
                 {"relative_error", result.relativeError},
                 {"largest_error", result.largestError},
                 {"largest_displacement", result.largestDisplacement},
                 {"worst_point", toJson(result.worstPoint)}});
    return json;
}

/// Every body is drawn at its equilibrium, and the one that differs most carries the map.
void writeErrorMap(Snapshot snapshot, const std::vector<Verdict>& verdicts, ViewOptions view,
                   const PictureOptions& options) {
    for (const Verdict& verdict : verdicts) {
        snapshot.bodies[verdict.body].position = verdict.result.reduced;
        snapshot.bodies[verdict.body].dent = verdict.result.dent;
        snapshot.bodies[verdict.body].barriers.clear();
    }
    const Verdict& worst =
        *std::ranges::max_element(verdicts, {}, [](const Verdict& verdict) { return verdict.result.relativeError; });
    view.view = View::Field;
    view.field = std::make_shared<const NodeField>(
        NodeField{snapshot.bodies[worst.body].model, worst.result.errors, "Difference from the full grid", "m"});
    writeImage(std::make_shared<const Snapshot>(std::move(snapshot)), view, options);
}

}  // namespace

int verify(const VerifyOptions& options) {
    Console console;
    const ViewOptions view = checkedViewOptions(options.picture);
    const Scene scene = prepareBatch(options, {}, console.progress());
    const Snapshot rest = blaming(options.file, [&] { return settled(scene, console.progress()); });
    const std::vector<Verdict> verdicts = blaming(options.file, [&] { return verifyBodies(rest, console.progress()); });

    const bool converged = std::ranges::all_of(verdicts, [](const Verdict& v) { return v.result.failure.empty(); });
    Json report{{"converged", converged}};
    for (const auto& [body, result] : verdicts) {
        const std::string& name = rest.scene->bodies[body].name;
        const Model& model = *rest.bodies[body].model;
        report["bodies"].push_back(verdictJson(name, model, result));
        if (!result.failure.empty()) {
            console.say("supple: " + options.file.string() + ": " + name + ": " + result.failure);
        } else if (options.report == "-") {
            console.say(verdictText(name, model, result));
        } else {
            print(verdictText(name, model, result) + '\n');
        }
    }
    if (!options.report.empty()) writeReport(options.report, report);
    if (converged && !options.picture.image.empty()) writeErrorMap(rest, verdicts, view, options.picture);
    return converged ? exit_status::done : exit_status::simulationFailed;
}

}  // namespace supple
