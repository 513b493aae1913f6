#include <chrono>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>

#include "app/batch.hpp"
#include "core/export/report.hpp"
#include "core/scene/variants.hpp"
#include "core/solver/verify.hpp"

namespace supple {
namespace {

/// One method on the body, alone with the scene's colliders. What could not be measured is left out, with the reason.
Json measure(Scene scene, double seconds, const Progress& progress) {
    const BodySpec& body = scene.bodies.front();
    Json row{{"method", methodTitle(body.design.model)}};
    try {
        const auto start = std::chrono::steady_clock::now();
        World world(scene, progress);
        row["setup_seconds"] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        const std::shared_ptr<const Model> model = world.models().front();
        row["dofs"] = model->unknowns;
        double total = 0;
        do {
            progress.check();
            world.step();
            total += world.stepMilliseconds();
        } while (!world.reached(seconds));
        row["step_ms"] = total / world.steps();
        const Verification result =
            verify(model, body.settings, body.placement.pose(), scene.environment.gravity, progress);
        if (!result.failure.empty()) throw SimulationError(result.failure);
        row["relative_error"] = result.relativeError;
    } catch (const InputError& error) {
        row["failure"] = error.what();
    } catch (const SimulationError& error) {
        row["failure"] = error.what();
    }
    return row;
}

std::string line(const std::string& method, const std::array<std::string, 4>& figures) {
    std::ostringstream text;
    text << std::left << std::setw(18) << method << std::right;
    for (const std::string& figure : figures) text << std::setw(11) << figure;
    return text.str();
}

std::string lineOf(const Json& row) {
    const auto figure = [&](const char* key, double factor) {
        return row.contains(key) ? roughly(factor * row[key].get<double>()) : "-";
    };
    return line(row["method"], {row.contains("dofs") ? row["dofs"].dump() : "-", figure("setup_seconds", 1),
                                figure("step_ms", 1), figure("relative_error", 100)}) +
           (row.contains("failure") ? "  " + row["failure"].get<std::string>() : "");
}

}  // namespace

int compare(const CompareOptions& options) {
    Console console;
    const Scene scene = prepareBatch(options, {}, console.progress());
    const BodySpec body = blaming(options.file, [&] {
        if (scene.bodies.empty()) throw InputError("there is no body to compare");
        const BodySpec& chosen = scene.bodies[options.body.empty() ? 0 : scene.indexOf(options.body)];
        if (chosen.design.rig) throw InputError("a rig drives only frames, so there is nothing to compare it with");
        return chosen;
    });
    const auto show = [&](const std::string& text) { options.report == "-" ? console.say(text) : print(text + '\n'); };
    show(line("Method", {"Unknowns", "Set-up, s", "Step, ms", "Error, %"}));
    Json report{{"body", body.name}, {"methods", Json::array()}};
    bool anyRan = false;
    for (const ModelOptions& variant : methodVariants(body.design.model, true)) {
        Scene alone{.environment = scene.environment, .bodies = {body}};
        alone.bodies.front().design.model = variant;
        const Json row = measure(std::move(alone), options.seconds, console.progress());
        anyRan = anyRan || row.contains("step_ms");
        report["methods"].push_back(row);
        show(lineOf(row));
    }
    if (!options.report.empty()) writeReport(options.report, report);
    return anyRan ? exit_status::done : exit_status::simulationFailed;
}

}  // namespace supple
