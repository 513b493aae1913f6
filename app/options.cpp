#include "app/options.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <cmath>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr const char* examples = R"(
Examples:
  supple bunny.obj                              pull it with the mouse
  supple run bunny.obj --video drop.mp4         film it, with no display
  supple run beam.json --static --report -      find where it comes to rest
  supple run beam.json --set bodies.0.material.young=2e6 --export probes.csv
  supple run bunny.obj --export bunny.glb       bake it into a skinned animation
  supple verify beam.json --image error.png     see how far to trust the answer

Exit status: 0 done; 2 bad input, or a file that cannot be written; 3 the simulation failed.)";

/// Shows each option with its value alone, without the list of those that it needs or excludes.
struct PlainFormatter final : CLI::Formatter {
    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_expected_max() == 0 ? "" : ' ' + option->get_type_name();
    }
};

template <class Number>
bool parseNumber(std::string_view text, Number& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() && std::isfinite(number);
}

template <class Number>
bool parsePair(std::string_view text, char separator, Number& first, Number& second) {
    const std::size_t at = text.find(separator);
    return at != std::string_view::npos && parseNumber(text.substr(0, at), first) &&
           parseNumber(text.substr(at + 1), second);
}

/// An option that `parse` reads from its text. If that returns false, the user is told what was `expected`.
template <class Parse>
CLI::Option* addParsed(CLI::App& command, const std::string& flag, const std::string& help, const std::string& expected,
                       Parse parse) {
    const auto read = [=](const std::string& text) {
        if (!parse(text)) throw InputError(flag + ": expected " + expected + ", but found \"" + text + '"');
    };
    return command.add_option_function<std::string>(flag, read, help);
}

CLI::Option* addPath(CLI::App& command, const std::string& flag, std::filesystem::path& path, const std::string& help) {
    const auto parse = [&path](const std::string& text) { return !(path = text).empty() && !text.starts_with("--"); };
    return addParsed(command, flag, help, "a file name", parse)->type_name(flag.starts_with('-') ? "FILE" : "");
}

