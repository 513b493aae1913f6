#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

bool isWithin(const fs::path& path, const fs::path& folder) {
    return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// A model's files, by where each goes in a folder of its own. What lay outside the model's folder goes beside it,
/// which is where `findCompanion` looks next.
std::map<fs::path, fs::path> layoutOf(const fs::path& model, const Progress& progress) {
    std::vector<std::string> files{model};
    if (extensionOf(model) != ".bvh") files = readMesh(model, {.stop = progress.stop}).files;
    std::map<fs::path, fs::path> layout;
    for (const std::string& name : files) {
        const fs::path file = fs::path(name).lexically_normal();
        const fs::path home = model.parent_path();
        const fs::path place = isWithin(file, home) ? file.lexically_relative(home) : file.filename();
        if (const fs::path& first = layout.emplace(place, file).first->second; readBytes(first) != readBytes(file)) {
            throw OutputError(model.string() + ": its files " + first.string() + " and " + file.string() +
                              " would get the same name; rename one of them");
        }
    }
    return layout;
}

/// Copies models into a folder, and takes them out again unless it is told to keep them.
class AssetFolder {
public:
    AssetFolder(fs::path root, const Progress& progress) : root_(std::move(root)), progress_(progress) {}
    AssetFolder(const AssetFolder&) = delete;
    AssetFolder& operator=(const AssetFolder&) = delete;
    ~AssetFolder() {
        std::error_code ignored;
        for (auto path = made_.rbegin(); path != made_.rend(); ++path) fs::remove(*path, ignored);
    }

    /// Returns where the scene will find the model.
    fs::path add(const fs::path& model) {
        if (nameInData(model) || isWithin(model, root_)) return model;
        const std::map<fs::path, fs::path> layout = layoutOf(model, progress_);
        fs::path folder = root_ / model.stem();
        const auto clashes = [&](const auto& entry) {
            std::error_code absent;
            return fs::exists(folder / entry.first, absent) &&
                   readBytes(folder / entry.first) != readBytes(entry.second);
        };
        for (int number = 2; std::ranges::any_of(layout, clashes); ++number)
            folder = root_ / (model.stem().string() + ' ' + std::to_string(number));
        for (const auto& [place, source] : layout) copy(source, folder / place);
        return folder / model.filename();
    }

    void keep() { made_.clear(); }

private:
    void makeFolder(const fs::path& folder) {
        std::error_code error;
        if (fs::is_directory(folder, error)) return;
        if (folder != root_) makeFolder(folder.parent_path());
        if (!fs::create_directory(folder, error))
            throw OutputError(folder.string() + ": the folder cannot be made: " + error.message());
        made_.push_back(folder);
    }

    void copy(const fs::path& source, const fs::path& target) {
        progress_.check();
        if (std::error_code absent; fs::exists(target, absent)) return;
        makeFolder(target.parent_path());
        writeFile(target, readBytes(source));
        made_.push_back(target);
    }

    fs::path root_;
    const Progress& progress_;
    std::vector<fs::path> made_;
};

}  // namespace

std::set<fs::path> filesOf(const Scene& scene) {
    std::set<fs::path> files;
    toJson(scene, {.substitute = [&](const fs::path& file) { return *files.insert(file).first; }});
    return files;
}

void saveWithAssets(const Scene& scene, const fs::path& path, const Progress& progress) {
    checkWritable(path);
    const fs::path folder = folderOf(path);
    AssetFolder assets(folder / (path.stem().string() + "_assets"), progress);
    std::map<fs::path, fs::path> copies;
    for (const fs::path& file : filesOf(scene)) copies[file] = assets.add(file);
    writeFile(path, formatJson(toJson(scene, {folder, [&](const fs::path& file) { return copies.at(file); }})));
    assets.keep();
}

}  // namespace supple
