#include <iostream>
#include <numbers>

#include "cases.hpp"
#include "core/material/rebound.hpp"

namespace supple::bench {
namespace {

constexpr std::array frameRates{24, 60, 240, 1000, 5000};
constexpr double radius = 0.05;
constexpr double dropHeight = 0.5;
const ColliderSpec level{.form = Plane{}};

/// Prints one row, with what `measure` makes of the scene at each time step.
void row(const std::string& name, const std::string& expected, Scene scene,
         const std::function<double(const Scene&, const std::shared_ptr<const Model>&)>& measure) {
    const std::shared_ptr<const Model> model = buildModel(scene.bodies[0].design);
    std::cout << "| " << name << " | " << expected << " |";
    for (const int rate : frameRates) {
        scene.environment.timeStep = 1.0 / rate;
        std::cout << text(" %.1f%% |", 100 * measure(scene, model));
    }
    std::cout << '\n';
}

BodySpec ballAt(double height, double young, double damping) {
    return {.design = {.shape = {Sphere{.radius = radius}}, .material = {young}},
            .settings = {.damping = {0, damping}},
            .placement = {.translate = {0, radius + height, 0}}};
}

double regainedHeight(const Scene& scene, const std::shared_ptr<const Model>& model) {
    double highest = radius;
    meanStep(scene, model, 0.8, [&](const Solver& solver, int step) {
        if (step * scene.environment.timeStep > 0.35)
            highest = std::max(highest, model->centreOfMassAt(solver.state(0).position).y());
    });
    return (highest - radius) / dropHeight;
}

double keptEnergy(const Scene& scene, const std::shared_ptr<const Model>& model) {
    double kinetic = 0;
    meanStep(scene, model, 3, [&](const Solver& solver, int) { kinetic = solver.energies(0).kinetic; });
    return kinetic / solverFor(scene, model)->energies(0).kinetic;
}

double rolledDistance(const Scene& scene, const std::shared_ptr<const Model>& model) {
    double distance = 0;
    meanStep(scene, model, 2,
             [&](const Solver& solver, int) { distance = model->centreOfMassAt(solver.state(0).position).x(); });
    return distance / (2 * 5.0 / 7 * scene.environment.gravity.x());
}

}  // namespace

void tabulateMotion() {
    std::cout << "\n| Case | Theory |";
    for (const int rate : frameRates) std::cout << " 1/" << rate << " s |";
    std::cout << "\n|---|--:|--:|--:|--:|--:|--:|\n";
    for (const auto& [young, damping] : {std::pair{1e6, 0.0}, {1e8, 0.0}, {2e6, 1e-4}, {2e6, 1e-3}}) {
        row(text("Rebound: %g MPa, damping %g ms", young / 1e6, damping * 1e3),
            text("%.0f%%", 100 * ballRebound({young}, radius, damping, std::sqrt(2 * 9.81 * dropHeight))),
            {.environment = {.colliders = {level}}, .bodies = {ballAt(dropHeight, young, damping)}}, regainedHeight);
    }
    for (const int turns : {3, 10}) {
        const BodySpec brick{.design = {.shape = {Box{{-0.2, -0.05, -0.1}, {0.2, 0.05, 0.1}}}, .material = {1e8}},
                             .spin = 2 * std::numbers::pi * turns * Vec3(0.1, 1, 0.2).normalized()};
        row(text("Spin: %d turns a second", turns), "100%",
            {.environment = {.gravity = Vec3::Zero()}, .bodies = {brick}}, keptEnergy);
    }
    for (const int degrees : {2, 15}) {
        const double angle = degrees * std::numbers::pi / 180;
        const Environment slope{.gravity = 9.81 * Vec3(std::sin(angle), -std::cos(angle), 0), .colliders = {level}};
        row(text("Rolling: %d°", degrees), "100%", {.environment = slope, .bodies = {ballAt(0, 1e8, 1e-4)}},
            rolledDistance);
    }
}

}  // namespace supple::bench
