#include "mujoco.hpp"

#include <nlohmann/json.hpp>

#include "core/geometry/normals.hpp"
#include "core/geometry/remesh.hpp"
#include "core/geometry/weld.hpp"
#include "core/io/atomic_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple::bench {
namespace {

using nlohmann::json;

json listOf(const Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

json describe(const MujocoJob& job) {
    const BodySpec& first = job.scene.bodies[0];
    const Environment& environment = job.scene.environment;
    json result{{"name", job.name},
                {"gravity", listOf(environment.gravity)},
                {"frameSeconds", environment.timeStep},
                {"frames", std::lround(job.seconds / environment.timeStep)},
                {"runs", job.runs},
                {"radius", job.radius},
                {"damping", first.settings.damping.stiffness},
                {"friction", first.settings.friction},
                {"body",
                 {{"triangles", job.surface.triangles},
                  {"mass", job.mass},
                  {"young", first.design.material.young},
                  {"poisson", first.design.material.poisson}}}};
    for (const Vec3& position : job.surface.positions) result["body"]["points"].push_back(listOf(position));
    for (const ColliderSpec& collider : environment.colliders) {
        const auto& plane = std::get<Plane>(collider.form);
        result["planes"].push_back({{"point", listOf(plane.point)}, {"normal", listOf(plane.normal)}});
    }
    for (const BodySpec& body : job.scene.bodies) {
        const Pose pose = body.placement.pose();
        const Eigen::Quaterniond turn(pose.linear());
        result["poses"].push_back(
            {{"position", listOf(pose.translation())}, {"quaternion", {turn.w(), turn.x(), turn.y(), turn.z()}}});
    }
    return result;
}

}  // namespace

MujocoRun runMujoco(const MujocoJob& job) {
    const std::filesystem::path script = std::filesystem::canonical("/proc/self/exe").parent_path() / "bench/mujoco.js";
    const ScratchFolder folder;
    writeFile(folder / "job.json", describe(job).dump());
    // Without the flag, the first seconds would run unoptimised.
    const Outcome outcome = ProgramRun({"node", "--no-liftoff", script, "job.json"}, folder.path()).wait();
    if (outcome.status != 0) throw SimulationError("MuJoCo did not run. `./dev bench` installs it.\n" + outcome.err);

    const json result = json::parse(outcome.out);
    MujocoRun run{"MuJoCo " + result["version"].get<std::string>()};
    for (const json& times : result["runs"]) run.times.keepFaster({times.get<std::vector<double>>()});
    for (const json& frame : result["nodes"]) {
        std::vector<Vec3>& nodes = run.nodes.emplace_back();
        for (const json& node : frame) nodes.emplace_back(node[0], node[1], node[2]);
    }
    return run;
}

Mesh coarseInset(const Mesh& surface, double depth) {
    Mesh mesh = simplified(weldedAtSeams(surface), 100);
    const std::vector<Vec3> normals = vertexNormals(mesh);
    for (int vertex = 0; vertex < count(normals); ++vertex) mesh.positions[vertex] -= depth * normals[vertex];
    return mesh;
}

}  // namespace supple::bench
