// NIfTI-1, NIfTI-2, and the Analyze 7.5 header that they grew from.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

#include "core/base/error.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/header.hpp"
#include "core/io/volume/header_text.hpp"

namespace supple {
namespace {

/// Where a version keeps its fields, in bytes.
struct Offsets {
    int size, magic, dim, datatype, pixdim, voxOffset, slope, units, qformCode, sformCode, quaternion, rows;
};
constexpr Offsets version1{348, 344, 40, 70, 76, 108, 112, 123, 252, 254, 256, 280};
constexpr Offsets version2{540, 4, 16, 12, 104, 168, 176, 500, 344, 348, 352, 400};
constexpr double maxExtensionBytes = 64e6;

/// The first `size` bytes of the file, or all that it has.
std::string startOf(std::string_view bytes, std::size_t size) {
    const Encoding encoding = isGzip(bytes) ? Encoding::Deflate : Encoding::Raw;
    std::string start(static_cast<std::size_t>(std::min(1.0 * size, mostUnpacked(bytes.size(), encoding))), '\0');
    start.resize(Unpacker::open(bytes, encoding)->read(start));
    return start;
}

template <class Number>
Number numberAt(std::string_view bytes, std::size_t offset, bool bigEndian) {
    std::array<char, sizeof(Number)> raw{};
    bytes.copy(raw.data(), raw.size(), offset);
    if (bigEndian != (std::endian::native == std::endian::big)) std::ranges::reverse(raw);
    return std::bit_cast<Number>(raw);
}

/// A header starts with its own size, which gives its version and its byte order away.
struct NiftiFields {
    std::string bytes;
    bool bigEndian = false;
    bool wide = false;
    Offsets at = version1;

