#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/surface.hpp"

namespace supple {

/// How full each cell of a block is, from 0 to 255, with x running fastest.
struct Mask {
    static constexpr std::uint8_t half = 128;  ///< A cell is solid from here on.
    static constexpr std::uint8_t full = 255;

    Vec3i size = Vec3i::Zero();
    std::vector<std::uint8_t> cells;
    Eigen::Affine3d toSpace = Eigen::Affine3d::Identity();  ///< From a cell's indices to its centre, in metres.
    Vec3 end = Vec3::Zero();  ///< Where the last cells end, in indices. The first begin at -0.5.

    [[nodiscard]] bool solid(std::size_t cell) const { return cells[cell] >= half; }
    [[nodiscard]] Vec3 spacing() const { return toSpace.linear().colwise().norm(); }
};

/// Empties the pieces that are smaller than `share` of the largest. Returns the largest's share of those that stay.
double dropSmallPieces(Mask& mask, double share);

/// Empties what is less than three cells thick, unless that is more than `share` of the whole.
void shaveSheets(Mask& mask, double share);

/// Fills what each slice across z encloses.
void fillSliceHoles(Mask& mask);

/// Fills wherever a ball of diameter `gap` metres cannot go.
void closeGaps(Mask& mask, double gap);

/// The faces between solid cells and empty ones within the block.
std::int64_t boundaryFaces(const Mask& mask);

struct MaskSurface {
    Mesh welded;             ///< Closed, and facing outwards.
    Surface surface;         ///< The same with normals, for which it is split along the rims of its flat ends.
    int smoothVertices = 0;  ///< Its vertices from here on are those of the flat ends.
};

/// A smooth surface that encloses the volume of the solid cells. It is flat where they meet the block's sides.
MaskSurface surfaceOf(const Mask& mask);

}  // namespace supple
