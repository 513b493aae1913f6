#include <cmath>

#include "core/io/obj_writer.hpp"

namespace supple {

PosedSurface poseSurface(const BodySpec& body, const Model& model, const Coefficients& position) {
    const Embodiment& matter = *model.matter;
    PosedSurface posed{.name = body.name, .surface = matter.surface, .colour = body.colour};
    for (int vertex = 0; vertex < count(matter.vertices); ++vertex) {
        posed.positions.push_back(model.positionAt(position, matter.vertices[vertex]));
        const Vec3f& rest = matter.surface->normals[vertex];
        const Vec3 normal =
            model.gradientAt(position, matter.vertices[vertex]).inverse().transpose() * rest.cast<double>();
        posed.normals.push_back(std::isnormal(normal.squaredNorm()) ? Vec3f(normal.normalized().cast<float>()) : rest);
    }
    return posed;
}

}  // namespace supple
