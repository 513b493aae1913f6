#include "core/io/paths.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <charconv>
#include <system_error>
#include <vector>

#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view dataFolder = "share/supple/";
constexpr std::string_view dataScheme = "supple:";

/// What follows the last data folder in a path, whichever installation that belongs to.
std::optional<fs::path> tailInData(const fs::path& path) {
    const std::string text = path.lexically_normal().generic_string();
    const std::size_t start = text.rfind('/' + std::string(dataFolder));
    if (start == std::string::npos) return std::nullopt;
    return text.substr(start + 1 + dataFolder.size());
}

std::string withSlashes(std::string path) {
    std::ranges::replace(path, '\\', '/');
    return path;
}

/// Undoes the %20 and the like of a URI.
std::string unescaped(const std::string& uri) {
    std::string text;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = uri.data() + i + 1;
        const bool escape =
            uri[i] == '%' && i + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        text += escape ? static_cast<char>(byte) : uri[i];
        if (escape) i += 2;
    }
    return text;
}

bool isAscii(std::string_view text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

/// Whether a file called `name` is the one that decoded text calls `wanted`, in lower case. Either the name or that
/// text may have been in a legacy code page.
bool answersTo(const std::string& name, const std::string& wanted) {
    if (isAscii(name) || isAscii(wanted)) return lowerCase(name) == wanted;
    const auto matches = [&](const std::string& reading) { return lowerCase(reading) == wanted; };
    return matches(decodeText(name)) || std::ranges::any_of(misreadings(name), matches);
}

/// Of several that differ only in case, the first in sorted order, so that the choice is always the same.
std::optional<fs::path> entryIgnoringCase(const fs::path& folder, const fs::path& name) {
    std::error_code error;
    if (fs::exists(folder / name, error)) return folder / name;
    const std::string wanted = lowerCase(decodeText(name.string()));
    std::optional<fs::path> found;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        const fs::path& path = entry->path();
        if (answersTo(path.filename(), wanted) && (!found || path < *found)) found = path;
    }
    return found;
}

}  // namespace

fs::path folderOf(const fs::path& file) {
    const fs::path folder = (fs::current_path() / file).parent_path();
    std::error_code error;
    const fs::path real = fs::weakly_canonical(folder, error);
    return error ? folder.lexically_normal() : real;
}

std::optional<fs::path> findIgnoringCase(const fs::path& path) {
    std::error_code error;
    if (fs::is_regular_file(path, error)) return path;
    const fs::path wanted = (fs::current_path() / withSlashes(path.string())).lexically_normal();
    fs::path found = wanted.root_path();
    for (const fs::path& name : wanted.relative_path()) {
        const auto entry = entryIgnoringCase(found, name);
        if (!entry) return std::nullopt;
        found = *entry;
    }
    if (!fs::is_regular_file(found, error)) return std::nullopt;
    return found;
}

std::optional<fs::path> findCompanion(const fs::path& folder, std::string reference) {
    constexpr std::size_t longestPath = 4096;
    if (reference.size() > longestPath) return std::nullopt;
    std::erase(reference, '"');
    if (reference.starts_with("file://")) reference.erase(0, 7);
    for (const std::string& spelling : {reference, unescaped(reference)}) {
        const fs::path path = withSlashes(spelling);
        // The path as given, then ever shorter ends of it beside the model, then the usual texture folders.
        std::vector<fs::path> candidates{path};
        for (auto first = path.begin(); first != path.end(); ++first) {
            fs::path end;
            for (auto name = first; name != path.end(); ++name) end /= *name;
            candidates.push_back(end);
        }
        candidates.push_back("textures" / path.filename());
        candidates.push_back("../textures" / path.filename());
        for (const fs::path& candidate : candidates) {
            if (auto found = findIgnoringCase(folder / candidate)) return found;
        }
    }
    return std::nullopt;
}

fs::path dataFile(const fs::path& name) {
    std::error_code error;
    const fs::path programs = fs::read_symlink("/proc/self/exe", error).parent_path();
    // In Python the program is the interpreter, and this code is in PREFIX/python/supple.
    Dl_info own{};
    const bool known = dladdr(dataFolder.data(), &own) != 0 && fs::path(own.dli_fname).extension() == ".so";
    const fs::path module = known ? folderOf(own.dli_fname).parent_path().parent_path() : programs;
    for (const fs::path& prefix :
         {programs, programs.parent_path(), module, fs::path("/usr/local"), fs::path("/usr")}) {
        if (fs::path path = prefix / dataFolder / name; fs::exists(path, error)) return path;
    }
    return {};
}

std::optional<fs::path> nameInData(const fs::path& path) {
    const auto name = tailInData(path);
    std::error_code absent;
    return name && fs::equivalent(dataFile(*name), path, absent) ? name : std::nullopt;
}

std::string textOfPath(const fs::path& path, const fs::path& folder) {
    if (const auto name = nameInData(path)) return std::string(dataScheme) + name->generic_string();
    const auto parting = std::ranges::mismatch(path, folder);
    const bool related = std::distance(path.begin(), parting.in1) > 1;
    const std::string text = (related ? path.lexically_relative(folder) : path).generic_string();
    return text.starts_with(dataScheme) ? "./" + text : text;
}

fs::path pathFromText(const std::string& text, const fs::path& folder) {
    const fs::path path = folder / text;
    if (std::error_code error; fs::exists(path, error)) return path;
    // A scene may also name a sample by the place that it had on another machine.
    const auto name =
        text.starts_with(dataScheme) ? std::optional<fs::path>(text.substr(dataScheme.size())) : tailInData(path);
    const fs::path own = name ? dataFile(*name) : fs::path();
    return own.empty() ? path : own;
}

}  // namespace supple
