#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/export/export.hpp"
#include "core/export/reel.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/json.hpp"
#include "core/simulation/world.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {

/// A soft cantilever, which swings through most of a right angle.
inline constexpr auto swingingBeam = R"({"supple": 1, "bodies": [{
    "name": "beam", "shape": {"box": {"min": [0, -0.04, -0.04], "max": [0.6, 0.04, 0.04]}},
    "material": {"young": 4e5}, "pins": [{"where": {"box": {"min": [-1, -1, -1], "max": [0, 1, 1]}}}],
    "probes": {"tip": [0.6, 0, 0]}, "model": {"quality": "draft", "frames": 3, "resolution": 24}}]})";

class ExportTest : public testing::Test {
protected:
    /// Runs a scene with overrides such as `bodies.0.spin=[0,0,1]`, to equilibrium if `seconds` is negative.
    Reel run(const std::string& scene, double seconds, const std::vector<std::string>& overrides = {}) const {
        MeshLibrary meshes;
        World world(openScene(inputs.write("scene.json", scene), meshes, overrides));
        if (seconds < 0) world.solveStatic();
        Reel reel;
        for (reel.add(world.snapshot()); !world.reached(seconds); reel.add(world.snapshot())) world.step();
        return reel;
    }

    ExportOutcome write(const Reel& reel, const std::string& name, const ExportSettings& settings = {}) {
        return exportReel(reel, folder / name, settings,
                          {.onWarning = [this](const std::string& text) { warnings.push_back(text); }});
    }

    ScratchFolder inputs;
    ScratchFolder folder;
    std::vector<std::string> warnings;
};

}  // namespace supple
