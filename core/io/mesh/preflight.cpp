#include "core/io/mesh/preflight.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <vector>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr std::string_view blanks = " \t";
constexpr auto npos = std::string_view::npos;

[[noreturn]] void cutShort(const std::string& evidence) {
    throw InputError("the file is cut short: " + evidence);
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

std::string_view takeWord(std::string_view& text, std::string_view separators = blanks) {
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(word.size());
    return word;
}

/// A count that is too large to hold becomes the largest there is.
std::uint64_t countIn(std::string_view word) {
    std::uint32_t number = 0;
    const auto error = std::from_chars(word.data(), word.data() + word.size(), number).ec;
    return error == std::errc::result_out_of_range ? UINT32_MAX : number;
}

std::uint64_t integerIn(std::string_view bytes, bool bigEndian = false) {
    std::uint64_t number = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        number = number << 8U | static_cast<unsigned char>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    }
    return number;
}

/// Decodes, and drops the indentation, trailing blanks and empty lines on which several of Assimp's readers trip.
std::string tidyText(std::string bytes, bool dropComments) {
    const std::string text = decodeText(std::move(bytes));
    std::string tidy;
    tidy.reserve(text.size() + 1);
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = takeLine(rest);
        const std::size_t first = line.find_first_not_of(blanks);
        if (first == npos || (dropComments && line[first] == '#')) continue;
        tidy.append(line.substr(first, line.find_last_not_of(blanks) + 1 - first)).push_back('\n');
    }
    return tidy;
}

constexpr std::size_t stlHeaderBytes = 84;
constexpr std::size_t stlTriangleBytes = 50;

/// What the header promises, if the file is binary.
std::uint64_t stlTriangles(std::string_view bytes) {
    return bytes.size() < stlHeaderBytes ? 0 : integerIn(bytes.substr(80, 4));
}

std::uint64_t stlBytes(std::uint64_t triangles) {
    return stlHeaderBytes + triangles * stlTriangleBytes;
}

/// Binary files may start with "solid" too, so the size decides.
std::string prepareStl(std::string bytes) {
    const std::uint64_t promised = stlTriangles(bytes);
    const std::uint64_t size = stlBytes(promised);
    if (size > bytes.size() || promised == 0) {
        const std::string start = lowerCase(tidyText(bytes.substr(0, 1024), false));
        if (start.starts_with("solid") && start.find('\0') == npos) {
            std::string text = lowerCase(tidyText(std::move(bytes), false));
            const std::size_t end = text.rfind("endsolid");
            if (end == npos || text.find("vertex ", text.find('\n', end)) != npos) cutShort("it has no \"endsolid\"");
            return text;
        }
        if (bytes.size() < stlHeaderBytes) throw InputError("this is not an STL file");
        if (promised == 0) throw InputError("the file holds no triangles");
        cutShort("its header promises " + std::to_string(promised) + " triangles, and it holds " +
                 std::to_string((bytes.size() - stlHeaderBytes) / stlTriangleBytes));
    }
    bytes.resize(size);  // Some programs pad the end.
    return bytes;
}

struct PlyProperty {
    std::size_t lengthBytes = 0;  ///< Zero unless it is a list.
    std::size_t valueBytes = 0;
};

struct PlyElement {
    std::string name;
    std::uint64_t count = 0;
    std::vector<PlyProperty> properties;
};

std::size_t plyTypeBytes(std::string_view type) {
    if (type.ends_with("char") || type.ends_with('8')) return 1;
    if (type.ends_with("short") || type.ends_with("16")) return 2;
    return type == "double" || type.ends_with("64") ? 8 : 4;
}

std::vector<PlyElement> plyElements(std::string_view header) {
    std::vector<PlyElement> elements;
    while (!header.empty()) {
        std::string_view line = takeLine(header);
        const std::string_view keyword = takeWord(line);
        const std::string_view word = takeWord(line);
        if (keyword == "element") elements.push_back({std::string(word), countIn(takeWord(line))});
        if (keyword != "property" || elements.empty()) continue;
        PlyProperty& property = elements.back().properties.emplace_back();
        if (word == "list") property.lengthBytes = plyTypeBytes(takeWord(line));
        property.valueBytes = plyTypeBytes(word == "list" ? takeWord(line) : word);
    }
    return elements;
}

