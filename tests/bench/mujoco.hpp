#pragma once

#include <string>
#include <vector>

#include "core/geometry/mesh.hpp"
#include "measure.hpp"

namespace supple::bench {

/// A scene for MuJoCo's reduced flex bodies. All its bodies are alike, and all its colliders are planes.
struct MujocoJob {
    std::string name;  ///< Of a case in mujoco.js, which has the settings.
    Scene scene;
    Mesh surface;       ///< At rest: what collides. Its bounds are the flex's cells.
    double radius = 0;  ///< m, around that surface.
    double mass = 0;    ///< kg
    double seconds = 0;
    int runs = 1;
};

struct MujocoRun {
    std::string name;  ///< With its version.
    StepTimes times;   ///< For each `timeStep` of the scene, however many steps MuJoCo cuts that into.
    /// At the start and after each of those, body by body. Within a body, z changes fastest and x slowest.
    std::vector<std::vector<Vec3>> nodes;
};

/// Runs the WebAssembly build under Node.js, which `./dev bench` installs in the folder `bench` beside this program.
MujocoRun runMujoco(const MujocoJob& job);

/// A closed surface of about 300 triangles, which lies `depth` inside the given one.
Mesh coarseInset(const Mesh& surface, double depth);

}  // namespace supple::bench
