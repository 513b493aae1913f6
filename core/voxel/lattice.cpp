#include "core/voxel/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

namespace supple {

namespace {

/// The faces that share each plane.
using Planes = std::map<double, std::vector<FlatFace>>;

/// Whether a thin layer or a narrow gap would vanish if the two faces became one.
bool encloseFeature(const FlatFace& low, const FlatFace& high) {
    if (low.source != high.source || low.source == FlatFace::Source::Pin || low.upper == high.upper) return false;
    return low.upper || low.owner == high.owner;
}

bool mayShare(const FlatFace& face, const Planes::value_type& plane, double spacing, double rounding) {
    const double apart = std::abs(face.at - plane.first);
    if (apart <= rounding) return true;
    // Next to a region's face lies a skin of other material, which matters at a smaller thickness.
    if (apart >= (face.source == FlatFace::Source::Region ? 0.02 : 0.1) * spacing) return false;
    return std::ranges::none_of(plane.second, [&](const FlatFace& other) {
        return face.at < plane.first ? encloseFeature(face, other) : encloseFeature(other, face);
    });
}

Planes mergedPlanes(const Bounds& bounds, std::span<const FlatFace> faces, int axis, double spacing) {
    Planes planes{{bounds.min()[axis], {}}, {bounds.max()[axis], {}}};
    const double rounding = 1e-4 * spacing;
    for (const FlatFace::Source source : {FlatFace::Source::Shape, FlatFace::Source::Region, FlatFace::Source::Pin}) {
        for (FlatFace face : faces) {
            if (face.axis != axis || face.source != source) continue;
            face.at = std::clamp(face.at, bounds.min()[axis], bounds.max()[axis]);
            auto nearest = planes.lower_bound(face.at);
            if (nearest != planes.begin() && face.at - std::prev(nearest)->first < nearest->first - face.at) --nearest;
            (mayShare(face, *nearest, spacing, rounding) ? nearest->second : planes[face.at]).push_back(face);
        }
    }
    return planes;
}

}  // namespace

int cellAlong(const std::vector<double>& planes, double coordinate) {
    return static_cast<int>(std::upper_bound(planes.begin() + 1, planes.end() - 1, coordinate) - planes.begin()) - 1;
}

double Lattice::toSubcells(int axis, double coordinate) const {
    const std::vector<double>& along = planes[axis];
    const int cell = cellAlong(along, coordinate);
    return subcellsPerSide * (cell + ((coordinate - along[cell]) / (along[cell + 1] - along[cell])));
}

double Lattice::centre(int axis, int subcell) const {
    const int cell = subcell / subcellsPerSide;
    const double size = planes[axis][cell + 1] - planes[axis][cell];
    return planes[axis][cell] + (size * ((subcell % subcellsPerSide) + 0.5) / subcellsPerSide);
}

int Lattice::firstFrom(int axis, double coordinate) const {
    const double limit = subcellsPerSide * (count(planes[axis]) - 1);
    return static_cast<int>(std::clamp(std::ceil(toSubcells(axis, coordinate) - 0.5), 0.0, limit));
}

Lattice layLattice(const Bounds& bounds, std::span<const FlatFace> faces, double spacing) {
    Lattice lattice{.spacing = spacing};
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<double>& along = lattice.planes[axis];
        for (const auto& [at, sharing] : mergedPlanes(bounds, faces, axis, spacing)) {
            const double from = along.empty() ? at : along.back();
            const auto cells = static_cast<int>(std::lround((at - from) / spacing));
            for (int cell = 1; cell < cells; ++cell) along.push_back(from + ((at - from) * cell / cells));
            along.push_back(at);
        }
    }
    return lattice;
}

}  // namespace supple
