#include "core/format/scene_file.hpp"

#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/paths.hpp"
#include "core/io/rig/fit_to_rig.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

constexpr int maxSceneMegabytes = 250;

/// Runs `read`, and starts its complaints with the file's name.
template <class Read>
Scene namingScene(const fs::path& path, const Read& read) {
    try {
        return read();
    } catch (const MissingMesh& error) {
        throw MissingMesh(path.string() + ": " + error.what(), error.path);
    } catch (const InputError& error) {
        throw InputError(path.string() + ": " + error.what());
    } catch (const std::bad_alloc&) {
        throw InputError(path.string() + ": there is not enough memory to read it");
    }
}

Scene readWithOverrides(Json document, const ReadContext& context, std::span<const std::string> overrides) {
    for (const std::string& assignment : overrides) applyOverride(document, assignment);
    return readScene(JsonValue(document), context);
}

/// The height and stiffness that a bare model was given follow a new size or turn, unless they were set too.
void refit(BodySpec& body, const BodySpec& original) {
    const bool turned = body.placement.pose().linear() != original.placement.pose().linear();
    if (body.design.shape == original.design.shape && !turned) return;
    if (body.placement.translate == original.placement.translate) centreAboveGround(body);
    const auto* file = std::get_if<MeshShape>(&body.design.shape.form);
    if (file != nullptr && file->source == Source::Volume) return;  // Its stiffness is that of its tissues.
    if (body.design.material.young == original.design.material.young)
        body.design.material.young = standingModulus(body);
}

Scene openModel(const fs::path& path, MeshLibrary& meshes, std::span<const std::string> overrides) {
    const fs::path folder = folderOf(path);
    const MeshLibrary::Entry& entry = meshes.load(folder / path.filename());
    Scene scene = defaultScene(entry.path, entry.mesh);
    const auto setsScale = [](const std::string& text) { return text.starts_with("bodies.0.shape"); };
    if (std::ranges::none_of(overrides, setsScale)) warnIfRescaled(scene.bodies.front(), entry.mesh, meshes.progress());
    if (overrides.empty()) return scene;
    Scene changed =
        namingScene(path, [&] { return readWithOverrides(toJson(scene, {folder}), {folder, meshes}, overrides); });
    if (!changed.bodies.empty()) refit(changed.bodies.front(), scene.bodies.front());
    if (!changed.bodies.empty() && changed.bodies.front().design.rig) fitToRig(changed.bodies.front());
    return changed;
}

}  // namespace

bool isSceneFile(const fs::path& path) {
    const std::string extension = extensionOf(path);
    return extension == ".json" || extension == ".jsonc";
}

Scene openScene(const fs::path& path, MeshLibrary& meshes, std::span<const std::string> overrides) {
    if (!isSceneFile(path)) return openModel(path, meshes, overrides);
    bool guessed = false;
    const std::string text = decodeText(readBytes(path, maxSceneMegabytes), &guessed);
    if (guessed) {
        meshes.progress().warn(path.string() +
                               ": this is not UTF-8, so it is read as Windows-1252; if names or paths "
                               "come out wrong, save it as UTF-8");
    }
    return namingScene(path, [&] { return readWithOverrides(parseJson(text), {folderOf(path), meshes}, overrides); });
}

Scene openScene(const fs::path& path, const Progress& progress, const Relocate& relocate) {
    MeshLibrary meshes(progress, relocate);
    return openScene(path, meshes);
}

void saveScene(const Scene& scene, const fs::path& path) {
    writeFile(path, formatJson(toJson(scene, {folderOf(path)})));
}

}  // namespace supple
