#pragma once

#include <algorithm>
#include <numbers>
#include <string>
#include <vector>

#include "core/model/dent_field.hpp"
#include "core/solver/reactions.hpp"
#include "core/solver/solver.hpp"
#include "core/voxel/locate.hpp"
#include "tests/support/designs.hpp"

// Bodies of revolution that rest or are pressed without friction. tests/calculix writes their input for CalculiX 2.20.
namespace supple::test {

using Section = std::vector<Eigen::Vector2d>;  ///< Radii and heights, anticlockwise.

struct Pressed {
    struct Answer {
        Eigen::Vector2d at;
        Eigen::Vector2d displacement;
    };

    std::string name;
    Section section;
    Material material;
    Law law = Law::StVenantKirchhoff;
    bool glued = false;  ///< To the floor.
    double depth = 0;    ///< m: how far it is pressed. If not at all, it bears its weight.
    double ball = 0;     ///< m: the radius of what presses, or zero for a plate.
    double force = 0;    ///< N
    double largest = 0;  ///< m: the largest displacement.
    std::vector<Answer> answers;
};

/// Angles are in half turns from level.
inline Section arc(Section section, double radius, double height, double from, double to) {
    const int parts = static_cast<int>(126 * std::abs(to - from));
    for (int part = 0; part <= parts; ++part) {
        const double angle = std::numbers::pi * (from + (to - from) * part / parts);
        section.emplace_back(std::max(0.0, radius * std::cos(angle) - 1e-12), height + radius * std::sin(angle));
    }
    return section;
}

inline Mesh lathe(const Section& section) {
    constexpr int around = 96;
    Mesh mesh;
    std::vector<int> firsts;
    for (const Eigen::Vector2d& corner : section) {
        firsts.push_back(count(mesh.positions));
        for (int step = 0; step < (corner.x() > 0 ? around : 1); ++step) {
            const double angle = 2 * std::numbers::pi * step / around;
            mesh.positions.emplace_back(corner.x() * std::cos(angle), corner.y(), corner.x() * std::sin(angle));
        }
    }
    const auto vertex = [&](int ring, int step) {
        ring %= count(section);
        return firsts[ring] + (section[ring].x() > 0 ? step % around : 0);
    };
    for (int quad = 0; quad < around * count(section); ++quad) {
        const int ring = quad / around;
        const int step = quad % around;
        mesh.triangles.push_back({vertex(ring, step), vertex(ring + 1, step), vertex(ring + 1, step + 1)});
        mesh.triangles.push_back({vertex(ring, step), vertex(ring + 1, step + 1), vertex(ring, step + 1)});
    }
    std::erase_if(mesh.triangles, [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[0] == t[2]; });
    return mesh;
}

inline std::vector<Pressed> pressedBodies() {
    const Section ball = arc({}, 0.1, 0.1, -0.5, 0.5);
    const auto pad = [](double height) { return Section{{0, 0}, {0.1, 0}, {0.1, height}, {0, height}}; };
    constexpr Law hookean = Law::StVenantKirchhoff;
    constexpr Law rubbery = Law::StableNeoHookean;
    // clang-format off
    return {
        {"resting ball", ball, {1e5}, hookean, false, 0, 0, 41.0557, 0.0092836, {{{0.1, 0.1}, {0.0003304, -0.0088169}}}},
        {"squeezed ball", ball, {1e5, 0.45}, hookean, false, 0.014, 0, 29.4769, 0.014,
         {{{0.1, 0.1}, {0.0005807, -0.0069863}}}},
        {"hollow ball", arc(ball, 0.08, 0.1, 0.5, -0.5), {1e6, 0.4}, hookean, false, 0.015, 0, 59.2898, 0.0151989,
         {{{0.1, 0.1}, {0.000807, -0.0074994}}, {{0.08, 0.1}, {0.0008204, -0.0074994}}}},
        {"dome", arc(arc({}, 0.1, 0, 0, 0.5), 0.085, 0, 0.5, 0), {5e4}, hookean, false, 0, 0, 7.9276, 0.003421,
         {{{0, 0.1}, {0, -0.0033341}}, {{0.1, 0}, {0.0016645, 0}}}},
        {"thumb", pad(0.08), {1e5, 0.4}, hookean, true, 0.005, 0.04, 10.6831, 0.005,
         {{{0, 0.08}, {0, -0.005}}, {{0.02, 0.08}, {-0.0002059, -0.0011464}}, {{0.03, 0.08}, {-9.05e-05, -0.0005364}},
          {{0.05, 0.08}, {6.6e-06, -0.0001721}}}},
        {"deep finger", pad(0.08), {1e5, 0.45}, rubbery, true, 0.02, 0.02, 73.197, 0.02,
         {{{0, 0.08}, {0, -0.02}}, {{0.03, 0.08}, {-0.000415, -0.003149}}, {{0.05, 0.08}, {0.00024, -0.000895}}}},
        {"flesh on bone", pad(0.02), {1e5, 0.45}, rubbery, true, 0.008, 0.02, 38.264, 0.008,
         {{{0, 0.02}, {0, -0.008}}, {{0.03, 0.02}, {0.000651, 0.000303}}, {{0.05, 0.02}, {0.000272, 0.000084}}}},
    };
    // clang-format on
}

inline Environment surroundingsOf(const Pressed& body, double top) {
    Environment environment;
    if (!body.glued) environment.colliders.push_back({.form = Plane{}, .friction = 0});
    if (body.depth == 0) return environment;
    environment.gravity.setZero();
    ColliderSpec press{
        .form = Plane{{0, top, 0}, -Vec3::UnitY()}, .friction = 0, .keys = {{0, {}}, {1, {{0, -body.depth, 0}}}}};
    if (body.ball > 0) press.form = Sphere{{0, top + body.ball, 0}, body.ball};
    environment.colliders.push_back(press);
    return environment;
}

struct PressedErrors {
    double shape = 0;  ///< The worst probe's, over the largest displacement.
    double force = 0;
};

/// Probes come in opposite pairs, so that a drift or a roll cancels.
inline PressedErrors pressedErrors(const Pressed& body, const ModelOptions& options) {
    BodyDesign design = meshDesign(lathe(body.section));
    design.material = body.material;
    design.model = options;
    if (body.glued) design.pins = {{Box{{-1, -1, -1}, {1, 0, 1}}}};
    const auto model = buildModel(design);
    const Environment environment = surroundingsOf(body, model->matter->surface->mesh.bounds().max().y());
    Solver solver;
    solver.setEnvironment(environment);
    solver.addBody(model, {.law = body.law, .damping = {10, 0.01}}, startingState(*model, Pose::Identity()));
    for (int step = 0; step < 120; ++step) {
        if (const StepResult result = solver.step(step * environment.timeStep); !result.failure.empty())
            throw SimulationError(result.failure);
    }
    const BodyState& state = solver.state(0);
    const DentField dent(*model, state.position, state.dent);
    const auto placeOf = [&](const Vec3& rest) -> Vec3 {
        return model->positionAt(state.position, locate(model->grid(), rest)) + dent.at(rest);
    };
    PressedErrors errors{.force = std::abs(std::abs(solver.reactions().colliders.back().force.y()) / body.force - 1)};
    for (const auto& [at, displacement] : body.answers) {
        const Vec3 right = placeOf({at.x(), at.y(), 0});
        const Vec3 left = placeOf({-at.x(), at.y(), 0});
        const Eigen::Vector2d found((right - left).norm() / 2, (right + left).y() / 2);
        errors.shape = std::max(errors.shape, (found - at - displacement).norm() / body.largest);
    }
    return errors;
}

}  // namespace supple::test
