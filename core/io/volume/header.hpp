#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/volume/unpacker.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {

enum class SampleType : std::uint8_t { Int8, Uint8, Int16, Uint16, Int32, Uint32, Int64, Uint64, Float32, Float64 };

/// A structure of a segmentation, which its layer marks with `label`.
struct LayeredSegment {
    int layer = 0;
    int label = 0;
    Volume::Segment segment;
};

/// What the header of any format says, not yet checked.
struct VolumeHeader {
    Vec3 size = Vec3::Zero();  ///< Counts are doubles, so that absurd ones can be multiplied and quoted.
    double layers = 1;         ///< Values for each voxel: channels, times, or layers of segments.
    bool interleaved = true;   ///< Whether a voxel's values lie together, and not a layer's.
    Eigen::Affine3d toSpace = Eigen::Affine3d::Identity();  ///< In the file's unit.
    Vec3 metresPerUnit = Vec3::Constant(0.001);
    bool facesPlusY = false;
    std::vector<LayeredSegment> segments;

    SampleType sample = SampleType::Uint8;
    bool bigEndian = false;
    double slope = 1;  ///< A value is slope × sample + intercept.
    double intercept = 0;

    Encoding encoding = Encoding::Raw;
    std::vector<std::string> files;  ///< Each holds an equal part of the data. If there are none, `attached` does.
    std::string_view attached;
    double skippedLines = 0;        ///< Before the data, in each file.
    double skippedBytes = 0;        ///< Then these, once unpacked. At -1, the data is the end of the file.
    bool skipsPackedBytes = false;  ///< Whether those count before unpacking instead.
};

// Each reader throws InputError. The result refers to `bytes`.

bool isNifti(std::string_view bytes);
VolumeHeader readNiftiHeader(std::string_view bytes, const std::filesystem::path& path);
VolumeHeader readNrrdHeader(std::string_view bytes);
VolumeHeader readMetaImageHeader(std::string_view bytes);

}  // namespace supple
