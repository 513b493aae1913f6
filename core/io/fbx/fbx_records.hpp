#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace supple {

/// A record of an FBX file. Its texts and its numbers each keep their order, and an array counts as its numbers.
struct FbxRecord {
    std::string name;
    std::vector<std::string> texts;
    std::vector<double> numbers;
    std::vector<std::int64_t> integers;  ///< The same exactly, and for a float of a binary file its bits.
    std::vector<FbxRecord> children;

    /// The first of that name, or an empty one.
    [[nodiscard]] const FbxRecord& child(std::string_view wanted) const;
};

/// Parses version 7, as text or binary, and leaves out what is in images and, unless it is asked for, in geometry.
/// Throws InputError with the cause.
FbxRecord parseFbx(std::string_view bytes, bool withGeometry = false);

}  // namespace supple
