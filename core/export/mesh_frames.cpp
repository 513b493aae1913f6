#include <cstdint>
#include <numeric>

#include "core/export/actor.hpp"
#include "core/export/sequence.hpp"
#include "core/export/writers.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/body_colour.hpp"
#include "core/io/bytes.hpp"
#include "core/io/obj_writer.hpp"

namespace supple {
namespace {

/// A cache has the same points in every frame, so a body that is absent shrinks to its middle.
std::vector<Vec3> cachedPositions(const Actor& actor, double time) {
    std::vector<Vec3> positions = actor.positions(time);
    if (actor.presentAt(time)) return positions;
    const Vec3 middle = std::accumulate(positions.begin(), positions.end(), Vec3(0, 0, 0)) / count(positions);
    positions.assign(positions.size(), middle);
    return positions;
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
    for (int frame = 0; frame < count(times); ++frame) {
        job.reportFrame(frame, count(times));
        const Snapshot snapshot = job.reel.at(times[frame]);
        std::vector<PosedSurface> surfaces;
        for (int body = 0; body < count(snapshot.bodies); ++body) {
            const BodySnapshot& state = snapshot.bodies[body];
            surfaces.push_back(poseSurface(snapshot.scene->bodies[body], *state.model, state.position, state.dent,
                                           state.barriers, state.morphWeights));
            if (!surfaces.back().colour) surfaces.back().colour = defaultBodyColour(body);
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
    std::vector<PosedSurface> surfaces;
    std::vector<std::vector<int>> listed;
    int points = 0;
    for (const Actor& actor : actors) {
        // No normals: those of the first frame would be wrong in all the others.
        surfaces.push_back({.name = actor.spec().name,
                            .surface = actor.model().matter->surface,
                            .positions = actor.positions(times.front()),
                            .colour = actor.spec().colour.value_or(defaultBodyColour(actor.index()))});
        listed.push_back(objVertices(actor.surface()));
        points += count(listed.back());
    }
    const std::filesystem::path meshPath = cacheMeshPath(job.path);
    ObjEncoder encoder(meshPath.stem().string());
    StagedFiles mesh(job.path);
    mesh.write(meshPath.filename(), encoder.encode(surfaces, job.path.stem().string()));
    for (const auto& [name, bytes] : encoder.companions()) mesh.write(name, bytes);

    AtomicFile cache(job.path);
    const std::string header = cacheHeader(points, count(times));
    cache.write(header);
    for (int frame = 0; frame < count(times); ++frame) {
        job.reportFrame(frame, count(times));
        std::vector<float> numbers;
        for (int actor = 0; actor < count(actors); ++actor) {
            const std::vector<Vec3> positions = cachedPositions(actors[actor], times[frame]);
            for (const int vertex : listed[actor]) appendAll(numbers, positions[vertex]);
        }
        cache.write(bytesOf(numbers));
    }
    cache.commit();
    return {.frames = count(times), .bytes = mesh.commit() + header.size() + 3 * sizeof(float) * points * times.size()};
}

}  // namespace supple
