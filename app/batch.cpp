#include "app/batch.hpp"

#include <omp.h>

#include <set>

#include "core/format/scene_file.hpp"
#include "core/io/atomic_file.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

fs::path identityOf(const fs::path& path) {
    std::error_code error;
    const fs::path real = fs::weakly_canonical(fs::current_path() / path, error);
    return error ? path : real;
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
    std::set<fs::path> inputs{identityOf(options.file)};
    for (const fs::path& file : filesOf(scene)) inputs.insert(identityOf(file));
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
