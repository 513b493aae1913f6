#pragma once

#include "core/geometry/mesh.hpp"

namespace supple {

/// How well the part of a welded mesh that has the most area encloses a volume. All but the count are shares.
struct Enclosure {
    double area = 0;      ///< Of the whole mesh's.
    double facing = 0;    ///< Of its area: how much faces one way. A flat sheet has one, and a closed surface zero.
    double openArea = 0;  ///< Of its area: what it would take to close its openings.
    int openings = 0;
};

/// A mesh that faces one way by this much is a sheet.
constexpr double sheetFacing = 0.6;

Enclosure enclosureOf(const Mesh& mesh);

}  // namespace supple
