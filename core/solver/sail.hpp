#pragma once

#include "core/model/model.hpp"
#include "core/numerics/dense.hpp"

namespace supple {

/// The surface that the wind meets: that of contact, without its cavities. Triangles that lie close together and face
/// one way make a panel, which bears their drag at its middle.
struct Sail {
    static constexpr double cellsAcross = 8;
    struct Piece {
        Triangle corners;
        int panel = 0;
    };
    std::shared_ptr<const Model> model;
    std::vector<Piece> triangles;
    Matrix pointRows;  ///< b at each corner,
    Matrix panelRows;  ///< and its mean over each panel.

    explicit Sail(const std::shared_ptr<const Model>& itsModel);
};

}  // namespace supple
