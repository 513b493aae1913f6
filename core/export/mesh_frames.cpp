#include <cstdint>
#include <deque>
#include <numeric>

#include "core/export/actor.hpp"
#include "core/export/sequence.hpp"
#include "core/export/source_mesh.hpp"
#include "core/export/writers.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/body_colour.hpp"
#include "core/io/bytes.hpp"
#include "core/io/obj_writer.hpp"

namespace supple {
namespace {

/// One body's share of a cache.
class CachedBody {
public:
    CachedBody(const Actor& actor, std::shared_ptr<const OriginalMesh> original)
        : actor_(&actor), original_(std::move(original)) {
        if (!original_) listed_ = objVertices(actor.surface());
    }

    [[nodiscard]] int points() const { return original_ ? count(original_->vertices) : count(listed_); }

    /// No normals: those of one frame would be wrong in all the others.
    [[nodiscard]] PosedSurface surface(double time) const {
        return {.name = actor_->spec().name,
                .surface = actor_->model().matter->surface,
                .positions = positions(time),
                .colour = actor_->spec().colour.value_or(defaultBodyColour(actor_->index())),
                .original = original_};
    }

    /// A cache has the same points in every frame, so a body that is absent shrinks to its middle.
    [[nodiscard]] std::vector<float> frame(double time) const {
        std::vector<Vec3> all = positions(time);
        if (!actor_->presentAt(time))
            all.assign(all.size(), std::accumulate(all.begin(), all.end(), Vec3(0, 0, 0)) / count(all));
        std::vector<float> numbers;
        for (int point = 0; point < points(); ++point) appendAll(numbers, all[original_ ? point : listed_[point]]);
        return numbers;
    }

private:
    [[nodiscard]] std::vector<Vec3> positions(double time) const {
        return original_ ? actor_->positions(time, *original_) : actor_->positions(time);
    }

    const Actor* actor_;
    std::shared_ptr<const OriginalMesh> original_;
    std::vector<int> listed_;  ///< The vertices of its surface that are points, if it has no original.
};

std::filesystem::path bodyCachePath(const std::filesystem::path& cache, int body) {
    return cache.parent_path() / (cache.stem().string() + "_body" + std::to_string(body + 1) + ".pc2");
}

std::string cacheHeader(int points, int frames) {
    std::string bytes("POINTCACHE2\0", 12);
    appendBytes(bytes, std::int32_t{1});  // The version.
    appendBytes(bytes, std::int32_t{points});
    appendBytes(bytes, 0.0F);  // The first frame,
    appendBytes(bytes, 1.0F);  // and the frames from one sample to the next.
    appendBytes(bytes, std::int32_t{frames});
    return bytes;
}

}  // namespace

std::filesystem::path cacheMeshPath(const std::filesystem::path& cache) {
    return cache.parent_path() / (cache.stem().string() + "_mesh.obj");
}

ExportOutcome writeObjFrames(const ExportJob& job) {
    const std::vector<double> times = job.times();
    ObjEncoder encoder(sequenceStem(job.path));
    StagedFiles files(job.path);
    SourceMeshes sources(job.progress);
    for (int frame = 0; frame < count(times); ++frame) {
        job.reportFrame(frame, count(times));
        const Snapshot snapshot = job.reel.at(times[frame]);
        std::vector<PosedSurface> surfaces;
        for (int body = 0; body < count(snapshot.bodies); ++body) {
            const BodySnapshot& state = snapshot.bodies[body];
            surfaces.push_back(poseSurface(snapshot.scene->bodies[body], *state.model, state.position, state.dent,
                                           state.barriers, state.morphWeights));
            PosedSurface& posed = surfaces.back();
            if (!posed.colour) posed.colour = defaultBodyColour(body);
            if (job.settings.sourceMesh) posed.original = sources.of(state.model->design.shape);
            if (posed.original) posed.positions = originalPositions(*posed.original, state, posed.positions);
        }
        files.write(framePath(job.path, frame).filename(), encoder.encode(surfaces));
    }
    for (const auto& [name, bytes] : encoder.companions()) files.write(name, bytes);
    const std::uintmax_t bytes = files.commit();
    warnOfLeftovers(job.path, count(times), job.progress);
    return {.frames = count(times), .bytes = bytes};
}

ExportOutcome writePointCache(const ExportJob& job) {
    const std::vector<double> times = job.times();
    const std::vector<Actor> actors = actorsOf(job.reel);
    SourceMeshes sources(job.progress);
    std::vector<CachedBody> bodies;
    std::vector<PosedSurface> surfaces;
    int points = 0;
    for (const Actor& actor : actors) {
        bodies.emplace_back(actor, job.settings.sourceMesh ? sources.of(actor.spec().design.shape) : nullptr);
        surfaces.push_back(bodies.back().surface(times.front()));
        points += bodies.back().points();
    }
    const std::filesystem::path meshPath = cacheMeshPath(job.path);
    ObjEncoder encoder(meshPath.stem().string());
    StagedFiles mesh(job.path);
    mesh.write(meshPath.filename(), encoder.encode(surfaces, job.path.stem().string()));
    for (const auto& [name, bytes] : encoder.companions()) mesh.write(name, bytes);

    std::uintmax_t size = 0;
    const auto write = [&](AtomicFile& file, std::string_view bytes) {
        file.write(bytes);
        size += bytes.size();
    };
    AtomicFile cache(job.path);
    write(cache, cacheHeader(points, count(times)));
    // Each original is an object of its own in the user's program, and needs a cache of its own.
    std::deque<AtomicFile> ownCaches;
    for (int body = 0; job.settings.sourceMesh && bodies.size() > 1 && body < count(bodies); ++body)
        write(ownCaches.emplace_back(bodyCachePath(job.path, body)), cacheHeader(bodies[body].points(), count(times)));
    for (int frame = 0; frame < count(times); ++frame) {
        job.reportFrame(frame, count(times));
        for (int body = 0; body < count(bodies); ++body) {
            const std::vector<float> numbers = bodies[body].frame(times[frame]);
            write(cache, bytesOf(numbers));
            if (!ownCaches.empty()) write(ownCaches[body], bytesOf(numbers));
        }
    }
    for (AtomicFile& own : ownCaches) own.commit();
    cache.commit();
    return {.frames = count(times), .bytes = mesh.commit() + size};
}

}  // namespace supple