/// Each use takes one value, so that the list does not swallow the FILE after it.
template <class List>
CLI::Option* addRepeatable(CLI::App& command, const std::string& flag, List& list, const std::string& help) {
    const auto read = [&list](const CLI::results_t& values) {
        list.assign(values.begin(), values.end());
        return true;
    };
    return command.add_option(flag, read, help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void addBatchOptions(CLI::App& command, BatchOptions& options) {
    addPath(command, "FILE", options.file, "A scene (.json), a mesh or a volume")->required();
    addRepeatable(command, "--set", options.overrides, "Override a scene value, as in bodies.0.model.quality=fine")
        ->type_name("PATH=VALUE");
    addParsed(command, "--threads", "How many threads to use; the result is the same for any", "a count from 1 to 1024",
              [&](const std::string& text) {
                  int& threads = options.threads.emplace();
                  return parseNumber(text, threads) && threads >= 1 && threads <= 1024;
              })
        ->type_name("N");
    addPath(command, "--report", options.report, "Write the results as JSON; - is standard output");
}

void addPictureOptions(CLI::App& command, PictureOptions& options, const std::string& subject) {
    addPath(command, "--image", options.image, "Draw " + subject + ": .png or .jpg")->group("Pictures");
    addParsed(command, "--size", "In pixels (default 1280x720)", "a size such as 1920x1080, with sides from 1 to 16384",
              [&](const std::string& text) {
                  return parsePair(lowerCase(text), 'x', options.width, options.height) &&
                         std::min(options.width, options.height) >= 1 &&
                         std::max(options.width, options.height) <= 16384;
              })
        ->type_name("WxH")
        ->group("Pictures");
    addParsed(command, "--orbit", "Look from these degrees about the up axis and above the horizon",
              "two angles such as 30,15, the second from -89 to 89",
              [&](const std::string& text) {
                  auto& angles = options.orbit.emplace();
                  return parsePair(text, ',', angles[0], angles[1]) && std::abs(angles[1]) <= 89;
              })
        ->type_name("YAW,PITCH")
        ->group("Pictures");
    addParsed(command, "--cut", "Cut the bodies open across x, y or z, at a share of their width (default 0.5)",
              "an axis such as z, or z,0.3 with a share from 0 to 1",
              [&](const std::string& text) {
                  const std::size_t axis = std::string("xyz").find(lowerCase(text.substr(0, 1)));
                  if (text.empty() || axis > 2) return false;
                  options.cutAxis = static_cast<int>(axis);
                  return text.size() == 1 || (text[1] == ',' && parseNumber(text.substr(2), options.cutAt) &&
                                              options.cutAt >= 0 && options.cutAt <= 1);
              })
        ->type_name("AXIS[,AT]")
        ->group("Pictures");
    addRepeatable(command, "--overlay", options.overlays, "Also draw frames, voxels, cubature, contacts or probes")
        ->type_name("NAME")
        ->delimiter(',')
        ->group("Pictures");
}

void addExportOptions(CLI::App& command, RunOptions& options) {
    SkinOptions& skin = options.exportSettings.skin;
    addRepeatable(command, "--export", options.exports,
                  "A skin (.glb, .gltf), cache (.pc2), last state or #### sequence (.obj, .vtu), or probes (.csv)")
        ->type_name("FILE")
        ->group("Exports");
    command
        .add_flag("--source-mesh", options.exportSettings.sourceMesh,
                  "Keep the vertices and polygons of each body's file in a .pc2 or .obj")
        ->needs("--export")
        ->group("Exports");
    addRepeatable(command, "--clip", options.clips, "Put this clip of a character, or this motion file, in the skin")
        ->type_name("NAME")
        ->needs("--export")
        ->group("Exports");
    command.add_flag("--all-clips", options.allClips, "Put all its clips there")->needs("--export")->group("Exports");
    addParsed(command, "--joints", "The most joints that a body's skin may have (default 128)",
              "a count from 1 to " + std::to_string(SkinOptions::mostJoints),
              [&](const std::string& text) {
                  return parseNumber(text, skin.joints) && skin.joints >= 1 && skin.joints <= SkinOptions::mostJoints;
              })
        ->type_name("N")
        ->needs("--export")
        ->group("Exports");
    command.add_flag("--rigid-bones", skin.rigidBones, "Give the fitted joints no scale")
        ->needs("--export")
        ->group("Exports");
    addParsed(command, "--tolerance", "The skin's worst error, in percent of a body's size (default 0.5)",
              "a percentage from 0.001 to 100",
              [&](const std::string& text) {
                  double percent = 0;
                  const bool valid = parseNumber(text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0)), percent);
                  skin.tolerance = percent / 100;
                  return valid && percent >= 0.001 && percent <= 100;
              })
        ->type_name("PERCENT")
        ->needs("--export")
        ->group("Exports");
}

void addRunOptions(CLI::App& command, RunOptions& options) {
    addBatchOptions(command, options);
    command.add_flag("--history", options.history, "Add every step to the report")->needs("--report");
    command.add_flag("--progress", options.progress, "Write progress as lines, for another program to read");
    CLI::Option* seconds =
        addParsed(command, "--seconds", "How long to simulate (default 3, or the length of the scene's take)",
                  "a time from 0 to 1000000 seconds", [&](const std::string& text) {
                      double& time = options.seconds.emplace();
                      return parseNumber(text, time) && time >= 0 && time <= 1e6;
                  });
    CLI::Option* solveStatic =
        command.add_flag("--static", options.solveStatic, "Solve for equilibrium")->excludes(seconds->type_name("S"));
    CLI::Option* save = addPath(command, "--save", options.save, "Write the scene that was run (.json)");
    command.add_flag("--with-assets", options.withAssets, "Copy its meshes and textures into a folder beside it")
        ->needs(save);
    addExportOptions(command, options);

    addPictureOptions(command, options.picture, "the last state");
    addParsed(command, "--view", "shaded (default), strain, weights, stiffness, density, stress or pressure", "a view",
              [&](const std::string& text) { return !(options.picture.view = text).empty(); })
        ->type_name("NAME")
        ->group("Pictures");
    addPath(command, "--video", options.video, "Film the run: .mp4, .webm, .gif, or .png for a sequence")
        ->excludes(solveStatic)
        ->group("Pictures");
    addParsed(command, "--fps", "Frames a second, for exports too (default 60)", "a rate above 0",
              [&](const std::string& text) {
                  return parseNumber(text, options.fps) && options.exportSettings.fps.emplace(options.fps) > 0;
              })
        ->type_name("N")
        ->group("Pictures");
}

