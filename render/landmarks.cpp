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

}  // namespace

Landmarks::Landmarks(const Model& model) {
    const Mesh& mesh = model.matter->surface->mesh;
    const Bounds box = mesh.bounds();
    margin_ = marginShare * box.diagonal().norm();
    const std::map<int, int> chosen = outlyingVertices(mesh.positions, box);
    values_.resize(model.functions(), count(chosen));
    int column = 0;
    for (const auto& [cell, vertex] : chosen) model.valuesAt(model.matter->vertices[vertex], values_.col(column++));
}

Eigen::Matrix3Xd Landmarks::positions(const Coefficients& q) const {
    return q.lazyProduct(values_);
}

Bounds Landmarks::bounds(const Coefficients& q) const {
    const Eigen::Matrix3Xd points = positions(q);
    return grown({points.rowwise().minCoeff(), points.rowwise().maxCoeff()}, margin_);
}

}  // namespace supple
