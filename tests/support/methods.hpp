#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "core/scene/body_spec.hpp"

namespace supple::test {

struct NamedMethod {
    std::string name;
    ModelOptions options;
};

inline void PrintTo(const NamedMethod& method, std::ostream* stream) {
    *stream << method.name;
}

/// Every method, with each kind of weight and cubature among them, and all of them small.
inline std::vector<NamedMethod> everyMethod() {
    using enum FrameKind;
    constexpr auto dual = BlendKind::DualQuaternion;
    std::vector<NamedMethod> methods{
        {"Modes", {}},
        {"Compliance", {.weights = WeightKind::Compliance, .modes = 0, .cubature = CubatureKind::Regions}},
        {"Quadratic", {.kind = Quadratic, .weights = WeightKind::Chain, .modes = 0}},
        {"Rigid", {.kind = Rigid, .weights = WeightKind::Geodesic}},
        {"DualQuaternion", {.kind = Rigid, .blend = dual, .weights = WeightKind::Harmonic}},
        {"Springs", {.kind = Rigid, .springs = true}},
        {"DualChain", {.kind = Rigid, .blend = dual, .weights = WeightKind::Chain}},
        {"DualSprings", {.kind = Rigid, .blend = dual, .weights = WeightKind::Chain, .springs = true}},
        {"Voxels", {.method = Method::Voxels, .cells = 4}},
        {"FillRatio", {.method = Method::Voxels, .cells = 4, .coarsening = Coarsening::FillRatio}},
        {"Tets", {.method = Method::Tets, .cells = 4}},
        {"Cage", {.method = Method::Cage, .cageVertices = 14}}};
    for (NamedMethod& method : methods) {
        method.options.quality = Quality::Draft;
        method.options.frameCount = 3;
        method.options.resolution = 12;
    }
    return methods;
}

}  // namespace supple::test
