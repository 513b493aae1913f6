#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace supple {

/// A file's bytes. Throws InputError, naming the file and the cause.
std::string readBytes(const std::filesystem::path& path, int maxMegabytes = 2000);

/// The same for no more than its first `bytes`, whatever its size.
std::string readStart(const std::filesystem::path& path, std::size_t bytes);

/// Text as UTF-8 with `\n` line ends and no byte-order mark. It may come as UTF-8, UTF-16 or UTF-32, and is otherwise
/// taken to be Windows-1252. That is a guess, and it sets `guessed`.
std::string decodeText(std::string bytes, bool* guessed = nullptr);

/// What `decodeText` makes of `text` if that was saved in one of the other legacy code pages that can hold it.
std::vector<std::string> misreadings(std::string text);

/// `decodeText` of a file's bytes.
std::string readText(const std::filesystem::path& path);

/// `text` with its ASCII letters in lower case.
std::string lowerCase(std::string text);

/// The last extension in lower case, with its dot.
std::string extensionOf(const std::filesystem::path& path);

/// The shortest text that reads back as `value`, in any locale.
std::string numberText(double value);
std::string numberText(float value);

/// The candidate that takes the fewest typing slips to reach from `word`, or nothing if all are far off.
std::string_view nearestWord(std::string_view word, std::span<const std::string_view> candidates);

/// While it lives, it lists the files that `readBytes` reads on this thread.
class FileLog {
public:
    FileLog();
    ~FileLog();
    FileLog(const FileLog&) = delete;
    FileLog& operator=(const FileLog&) = delete;

    std::set<std::string> files;

private:
    FileLog* outer_;
};

}  // namespace supple
