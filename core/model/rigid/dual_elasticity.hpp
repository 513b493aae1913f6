#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/rigid/spinors.hpp"

namespace supple {

/// Makes the law, sampled at the points of the mechanics' rule, their energy, with F from dual-quaternion blending
/// (Gilles, Bousquet, Faure and Pai 2011, section 3). `weights` has a row for each node, and a column for each frame.
void useDualElasticity(Mechanics& mechanics, const MaterialGrid& grid, const SparseMatrix& weights,
                       const std::shared_ptr<const Spinors>& frames);

}  // namespace supple
