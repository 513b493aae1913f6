#include "core/export/sequence.hpp"

#include <cerrno>
#include <cstdlib>

#include "core/io/atomic_file.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

/// A name's stem, cut around its last run of `#`.
struct Pattern {
    std::string before;
    std::size_t digits = 0;
    std::string after;
};

Pattern patternOf(const fs::path& path) {
    const std::string stem = path.stem().string();
    const std::size_t end = stem.rfind('#') + 1;
    if (end == 0) return {stem};
    const std::size_t start = stem.find_last_not_of('#', end - 1) + 1;
    return {stem.substr(0, start), end - start, stem.substr(end)};
}

}  // namespace

bool isSequence(const fs::path& pattern) {
    return patternOf(pattern).digits > 0;
}

fs::path framePath(const fs::path& pattern, int frame) {
    const auto [before, digits, after] = patternOf(pattern);
    if (digits == 0) return pattern;
    std::string number = std::to_string(frame);
    if (number.size() < digits) number.insert(0, digits - number.size(), '0');
    return pattern.parent_path() / (before + number + after + pattern.extension().string());
}

std::string sequenceStem(const fs::path& pattern) {
    const auto [before, digits, after] = patternOf(pattern);
    if (digits == 0) return before;
    const std::string stem = before.substr(0, before.find_last_not_of("_-. ") + 1) + after;
    return stem.empty() ? "frames" : stem;
}

void warnOfLeftovers(const fs::path& pattern, int frames, const Progress& progress) {
    const fs::path next = framePath(pattern, frames);
    if (std::error_code error; isSequence(pattern) && fs::exists(next, error)) {
        progress.warn(next.string() + " is left from an earlier, longer sequence");
    }
}

StagedFiles::StagedFiles(const fs::path& neighbour) : folder_(neighbour.parent_path()) {
    std::string name = (folder_ / ".supple-export-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
        throw OutputError(neighbour.string() + ": cannot be written: " + std::generic_category().message(errno));
    }
    hidden_ = name;
}

StagedFiles::~StagedFiles() {
    std::error_code ignored;
    fs::remove_all(hidden_, ignored);
}

void StagedFiles::write(const fs::path& name, std::string_view bytes) {
    checkWritable(folder_ / name);
    const std::string staged = (hidden_ / name).string();
    try {
        writeFile(staged, bytes);
    } catch (const OutputError& error) {
        // The message starts with the file's name, which should be the one that the user knows.
        throw OutputError((folder_ / name).string() + std::string(error.what()).erase(0, staged.size()));
    }
    names_.push_back(name);
    bytes_ += bytes.size();
}

std::uintmax_t StagedFiles::commit() {
    for (const fs::path& name : names_) {
        std::error_code error;
        const fs::path target = fs::weakly_canonical(folder_ / name, error);
        if (!error) fs::rename(hidden_ / name, target, error);
        if (error) throw OutputError((folder_ / name).string() + ": cannot be written: " + error.message());
    }
    return bytes_;
}

}  // namespace supple
