#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/voxel/grid.hpp"

namespace supple {

/// The planes that cut space into cells, and each cell into subcells.
struct Lattice {
    std::array<std::vector<double>, 3> planes;
    double spacing = 0;

    [[nodiscard]] Vec3i cells() const { return {count(planes[0]) - 1, count(planes[1]) - 1, count(planes[2]) - 1}; }
    /// A coordinate in subcells from the lowest plane: subcell i runs from i to i + 1.
    [[nodiscard]] double toSubcells(int axis, double coordinate) const;
    [[nodiscard]] Vec3 toSubcells(const Vec3& point) const {
        return {toSubcells(0, point.x()), toSubcells(1, point.y()), toSubcells(2, point.z())};
    }
    [[nodiscard]] double centre(int axis, int subcell) const;
    [[nodiscard]] Vec3 centre(const Vec3i& subcell) const {
        return {centre(0, subcell.x()), centre(1, subcell.y()), centre(2, subcell.z())};
    }
    /// The first subcell whose centre is at or beyond `coordinate`; their number if there is none.
    [[nodiscard]] int firstFrom(int axis, double coordinate) const;
};

/// The cell between `planes` that holds `coordinate`, or the nearest one.
int cellAlong(const std::vector<double>& planes, double coordinate);

/// A flat face at right angles to an axis, on which a plane should lie.
struct FlatFace {
    enum class Source : std::uint8_t { Shape, Region, Pin };  ///< In order of precedence.

    int axis = 0;
    double at = 0;
    bool upper = false;  ///< Whether its material lies below it.
    Source source = Source::Shape;
    int owner = 0;  ///< Tells the boxes and meshes of one source apart.
};

/// Lays planes on the bounds and on the faces within them, and divides what lies between into nearly `spacing`. A
/// face that is very near another shares its plane, unless a layer or a gap lies between the two.
Lattice layLattice(const Bounds& bounds, std::span<const FlatFace> faces, double spacing);

}  // namespace supple
