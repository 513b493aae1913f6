#pragma once

// The whole of Supple's public interface. Units are SI, and +y is up.

#include <array>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace supple {
inline namespace v1 {

/// Such as "0.1.0".
std::string_view version();

/// What every call here throws when it cannot do its work, short of running out of memory.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A step or a static solve that failed. The simulation keeps its last good state.
class SolverError : public Error {
public:
    using Error::Error;
};

/// Work that `SimulationOptions::shouldStop` ended. The simulation can go on, and no file was half written.
class Interrupted : public Error {
public:
    using Error::Error;
};

/// Meshes are read in another process, so that a damaged file cannot crash this one. That is a fork, which is not safe
/// in a program with threads. After this call it is `program`, the installed `supple_mesh_reader`.
void readMeshesWith(const std::filesystem::path& program);

struct TriangleMesh {
    std::vector<std::array<double, 3>> vertices;
    std::vector<std::array<int, 3>> triangles;  ///< Indices of vertices, from 0.
};

struct SimulationOptions {
    std::vector<std::string> overrides;  ///< Each is `PATH=VALUE`, as for `supple run --set`.
    /// Where the paths in a scene's text start; by default the working folder. A file's paths start beside it.
    std::filesystem::path folder;
    /// Meshes that the scene names in place of a file, as in `{"mesh": "NAME"}`.
    std::map<std::string, TriangleMesh> meshes;
    /// Whether every step is kept, for exports of motion and for the report's history.
    bool record = false;
    std::function<void(const std::string& message)> onWarning;
    /// Asked between steps, and often during other long work. True makes that work throw Interrupted.
    std::function<bool()> shouldStop;
};

/// As the options of `supple run --export`.
struct ExportOptions {
    std::optional<double> fps;
    bool sourceMesh = false;  ///< Whether a .pc2 or .obj has the vertices and polygons that each body came with.
    int joints = 128;
    bool rigidBones = false;
    double tolerance = 0.5;  ///< In percent of a body's size.
};

/// The material in one cell of a body's grid. Tensors are symmetric, and are taken at the cell's centre.
struct VoxelState {
    using Tensor = std::array<std::array<double, 3>, 3>;

    std::array<double, 3> centre{};  ///< In the world.
    double volume = 0;               ///< Of its material, at rest.
    Tensor strain{};  ///< Green-Lagrange, along the world's axes in the starting pose. Small strain for the linear law.
    Tensor stress{};  ///< Cauchy's, along the world's axes and without damping. Zero in rigid parts.
    double vonMises = 0;
};

/// A contact that bore on a body in the last step.
struct ContactForce {
    std::array<double, 3> position{};  ///< In the world.
    std::array<double, 3> force{};     ///< On the body.
};

/// A scene in motion. The same calls give the same numbers, on any number of threads. Use each from one thread at a
/// time. One that was moved from can only be assigned to or destroyed.
class Simulation {
public:
    using Point = std::array<double, 3>;
    using WarningHandler = std::function<void(const std::string& message)>;

    /// Opens a scene, or any model that the program opens, and builds its bodies. Each override is `PATH=VALUE`, as for
    /// `supple run --set`.
    explicit Simulation(const std::filesystem::path& file, const std::vector<std::string>& overrides = {},
                        WarningHandler onWarning = {});
    /// The same, with every option.
    [[nodiscard]] static Simulation open(const std::filesystem::path& file, const SimulationOptions& options);
    /// Builds the scene that a scene file with this UTF-8 text would give.
    [[nodiscard]] static Simulation fromText(std::string_view json, const SimulationOptions& options = {});
    Simulation(Simulation&& other) noexcept;
    Simulation& operator=(Simulation&& other) noexcept;
    ~Simulation();

    /// Takes one of the scene's time steps, and applies the events that are then due.
    void step();
    /// Steps until `time()` is at least `seconds`.
    void runUntil(double seconds);
    /// Moves every body to its equilibrium.
    void solveStatic();
    /// Applies a command now. It is written as a scene's event without its time, such as `{"release": {}}`.
    void apply(std::string_view json);
    /// Lets later commands name a mesh, as in `SimulationOptions::meshes`. Bodies that have it already do not change.
    void addMesh(const std::string& name, const TriangleMesh& mesh);

    [[nodiscard]] double time() const;
    /// The names by which the calls below know the bodies.
    [[nodiscard]] std::vector<std::string> bodies() const;

    /// The visible surface in the world. Its triangles stay the same until a command rebuilds the body. For a body
    /// that was given as a TriangleMesh, these are that mesh's vertices and triangles, in their order.
    [[nodiscard]] std::vector<Point> vertices(std::string_view body) const;
    [[nodiscard]] std::vector<std::array<int, 3>> triangles(std::string_view body) const;
    /// Of those vertices, without the motion of dents.
    [[nodiscard]] std::vector<Point> velocities(std::string_view body) const;
    [[nodiscard]] std::vector<VoxelState> voxels(std::string_view body) const;

    [[nodiscard]] double mass(std::string_view body) const;
    [[nodiscard]] Point centreOfMass(std::string_view body) const;
    /// Of the centre of mass.
    [[nodiscard]] Point velocity(std::string_view body) const;
    /// How far one of a body's probes has moved since time 0.
    [[nodiscard]] Point probe(std::string_view body, std::string_view name) const;
    /// What the body takes up now.
    [[nodiscard]] double currentVolume(std::string_view body) const;

    /// The force that a body exerts on its pins. Like those below, it is the mean over the last step.
    [[nodiscard]] Point pinForce(std::string_view body) const;
    /// The names of the colliders, which may be empty. The calls below know them by their place in this list.
    [[nodiscard]] std::vector<std::string> colliders() const;
    /// What the bodies exert on a collider. The torque is about the origin of its placement.
    [[nodiscard]] Point colliderForce(int collider) const;
    [[nodiscard]] Point colliderTorque(int collider) const;
    [[nodiscard]] std::vector<ContactForce> contacts(std::string_view body) const;

    /// The JSON that `supple run --report` would write now, with `--history` if steps are recorded.
    [[nodiscard]] std::string report() const;
    /// Writes what `supple run --export` would, and returns the JSON of that export's entry in the report. All formats
    /// but a single .obj or .vtu need the steps to be recorded.
    std::string exportTo(const std::filesystem::path& file, const ExportOptions& options = {});

private:
    struct Parts;
    Simulation();

    std::unique_ptr<Parts> parts_;
};

}  // namespace v1
}  // namespace supple