/// Each of these consumes one record, and returns whether it was all there.
bool takeTextRecord(std::string_view& body, const PlyElement& element) {
    std::string_view line = takeLine(body);
    for (const PlyProperty& property : element.properties) {
        std::uint64_t values = property.lengthBytes == 0 ? 1 : std::max<std::uint64_t>(countIn(takeWord(line)), 1);
        while (values > 0 && !takeWord(line).empty()) --values;
        // Only the last line can have been cut, and Assimp copes with others that are short.
        if (values > 0) return !body.empty() && values < 1000;
    }
    return true;
}

bool takeBinaryRecord(std::string_view& body, const PlyElement& element, bool bigEndian) {
    for (const PlyProperty& property : element.properties) {
        const std::uint64_t values =
            property.lengthBytes == 0 ? 1 : integerIn(body.substr(0, property.lengthBytes), bigEndian);
        if (values > body.size() || property.lengthBytes + values * property.valueBytes > body.size()) return false;
        body.remove_prefix(property.lengthBytes + values * property.valueBytes);
    }
    return true;
}

template <class TakeRecord>
void checkRecords(std::string_view body, const std::vector<PlyElement>& elements, const TakeRecord& takeRecord) {
    for (const PlyElement& element : elements) {
        for (std::uint64_t found = 0; found < element.count; ++found) {
            if (!element.properties.empty() && takeRecord(body, element)) continue;
            cutShort("its header promises " + std::to_string(element.count) + " of \"" + element.name +
                     "\", and it holds " + std::to_string(found));
        }
    }
}

std::string preparePly(std::string bytes) {
    constexpr std::string_view lastLine = "end_header";
    const bool binary = std::string_view(bytes).substr(0, bytes.find(lastLine)).find("format binary") != npos;
    if (!binary) bytes = tidyText(std::move(bytes), false);
    if (lowerCase(bytes.substr(0, 3)) != "ply") throw InputError("this is not a PLY file");
    const std::size_t headerEnd = bytes.find('\n', bytes.find(lastLine));
    if (headerEnd == npos) cutShort("its header has no end");
    const std::string header = decodeText(bytes.substr(0, headerEnd));
    const std::string_view body = std::string_view(bytes).substr(headerEnd + 1);
    const std::vector<PlyElement> elements = plyElements(header);
    if (std::ranges::all_of(elements, [](const PlyElement& element) { return element.name == "vertex"; })) {
        throw InputError("the file holds only points, and no triangles");
    }
    const bool bigEndian = header.find("format binary_big_endian") != npos;
    checkRecords(body, elements, [&](std::string_view& rest, const PlyElement& element) {
        return binary ? takeBinaryRecord(rest, element, bigEndian) : takeTextRecord(rest, element);
    });
    return bytes;
}

std::string prepareOff(std::string bytes) {
    std::string text = tidyText(std::move(bytes), true);
    std::string_view body = text;
    std::string_view counts = takeLine(body);
    if (const std::size_t magic = counts.find("OFF"); magic != npos) {
        if (counts.substr(0, magic).ends_with('n')) throw InputError("OFF files of other dimensions are not supported");
        counts.remove_prefix(magic + 3);
        if (counts.empty() || counts.find('#') < counts.find_first_of("0123456789")) counts = takeLine(body);
    }
    const std::uint64_t vertices = countIn(takeWord(counts));
    const std::uint64_t faces = countIn(takeWord(counts));
    checkTriangleCount(faces);
    checkRecords(body, {{"vertex", vertices, std::vector<PlyProperty>(3)}, {"face", faces, {{.lengthBytes = 1}}}},
                 takeTextRecord);
    return text;
}

