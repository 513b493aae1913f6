#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace supple {

/// Throws InputError if a mesh has more triangles than the limit.
void checkTriangleCount(std::uint64_t triangles);

/// The same, for the formats whose `start` tells, so that the rest need not be read.
void checkMeshHeader(std::string_view start, std::uint64_t fileBytes, std::string_view extension);

/// The usual extension of the format that a file's `start` shows it to have, or else the one that it has.
std::string extensionByContent(std::string_view start, std::string extension);

/// A mesh file, or one that it names, as Assimp can read it: text decoded and tidied, anything else untouched.
/// Throws InputError with the cause if the file holds less than its header promises, since Assimp would then guess,
/// hang or allocate without bound.
std::string prepareMeshFile(std::string bytes, std::string_view extension);

}  // namespace supple
