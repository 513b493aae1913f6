// A simulation's report and exports.

#include <cmath>
#include <nlohmann/json.hpp>

#include "api/parts.hpp"

namespace supple {
namespace {

ExportSettings checkedSettings(const std::filesystem::path& file, const ExportOptions& options) {
    const auto require = [&](bool holds, const std::string& rule) {
        if (!holds) throw InputError(file.string() + ": " + rule);
    };
    require(!options.fps || (std::isfinite(*options.fps) && *options.fps > 0), "the frame rate must be above 0");
    require(options.joints >= 1 && options.joints <= SkinOptions::mostJoints,
            "the joints must be from 1 to " + std::to_string(SkinOptions::mostJoints));
    require(options.tolerance >= 0.001 && options.tolerance <= 100, "the tolerance must be from 0.001 to 100 percent");
    require(!options.sourceMesh || takesSourceMesh(file), "only a .pc2 or .obj can keep the source's mesh");
    return {options.fps, {options.joints, options.rigidBones, options.tolerance / 100}, options.sourceMesh};
}

}  // namespace

std::string Simulation::report() const {
    return formatJson(parts_->report.json(parts_->now(), parts_->failure));
}

std::string Simulation::exportTo(const std::filesystem::path& file, const ExportOptions& options) {
    return publicly([&] {
        const auto start = std::chrono::steady_clock::now();
        const ExportSettings settings = checkedSettings(file, options);
        for (const std::filesystem::path& input : parts_->inputs) {
            if (std::error_code absent; std::filesystem::equivalent(file, input, absent))
                throw InputError(file.string() + ": this file is an input of the simulation; choose another name");
        }
        const bool needsSteps = exportsMotion(file) || exportFormatOf(file) == ExportFormat::Csv;
        if (needsSteps && !parts_->reel)
            throw InputError(file.string() + R"(: this format holds every step, so it needs the option "record")");
        Reel present(false, false);
        if (!needsSteps) present.add(parts_->now());
        const ExportOutcome outcome =
            exportReel(needsSteps ? *parts_->reel : present, file, settings, parts_->progress);
        return formatJson(
            outcomeJson(outcome, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
    });
}

}  // namespace supple
