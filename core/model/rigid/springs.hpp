#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"
#include "core/model/rigid/spinors.hpp"

namespace supple {

/// Makes a precomputed network of 6D springs the mechanics' energy, and gives each frame a mass of its own (Gilles,
/// Bousquet, Faure and Pai 2011, section 4.3). `weights` has a row for each node, and a column for each frame.
///
/// The paper gives each pair of frames one spring, which equals the integrated stiffness only if their block of it is
/// symmetric. Here the material nearest to a frame couples all the springs from that frame, which always does.
void useSprings(Mechanics& mechanics, const Model& model, const SparseMatrix& weights,
                const std::shared_ptr<const Spinors>& frames);

}  // namespace supple
