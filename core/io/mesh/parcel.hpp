#pragma once

#include <string>
#include <string_view>

#include "core/io/mesh_reader.hpp"

namespace supple {

/// An imported mesh as bytes, to be handed from the process that read it to the one that asked. It is no file format.
std::string packMesh(ImportedMesh mesh);
ImportedMesh unpackMesh(std::string_view bytes);

}  // namespace supple
