#include "core/io/volume/samples.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/io/paths.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/coder.hpp"
#include "core/io/volume/header_text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t batch = 8192;
constexpr double maxSkippedBytes = 64e6;
/// A sparse label map packs as well as a bomb does, so only one that would also take a gigabyte is refused.
constexpr double manyValues = 5e8;
constexpr double suspectRatio = 500;
constexpr std::string_view blank = " \t\r\n,";

struct SampleType {
    std::size_t bytes;
    void (*convert)(const char* from, std::span<double> to);
};

template <class Number>
constexpr SampleType typeOf{sizeof(Number), [](const char* from, std::span<double> to) {
                                for (double& value : to) {
                                    Number number{};
                                    std::memcpy(&number, from, sizeof number);
                                    value = static_cast<double>(number);
                                    from += sizeof number;
                                }
                            }};

/// In the order of SampleType.
constexpr std::array sampleTypes{
    typeOf<std::int8_t>,   typeOf<std::uint8_t>, typeOf<std::int16_t>,  typeOf<std::uint16_t>, typeOf<std::int32_t>,
    typeOf<std::uint32_t>, typeOf<std::int64_t>, typeOf<std::uint64_t>, typeOf<float>,         typeOf<double>};

std::string wholeText(double number) {
    return std::to_string(static_cast<std::int64_t>(number));
}

/// The values in one file, which should number `expected`.
class SampleStream {
public:
    SampleStream(const VolumeHeader& header, std::string_view data, Encoding encoding, double expected)
        : header_(header), type_(sampleTypes.at(static_cast<std::size_t>(header.sample))), encoding_(encoding) {
        for (int line = 0; line < header.skippedLines && !data.empty(); ++line) {
            data.remove_prefix(std::min(data.find('\n'), data.size() - 1) + 1);
        }
        const double needed = encoding == Encoding::Text ? 2 * expected - 1 : expected * type_.bytes;
        double skipped = header.skippedBytes;
        if (skipped == -1 && encoding == Encoding::Raw) skipped = std::max(0.0, data.size() - needed);
        const bool packed = encoding == Encoding::Deflate || encoding == Encoding::Bzip2;
        if (!(skipped >= 0) || (packed && skipped > maxSkippedBytes)) {
            throw InputError("the header skips " + numberText(skipped) + " bytes, which cannot be done");
        }
        if (!packed || header.skipsPackedBytes) {
            data.remove_prefix(static_cast<std::size_t>(std::min(skipped, 1.0 * data.size())));
            skipped = 0;
        }
        if (mostUnpacked(data.size(), encoding) < needed + skipped) {
            throw InputError("the file is cut short, or its header is wrong: " + wholeText(expected) +
                             " values cannot come from " + std::to_string(data.size()) + " bytes of data");
        }
        if (expected > manyValues && needed > suspectRatio * data.size()) {
            throw InputError(std::to_string(data.size()) + " bytes would unpack to " + wholeText(expected) +
                             " values, nearly all the same; crop the volume to its subject");
        }
        text_ = data;
        unpacker_ = Unpacker::open(data, encoding);
        for (auto left = static_cast<std::size_t>(skipped); left > 0;) {
            left -= readExactly(std::min(left, bytes_.size()));
        }
    }

    /// At most a batch.
    void read(std::span<double> values) {
        if (encoding_ == Encoding::Text) {
            std::ranges::generate(values, [this] { return nextNumber(); });
        } else {
            const std::size_t size = readExactly(values.size() * type_.bytes);
            if (header_.bigEndian != (std::endian::native == std::endian::big)) {
                for (char* at = bytes_.data(); at < bytes_.data() + size; at += type_.bytes) {
                    std::reverse(at, at + type_.bytes);
                }
            }
            type_.convert(bytes_.data(), values);
        }
        if (header_.slope == 1 && header_.intercept == 0) return;
        for (double& value : values) value = header_.slope * value + header_.intercept;
    }

