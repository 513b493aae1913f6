#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "app/console.hpp"
#include "app/options.hpp"
#include "core/io/json.hpp"
#include "core/simulation/world.hpp"

namespace supple {

/// Each of these returns the exit status, or throws.
int run(const RunOptions& options);
int verify(const VerifyOptions& options);
int compare(const CompareOptions& options);

/// Checks that the report, the image and `moreOutputs` can be written, and would replace neither each other nor a file
/// that the scene is read from. Then returns the scene, with the number of threads set.
Scene prepareBatch(const BatchOptions& options, std::vector<std::filesystem::path> moreOutputs,
                   const Progress& progress);

/// Runs `work`, and starts its complaints about the input with the name of the file.
template <class Work>
auto blaming(const std::filesystem::path& file, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(file.string() + ": " + error.what());
    }
}

/// To a file, or to standard output for "-".
void writeReport(const std::filesystem::path& path, const Json& report);

}  // namespace supple