    explicit NiftiFields(std::string start) : bytes(std::move(start)) {
        bigEndian = bytes.starts_with('\0');
        wide = get<std::int32_t>(0) == version2.size;
        if (wide) at = version2;
    }
    template <class Number>
    [[nodiscard]] Number get(std::size_t offset) const {
        return numberAt<Number>(bytes, offset, bigEndian);
    }
    [[nodiscard]] double real(int offset, int index = 0) const {
        return wide ? get<double>(offset + 8 * index) : get<float>(offset + 4 * index);
    }
    [[nodiscard]] Vec3 vector(int offset, int first) const {
        return {real(offset, first), real(offset, first + 1), real(offset, first + 2)};
    }
    [[nodiscard]] double dim(int index) const {
        return wide ? static_cast<double>(get<std::int64_t>(at.dim + 8 * index))
                    : get<std::int16_t>(at.dim + 2 * index);
    }
    [[nodiscard]] int code(int offset) const { return wide ? get<std::int32_t>(offset) : get<std::int16_t>(offset); }
};

void readSamples(const NiftiFields& fields, VolumeHeader& header) {
    const double dimensions = fields.dim(0);
    if (dimensions < 3 || dimensions > 7) {
        throw InputError("it has " + numberText(dimensions) + " dimensions, and a volume has 3");
    }
    header.size = {fields.dim(1), fields.dim(2), fields.dim(3)};
    for (int axis = 4; axis <= dimensions; ++axis) header.layers *= std::max(1.0, fields.dim(axis));
    header.interleaved = false;

    const std::map<int, SampleType> samples{
        {2, SampleType::Uint8},    {4, SampleType::Int16},    {8, SampleType::Int32},    {16, SampleType::Float32},
        {64, SampleType::Float64}, {256, SampleType::Int8},   {512, SampleType::Uint16}, {768, SampleType::Uint32},
        {1024, SampleType::Int64}, {1280, SampleType::Uint64}};
    constexpr int rgb = 128;
    constexpr int rgba = 2304;
    const int type = fields.get<std::int16_t>(fields.at.datatype);
    if ((type == rgb || type == rgba) && header.layers == 1) {
        header.layers = type == rgb ? 3 : 4;
        header.interleaved = true;
        return;
    }
    if (!samples.contains(type)) throw InputError("Supple cannot read its datatype, " + std::to_string(type));
    header.sample = samples.at(type);
    const double slope = fields.real(fields.at.slope);
    const double intercept = fields.real(fields.at.slope, 1);
    if (slope == 0 || !std::isfinite(slope)) return;
    header.slope = slope;
    header.intercept = std::isfinite(intercept) ? intercept : 0;
}

/// The general matrix comes first, then the quaternion, and then the spacing alone.
Eigen::Affine3d transformOf(const NiftiFields& fields, bool oriented) {
    Eigen::Affine3d transform = Eigen::Affine3d::Identity();
    if (oriented && fields.code(fields.at.sformCode) > 0) {
        for (int entry = 0; entry < 12; ++entry) transform(entry / 4, entry % 4) = fields.real(fields.at.rows, entry);
        if (std::isnormal(transform.linear().determinant())) return transform;
        transform.setIdentity();
    }
    Vec3 spacing = fields.vector(fields.at.pixdim, 1).cwiseAbs();
    spacing = (spacing.array() == 0).select(1, spacing);
    if (oriented && fields.code(fields.at.qformCode) > 0) {
        const Vec3 axis = fields.vector(fields.at.quaternion, 0);
        // In single precision, the real part of a half turn is nothing but rounding.
        const double square = 1 - axis.squaredNorm();
        const Eigen::Quaterniond turn(square > 1e-7 ? std::sqrt(square) : 0, axis.x(), axis.y(), axis.z());
        transform.linear() = turn.normalized().toRotationMatrix();
        transform.translation() = fields.vector(fields.at.quaternion, 3);
        if (fields.real(fields.at.pixdim) < 0) spacing.z() *= -1;
    }
    return transform.scale(spacing);
}

std::optional<double> attribute(std::string_view tag, const std::string& name) {
    const std::size_t at = tag.find(' ' + name + '=');
    if (at == std::string_view::npos) return std::nullopt;
    const std::string_view value = tag.substr(std::min(tag.size(), at + name.size() + 3));
    return parseDecimal(value.substr(0, value.find_first_of("\"'")));
}

std::string xmlText(std::string_view content) {
    constexpr std::string_view open = "<![CDATA[";
    content = trimmed(content);
    if (content.starts_with(open))
        return decodeText(std::string(content.substr(open.size(), content.find("]]>") - open.size())));
    std::string text(content);
    for (const auto& [entity, letter] : std::initializer_list<std::pair<std::string_view, const char*>>{
             {"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&apos;", "'"}, {"&amp;", "&"}}) {
        for (std::size_t at = 0; (at = text.find(entity, at)) != std::string::npos; ++at) {
            text.replace(at, entity.size(), letter);
        }
    }
    return decodeText(text);
}

/// The label table of Connectome Workbench's extension, which TotalSegmentator writes too.
std::vector<LayeredSegment> readLabelTable(std::string_view extensions) {
    constexpr std::size_t longestEntry = 2000;
    std::vector<LayeredSegment> segments;
    std::size_t at = extensions.find("<LabelTable");
    for (int entries = 0; entries < 4 * maxLabels; ++entries, ++at) {
        at = extensions.find("<Label ", at);
        if (at == std::string_view::npos) break;
        const std::string_view entry = extensions.substr(at, longestEntry);
        const std::string_view tag = entry.substr(0, entry.find('>'));
        const std::size_t end = entry.find("</Label>");
        const std::optional<double> key = attribute(tag, "Key");
        if (!key || !(*key >= 1 && *key <= 1e9) || end == std::string_view::npos || end <= tag.size()) continue;
        LayeredSegment segment{
            0, static_cast<int>(*key), {xmlText(entry.substr(tag.size() + 1, end - tag.size() - 1))}};
        if (const auto red = attribute(tag, "Red")) {
            segment.segment.colour =
                Vec3(*red, attribute(tag, "Green").value_or(0), attribute(tag, "Blue").value_or(0));
        }
        segments.push_back(std::move(segment));
    }
    return segments;
}

}  // namespace

bool isNifti(std::string_view bytes) {
    const auto size = NiftiFields(startOf(bytes, 4)).get<std::int32_t>(0);
    return size == version1.size || size == version2.size;
}

VolumeHeader readNiftiHeader(std::string_view bytes, const std::filesystem::path& path) {
    const NiftiFields fields(startOf(bytes, NiftiFields(startOf(bytes, 4)).at.size));
    if (count(fields.bytes) < fields.at.size) throw InputError("the file is cut short: it ends within its header");
    const std::string_view magic = std::string_view(fields.bytes).substr(fields.at.magic, 2);
    const bool oriented = magic == "n+" || magic == "ni";

    VolumeHeader header{.toSpace = transformOf(fields, oriented), .facesPlusY = true, .bigEndian = fields.bigEndian};
    readSamples(fields, header);
    const unsigned units = (fields.wide ? fields.code(fields.at.units) : fields.bytes[fields.at.units]) & 7;
    if (oriented && (units == 1 || units == 3)) header.metresPerUnit.setConstant(units == 1 ? 1 : 1e-6);
    header.encoding = isGzip(bytes) ? Encoding::Deflate : Encoding::Raw;
    header.skippedBytes = fields.wide ? static_cast<double>(fields.get<std::int64_t>(fields.at.voxOffset))
                                      : fields.real(fields.at.voxOffset);
    if (magic != "n+") {
        std::filesystem::path name = isGzip(bytes) ? path.stem() : path.filename();
        header.files = {name.replace_extension(".img").string()};
        return header;
    }
    if (!(header.skippedBytes <= maxExtensionBytes)) throw InputError("its header is longer than the limit of 64 MB");
    header.skippedBytes = std::max(header.skippedBytes, fields.at.size + 4.0);
    header.attached = bytes;
    header.segments = readLabelTable(startOf(bytes, static_cast<std::size_t>(header.skippedBytes)));
    return header;
}

}  // namespace supple
