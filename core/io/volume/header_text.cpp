#include "core/io/volume/header_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr std::size_t maxHeaderBytes = 16'000'000;
constexpr int maxHeaderLines = 200'000;
constexpr int maxDataFiles = 100'000;

std::string plainKey(std::string_view key) {
    std::string plain = lowerCase(std::string(key));
    std::erase(plain, ' ');
    return plain;
}

/// "slice%03d.raw 1 40 1": a name as for printf, and its first number, last number and step.
std::vector<std::string> numberedFiles(const std::vector<std::string_view>& words) {
    const std::string_view pattern = words[0];
    const std::size_t start = pattern.find('%');
    const std::size_t end = pattern.find_first_not_of("0123456789", start + 1);
    std::array<int, 3> range{0, 0, 0};
    for (int index = 0; index < 3; ++index) {
        std::from_chars(words[index + 1].data(), words[index + 1].data() + words[index + 1].size(), range[index]);
    }
    const auto [first, last, step] = range;
    if (end == std::string_view::npos || step == 0 || (1.0 * last - first) / step > maxDataFiles) return {};
    std::size_t width = 0;
    std::from_chars(pattern.data() + start + 1, pattern.data() + end, width);
    if (width > 20 || pattern.size() > 1000) return {};
    std::vector<std::string> files;
    for (std::int64_t number = first; step > 0 ? number <= last : number >= last; number += step) {
        std::string digits = std::to_string(number);
        digits.insert(0, width - std::min(width, digits.size()), pattern[start + 1] == '0' ? '0' : ' ');
        files.push_back(std::string(pattern).replace(start, end + 1 - start, digits));
    }
    return files;
}

}  // namespace

HeaderLines::HeaderLines(std::string_view bytes) : rest_(bytes), size_(bytes.size()) {
    const std::size_t end = bytes.find_first_of("\r\n");
    if (end != std::string_view::npos && bytes[end] == '\r' && bytes.substr(end + 1, 1) != "\n") lineEnd_ = '\r';
}

std::optional<std::string> HeaderLines::next() {
    if (rest_.empty()) return std::nullopt;
    const std::string_view line = rest_.substr(0, rest_.find(lineEnd_));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    if (size_ - rest_.size() > maxHeaderBytes) throw InputError("the header is longer than the limit of 16 MB");
    if (++number_ > maxHeaderLines)
        throw InputError("the header has more than " + std::to_string(maxHeaderLines) + " lines");
    return std::string(trimmed(decodeText(std::string(line))));
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blank), text.size()));
    return text.substr(0, text.find_last_not_of(blank) + 1);
}

std::vector<std::string_view> wordsOf(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> words;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return words;
}

std::optional<double> parseDecimal(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    if (word.ends_with(',')) word.remove_suffix(1);
    std::string digits(word);
    std::ranges::replace(digits, ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
    return value;
}

void HeaderFields::add(std::string_view key, std::string_view value) {
    values_[plainKey(trimmed(key))] = trimmed(value);
}

bool HeaderFields::has(std::string_view key) const {
    return !key.empty() && values_.contains(plainKey(key));
}

const std::string& HeaderFields::text(std::string_view key) const {
    if (!has(key)) throw InputError("the header has no \"" + std::string(key) + '"');
    return values_.at(plainKey(key));
}

std::string HeaderFields::word(std::string_view key) const {
    return has(key) ? lowerCase(text(key)) : "";
}

std::vector<double> HeaderFields::numbers(std::string_view key, int least) const {
    const std::vector<std::string_view> words = wordsOf(text(key));
    std::vector<double> numbers;
    for (const std::string_view word : words) {
        if (const auto number = parseDecimal(word)) numbers.push_back(*number);
    }
    if (numbers.size() < words.size() || std::ssize(numbers) < least) {
        fail(key, least == 1 ? "expected a number" : "expected " + std::to_string(least) + " numbers between spaces");
    }
    return numbers;
}

double HeaderFields::number(std::string_view key, double otherwise) const {
    return has(key) ? numbers(key, 1).front() : otherwise;
}

std::string_view HeaderFields::firstOf(std::initializer_list<std::string_view> keys) const {
    const auto* found = std::ranges::find_if(keys, [this](std::string_view key) { return has(key); });
    return found == keys.end() ? std::string_view() : *found;
}

void HeaderFields::fail(std::string_view key, const std::string& cause) const {
    throw InputError("the header's \"" + std::string(key) + "\" is \"" + decodeText(text(key).substr(0, 100)) +
                     "\": " + cause);
}

std::optional<double> metresIn(std::string_view name) {
    const std::string unit = lowerCase(std::string(name));
    const auto isOneOf = [&](std::string_view symbols, std::string_view word) {
        const std::vector<std::string_view> known = wordsOf(symbols);
        return std::ranges::find(known, unit) != known.end() || unit.starts_with(word);
    };
    if (unit.empty() || isOneOf("mm ? ??? unknown pixel pixels voxel voxels", "millimet")) return 1e-3;
    if (isOneOf("m", "met")) return 1;
    if (isOneOf("cm", "centimet")) return 1e-2;
    if (isOneOf("um µm μm", "micro")) return 1e-6;
    if (isOneOf("nm", "nanomet")) return 1e-9;
    if (isOneOf("in", "inch")) return 0.0254;
    return std::nullopt;
}

std::vector<std::string> dataFiles(const HeaderFields& fields, std::string_view key, HeaderLines& lines) {
    const std::string& value = fields.text(key);
    const std::vector<std::string_view> words = wordsOf(value);
    std::vector<std::string> files;
    if (!words.empty() && words[0] == "LIST") {
        for (auto line = lines.next(); line && std::ssize(files) <= maxDataFiles; line = lines.next()) {
            if (!line->empty()) files.push_back(*line);
        }
    } else if (words.size() >= 4 && words[0].find('%') != std::string_view::npos) {
        files = numberedFiles(words);
    } else if (!words.empty()) {
        files = {value};
    }
    if (files.empty() || std::ssize(files) > maxDataFiles) {
        fields.fail(key, "expected the names of 1 to " + std::to_string(maxDataFiles) + " files");
    }
    return files;
}

}  // namespace supple