/// Assimp drops a vertex that has a number such as .5, which shifts every later index.
std::string withLeadingZeros(std::string text) {
    if (text.find(" .") == npos && text.find("\t.") == npos) return text;
    std::string mended;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = takeLine(rest);
        for (const char letter : line) {
            if (letter == '.' && line.starts_with('v') && blanks.find(mended.back()) != npos) mended += '0';
            mended += letter;
        }
        mended += '\n';
    }
    return mended;
}

void countObjFaces(std::string_view text) {
    std::uint64_t faces = 0;
    while (!text.empty()) faces += takeLine(text).starts_with("f ") ? 1 : 0;
    checkTriangleCount(faces);
}

/// The format has no counts, so a cut shows only where it falls within a line.
std::string prepareObj(std::string bytes) {
    countObjFaces(bytes);
    std::string text = withLeadingZeros(tidyText(std::move(bytes), true));
    std::string_view line = std::string_view(text).substr(text.rfind('\n', text.size() - 2) + 1);
    line = takeLine(line);
    const std::string_view keyword = takeWord(line);
    takeWord(line);
    takeWord(line);
    if ((keyword == "f" || keyword == "v") && (takeWord(line).empty() || text.ends_with("/\n"))) {
        cutShort("its last line is incomplete");
    }
    return text;
}

void checkGlb(std::string_view bytes) {
    if (!bytes.starts_with("glTF") || bytes.size() < 12) return;
    if (const std::uint64_t size = integerIn(bytes.substr(8, 4)); size > bytes.size()) {
        cutShort("its header promises " + std::to_string(size) + " bytes, and it has " + std::to_string(bytes.size()));
    }
}

bool startsWithMark(std::string_view bytes) {
    return bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
}

}  // namespace

void checkTriangleCount(std::uint64_t triangles) {
    constexpr std::uint64_t maxTriangles = 20'000'000;
    if (triangles <= maxTriangles) return;
    throw InputError("it has " + std::to_string(triangles) + " triangles, and the limit is " +
                     std::to_string(maxTriangles));
}

void checkMeshHeader(std::string_view start, std::uint64_t fileBytes, std::string_view extension) {
    if (extension == ".stl" && stlBytes(stlTriangles(start)) == fileBytes) checkTriangleCount(stlTriangles(start));
    if (extension != ".ply") return;
    for (const PlyElement& element : plyElements(start.substr(0, start.find("end_header")))) {
        if (element.name == "face") checkTriangleCount(element.count);
    }
}

std::string extensionByContent(std::string_view start, std::string extension) {
    if (start.starts_with("glTF")) return ".glb";
    if (start.starts_with("Kaydara FBX Binary")) return ".fbx";
    if (start.starts_with("ply\nformat ") || start.starts_with("ply\r\nformat ")) return ".ply";
    const std::string text = tidyText(std::string(start), false);
    if (text.starts_with("; FBX")) return ".fbx";
    const auto mentions = [&](const char* key) { return text.find(key) != npos; };
    const bool gltf = extension == ".glb" || extension == ".vrm" || mentions("\"asset\"") || mentions("\"accessors\"");
    return text.starts_with('{') && gltf ? ".gltf" : std::move(extension);
}

std::string prepareMeshFile(std::string bytes, std::string_view extension) {
    if (bytes.starts_with("version https://git-lfs")) {
        throw InputError("this is a Git LFS pointer; fetch the file itself with \"git lfs pull\"");
    }
    if (extension == ".stl") return prepareStl(std::move(bytes));
    if (extension == ".ply") return preparePly(std::move(bytes));
    if (extension == ".off") return prepareOff(std::move(bytes));
    if (extension == ".obj") return prepareObj(std::move(bytes));
    if (extension == ".mtl") return tidyText(std::move(bytes), true);
    if (extension == ".glb") checkGlb(bytes);
    // A buffer of numbers may start with the same bytes as a byte-order mark.
    const bool text = extension == ".gltf" || (extension != ".bin" && startsWithMark(bytes));
    return text ? decodeText(std::move(bytes)) : std::move(bytes);
}

}  // namespace supple
