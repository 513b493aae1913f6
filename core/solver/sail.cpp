#include "core/solver/sail.hpp"

#include <map>

#include "core/contact/skin.hpp"
#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/measure.hpp"

namespace supple {
namespace {

/// A sheet has each of its triangles twice, once for each side.
std::vector<Triangle> exposedTriangles(const Proxy& proxy) {
    const Mesh& mesh = proxy.rest;
    DisjointSets parts(count(mesh.positions));
    for (const auto& [a, b, c] : mesh.triangles) {
        parts.join(a, b);
        parts.join(a, c);
    }
    std::vector<double> volumes(mesh.positions.size());
    for (const Triangle& triangle : mesh.triangles) {
        const int part = parts.find(triangle[0]);
        volumes[part] += areaVector(mesh, triangle).dot(mesh.positions[triangle[0]] - mesh.positions[part]);
    }
    std::vector<Triangle> exposed;
    for (int index = 0; index < count(mesh.triangles); ++index) {
        const auto [a, b, c] = mesh.triangles[index];
        const bool open = proxy.twoSided[index] != 0;
        if (open || volumes[parts.find(a)] >= 0) exposed.push_back({a, b, c});
        if (open && proxy.points[a].radius > 0) exposed.push_back({a, c, b});
    }
    return exposed;
}

}  // namespace

Sail::Sail(const std::shared_ptr<const Model>& itsModel) : model(itsModel) {
    constexpr double slopeBins = 1.5;  // For each unit of a normal's components: it varies by some 20° in a panel.
    const auto hull = Hull::of(model->matter->casting);
    const Proxy& proxy = hull->proxy;
    const Mesh& mesh = proxy.rest;
    const Vec3 middle = mesh.bounds().center();
    std::map<std::array<double, 6>, int> panels;
    int points = 0;
    for (const Triangle& triangle : exposedTriangles(proxy)) {
        const Vec3 cell = ((centroid(mesh, triangle) - middle) * cellsAcross / proxy.size).array().floor();
        const Vec3 way = (slopeBins * unit(areaVector(mesh, triangle))).array().round();
        const auto known =
            panels.try_emplace({cell.x(), cell.y(), cell.z(), way.x(), way.y(), way.z()}, count(panels)).first;
        triangles.push_back({triangle, known->second});
        points = std::max(points, 1 + std::ranges::max(triangle));
    }
    pointRows.resize(points, model->functions());
    for (int point = 0; point < points; ++point)
        model->valuesAt(proxy.points[point].place, Eigen::VectorXd::Map(&pointRows(point, 0), pointRows.cols()));
    panelRows = Matrix::Zero(count(panels), model->functions());
    Eigen::ArrayXd areas = Eigen::ArrayXd::Constant(count(panels), 1e-300);
    for (const auto& [corners, panel] : triangles) {
        const double share = areaVector(mesh, corners).norm();
        for (const int point : corners) panelRows.row(panel) += share * pointRows.row(point);
        areas[panel] += 3 * share;
    }
    panelRows.array().colwise() /= areas;
}

}  // namespace supple
