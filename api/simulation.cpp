// Opening a simulation, and moving it.

#include "api/supple/simulation.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "api/parts.hpp"
#include "core/format/record_json.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/paths.hpp"

namespace supple {
namespace {

/// Sets a flag for as long as it lives.
class Raised {
public:
    explicit Raised(bool& flag) : flag_(flag) { flag_ = true; }
    ~Raised() { flag_ = false; }
    Raised(const Raised&) = delete;
    Raised& operator=(const Raised&) = delete;

private:
    bool& flag_;
};

}  // namespace

std::string_view v1::version() {
    return SUPPLE_VERSION;
}

void v1::readMeshesWith(const std::filesystem::path& program) {
    publicly([&] { useMeshReader(program); });
}

Simulation::Simulation(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                       WarningHandler onWarning)
    : Simulation(open(file, {.overrides = overrides, .onWarning = std::move(onWarning)})) {}

Simulation Simulation::open(const std::filesystem::path& file, const SimulationOptions& options) {
    return publicly([&] {
        Simulation simulation;
        Parts& parts = *(simulation.parts_ = std::make_unique<Parts>(folderOf(file), options));
        parts.inputs.insert(parts.folder / file.filename());
        parts.build(openScene(file, parts.meshes, options.overrides));
        return simulation;
    });
}

Simulation Simulation::fromText(std::string_view json, const SimulationOptions& options) {
    return publicly([&] {
        Simulation simulation;
        Parts& parts = *(simulation.parts_ = std::make_unique<Parts>(folderOf(options.folder / "scene"), options));
        Json document = parseJson(json);
        for (const std::string& assignment : options.overrides) applyOverride(document, assignment);
        parts.build(readScene(JsonValue(document), {parts.folder, parts.meshes}));
        return simulation;
    });
}

Simulation::Simulation() = default;
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step() {
    parts_->advance([&] {
        parts_->progress.check();
        const Raised stepping(parts_->stepping);
        parts_->world->step();
        parts_->report.addStep(parts_->world->stepMilliseconds());
    });
}

void Simulation::runUntil(double seconds) {
    if (!std::isfinite(seconds)) throw Error("the time to run until is not a finite number");
    while (!parts_->world->reached(seconds)) step();
}

void Simulation::solveStatic() {
    parts_->advance([&] { parts_->world->solveStatic(); });
}

void Simulation::apply(std::string_view json) {
    parts_->snapshot.reset();
    publicly([&] {
        const Json command = parseJson(json);
        parts_->world->apply(readCommand(JsonValue(command), {parts_->folder, parts_->meshes}));
    });
}

void Simulation::addMesh(const std::string& name, const TriangleMesh& mesh) {
    publicly([&] { parts_->addMesh(name, mesh); });
}

}  // namespace supple
