#include "core/export/source_mesh.hpp"

#include "core/export/sources.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// A mesh that came from no file is its own original.
OriginalMesh asItIs(const Mesh& mesh) {
    OriginalMesh original;
    for (int vertex = 0; vertex < count(mesh.positions); ++vertex) original.vertices.push_back({vertex});
    for (const Triangle& triangle : mesh.triangles) {
        original.polygons.push_back({count(original.corners), 3});
        for (const int vertex : triangle) original.corners.push_back({vertex, vertex});
    }
    return original;
}

}  // namespace

std::shared_ptr<const OriginalMesh> SourceMeshes::of(const Shape& shape) {
    const auto* mesh = std::get_if<MeshShape>(&shape.form);
    if (mesh == nullptr) {
        std::vector<std::filesystem::path> files;
        addSourceFiles(files, shape);
        if (files.empty()) return nullptr;
        throw InputError(files.front().string() + ": it is part of a union, so its own mesh cannot be kept");
    }
    if (mesh->source == Source::Volume) return nullptr;
    std::shared_ptr<const OriginalMesh>& known = known_[mesh->surface.get()];
    if (known) return known;
    if (MeshLibrary::isAdded(mesh->path))
        return known = std::make_shared<const OriginalMesh>(asItIs(mesh->surface->mesh));
    Progress quiet = progress_;
    quiet.onWarning = nullptr;  // Opening the scene gave them.
    const ImportedMesh read = readMeshWithOriginal(mesh->path, quiet);
    if (read.surface->mesh.positions != mesh->surface->mesh.positions ||
        read.surface->mesh.triangles != mesh->surface->mesh.triangles)
        throw InputError(mesh->path.string() + ": it has changed since it was opened, so its mesh cannot be kept");
    return known = read.original;
}

std::vector<Vec3> originalPositions(const OriginalMesh& original, const BodySnapshot& body,
                                    const std::vector<Vec3>& surface) {
    const double scale = std::get<MeshShape>(body.model->design.shape.form).scale;
    std::vector<Vec3> positions;
    positions.reserve(original.vertices.size());
    for (const OriginalMesh::Vertex& vertex : original.vertices) {
        positions.push_back(vertex.twin >= 0 ? surface[vertex.twin]
                                             : body.model->positionAt(
                                                   body.position, locate(body.model->grid(), scale * vertex.position)));
    }
    return positions;
}

}  // namespace supple
