#pragma once

#include <filesystem>

namespace supple {

/// A file of tests/data, to which the build folder has a link.
inline std::filesystem::path testData(const std::filesystem::path& name) {
    return std::filesystem::canonical(std::filesystem::read_symlink("/proc/self/exe").replace_filename("test-data") /
                                      name);
}

}  // namespace supple
