#include "core/io/rig/fit_to_rig.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry/measure.hpp"
#include "core/io/default_scene.hpp"

namespace supple {

double fleshModulus(const BodySpec& body) {
    const auto& shape = std::get<MeshShape>(body.design.shape.form);
    const Mesh& mesh = shape.surface->mesh;
    const double radius = std::max(bodySize(body) / 100, shape.scale * 2 * std::abs(signedVolume(mesh)) / area(mesh));
    // Flesh of that thickness then sags by about a thirtieth of it.
    const double young = 35 * body.design.material.density * Environment().gravity.norm() * radius;
    const double digit = std::pow(10, std::floor(std::log10(young)) - 1);
    return std::clamp(digit * std::round(young / digit), 1.0, 1e12);
}

void fitToRig(BodySpec& body) {
    if (!std::holds_alternative<MeshShape>(body.design.shape.form)) return;
    const bool rigged = static_cast<bool>(body.design.rig);
    const double standing = standingModulus(body);
    const double flesh = fleshModulus(body);
    double& young = body.design.material.young;
    if (young == (rigged ? standing : flesh)) young = rigged ? std::min(flesh, standing) : standing;

    BodySpec lifted = body;
    centreAboveGround(lifted);
    const double above = lifted.placement.translate.y();
    const double level = above - startingBounds(lifted).min().y();
    double& height = body.placement.translate.y();
    if (std::abs(height - (rigged ? above : level)) < 1e-9 * bodySize(body)) height = rigged ? level : above;
}

}  // namespace supple