void addCompareOptions(CLI::App& command, CompareOptions& options) {
    addBatchOptions(command, options);
    command.add_option("--body", options.body, "Which body to compare (default the first)")->type_name("NAME");
    addParsed(command, "--seconds", "How long to time each method (default 1)", "a time from 0 to 1000 seconds",
              [&](const std::string& text) {
                  return parseNumber(text, options.seconds) && options.seconds >= 0 && options.seconds <= 1e3;
              })
        ->type_name("S");
}

[[noreturn]] void refuseExtra(const CLI::App& command, const std::string& word) {
    std::vector<std::string> flags;
    for (const CLI::Option* option : command.get_options()) flags.push_back(option->get_name());
    const std::vector<std::string_view> known(flags.begin(), flags.end());
    const std::string_view nearest = nearestWord(word.substr(0, word.find('=')), known);
    const std::string name = command.get_parent() == nullptr ? "supple" : "supple " + command.get_name();
    if (!word.starts_with('-'))
        throw InputError("one FILE is expected, and \"" + word + "\" is a second; see " + name + " --help");
    if (command.get_parent() == nullptr && command.get_subcommand("run")->get_option_no_throw(word) != nullptr) {
        throw InputError(word + " belongs to a run with no window: supple run FILE " + word + " ...");
    }
    throw InputError("unknown option " + word +
                     (nearest.empty() ? "; see " + name + " --help" : "; did you mean " + std::string(nearest) + '?'));
}

}  // namespace

Request parseCommandLine(int argc, const char* const* argv) {
    CLI::App app("Supple turns any mesh into a soft body that you can pull, paint and film.", "supple");
    app.set_help_flag("-h,--help", "Show this help");
    app.set_version_flag("--version", "supple " SUPPLE_VERSION, "Show the version");
    app.formatter(std::make_shared<PlainFormatter>());
    app.require_subcommand(0, 1)->allow_extras()->get_formatter()->column_width(26);
    WindowOptions window;
    addPath(app, "FILE", window.file, "A scene, a mesh or a volume to open in the window; without one, the gallery");

    RunOptions run;
    CLI::App& runCommand = *app.add_subcommand("run", "Simulate with no window, and write reports, pictures and poses");
    addRunOptions(runCommand, run);

    VerifyOptions verify;
    CLI::App& verifyCommand =
        *app.add_subcommand("verify", "Solve the static case again on the full voxel grid, and give the difference");
    addBatchOptions(verifyCommand, verify);
    addPictureOptions(verifyCommand, verify.picture, "a map of the difference");

    CompareOptions compare;
    CLI::App& compareCommand =
        *app.add_subcommand("compare", "Give each method's unknowns, step time and error on one body");
    addCompareOptions(compareCommand, compare);
    app.footer(examples);

    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
        return Answer{app.help()};
    } catch (const CLI::CallForVersion& version) {
        return Answer{version.what() + std::string("\n")};
    } catch (const CLI::ParseError& error) {
        throw InputError(error.what());
    }
    for (const CLI::App* command : {&runCommand, &verifyCommand, &compareCommand, &app}) {
        for (const std::string& word : command->remaining()) {
            if (word != "--") refuseExtra(*command, word);
        }
    }
    if (app.get_subcommands().empty()) return window;
    if (!window.file.empty()) refuseExtra(app, window.file.string());
    if (compareCommand.parsed()) return compare;
    return runCommand.parsed() ? Request(run) : Request(verify);
}

}  // namespace supple
