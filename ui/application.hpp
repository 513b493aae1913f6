#pragma once

#include <filesystem>

namespace supple {

/// Shows the window with `file` open, or with the gallery if `file` is empty, and returns the exit status once it is
/// closed. Throws InputError if there is no display.
int runWindow(const std::filesystem::path& file);

}  // namespace supple
