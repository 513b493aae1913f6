#pragma once

#include "core/model/model.hpp"

namespace supple {

struct FunctionSet;

/// Functions for a poke or a pull at a local frame: the grid's responses to such forces, less what `parent` and the
/// frame's `affine` functions can do already. They fade out at about twice the frame's radius.
FunctionSet dentFunctions(const Model& parent, const Frame& frame, const FunctionSet& affine, int wanted,
                          const Progress& progress);

}  // namespace supple