    /// Whether more than a line end is left. Reading on to the end is also what checks a compressed stream's sum.
    bool hasSurplus() {
        if (encoding_ == Encoding::Text) return text_.find_first_not_of(blank) != std::string_view::npos;
        const std::size_t left = unpacker_->read(bytes_);
        if (left == bytes_.size() && encoding_ != Encoding::Raw) {
            throw InputError("its data unpacks to far more than its header declares");
        }
        return left > 2;
    }

private:
    [[noreturn]] static void endEarly() {
        throw InputError("the file is cut short, or its header is wrong: the data ends before the last voxel");
    }

    std::size_t readExactly(std::size_t size) {
        if (unpacker_->read({bytes_.data(), size}) < size) endEarly();
        return size;
    }

    double nextNumber() {
        text_.remove_prefix(std::min(text_.find_first_not_of(blank), text_.size()));
        if (text_.empty()) endEarly();
        const std::string_view word = text_.substr(0, text_.find_first_of(blank));
        text_.remove_prefix(word.size());
        const std::optional<double> number = parseDecimal(word);
        if (!number)
            throw InputError("its data holds \"" + decodeText(std::string(word.substr(0, 20))) +
                             "\", which is no number");
        return *number;
    }

    const VolumeHeader& header_;
    SampleType type_;
    Encoding encoding_;
    std::string_view text_;
    std::unique_ptr<Unpacker> unpacker_;
    std::vector<char> bytes_ = std::vector<char>(batch * sizeof(double));
};

/// People compress and unpack data files without telling the header.
std::string readDataFile(const fs::path& header, const std::string& name, Encoding& encoding) {
    if (!header.empty()) {
        if (const auto found = findCompanion(header.parent_path(), name)) {
            if (extensionOf(name) == ".img") encoding = Encoding::Raw;
            return readBytes(*found);
        }
        if (const auto found = findCompanion(header.parent_path(), name + ".gz")) {
            encoding = Encoding::Deflate;
            return readBytes(*found);
        }
    }
    throw InputError("its data file \"" + name + "\" was not found beside it");
}

}  // namespace

void readSamples(const VolumeHeader& header, bool allLayers, const fs::path& path, const Progress& progress,
                 Volume& volume) {
    const auto voxels = static_cast<std::size_t>(header.size.prod());
    const auto layers = static_cast<std::size_t>(header.layers);
    const std::size_t files = std::max<std::size_t>(1, header.files.size());
    if (voxels * layers % files != 0) {
        throw InputError("its voxels cannot be shared evenly between " + std::to_string(files) + " data files");
    }
    const std::size_t perFile = voxels * layers / files;
    const std::size_t wanted = allLayers || header.interleaved ? voxels * layers : voxels;
    const std::size_t stride = !allLayers && header.interleaved ? layers : 1;

    std::optional<Coder> coder;
    std::vector<double> values;
    bool surplus = false;
    for (std::size_t file = 0, done = 0; done < wanted; ++file) {
        Encoding encoding = header.encoding;
        const std::string content = header.files.empty() ? "" : readDataFile(path, header.files[file], encoding);
        SampleStream stream(header, header.files.empty() ? header.attached : content, encoding, 1.0 * perFile);
        if (!coder) coder.emplace(wanted / stride);
        for (const std::size_t end = std::min(wanted, done + perFile); done < end;) {
            if (done / batch % 256 == 0) progress.report("Reading the voxels", 1.0 * done / wanted);
            values.resize(std::min(batch, end - done));
            stream.read(values);
            std::size_t kept = stride == 1 ? values.size() : 0;
            for (std::size_t at = (stride - done % stride) % stride; stride > 1 && at < values.size(); at += stride) {
                values[kept++] = values[at];
            }
            coder->add({values.data(), kept});
            done += values.size();
        }
        if (done % perFile == 0 && stream.hasSurplus()) surplus = true;
    }
    if (surplus) {
        if (header.encoding == Encoding::Text) {
            throw InputError("it holds more numbers than voxels; they need decimal points, since commas part them");
        }
        progress.warn(path.string() +
                      ": there is more data than the header declares, so its sizes or type may be wrong");
    }
    std::move(*coder).finish(volume);
}

}  // namespace supple
