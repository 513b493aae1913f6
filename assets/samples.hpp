#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace supple {

/// A scene that comes with Supple.
struct Sample {
    std::string name;  ///< A short word that stays the same, such as "creature".
    std::string title;
    std::string description;          ///< One line.
    std::filesystem::path scene;      ///< For `openScene`.
    std::filesystem::path thumbnail;  ///< A picture of 480×320 pixels; empty if there is none.
};

/// The gallery in order, starting with the sample to show first. It is looked for beside the program and under the
/// install prefix, and is empty if it is in neither place.
std::vector<Sample> samples();

/// The application's icon as an SVG file, or an empty path if it is not found.
std::filesystem::path iconPath();

}  // namespace supple
