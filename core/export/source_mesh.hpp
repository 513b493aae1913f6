#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/io/original_mesh.hpp"
#include "core/simulation/snapshot.hpp"

namespace supple {

/// The meshes of bodies as their files list them. Each file is read once.
class SourceMeshes {
public:
    explicit SourceMeshes(const Progress& progress) : progress_(progress) {}

    /// Null for a shape that has no mesh, such as a box or a scan. Throws InputError for a mesh that cannot be kept:
    /// because of its format, as part of a union, or because its file has changed.
    std::shared_ptr<const OriginalMesh> of(const Shape& shape);

private:
    const Progress& progress_;
    std::map<const Surface*, std::shared_ptr<const OriginalMesh>> known_;
};

/// Where each vertex of a body's original is in the world, given where those of its surface are.
std::vector<Vec3> originalPositions(const OriginalMesh& original, const BodySnapshot& body,
                                    const std::vector<Vec3>& surface);

}  // namespace supple
