#pragma once

#include <filesystem>
#include <string_view>

namespace supple {

/// A file that appears whole or not at all. Its content goes to a hidden file beside the target, which `commit`
/// renames. Without a commit that file is removed and the target stays as it was. Every failure is an OutputError.
class AtomicFile {
public:
    explicit AtomicFile(const std::filesystem::path& target);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    /// For another program to write in place of `write`. It exists, is absolute and has the target's extension.
    [[nodiscard]] const std::filesystem::path& temporaryPath() const { return temporary_; }

    /// Appends, without buffering.
    void write(std::string_view bytes);
    /// Flushes the content to the disk and puts it in the target's place.
    void commit();

private:
    std::filesystem::path name_;    ///< As the user gave it, for messages.
    std::filesystem::path target_;  ///< With links followed.
    std::filesystem::path temporary_;
    int descriptor_ = -1;
    bool committed_ = false;
};

/// Writes `bytes` through an AtomicFile.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// Throws the OutputError that starting to write `path` would, and leaves nothing behind. Call it before long work.
void checkWritable(const std::filesystem::path& path);

}  // namespace supple
