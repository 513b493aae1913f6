#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace supple {

/// The absolute folder that holds `file`, free of links, so that `..` can be resolved in it by text alone.
std::filesystem::path folderOf(const std::filesystem::path& file);

/// The file that `path` means if it was written on Windows: with backslashes, in any letter case, and with its names
/// in a legacy code page.
std::optional<std::filesystem::path> findIgnoringCase(const std::filesystem::path& path);

/// The file that a model in `folder` means by `reference`, which may be a path on the computer that made the model.
std::optional<std::filesystem::path> findCompanion(const std::filesystem::path& folder, std::string reference);

/// The file `name` among Supple's own data, beside the program or where it is installed. Empty if there is none.
std::filesystem::path dataFile(const std::filesystem::path& name);

/// The name of a file among that data, or nothing for any other file.
std::optional<std::filesystem::path> nameInData(const std::filesystem::path& path);

/// How a scene in `folder` names a file. Supple's own are "supple:" and their name, which holds on any machine. Others
/// are relative to the scene, so that a project can be moved as a whole, unless the two have only the root in common.
std::string textOfPath(const std::filesystem::path& path, const std::filesystem::path& folder);
std::filesystem::path pathFromText(const std::string& text, const std::filesystem::path& folder);

}  // namespace supple
