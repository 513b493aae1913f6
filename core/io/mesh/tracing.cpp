#include "core/io/mesh/tracing.hpp"

#include <algorithm>

#include "core/io/mesh/posing.hpp"

namespace supple {
namespace {

/// Goes through the polygons of an instance in order, and finds each among the surface's triangles.
class PolygonWalk {
public:
    PolygonWalk(const SourceScene& scene, const Flattened& flat, int instance)
        : mesh_(scene.instances[instance].mesh.get()),
          surface_(&flat.surface),
          run_(flat.runs[instance]),
          twins_(mesh_->positions.size(), -1) {
        for (int triangle = 0; triangle < count(mesh_->triangles); ++triangle) noteTwins(triangle);
    }

    [[nodiscard]] bool done() const {
        return polygon_ == (mesh_->polygons.empty() ? count(mesh_->triangles) : count(mesh_->polygons));
    }

    /// The next polygon's vertices in the instance's mesh.
    [[nodiscard]] std::span<const int> next() const {
        if (mesh_->polygons.empty()) return mesh_->triangles[polygon_];
        return mesh_->polygons[polygon_];
    }

    /// Two readers of one text can round its numbers differently.
    [[nodiscard]] bool nextIs(const std::vector<int>& polygon, const Listing& listing) const {
        return !done() && std::ranges::equal(next(), polygon, [&](int own, int listed) {
            return mesh_->positions[own].isApprox(listing.positions[listed], 1e-5F);
        });
    }

    /// Adds the next polygon, whose corners are the original's `vertices` from `firstVertex` on.
    void take(std::span<const int> vertices, int firstVertex, OriginalMesh& original) {
        const std::span<const int> own = next();
        const int first = run_.firstTriangle + std::min(triangle_, count(mesh_->triangles) - 1);
        // A crease gives a vertex several twins, of which the polygon's own triangles have the right ones.
        const auto isOwn = [&](int vertex) { return std::ranges::find(own, vertex) != own.end(); };
        const int end = std::min(triangle_ + count(own) - 2, count(mesh_->triangles));
        while (triangle_ < end && std::ranges::all_of(mesh_->triangles[triangle_], isOwn)) noteTwins(triangle_++);

        const auto later = std::ranges::upper_bound(surface_->parts, first, {}, &SurfacePart::firstTriangle);
        original.polygons.push_back(
            {count(original.corners), count(own), std::max(0, static_cast<int>(later - surface_->parts.begin()) - 1)});
        for (int corner = 0; corner < count(own); ++corner) {
            const int twin = twins_[own[corner]];
            const int vertex = firstVertex + vertices[corner];
            original.corners.push_back({vertex, std::max(twin, 0)});
            if (original.vertices[vertex].twin < 0) original.vertices[vertex].twin = twin;
        }
        if (run_.mirrored) std::reverse(original.corners.end() - count(own) + 1, original.corners.end());
        ++polygon_;
    }

private:
    void noteTwins(int triangle) {
        Triangle made = surface_->mesh.triangles[run_.firstTriangle + triangle];
        if (run_.mirrored) std::swap(made[1], made[2]);
        for (int corner = 0; corner < 3; ++corner) twins_[mesh_->triangles[triangle][corner]] = made[corner];
    }

    const SourceMesh* mesh_;
    const Surface* surface_;
    Flattened::Run run_;
    std::vector<int> twins_;  ///< For each vertex of the mesh, one of the surface, or -1.
    int polygon_ = 0;
    int triangle_ = 0;
};

void traceInstance(const SourceScene& scene, const std::vector<Affine>& places, const Flattened& flat, int instance,
                   OriginalMesh& original) {
    const PosedInstance posed(scene, places, scene.instances[instance]);
    const int firstVertex = count(original.vertices);
    for (int vertex = 0; vertex < count(scene.instances[instance].mesh->positions); ++vertex)
        original.vertices.push_back({.position = posed.transform(vertex) * posed.position(vertex)});
    for (PolygonWalk walk(scene, flat, instance); !walk.done();) walk.take(walk.next(), firstVertex, original);
}

/// Assimp deals a file's polygons out to its meshes, by material or group, and each keeps them in order.
void traceListing(const SourceScene& scene, const std::vector<Affine>& places, const Flattened& flat,
                  const Listing& listing, OriginalMesh& original) {
    std::vector<PolygonWalk> walks;
    Affine place = Affine::Identity();
    for (int index = 0; index < count(scene.instances); ++index) {
        const SourceInstance& instance = scene.instances[index];
        if (listing.node >= 0 && instance.node != listing.node) continue;
        walks.emplace_back(scene, flat, index);
        place = places[instance.node] * instance.local;
    }
    const int firstVertex = count(original.vertices);
    for (const Vec3f& position : listing.positions)
        original.vertices.push_back({.position = place * position.cast<double>()});
    auto walk = walks.begin();
    for (const std::vector<int>& polygon : listing.polygons) {
        if (std::ranges::min(polygon) < 0 || std::ranges::max(polygon) >= count(listing.positions))
            throw InputError("a face names a vertex that the file does not have");
        const auto fits = [&](const PolygonWalk& one) { return one.nextIs(polygon, listing); };
        if (walk == walks.end() || !fits(*walk)) walk = std::ranges::find_if(walks, fits);
        if (walk == walks.end()) {
            throw InputError("its polygon " + std::to_string(original.polygons.size() + 1) +
                             " was not found in the simulated surface, so its own mesh cannot be kept");
        }
        walk->take(polygon, firstVertex, original);
    }
}

}  // namespace

OriginalMesh traceOriginal(const SourceScene& scene, const Flattened& flat, const std::vector<Listing>& listings) {
    const std::vector<Affine> places = scene.places();
    OriginalMesh original;
    for (const Listing& listing : listings) traceListing(scene, places, flat, listing, original);
    for (int instance = 0; instance < count(scene.instances) && listings.empty(); ++instance)
        traceInstance(scene, places, flat, instance, original);
    for (const OriginalMesh::Vertex& vertex : original.vertices) {
        if (!vertex.position.allFinite()) throw InputError("a vertex has a coordinate that is not a finite number");
    }
    return original;
}

}  // namespace supple
