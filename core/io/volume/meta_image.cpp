#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "core/io/volume/header.hpp"
#include "core/io/volume/header_text.hpp"

namespace supple {
namespace {

SampleType sampleOf(const HeaderFields& fields) {
    // In the order of SampleType. The format's "long" has 32 bits.
    constexpr auto names =
        std::to_array<std::string_view>({"met_char", "met_uchar", "met_short", "met_ushort", "met_int", "met_uint",
                                         "met_long_long", "met_ulong_long", "met_float", "met_double"});
    std::string name = fields.word("ElementType");
    if (name.ends_with("_array")) name.resize(name.size() - 6);
    if (name == "met_long") return SampleType::Int32;
    if (name == "met_ulong") return SampleType::Uint32;
    const auto* found = std::ranges::find(names, name);
    if (found == names.end()) fields.fail("ElementType", "Supple cannot read that type");
    return static_cast<SampleType>(found - names.begin());
}

bool flag(const HeaderFields& fields, std::string_view key, bool otherwise) {
    const std::string word = fields.word(key);
    return word.empty() ? otherwise : word.starts_with('t') || word == "1";
}

void readGeometry(const HeaderFields& fields, int dimensions, VolumeHeader& header) {
    if (const auto key = fields.firstOf({"TransformMatrix", "Orientation", "Rotation"}); !key.empty()) {
        const std::vector<double> matrix = fields.numbers(key, dimensions * dimensions);
        for (int axis = 0; axis < 3; ++axis) header.toSpace.linear().col(axis) = Vec3(&matrix[dimensions * axis]);
    }
    if (const auto key = fields.firstOf({"ElementSpacing", "ElementSize"}); !key.empty()) {
        header.toSpace.scale(Vec3(fields.numbers(key, 3).data()));
    }
    if (const auto key = fields.firstOf({"Offset", "Position", "Origin"}); !key.empty()) {
        header.toSpace.translation() = Vec3(fields.numbers(key, 3).data());
    }
    const std::optional<double> metres = metresIn(fields.word("DistanceUnits"));
    if (!metres) fields.fail("DistanceUnits", "expected m, cm, mm or um");
    header.metresPerUnit.setConstant(*metres);
}

}  // namespace

VolumeHeader readMetaImageHeader(std::string_view bytes) {
    HeaderLines lines(bytes);
    HeaderFields fields;
    // The data follows this key, so it comes last; but a header that was typed may go on.
    while (fields.word("ElementDataFile") != "local" && !fields.word("ElementDataFile").starts_with("list ") &&
           fields.word("ElementDataFile") != "list") {
        const std::optional<std::string> line = lines.next();
        if (!line) break;
        const std::size_t equals = line->find('=');
        if (equals != std::string::npos) fields.add(line->substr(0, equals), line->substr(equals + 1));
    }
    const double dimensions = fields.numbers("NDims", 1).front();
    if (dimensions != 3 && dimensions != 4) fields.fail("NDims", "a volume has 3, or 4 with time");
    const std::vector<double> sizes = fields.numbers("DimSize", static_cast<int>(dimensions));
    VolumeHeader header{.size = Vec3(sizes.data()), .layers = fields.number("ElementNumberOfChannels", 1)};
    if (dimensions == 4 && sizes[3] != 1) {
        if (header.layers != 1) throw InputError("it has both channels and a fourth dimension");
        header.layers = sizes[3];
        header.interleaved = false;
    }
    readGeometry(fields, static_cast<int>(dimensions), header);
    header.sample = sampleOf(fields);
    header.bigEndian = flag(fields, fields.firstOf({"BinaryDataByteOrderMSB", "ElementByteOrderMSB"}), false);
    header.slope = fields.number("ElementToIntensityFunctionSlope", 1);
    header.intercept = fields.number("ElementToIntensityFunctionOffset", 0);
    // CompressedDataSize is often wrong, and the stream knows its own end.
    if (!flag(fields, "BinaryData", true)) header.encoding = Encoding::Text;
    if (flag(fields, "CompressedData", false)) header.encoding = Encoding::Deflate;
    header.skipsPackedBytes = true;
    header.skippedBytes = fields.number("HeaderSize", 0);
    if (header.skippedBytes == -1 && header.encoding != Encoding::Raw) header.skippedBytes = 0;
    if (fields.word("ElementDataFile") != "local") header.files = dataFiles(fields, "ElementDataFile", lines);
    header.attached = header.files.empty() && header.skippedBytes > 0 ? bytes : lines.rest();
    return header;
}

}  // namespace supple
