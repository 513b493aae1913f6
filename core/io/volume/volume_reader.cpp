#include "core/io/volume/volume_reader.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/io/text.hpp"
#include "core/io/volume/coder.hpp"
#include "core/io/volume/header.hpp"
#include "core/io/volume/samples.hpp"
#include "core/scene/scan/extraction.hpp"

namespace supple {
namespace {

std::string countText(double number) {
    return std::abs(number) < 1e15 && number == std::floor(number) ? std::to_string(static_cast<std::int64_t>(number))
                                                                   : numberText(number);
}

void checkSizes(const VolumeHeader& header, bool allLayers) {
    const Eigen::Array4d counts(header.size.x(), header.size.y(), header.size.z(), header.layers);
    const std::string claim = "it declares " + countText(counts[0]) + " × " + countText(counts[1]) + " × " +
                              countText(counts[2]) + " voxels" +
                              (header.layers == 1 ? "" : " in " + countText(header.layers) + " layers");
    if (!(counts >= 1 && counts == counts.floor()).all()) throw InputError(claim + ", which cannot be");
    const double read = allLayers || header.interleaved ? counts.prod() : header.size.prod();
    if (read > maxVolumeVoxels || counts.maxCoeff() > maxVolumeSide) {
        throw InputError(claim + "; the limits are " + std::to_string(maxVolumeVoxels) + " in all and " +
                         std::to_string(maxVolumeSide) + " along a side, so crop or resample it");
    }
}

void checkGeometry(const Volume& volume) {
    const Vec3 spacing = volume.spacing();
    if (!volume.toSpace.matrix().allFinite())
        throw InputError("its spacing, orientation or origin is not a finite number");
    if (!(spacing.minCoeff() >= 1e-12 && spacing.maxCoeff() <= 1e6 && spacing.maxCoeff() <= 1e4 * spacing.minCoeff())) {
        throw InputError("its voxels measure " + numberText(spacing.x()) + " × " + numberText(spacing.y()) + " × " +
                         numberText(spacing.z()) + " m, which cannot be meant");
    }
    if (std::abs(volume.toSpace.linear().determinant()) < 1e-3 * spacing.prod()) {
        throw InputError("its three axes lie in one plane");
    }
    if (volume.toSpace.translation().norm() > 1e9 * spacing.minCoeff()) {
        throw InputError("it is too far from the origin for the size of its voxels");
    }
}

void nameSegment(Volume& volume, int label, Volume::Segment segment) {
    if (segment.colour && !(segment.colour->array() >= 0 && segment.colour->array() <= 1).all()) segment.colour.reset();
    volume.segments.emplace(label, std::move(segment));
}

/// A segment keeps its label unless an earlier one has it, and then gets the next above them all.
std::vector<int> distinctLabels(const std::vector<LayeredSegment>& segments) {
    int highest = std::ranges::max(segments, {}, &LayeredSegment::label).label;
    std::set<int> taken;
    std::vector<int> labels;
    for (const LayeredSegment& segment : segments) {
        labels.push_back(taken.insert(segment.label).second ? segment.label : ++highest);
    }
    return labels;
}

/// Makes one label map of a segmentation's layers. Where segments overlap the smaller wins, so that a bone is not lost
/// in the limb around it.
void flattenLayers(const VolumeHeader& header, Volume& volume) {
    if (!canBeLabels(volume)) throw InputError("it lists segments, but its values are no labels");
    const auto voxels = static_cast<std::size_t>(header.size.prod());
    const auto layers = static_cast<std::size_t>(header.layers);
    std::vector<std::vector<std::uint16_t>> owners(layers);  // For each code in a layer: its segment from 1, or 0.
    for (int index = 0; index < count(header.segments); ++index) {
        const LayeredSegment& segment = header.segments[index];
        const auto level = std::ranges::find(volume.levels, 1.0 * segment.label, &Volume::Level::value);
        owners[segment.layer].resize(volume.levels.size());
        if (level != volume.levels.end()) owners[segment.layer][level - volume.levels.begin()] = index + 1;
    }
    const auto forEachOwner = [&](const auto& visit) {
        for (std::size_t layer = 0; layer < layers; ++layer) {
            for (std::size_t voxel = 0; voxel < voxels && !owners[layer].empty(); ++voxel) {
                const std::uint16_t code =
                    volume.codes[header.interleaved ? voxel * layers + layer : layer * voxels + voxel];
                if (owners[layer][code] != 0) visit(voxel, owners[layer][code]);
            }
        }
    };
    std::vector<std::int64_t> sizes(header.segments.size() + 1);
    forEachOwner([&](std::size_t /*voxel*/, std::uint16_t owner) { ++sizes[owner]; });
    std::vector<std::uint16_t> flat(voxels);
    forEachOwner([&](std::size_t voxel, std::uint16_t owner) {
        if (flat[voxel] == 0 || sizes[owner] <= sizes[flat[voxel]]) flat[voxel] = owner;
    });
    volume.codes = std::move(flat);
    volume.levels = {{}};
    const std::vector<int> labels = distinctLabels(header.segments);
    for (int index = 0; index < count(labels); ++index) {
        volume.levels.push_back({1.0 * labels[index]});
        nameSegment(volume, labels[index], header.segments[index].segment);
    }
}

VolumeHeader readHeader(std::string_view bytes, const std::filesystem::path& path) {
    const std::string start = lowerCase(std::string(bytes.substr(0, 16384)));
    if (start.substr(0, 10).find("nrrd000") != std::string::npos) return readNrrdHeader(bytes);
    if (isNifti(bytes)) return readNiftiHeader(bytes, path);
    if (start.find("ndims") != std::string::npos) return readMetaImageHeader(bytes);
    if (extensionOf(path) == ".dcm" || (start.size() > 132 && start.substr(128, 4) == "dicm")) {
        throw InputError("Supple does not read DICOM; save the series as NIfTI or NRRD, with 3D Slicer or dcm2niix");
    }
    throw InputError("its content is not that of a NIfTI, NRRD or MetaImage file");
}

/// Whether an editor saved the file as UTF-16 or UTF-32, which can only be if it is all text.
bool isWideText(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return true;
    return bytes.substr(0, 4).find('\0') != std::string_view::npos && !isGzip(bytes) && !isNifti(bytes);
}

}  // namespace

std::vector<std::string> volumeExtensions() {
    return {".hdr", ".hdr.gz", ".mha", ".mhd", ".nhdr", ".nii", ".nii.gz", ".nrrd"};
}

bool isVolumeFile(const std::filesystem::path& path) {
    const std::string name = lowerCase(path.filename().string());
    return name.ends_with(".dcm") ||
           std::ranges::any_of(volumeExtensions(), [&](const std::string& end) { return name.ends_with(end); });
}

Volume parseVolume(std::string_view bytes, const std::filesystem::path& path, const Progress& progress) {
    if (bytes.empty()) throw InputError("the file is empty");
    const std::string narrowed = isWideText(bytes) ? decodeText(std::string(bytes)) : "";
    const VolumeHeader header = readHeader(narrowed.empty() ? bytes : narrowed, path);
    const bool layered = header.layers != 1 && std::ranges::any_of(header.segments, &LayeredSegment::layer);
    checkSizes(header, layered);
    Volume volume{.size = header.size.cast<int>(),
                  .toSpace = Eigen::Scaling(header.metresPerUnit) * header.toSpace,
                  .facesPlusY = header.facesPlusY};
    checkGeometry(volume);

    readSamples(header, layered, path, progress, volume);
    if (layered) {
        flattenLayers(header, volume);
    } else {
        for (const LayeredSegment& segment : header.segments) nameSegment(volume, segment.label, segment.segment);
    }
    if (!layered && header.layers > 1) {
        progress.warn(path.string() + ": each voxel has " + countText(header.layers) +
                      " values, and the first is used");
    }
    countVoxels(volume);
    return volume;
}

ImportedMesh importVolume(const std::filesystem::path& path, std::string_view bytes, const Progress& progress) {
    const auto volume = std::make_shared<const Volume>(parseVolume(bytes, path, progress));
    return {.surface = withTissues({.volume = volume}, guessedTissues(*volume), progress).surface,
            .up = UpAxis::PlusZ,
            .metresPerUnit = 1,
            .volume = volume};
}

}  // namespace supple
