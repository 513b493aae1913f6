#include <cmath>

#include "core/io/obj_writer.hpp"
#include "core/model/dent_field.hpp"
#include "core/model/rig/rig_binding.hpp"

namespace supple {

PosedSurface poseSurface(const BodySpec& body, const Model& model, const Coefficients& position, const Dimples& dent,
                         std::span<const Barrier> barriers, std::span<const float> morphWeights) {
    const VoxelBody& matter = *model.matter;
    PosedSurface posed{.name = body.name, .surface = matter.surface, .colour = body.colour};
    std::vector<Mat3> gradients;
    if (model.rig) {
        posed.positions = skinVertices(model, position, &gradients);
        addMorphs(model, position, morphWeights, posed.positions);
    } else {
        const std::vector<Vec3> nodes = dentedNodes(model, position, dent);
        for (const GridPoint& vertex : matter.vertices) {
            posed.positions.push_back(liftedOut(barriers, interpolate(model.grid(), nodes, vertex)));
            gradients.push_back(differentiate(model.grid(), nodes, vertex));
        }
    }
    const std::vector<Vec3f> normals = morphedNormals(model, morphWeights);
    for (int vertex = 0; vertex < count(matter.vertices); ++vertex) {
        const Vec3f& rest = normals[vertex];
        const Vec3 normal = gradients[vertex].inverse().transpose() * rest.cast<double>();
        posed.normals.push_back(std::isnormal(normal.squaredNorm()) ? Vec3f(normal.normalized().cast<float>()) : rest);
    }
    return posed;
}

}  // namespace supple
