#include "render/landmarks.hpp"

#include <map>

#include "core/geometry/distance.hpp"
#include "core/model/model.hpp"

namespace supple {
namespace {

constexpr int cellsPerSide = 6;
constexpr double marginShare = 0.03;

/// In each cell of a coarse lattice, the vertex that is farthest from the centre.
std::map<int, int> outlyingVertices(const std::vector<Vec3>& positions, const Bounds& box) {
    const Vec3 sides = box.sizes().cwiseMax(1e-9 * box.diagonal().norm());
    const auto reach = [&](int vertex) {
        return (positions[vertex] - box.center()).cwiseQuotient(sides).squaredNorm();
    };
    std::map<int, int> chosen;
    for (int vertex = 0; vertex < count(positions); ++vertex) {
        const Vec3 place = cellsPerSide * (positions[vertex] - box.min()).cwiseQuotient(sides);
        const Vec3i cell = place.cast<int>().cwiseMin(cellsPerSide - 1);
        const int key = cell.x() + (cellsPerSide * (cell.y() + (cellsPerSide * cell.z())));
        int& best = chosen.try_emplace(key, vertex).first->second;
        if (reach(vertex) > reach(best)) best = vertex;
    }
    return chosen;
}

std::vector<GridPoint> outlyingPoints(const VoxelBody& matter) {
    const Mesh& mesh = matter.surface->mesh;
    std::vector<GridPoint> points;
    for (const auto& [cell, vertex] : outlyingVertices(mesh.positions, mesh.bounds()))
        points.push_back(matter.vertices[vertex]);
    return points;
}

}  // namespace

Landmarks::Landmarks(const Model& model)
    : sampler_(model, outlyingPoints(*model.matter)),
      margin_(marginShare * model.matter->surface->mesh.bounds().diagonal().norm()) {}

Eigen::Matrix3Xd Landmarks::positions(const Coefficients& q) const {
    Coefficients points(3, sampler_.size());
    sampler_.place(q, points);
    return points;
}

Bounds Landmarks::bounds(const Coefficients& q) const {
    const Eigen::Matrix3Xd points = positions(q);
    return grown({points.rowwise().minCoeff(), points.rowwise().maxCoeff()}, margin_);
}

}  // namespace supple
