#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/rigid/dual_blend.hpp"

namespace supple {

/// Makes the law, sampled at the points of the mechanics' rule, their energy, with F from dual-quaternion blending
/// (Gilles, Bousquet, Faure and Pai 2011, section 3).
void useDualElasticity(Mechanics& mechanics, const MaterialGrid& grid, const std::shared_ptr<const DualBlend>& blend);

}  // namespace supple
