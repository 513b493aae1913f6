#include "app/batch.hpp"

#include <omp.h>

#include <set>

#include "core/format/scene_file.hpp"
#include "core/io/atomic_file.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

fs::path identityOf(const fs::path& path) {
    std::error_code error;
    const fs::path real = fs::weakly_canonical(fs::current_path() / path, error);
    return error ? path : real;
}

void addMeshFiles(std::set<fs::path>& files, const Shape& shape) {
    if (const auto* mesh = std::get_if<MeshShape>(&shape.form)) files.insert(identityOf(mesh->path));
    if (const auto* parts = std::get_if<UnionShape>(&shape.form)) {
        for (const Shape& part : parts->shapes) addMeshFiles(files, part);
    }
}

std::set<fs::path> inputFiles(const fs::path& file, const Scene& scene) {
    std::set<fs::path> files{identityOf(file)};
    for (const BodySpec& body : scene.bodies) addMeshFiles(files, body.design.shape);
    for (const BodySpec& body : scene.bodies) {
        if (body.design.model.cage) files.insert(identityOf(body.design.model.cage->path));
        if (body.design.rig && body.design.rig->motion) files.insert(identityOf(body.design.rig->motionPath));
    }
    for (const BodySpec& body : scene.bodies) {
        if (body.design.stiffnessMap) files.insert(identityOf(body.design.stiffnessMap->path));
    }
    for (const ColliderSpec& collider : scene.environment.colliders) {
        if (const auto* mesh = std::get_if<MeshShape>(&collider.form)) files.insert(identityOf(mesh->path));
    }
    return files;
}

}  // namespace

Scene prepareBatch(const BatchOptions& options, std::vector<fs::path> moreOutputs, const Progress& progress) {
    if (options.threads) omp_set_num_threads(*options.threads);
    std::vector<fs::path> outputs = std::move(moreOutputs);
    outputs.push_back(options.picture.image);
    if (options.report != "-") outputs.push_back(options.report);
    std::erase(outputs, fs::path());
    std::set<fs::path> taken;
    for (const fs::path& output : outputs) {
        checkWritable(output);
        if (!taken.insert(identityOf(output)).second)
            throw InputError(output.string() + ": two outputs have this name");
    }

    MeshLibrary meshes(progress);
    Scene scene = openScene(options.file, meshes, options.overrides);
    const std::set<fs::path> inputs = inputFiles(options.file, scene);
    for (const fs::path& output : outputs) {
        if (inputs.contains(identityOf(output))) {
            throw InputError(output.string() +
                             ": this file is an input of the run; choose another name for the output");
        }
    }
    return scene;
}

void writeReport(const fs::path& path, const Json& report) {
    if (path == "-") {
        print(formatJson(report));
    } else {
        writeFile(path, formatJson(report));
    }
}

}  // namespace supple
