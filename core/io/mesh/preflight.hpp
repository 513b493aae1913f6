#pragma once

#include <string>
#include <string_view>

namespace supple {

/// A mesh file, or one that it names, as Assimp can read it: text decoded and tidied, anything else untouched.
/// Throws InputError with the cause if the file holds less than its header promises, since Assimp would then guess,
/// hang or allocate without bound.
std::string prepareMeshFile(std::string bytes, std::string_view extension);

}  // namespace supple
