#pragma once

// The whole of Supple's public interface. Units are SI, and +y is up.

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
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

    [[nodiscard]] double time() const;
    /// The names by which the calls below know the bodies.
    [[nodiscard]] std::vector<std::string> bodies() const;

    /// The visible surface in the world. Its triangles stay the same until a command rebuilds the body.
    [[nodiscard]] std::vector<Point> vertices(std::string_view body) const;
    [[nodiscard]] std::vector<std::array<int, 3>> triangles(std::string_view body) const;

    [[nodiscard]] double mass(std::string_view body) const;
    [[nodiscard]] Point centreOfMass(std::string_view body) const;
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

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace v1
}  // namespace supple
