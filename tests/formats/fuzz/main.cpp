// libFuzzer's entry points: supple_fuzz --parser=NAME [libFuzzer's flags] [inputs to try again].
// With no inputs it fuzzes, and keeps its corpus in the folder NAME.

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "core/base/error.hpp"
#include "tests/formats/parsers.hpp"

namespace {

supple::Parser chosen;

void sow(const std::filesystem::path& corpus) {
    create_directories(corpus);
    for (std::size_t seed = 0; seed < chosen.seeds.size(); ++seed) {
        std::ofstream(corpus / ("seed-" + std::to_string(seed)), std::ios::binary) << chosen.seeds[seed];
    }
}

}  // namespace

/// A JSON object has an empty member to which Clang gives room and GCC does not, and this program has code from both.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" const char* __asan_default_options() {
    return "new_delete_type_mismatch=0";
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    static std::vector<char*> words(*argv, *argv + *argc);
    std::string names;
    for (const supple::Parser& parser : supple::parsers()) {
        if (std::ranges::find(words, "--parser=" + parser.name) != words.end()) chosen = parser;
        names += ' ' + parser.name;
    }
    if (!chosen.parse) {
        std::cerr << "Name one of the parsers:" << names << '\n';
        std::exit(2);
    }
    if (std::all_of(words.begin() + 1, words.end(), [](const char* word) { return word[0] == '-'; })) {
        sow(chosen.name);
        words.push_back(chosen.name.data());
    }
    *argc = static_cast<int>(words.size());
    words.push_back(nullptr);
    *argv = words.data();
    return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    chosen.parse({reinterpret_cast<const char*>(data), size});
    return 0;
} catch (const supple::InputError&) {
    return 0;
}
