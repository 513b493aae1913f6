// The format is defined at https://teem.sourceforge.net/nrrd/format.html.

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.hpp"
#include "core/io/volume/header.hpp"
#include "core/io/volume/header_text.hpp"

namespace supple {
namespace {

/// The spellings of each SampleType and each Encoding, in order.
constexpr auto sampleNames = std::to_array<std::string_view>(
    {"|signed char|int8|int8_t|char|", "|uchar|unsigned char|uint8|uint8_t|",
     "|short|short int|signed short|signed short int|int16|int16_t|",
     "|ushort|unsigned short|unsigned short int|uint16|uint16_t|", "|int|signed int|int32|int32_t|",
     "|uint|unsigned int|uint32|uint32_t|",
     "|longlong|long long|long long int|signed long long|signed long long int|int64|int64_t|",
     "|ulonglong|unsigned long long|unsigned long long int|uint64|uint64_t|", "|float|", "|double|"});
constexpr auto encodingNames =
    std::to_array<std::string_view>({"|raw|", "|gz|gzip|", "|bz2|bzip2|", "|hex|", "|txt|text|ascii|"});

int choice(const HeaderFields& fields, std::string_view key, std::span<const std::string_view> spellings) {
    const std::string wanted = '|' + fields.word(key) + '|';
    for (int index = 0; index < count(spellings); ++index) {
        if (spellings[index].find(wanted) != std::string_view::npos) return index;
    }
    fields.fail(key, "Supple cannot read that " + std::string(key));
}

/// "(1,0,0) none (0,1,0)"
std::vector<std::optional<Vec3>> vectors(const HeaderFields& fields, std::string_view key) {
    std::vector<std::optional<Vec3>> result;
    const std::string text = fields.word(key);
    for (std::string_view rest = text; !rest.empty(); rest = trimmed(rest)) {
        if (rest.starts_with("none")) {
            result.emplace_back();
            rest.remove_prefix(4);
            continue;
        }
        const std::size_t close = rest.find(')');
        if (!rest.starts_with('(') || close == std::string_view::npos)
            fields.fail(key, "expected vectors like (1,0,0)");
        const std::vector<std::string_view> words = wordsOf(rest.substr(1, close - 1), ", \t");
        if (words.size() != 3) fields.fail(key, "a vector needs three numbers, with decimal points and not commas");
        Vec3& vector = *result.emplace_back(Vec3::Zero());
        for (int axis = 0; axis < 3; ++axis) {
            const std::optional<double> number = parseDecimal(words[axis]);
            if (!number) fields.fail(key, "a vector needs three numbers");
            vector[axis] = *number;
        }
        if (vector.array().isNaN().all()) result.back().reset();
        rest.remove_prefix(close + 1);
    }
    return result;
}

/// Of four axes, the one that is not in space.
int layerAxis(const HeaderFields& fields) {
    const std::vector<std::optional<Vec3>> directions = vectors(fields, "space directions");
    const std::string kindText = fields.word("kinds");
    const std::vector<std::string_view> kinds = wordsOf(kindText);
    for (int axis = 0; axis < 4; ++axis) {
        if (count(directions) == 4 && !directions[axis]) return axis;
    }
    for (int axis = 0; axis < std::min(4, count(kinds)); ++axis) {
        if (kinds[axis] != "domain" && kinds[axis] != "space") return axis;
    }
    return fields.has("spacings") && std::isnan(fields.numbers("spacings", 4)[0]) ? 0 : 3;
}

/// `first` is the first axis that lies in space.
void readUnits(const HeaderFields& fields, int first, VolumeHeader& header) {
    const std::string_view key = fields.firstOf({"space units", "units"});
    if (key.empty()) return;
    // An empty pair of quotes keeps its place.
    std::string text = fields.text(key);
    for (std::size_t at = 0; (at = text.find("\"\"", at)) != std::string::npos;) text.replace(at, 2, " ? ");
    const std::vector<std::string_view> words = wordsOf(text, "\" \t");
    for (int axis = 0; axis < 3 && !words.empty(); ++axis) {
        const auto metres = metresIn(words[std::min(axis + (key == "units" ? first : 0), count(words) - 1)]);
        if (!metres) fields.fail(key, "expected m, cm, mm, um or nm");
        header.metresPerUnit[axis] = *metres;
    }
}

void readSpace(const HeaderFields& fields, int first, VolumeHeader& header) {
    if (fields.has("space directions")) {
        std::vector<std::optional<Vec3>> directions = vectors(fields, "space directions");
        std::erase(directions, std::nullopt);
        if (count(directions) != 3) fields.fail("space directions", "expected three axes in space");
        for (int axis = 0; axis < 3; ++axis) header.toSpace.linear().col(axis) = *directions[axis];
    } else if (fields.has("spacings")) {
        const Vec3 spacings(&fields.numbers("spacings", first + 3)[first]);
        header.toSpace.linear().diagonal() = spacings.array().isNaN().select(1, spacings);
    }
    if (const auto origin = vectors(fields, "space origin"); !origin.empty()) {
        header.toSpace.translation() = origin.front().value_or(Vec3::Zero());
    } else if (fields.has("axis mins")) {
        // The low end of an axis is half a voxel before the first centre, unless samples lie on nodes.
        const bool onNodes = fields.word(fields.firstOf({"centers", "centerings"})).find("node") != std::string::npos;
        const Vec3 lows(&fields.numbers("axis mins", first + 3)[first]);
        if (!fields.has("spacings") && fields.has("axis maxs")) {
            const Vec3 spacings = (Vec3(&fields.numbers("axis maxs", first + 3)[first]) - lows).array() /
                                  (header.size.array() - (onNodes ? 1 : 0));
            if (spacings.allFinite()) header.toSpace.linear().diagonal() = spacings;
        }
        if (lows.allFinite()) header.toSpace.translation() = lows + header.toSpace * Vec3::Constant(onNodes ? 0 : 0.5);
    }
    const std::string space = fields.word("space");
    // This space is left-handed, and would show the subject in a mirror.
    const bool mirrored = space.starts_with("las") || space.starts_with("left-anterior");
    if (mirrored) header.toSpace.prescale(Vec3(-1, 1, 1));
    header.facesPlusY = mirrored || space.starts_with("ras") || space.starts_with("right-anterior");
    readUnits(fields, first, header);
}

/// 3D Slicer's keys. Its older files have no labels or layers: each segment then has a layer to itself.
std::vector<LayeredSegment> readSegments(const HeaderFields& keys, double layers) {
    std::vector<LayeredSegment> segments;
    for (int index = 0; index < maxLabels; ++index) {
        const std::string prefix = "Segment" + std::to_string(index) + '_';
        if (keys.firstOf({prefix + "ID", prefix + "Name", prefix + "LabelValue"}).empty()) break;
        const bool labelled = keys.has(prefix + "LabelValue");
        const double layer = keys.number(prefix + "Layer", labelled || layers == 1 ? 0 : index);
        const double label = keys.number(prefix + "LabelValue", layers == 1 ? index + 1 : 1);
        if (!(layer >= 0 && layer < std::min<double>(layers, maxLabels)) || !(label >= 1 && label <= 1e9)) {
            throw InputError("segment " + std::to_string(index) + " has a layer or a label that the file cannot hold");
        }
        LayeredSegment segment{static_cast<int>(layer), static_cast<int>(label)};
        if (keys.has(prefix + "Name")) segment.segment.name = keys.text(prefix + "Name");
        if (keys.has(prefix + "Color")) segment.segment.colour = Vec3(keys.numbers(prefix + "Color", 3).data());
        segments.push_back(std::move(segment));
    }
    return segments;
}

}  // namespace

VolumeHeader readNrrdHeader(std::string_view bytes) {
    HeaderLines lines(bytes);
    lines.next();
    HeaderFields fields;
    HeaderFields keys;
    for (auto line = lines.next(); line && !line->empty(); line = lines.next()) {
        if (line->starts_with('#')) continue;
        const std::size_t colon = line->find(':');
        if (colon == std::string::npos) {
            throw InputError("line " + std::to_string(lines.number()) +
                             " of the header is no \"field: value\"; an empty line must come before the data");
        }
        const bool isKey = line->substr(colon, 2) == ":=";
        (isKey ? keys : fields).add(line->substr(0, colon), line->substr(colon + (isKey ? 2 : 1)));
        if (fields.has("data file") && fields.text("data file").starts_with("LIST")) break;
    }

    const double dimension = fields.numbers("dimension", 1).front();
    if (dimension != 3 && dimension != 4) fields.fail("dimension", "a volume has 3, or 4 with layers");
    const std::vector<double> sizes = fields.numbers("sizes", static_cast<int>(dimension));
    if (count(sizes) != dimension) fields.fail("sizes", "expected one for each dimension");
    const int extra = dimension == 4 ? layerAxis(fields) : 3;
    if (extra != 0 && extra != 3) throw InputError("its layers must be its first axis or its last");
    const int first = extra == 0 ? 1 : 0;

    VolumeHeader header{
        .size = Vec3(&sizes[first]), .layers = dimension == 4 ? sizes[extra] : 1, .interleaved = extra == 0};
    readSpace(fields, first, header);
    header.segments = readSegments(keys, header.layers);
    header.sample = static_cast<SampleType>(choice(fields, "type", sampleNames));
    header.encoding = static_cast<Encoding>(choice(fields, "encoding", encodingNames));
    header.bigEndian = fields.word("endian") == "big";
    header.skippedLines = fields.number("line skip", 0);
    header.skippedBytes = fields.number("byte skip", 0);
    if (fields.has("data file")) header.files = dataFiles(fields, "data file", lines);
    header.attached = lines.rest();
    return header;
}

}  // namespace supple
