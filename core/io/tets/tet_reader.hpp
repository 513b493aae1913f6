#pragma once

#include "core/io/mesh_reader.hpp"

namespace supple {

/// Whether a file is one of TetGen's, Gmsh's or Medit's. Ogre's meshes also end in .mesh, so that takes a look inside.
bool holdsTets(const std::filesystem::path& path);

/// Its tetrahedra and their boundary. Throws InputError, naming the file and the cause.
ImportedMesh readTets(const std::filesystem::path& path, const Progress& progress);

}  // namespace supple
