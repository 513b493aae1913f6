#pragma once

#include "core/base/progress.hpp"
#include "core/geometry/mesh.hpp"
#include "core/geometry/primitives.hpp"
#include "core/voxel/lattice.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

// Each `fill` sets the subcells whose centres lie inside a shape.

void fill(Subcells& solid, const Lattice& lattice, const Box& box);
void fill(Subcells& solid, const Lattice& lattice, const Sphere& sphere);

/// Inside a welded mesh means a generalised winding number that does not round to zero. A gap that passes between two
/// centres is kept open by leaving one of them out.
void fill(Subcells& solid, const Lattice& lattice, const Mesh& mesh, const Progress& progress = {});

/// Adds material two subcells thick along the parts of `skin` that have no such material near them.
void thicken(Subcells& solid, const Lattice& lattice, const Mesh& skin);

}  // namespace supple
