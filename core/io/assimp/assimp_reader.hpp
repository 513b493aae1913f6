#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "core/io/isolate.hpp"
#include "core/io/mesh/source.hpp"

namespace supple {

/// Reads a file as the format that `extension` names, and adds its textures to `files`. Throws InputError with the
/// cause.
SourceScene readWithAssimp(const std::filesystem::path& path, const std::string& extension, std::string bytes,
                           const Progress& progress, Allowance& allowance, std::set<std::string>& files);

/// A sound file needs a small part of what this grants, even if it is compressed. A damaged one can ask for any amount.
void allowForReading(Allowance& allowance, std::uint64_t fileBytes);
/// For once it is parsed: instances and textures can make much of a small file.
void allowForSurface(Allowance& allowance);

/// In lower case, with their dots.
std::set<std::string> assimpExtensions();

}  // namespace supple
