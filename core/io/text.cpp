#include "core/io/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

#include "core/base/error.hpp"

namespace supple {
namespace {

thread_local FileLog* openLog = nullptr;

using namespace std::string_view_literals;

constexpr std::uintmax_t megabyte = 1'000'000;

struct WideEncoding {
    const char* name;
    std::string_view mark;
    std::size_t unit;  ///< Bytes.
};
/// UTF-32 comes first because its mark starts with that of UTF-16.
constexpr std::array wideEncodings{
    WideEncoding{"UTF-32LE", "\xFF\xFE\0\0"sv, 4}, WideEncoding{"UTF-32BE", "\0\0\xFE\xFF"sv, 4},
    WideEncoding{"UTF-16LE", "\xFF\xFE"sv, 2}, WideEncoding{"UTF-16BE", "\xFE\xFF"sv, 2}};

/// Text without a mark gives its width away by the zero bytes of its first characters, which are ASCII in any format.
std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
    for (const WideEncoding& encoding : wideEncodings) {
        if (bytes.starts_with(encoding.mark)) return encoding;
    }
    if (bytes.size() < 4) return std::nullopt;
    for (const WideEncoding& encoding : wideEncodings) {
        const std::size_t low = encoding.mark.front() == '\xFF' ? 0 : encoding.unit - 1;
        bool fits = true;
        for (std::size_t i = 0; i < 4; ++i) fits = fits && (bytes[i] != 0) == (i % encoding.unit == low);
        if (fits) return encoding;
    }
    return std::nullopt;
}

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

/// Null if the system lacks one of the encodings.
Converter openConverter(const char* to, const char* from) {
    iconv_t opened = iconv_open(to, from);
    return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, iconv_close};
}

/// What cannot be converted becomes U+FFFD, and is counted in `faults`.
std::string toUtf8(std::string& bytes, const char* encoding, std::size_t unit, int& faults) {
    const Converter converter = openConverter("UTF-8", encoding);
    if (!converter) throw InputError(std::string("no decoder for ") + encoding);
    std::string text;
    std::vector<char> block(1 << 16);
    char* in = bytes.data();
    std::size_t inLeft = bytes.size();
    while (inLeft > 0) {
        char* out = block.data();
        std::size_t outLeft = block.size();
        const bool stuck = iconv(converter.get(), &in, &inLeft, &out, &outLeft) == SIZE_MAX && errno != E2BIG;
        text.append(block.data(), out);
        if (!stuck) continue;
        ++faults;
        text += "\xEF\xBF\xBD";
        in += std::min(unit, inLeft);
        inLeft -= std::min(unit, inLeft);
    }
    return text;
}

void unifyLineEnds(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    bool afterReturn = false;
    for (std::size_t i = kept; i < text.size(); ++i) {
        const char letter = text[i];
        if (letter != '\n' || !afterReturn) text[kept++] = letter == '\r' ? '\n' : letter;
        afterReturn = letter == '\r';
    }
    text.resize(kept);
}

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            std::size_t& best = table[i][j];
            best = i + j;
            if (i == 0 || j == 0) continue;
            const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
            best = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + change});
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) best = std::min(best, table[i - 2][j - 2] + 1);
        }
    }
    return table.back().back();
}

template <class Number>
std::string shortestText(Number value) {
    std::array<char, 32> letters{};
    return {letters.data(), std::to_chars(letters.data(), letters.data() + letters.size(), value).ptr};
}

