#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.hpp"

namespace supple {

/// Whether the file's name has a run of `#`, which stands for a frame's number.
bool isSequence(const std::filesystem::path& pattern);
/// The last run of `#` is replaced by the number, padded with zeros to its length. Without one, the path itself.
std::filesystem::path framePath(const std::filesystem::path& pattern, int frame);
/// The name without its extension and that run, for the files that all frames share.
std::string sequenceStem(const std::filesystem::path& pattern);
/// Warns if the frame after the last of `frames` exists, since other programs would play it too.
void warnOfLeftovers(const std::filesystem::path& pattern, int frames, const Progress& progress);

/// Files of one folder that appear together or not at all. They gather in a hidden folder until `commit`.
/// Every failure is an OutputError.
class StagedFiles {
public:
    /// They go beside `neighbour`.
    explicit StagedFiles(const std::filesystem::path& neighbour);
    ~StagedFiles();
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;

    void write(const std::filesystem::path& name, std::string_view bytes);
    /// Returns the size of all the files.
    std::uintmax_t commit();

private:
    std::filesystem::path folder_;
    std::filesystem::path hidden_;
    std::vector<std::filesystem::path> names_;
    std::uintmax_t bytes_ = 0;
};

}  // namespace supple
