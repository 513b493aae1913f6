#pragma once

#include <string>
#include <string_view>

#include "core/geometry/tet_mesh.hpp"

// Each of these throws InputError with the line and the cause. Of a second-order tetrahedron the corners are kept, and
// other elements are passed over.
namespace supple {

/// The text of a .node file and of its .ele file.
TetMesh parseTetGen(std::string_view nodes, std::string_view elements);

/// The bytes of a .msh file of format 1, 2 or 4, as text or binary.
TetMesh parseGmsh(std::string bytes);

/// The text of a .mesh file.
TetMesh parseMedit(std::string_view text);

}  // namespace supple
