#pragma once

#include <memory>
#include <utility>

#include "core/scene/body_spec.hpp"
#include "tests/support/shapes.hpp"

namespace supple::test {

inline MeshShape meshShape(Mesh mesh) {
    return {.path = "/made-up.obj", .surface = std::make_shared<const Surface>(Surface{.mesh = std::move(mesh)})};
}

inline BodyDesign meshDesign(Mesh mesh) {
    return {.shape = {meshShape(std::move(mesh))}};
}

inline BodyDesign boxesDesign(std::initializer_list<Box> boxes) {
    UnionShape all;
    for (const Box& box : boxes) all.shapes.push_back({box});
    return {.shape = {all}};
}

}  // namespace supple::test
