#pragma once

#include <functional>
#include <string>
#include <vector>

namespace supple {

/// One of the parsers that the project has written, as the property tests and the fuzzer drive it.
struct Parser {
    std::string name;
    /// Throws InputError to refuse, and std::logic_error if what it accepted breaks a promise.
    std::function<void(const std::string& bytes)> parse;
    std::vector<std::string> seeds;  ///< It accepts each of these.
};

std::vector<Parser> parsers();

/// Small scenes that between them use the whole format. Their files are in tests/data.
std::vector<std::string> exampleScenes();

}  // namespace supple
