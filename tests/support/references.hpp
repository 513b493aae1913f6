#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/solver/solver.hpp"
#include "core/voxel/locate.hpp"
#include "tests/support/designs.hpp"

// Static cases with answers from CalculiX 2.20: St. Venant-Kirchhoff with large deflection, on quadratic elements.
namespace supple::test {

struct ReferenceAnswer {
    Vec3 at;
    Vec3 displacement;
};

struct Reference {
    std::string name;
    BodyDesign design;
    Vec3 gravity;
    std::vector<ReferenceAnswer> answers;
};

inline BodyDesign clampedAtZero(BodyDesign design, const Material& material) {
    design.material = material;
    design.pins = {{Box{{-1, -1, -1}, {0, 1, 1}}}};
    return design;
}

/// One metre long, and a tenth of that across.
inline BodyDesign cantilever(double young = 5e6, double poisson = 0.3) {
    return clampedAtZero({.shape = {Box{{0, -0.05, -0.05}, {1, 0.05, 0.05}}}}, {young, poisson});
}

inline std::vector<Reference> references() {
    const Vec3 down(0, -9.81, 0);
    const Vec3 tip(1, 0, 0);
    const auto beyond = [](double x) { return Box{{x, -1, -1}, {2, 1, 1}}; };

    BodyDesign stretched = cantilever(1e6, 0);
    stretched.loads = {{beyond(1), {3750, 0, 0}}};
    BodyDesign threeMaterials = cantilever(1e6, 0);
    threeMaterials.regions = {{.where = beyond(0.3), .young = 1e9}, {.where = beyond(0.7), .young = 2.5e5}};
    threeMaterials.loads = {{beyond(1), {100, 0, 0}}};
    BodyDesign tee = clampedAtZero(
        boxesDesign({{{0, -0.05, -0.05}, {0.5, 0.05, 0.05}}, {{0.5, -0.05, -0.3}, {0.6, 0.05, 0.3}}}), {2e7});
    tee.loads = {{Box{{0.4, -1, 0.3}, {1, 1, 1}}, {0, -150, 0}}};
    BodyDesign bend = boxesDesign({{{0, -0.05, 0}, {0.6, 0.05, 0.1}},
                                   {{0, -0.05, 0.15}, {0.6, 0.05, 0.25}},
                                   {{0.5, -0.05, 0}, {0.6, 0.05, 0.25}}});
    bend.material = {1e7};
    bend.pins = {{Box{{-1, -1, -1}, {0, 1, 0.12}}}};
    BodyDesign limb = clampedAtZero({.shape = {Box{{0, -0.1, -0.1}, {0.6, 0.1, 0.1}}}}, {1e5, 0.4});
    limb.regions = {{Box{{0.1, -0.05, -0.05}, {0.45, 0.05, 0.05}}, 1e9, 0.3, 1900}};

    return {
        {"cantilever", cantilever(), down, {{tip, {-0.0447623, -0.2769165, 0}}}},
        {"cantilever-stiff", cantilever(2e8), down, {{tip, {-3.09e-05, -0.007362, 0}}}},
        {"cantilever-soft", cantilever(1e6), down, {{tip, {-0.4029953, -0.7490749, 0}}}},
        {"cantilever-rubber", cantilever(5e6, 0.45), down, {{tip, {-0.0437905, -0.2736804, 0}}}},
        {"cantilever-cork", cantilever(5e6, 0), down, {{tip, {-0.0453952, -0.278752, 0}}}},
        {"bar-stretch", stretched, Vec3::Zero(), {{tip, {0.2625511, 0, 0}}}},
        {"bar-three-materials",
         threeMaterials,
         Vec3::Zero(),
         {{{0.3, 0, 0}, {0.0029562, 0, 0}}, {{0.7, 0, 0}, {0.0029602, 0, 0}}, {tip, {0.0143082, 0, 0}}}},
        {"tee-twist",
         tee,
         Vec3::Zero(),
         {{{0.55, 0, 0.3}, {-0.0074924, -0.1175843, -0.0105026}},
          {{0.55, 0, -0.3}, {0.0019836, 0.0115152, 0.0036665}}}},
        {"u-shape",
         bend,
         down,
         {{{0.6, 0, 0.125}, {-0.0013531, -0.0424859, -0.0012182}}, {{0, 0, 0.2}, {-0.0012572, -0.0388823, 0.0001808}}}},
        {"bone-in-flesh",
         limb,
         {0, -2, 0},
         {{{0.6, 0, 0}, {-0.0053802, -0.0759361, 0}}, {{0.45, 0, 0}, {-0.003865, -0.0543294, 0}}}},
    };
}

/// Keenan Crane's cow Spot, held by its hooves.
inline Reference spotSag(MeshShape spot) {
    spot.scale = 0.2;
    return {"spot-sag",
            {.shape = {spot}, .material = {2e5, 0.35}, .pins = {{Box{{-1, -1, -1}, {1, -0.135, 1}}}}},
            {0, -9.81, 0},
            {{{0, 0.0601938, -0.1337818}, {0, -0.0237268, -0.0060255}},
             {{0.03549, 0.1907292, -0.052081}, {6.61e-05, -0.0138345, -0.0246025}}}};
}

/// An even pressure on a patch of that radius, which faces the force. A force that points outwards pulls.
inline Touch poke(const Model& model, const Vec3& at, const Vec3& force, double radius) {
    const Vec3 inward = force.normalized() * (force.dot(model.centreOfMass - at) > 0 ? 1 : -1);
    return {.point = locate(model.grid(), at, -inward),
            .position = at,
            .force = force,
            .normal = inward,
            .inward = inward,
            .core = radius / 1.5,
            .denting = 1};
}

/// The worst probe's distance from its answer, over the largest answer. Throws if no equilibrium is found.
inline double staticError(const Reference& reference, const std::shared_ptr<const Model>& model,
                          const Pose& placement = Pose::Identity()) {
    Solver solver;
    solver.setEnvironment({.gravity = placement.linear() * reference.gravity});
    solver.addBody(model, {.law = Law::StVenantKirchhoff}, startingState(*model, placement));
    if (const StepResult result = solver.solveStatic(); !result.failure.empty()) throw SimulationError(result.failure);
    double error = 0;
    double largest = 0;
    for (const auto& [at, displacement] : reference.answers) {
        const Vec3 position = model->positionAt(solver.state(0).position, locate(model->grid(), at));
        error = std::max(error, (placement.inverse() * position - at - displacement).norm());
        largest = std::max(largest, displacement.norm());
    }
    return error / largest;
}

}  // namespace supple::test
