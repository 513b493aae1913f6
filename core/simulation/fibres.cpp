#include "core/simulation/fibres.hpp"

#include <numbers>

#include "core/model/mechanics.hpp"

namespace supple {

std::vector<FibreLine> fibreLines(const BodySnapshot& body) {
    constexpr double mostLines = 250;
    const Model& model = *body.model;
    if (!model.mechanics->muscles) return {};
    std::vector<FibreLine> lines;
    const auto& strands = model.mechanics->muscles->strands;
    const auto voxels =
        static_cast<double>(std::ranges::count_if(strands, [](const auto& some) { return !some.empty(); }));
    const double reach = 0.5 * model.grid().spacing * std::cbrt(std::max(voxels / mostLines, 1.0));
    for (int voxel = 0; voxel < count(strands); ++voxel) {
        if (strands[voxel].empty() || std::fmod(voxel * std::numbers::phi, 1) * voxels > mostLines) continue;
        const GridPoint point{voxel, model.mechanics->discretisation->quadrature[voxel].centroid};
        const Vec3 at = model.positionAt(body.position, point);
        const Mat3 gradient = model.gradientAt(body.position, point);
        for (const Musculature::Strand& strand : strands[voxel]) {
            const Vec3 half = reach * gradient * strand.direction;
            lines.push_back({strand.muscle, at - half, at + half});
        }
    }
    return lines;
}

}  // namespace supple