/// At most the first `wanted` bytes of a file that has no more than `limit`.
std::string readPart(const std::filesystem::path& path, std::uintmax_t wanted, std::uintmax_t limit) {
    const auto refusal = [&](const std::string& cause) { return InputError(path.string() + ": " + cause); };
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) throw refusal("no such file");
    if (error) throw refusal("cannot be read: " + error.message());
    if (is_directory(status)) throw refusal("this is a folder, not a file");
    if (!is_regular_file(status)) throw refusal("this is not an ordinary file");
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) throw refusal("cannot be read: " + std::generic_category().message(errno));
    if (size > limit) throw refusal("the file is larger than the limit of " + std::to_string(limit / megabyte) + " MB");
    std::string bytes;
    try {
        bytes.resize(std::min(size, wanted));
    } catch (const std::bad_alloc&) {
        throw refusal("there is not enough memory to read it");
    }
    if (std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
        throw refusal("cannot be read to its end");
    return bytes;
}

}  // namespace

FileLog::FileLog() : outer_(std::exchange(openLog, this)) {}

FileLog::~FileLog() {
    openLog = outer_;
}

std::string readBytes(const std::filesystem::path& path, int maxMegabytes) {
    if (openLog != nullptr) openLog->files.insert(path);
    return readPart(path, UINTMAX_MAX, maxMegabytes * megabyte);
}

std::string readStart(const std::filesystem::path& path, std::size_t bytes) {
    return readPart(path, bytes, UINTMAX_MAX);
}

std::vector<std::string> misreadings(std::string text) {
    std::vector<std::string> readings;
    for (const char* codePage : {"CP932", "CP936", "CP949", "CP950", "CP874", "CP1250", "CP1251", "CP1253", "CP1254",
                                 "CP1255", "CP1256", "CP1257", "MACINTOSH"}) {
        const Converter converter = openConverter(codePage, "UTF-8");
        std::string bytes(2 * text.size(), '\0');
        char* in = text.data();
        char* out = bytes.data();
        std::size_t inLeft = text.size();
        std::size_t outLeft = bytes.size();
        if (!converter || iconv(converter.get(), &in, &inLeft, &out, &outLeft) != 0) continue;
        readings.push_back(decodeText({bytes.data(), out}));
    }
    return readings;
}

std::string decodeText(std::string bytes, bool* guessed) {
    constexpr auto mark = "\xEF\xBB\xBF"sv;
    int faults = 0;
    if (const auto wide = wideEncodingOf(bytes)) {
        bytes = toUtf8(bytes, wide->name, wide->unit, faults);
    } else if (std::ranges::any_of(bytes, [](unsigned char byte) { return byte >= 0x80; })) {
        std::string checked = toUtf8(bytes, "UTF-8", 1, faults);
        const bool legacy = faults > 0 && !bytes.starts_with(mark);
        if (guessed != nullptr) *guessed = legacy;
        bytes = legacy ? toUtf8(bytes, "WINDOWS-1252", 1, faults) : std::move(checked);
    }
    std::size_t start = 0;
    while (std::string_view(bytes).substr(start).starts_with(mark)) start += mark.size();
    bytes.erase(0, start);
    if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS programs.
    unifyLineEnds(bytes);
    return bytes;
}

std::string readText(const std::filesystem::path& path) {
    return decodeText(readBytes(path));
}

std::string lowerCase(std::string text) {
    for (char& letter : text) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return text;
}

std::string extensionOf(const std::filesystem::path& path) {
    return lowerCase(path.extension().string());
}

std::string numberText(double value) {
    return shortestText(value);
}

std::string numberText(float value) {
    return shortestText(value);
}

std::string_view nearestWord(std::string_view word, std::span<const std::string_view> candidates) {
    const std::string typed = lowerCase(std::string(word.substr(0, 64)));
    std::string_view nearest;
    std::size_t least = std::max<std::size_t>(2, typed.size() / 2) + 1;
    for (const std::string_view candidate : candidates) {
        std::size_t distance = editDistance(typed, candidate);
        // "youngs_modulus" for "young", or "res" for "resolution".
        const bool contained = typed.find(candidate) != std::string::npos || candidate.starts_with(typed);
        if (contained && std::min(typed.size(), candidate.size()) >= 3) distance = std::min<std::size_t>(distance, 2);
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

}  // namespace supple
