#pragma once

#include <memory>

#include "core/base/progress.hpp"
#include "core/scene/scan/tissues.hpp"

namespace supple {

/// The shape that a volume's tissues have, in metres before any scale.
struct Extraction {
    Surface surface;         ///< Of what is shown, without colours.
    int smoothVertices = 0;  ///< Its vertices from here on lie on the flat ends, where the volume stops.
    Mesh solid;              ///< Closed, around all that is simulated: hidden tissues and filled gaps too.
    double gap = 0;          ///< The widest gap that was filled, in metres.
    Mat3 cell;               ///< The edges of the cells on which both were found.
};

/// While anyone holds the result, tissues that differ only in their materials and colours get the same one at once.
/// Throws InputError if nothing is left to be seen.
std::shared_ptr<const Extraction> extract(const std::shared_ptr<const Volume>& volume, const Tissues& tissues,
                                          const Progress& progress = {});

/// `shape`, which holds a volume, with these tissues and the surface that they give.
MeshShape withTissues(MeshShape shape, Tissues tissues, const Progress& progress = {});

}  // namespace supple
