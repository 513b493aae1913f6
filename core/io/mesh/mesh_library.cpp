#include <system_error>

#include "core/io/mesh_reader.hpp"
#include "core/io/paths.hpp"

namespace supple {

namespace fs = std::filesystem;

const MeshLibrary::Entry& MeshLibrary::load(const fs::path& path) {
    const fs::path asked = (fs::current_path() / path).lexically_normal();
    if (const auto known = entries_.find(asked); known != entries_.end()) return known->second;
    const fs::path found = locate(asked);
    if (!entries_.contains(found)) entries_.emplace(found, Entry{found, readMesh(found, progress_)});
    return entries_.try_emplace(asked, entries_.at(found)).first->second;
}

void MeshLibrary::add(const fs::path& folder, const fs::path& name, Surface surface) {
    entries_[(folder / name).lexically_normal()] = {name, {std::make_shared<const Surface>(std::move(surface))}};
}

fs::path MeshLibrary::locate(const fs::path& path) {
    // Whatever else is wrong with the path, reading it gives the better message.
    if (std::error_code error; fs::status(path, error).type() != fs::file_type::not_found) return path;
    if (auto found = findIgnoringCase(path)) return *found;
    for (const fs::path& folder : newFolders_) {
        if (auto found = findIgnoringCase(folder / path.filename())) return *found;
    }
    const auto chosen = relocate_ ? relocate_(path) : std::nullopt;
    if (!chosen) throw MissingMesh(path.string() + ": no such file", path);
    return newFolders_.emplace_back(folderOf(*chosen)) / chosen->filename();
}

}  // namespace supple
