#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/export/settings.hpp"

namespace supple {

/// The exit statuses that scripts rely on.
namespace exit_status {
constexpr int done = 0;
constexpr int badInput = 2;
constexpr int simulationFailed = 3;
}  // namespace exit_status

struct PictureOptions {
    std::filesystem::path image;
    int width = 1280;
    int height = 720;
    std::string view = "shaded";
    std::vector<std::string> overlays;
    std::optional<std::array<double, 2>> orbit;  ///< Degrees about +y, and above the horizon.
    std::optional<int> cutAxis;
    double cutAt = 0.5;  ///< From 0 to 1 across the bodies, along that axis.
};

/// What `run`, `verify` and `compare` share. An empty path asks for no such output.
struct BatchOptions {
    std::filesystem::path file;
    std::vector<std::string> overrides;
    std::optional<int> threads;
    std::filesystem::path report;  ///< "-" for standard output.
    PictureOptions picture;
};

struct RunOptions : BatchOptions {
    std::optional<double> seconds;
    bool solveStatic = false;
    bool history = false;
    bool progress = false;
    std::filesystem::path video;
    double fps = 60;
    std::vector<std::filesystem::path> exports;
    ExportSettings exportSettings;
    std::filesystem::path save;
    bool withAssets = false;
    std::vector<std::string> clips;  ///< Of the first body that has a skeleton, in place of the run in a skin.
    bool allClips = false;

    [[nodiscard]] bool exportsClips() const { return allClips || !clips.empty(); }
};

struct VerifyOptions : BatchOptions {};

struct CompareOptions : BatchOptions {
    std::string body;  ///< Empty for the first.
    double seconds = 1;
};

struct WindowOptions {
    std::filesystem::path file;  ///< Empty for the gallery.
};

/// Text that answers the command line by itself, such as the help.
struct Answer {
    std::string text;
};

using Request = std::variant<Answer, WindowOptions, RunOptions, VerifyOptions, CompareOptions>;

/// Throws InputError for a command line that makes no sense.
Request parseCommandLine(int argc, const char* const* argv);

}  // namespace supple
