#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>

#include "core/io/mesh_reader.hpp"
#include "core/scene/scene.hpp"

namespace supple {

/// Whether `path` names a scene, as opposed to a bare model.
bool isSceneFile(const std::filesystem::path& path);

/// Opens a scene, or makes the default scene of a bare model, with every mesh loaded through `meshes`. `overrides`
/// are `PATH=VALUE` assignments, applied in order. Throws InputError, naming the file, the key or line, and the cause.
Scene openScene(const std::filesystem::path& path, MeshLibrary& meshes, std::span<const std::string> overrides = {});

/// The same, reading every mesh afresh.
Scene openScene(const std::filesystem::path& path, const Progress& progress = {}, const Relocate& relocate = {});

/// Writes a scene whole or not at all. Opening it through the library that holds its meshes gives an equal scene.
void saveScene(const Scene& scene, const std::filesystem::path& path);

/// The same, with a copy of each of the user's files that it uses, in the folder NAME_assets beside it. The two can
/// then be moved anywhere together. No file in that folder is ever replaced, and a failure leaves no new one there.
void saveWithAssets(const Scene& scene, const std::filesystem::path& path, const Progress& progress = {});

/// The files that a scene names, in its events and its take too.
std::set<std::filesystem::path> filesOf(const Scene& scene);

}  // namespace supple
