#include "core/contact/proxy.hpp"

#include <algorithm>
#include <cmath>

#include "core/contact/curved_patch.hpp"
#include "core/contact/tolerances.hpp"
#include "core/geometry/curved_surface.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/orient.hpp"
#include "core/geometry/remesh.hpp"
#include "core/geometry/ridges.hpp"
#include "core/geometry/weld.hpp"
#include "core/geometry/winding.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

namespace {

constexpr int triangleAim = 1200;
constexpr int maxEdgePoints = 500;
constexpr int maxStrayPoints = 300;
constexpr double sharpAngle = 0.7;  ///< rad

/// Of the body's size.
constexpr double thinnest = 0.005;
constexpr double strayDistance = 0.007;

/// The simplified surface without what is buried in other parts, and which of its triangles are two-sided.
Mesh outerSurface(Mesh mesh, double size, std::vector<std::uint8_t>& twoSided) {
    const double maxEdge = std::clamp(std::sqrt(8 * area(mesh) / triangleAim), 0.01 * size, 0.105 * size);
    const int maxTriangles = std::max(2 * triangleAim, count(mesh.triangles) + 400);
    mesh = evenlyRefined(std::move(mesh), maxEdge, maxTriangles);

    const WindingField winding(mesh);
    std::vector<Triangle> outer;
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 vector = areaVector(mesh, triangle);
        if (vector.norm() < 1e-6 * maxEdge * maxEdge) continue;
        const auto windingAt = [&](const Vec3& barycentric, double height) {
            return winding.at(pointOn(mesh, triangle, barycentric) + height * size * vector.normalized());
        };
        const auto buried = [&](int corner) {
            return windingAt(Vec3::Constant(0.1) + 0.7 * Vec3::Unit(corner), 1e-4) > 0.7;
        };
        if (buried(0) && buried(1) && buried(2)) continue;
        outer.push_back(triangle);
        twoSided.push_back(windingAt(Vec3::Constant(1.0 / 3), -1e-5) < 0.85 ? 1 : 0);
    }
    mesh.triangles = std::move(outer);
    return welded(mesh);
}

/// Two sharp edges could cross far between their vertices, so they get more points.
void addEdgePoints(Proxy& proxy) {
    std::vector<Ridge> ridges = findRidges(proxy.rest, sharpAngle);
    std::erase_if(ridges, [](const Ridge& ridge) { return !ridge.convex; });
    std::vector<Vec3>& positions = proxy.rest.positions;
    const auto span = [&](const Ridge& ridge) -> Vec3 {
        return positions[ridge.vertices[1]] - positions[ridge.vertices[0]];
    };
    double length = 0;
    for (const Ridge& ridge : ridges) length += span(ridge).norm();
    const double spacing = std::max(Tolerances{proxy.size}.edgeSpacing(), length / maxEdgePoints);
    for (const Ridge& ridge : ridges) {
        const auto pieces = static_cast<int>(std::lround(span(ridge).norm() / spacing));
        for (int piece = 1; piece < pieces; ++piece) {
            for (const int triangle : ridge.triangles) {
                proxy.normalShares.push_back({.point = count(positions), .triangle = triangle, .weight = 1});
            }
            positions.emplace_back(positions[ridge.vertices[0]] + span(ridge) * piece / pieces);
        }
    }
}

/// Whiskers, wires and tips that simplifying lost become points without triangles, the farthest first.
void addStrayPoints(Proxy& proxy, const Mesh& visible, const TriangleTree& tree) {
    const double limit = strayDistance * proxy.size;
    const WindingField winding(tree.mesh());
    const std::vector<int> same = weldIndices(visible.positions, limit / 2);
    std::vector<std::pair<double, int>> strays;
    for (int vertex = 0; vertex < count(same); ++vertex) {
        const Vec3& position = visible.positions[vertex];
        if (same[vertex] != vertex || tree.closest(position, limit) || winding.at(position) > 0.5) continue;
        strays.emplace_back(tree.closest(position).value_or(MeshHit{.distance = proxy.size}).distance, vertex);
    }
    for (int added = 0; added < maxStrayPoints && !strays.empty(); ++added) {
        const Vec3 farthest = visible.positions[std::ranges::max(strays).second];
        proxy.rest.positions.push_back(farthest);
        for (auto& [distance, vertex] : strays) {
            distance = std::min(distance, (visible.positions[vertex] - farthest).norm());
        }
        std::erase_if(strays, [&](const auto& stray) { return stray.first < limit; });
    }
}

void addNormalShares(Proxy& proxy) {
    for (int triangle = 0; triangle < count(proxy.rest.triangles); ++triangle) {
        for (int corner = 0; corner < 3; ++corner) {
            proxy.normalShares.push_back({.point = proxy.rest.triangles[triangle][corner],
                                          .triangle = triangle,
                                          .weight = cornerAngle(proxy.rest, proxy.rest.triangles[triangle], corner)});
        }
    }
    std::vector<bool> onSheet(proxy.rest.positions.size(), false);
    for (const Proxy::NormalShare& share : proxy.normalShares) {
        if (proxy.twoSided[share.triangle] != 0) onSheet[share.point] = true;
    }
    std::erase_if(proxy.normalShares, [&](const Proxy::NormalShare& share) { return onSheet[share.point]; });
}

/// Renumbers points and triangles so that each patch is a range of both.
void formPatches(Proxy& proxy) {
    const Mesh before = proxy.rest;
    const int patchPoints = std::max(12, (count(before.positions) + Proxy::maxPatches - 1) / Proxy::maxPatches);
    const BoxTree tree(std::vector<Bounds>(before.positions.begin(), before.positions.end()), patchPoints);
    std::vector<int> newPoint(before.positions.size());
    std::vector<int> patchOfPoint(before.positions.size());
    for (const BoxTree::Node& node : tree.nodes) {
        if (!node.leaf()) continue;
        for (int slot = node.first; slot < node.last; ++slot) {
            newPoint[tree.items[slot]] = slot;
            patchOfPoint[tree.items[slot]] = count(proxy.patches);
            proxy.rest.positions[slot] = before.positions[tree.items[slot]];
        }
        proxy.patches.push_back({.firstPoint = node.first, .endPoint = node.last});
    }

    std::vector<std::vector<int>> members(proxy.patches.size());
    for (int triangle = 0; triangle < count(before.triangles); ++triangle) {
        const auto [a, b, c] = before.triangles[triangle];
        members[patchOfPoint[patchOfPoint[b] == patchOfPoint[c] ? b : a]].push_back(triangle);
    }
    const std::vector<std::uint8_t> twoSided = proxy.twoSided;
    std::vector<int> newTriangle(before.triangles.size());
    for (int index = 0; index < count(members); ++index) {
        Proxy::Patch& patch = proxy.patches[index];
        patch.firstTriangle = patch.endTriangle = count(proxy.patchOfTriangle);
        for (const int triangle : members[index]) {
            const int slot = newTriangle[triangle] = patch.endTriangle++;
            std::ranges::transform(before.triangles[triangle], proxy.rest.triangles[slot].begin(),
                                   [&](int point) { return newPoint[point]; });
            std::ranges::copy(proxy.rest.triangles[slot], std::back_inserter(patch.corners));
            proxy.twoSided[slot] = twoSided[triangle];
            proxy.patchOfTriangle.push_back(index);
        }
        std::ranges::sort(patch.corners);
        patch.corners.erase(std::unique(patch.corners.begin(), patch.corners.end()), patch.corners.end());
    }
    for (Proxy::NormalShare& share : proxy.normalShares) {
        share.point = newPoint[share.point];
        share.triangle = newTriangle[share.triangle];
    }
}

void describePoints(Proxy& proxy, const MaterialGrid& grid, const TriangleTree& tree) {
    std::vector<Vec3> faceNormals;
    std::vector<Vec3> normals;
    proxy.normalsAt(proxy.rest.positions, faceNormals, normals);
    std::vector<Eigen::Vector2d> bluntness(normals.size(), Eigen::Vector2d::Zero());
    for (const auto& [point, triangle, weight] : proxy.normalShares) {
        bluntness[point] += weight * Eigen::Vector2d(faceNormals[triangle].dot(normals[point]), 1);
    }
    const double deepest = Tolerances{proxy.size}.rootDepth();
    for (int index = 0; index < count(normals); ++index) {
        const Vec3& position = proxy.rest.positions[index];
        Proxy::Point point{.place = locate(grid, position, normals[index])};
        if (!normals[index].isZero()) {
            const auto beyond = tree.cast(position - 1e-4 * deepest * normals[index], -normals[index], 2.5 * deepest);
            point.depth = beyond ? beyond->distance / 2.5 : deepest;
            // The faces at a cube's corner are 0.42 from blunt.
            point.prominence = 0.8 * std::min(1.0, (1 - (bluntness[index].x() / bluntness[index].y())) / 0.42);
        }
        point.prominence += 0.2 * tieBreak(index);
        point.radius = std::max(0.0, (thinnest * proxy.size) - point.depth);
        proxy.largestRadius = std::max(proxy.largestRadius, point.radius);
        proxy.points.push_back(point);
        if (point.depth > proxy.points[proxy.core].depth) proxy.core = index;
    }
}

/// Links run in varied directions, so that any cut through the surface meets some.
void linkPoints(Proxy& proxy, const TriangleTree& tree) {
    std::vector<Vec3> faceNormals;
    std::vector<Vec3> normals;
    proxy.normalsAt(proxy.rest.positions, faceNormals, normals);
    const auto root = [&](int point) -> Vec3 {
        return proxy.rest.positions[point] - proxy.points[point].depth * normals[point];
    };
    const double least = 0.4 * Tolerances{proxy.size}.rootDepth();
    const auto link = [&](int from, int to) {
        if (std::min(proxy.points[from].depth, proxy.points[to].depth) < least) return false;
        if (tree.closest((root(from) + root(to)) / 2, least / 2)) return false;
        if (tree.cast(root(from), root(to) - root(from), 1)) return false;
        proxy.points[from].link = to;
        return true;
    };
    std::vector<double> best(proxy.points.size(), -1);
    for (int side = 0; side < 3 * count(proxy.rest.triangles); ++side) {
        const Triangle& triangle = proxy.rest.triangles[side / 3];
        const int from = triangle[side % 3];
        if (tieBreak(side) > best[from] && link(from, triangle[(side + 1) % 3])) best[from] = tieBreak(side);
    }
    // The points on a sharp edge form a chain.
    for (int from = 0; from < count(best); ++from) {
        if (best[from] >= 0) continue;
        const auto remoteness = [&](const Vec3& position) {
            const Vec3 offset = position - proxy.rest.positions[from];
            return offset.dot(Vec3(1, 0.7, 0.4)) > 0 ? offset.norm() : proxy.size;
        };
        const auto next = std::ranges::min_element(proxy.rest.positions, {}, remoteness);
        if (remoteness(*next) < 0.1 * proxy.size) link(from, static_cast<int>(next - proxy.rest.positions.begin()));
    }
}

void curveTriangles(Proxy& proxy, const CurvedSurface& smooth) {
    constexpr double lift = 0.1;   // Of a side. From just outside, the nearest point to a sharp rim is on that rim.
    constexpr double flat = 1e-6;  // Of the size.
    const Mesh& mesh = proxy.rest;
    std::vector<std::array<Vec3, 3>> offsets(mesh.triangles.size(), {Vec3::Zero(), Vec3::Zero(), Vec3::Zero()});
    Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
        const Vec3 span = mesh.positions[uses[0].high] - mesh.positions[uses[0].low];
        const Vec3 middle = mesh.positions[uses[0].low] + span / 2;
        Vec3 outward = Vec3::Zero();
        for (const EdgeUse& use : uses) outward += unit(areaVector(mesh, mesh.triangles[use.triangle]));
        const Vec3 above = middle + lift * span.norm() * unit(outward);
        Vec3 offset = smooth.over(above, 2 * lift * span.norm()).value_or(middle) - middle;
        offset -= offset.dot(unit(span)) * unit(span);
        if (offset.norm() < flat * proxy.size || offset.norm() > strayDistance * proxy.size) return;
        for (const EdgeUse& use : uses) {
            for (int corner = 0; corner < 3; ++corner) {
                const int point = mesh.triangles[use.triangle][corner];
                if (point != use.low && point != use.high) offsets[use.triangle][corner] = offset;
                proxy.points[point].curved = true;
            }
        }
    });
    for (int triangle = 0; triangle < count(mesh.triangles); ++triangle) {
        const Mat3 toOwn = triangleAxes(mesh.positions, mesh.triangles[triangle]).inverse();
        for (Vec3& offset : offsets[triangle]) offset = toOwn.allFinite() ? Vec3(toOwn * offset) : Vec3::Zero();
        for (const int point : mesh.triangles[triangle]) proxy.points[point].fan.push_back(triangle);
    }
    proxy.bulges = std::move(offsets);
}

void findCores(Proxy& proxy) {
    constexpr double blunt = 0.75;  // The cosine between a point's normal and its faces'. An edge of a box has 0.71.
    std::vector<Vec3> faceNormals;
    std::vector<Vec3> normals;
    proxy.normalsAt(proxy.rest.positions, faceNormals, normals);
    for (int index = 0; index < count(normals); ++index) {
        Proxy::Point& point = proxy.points[index];
        point.inward = -normals[index];
        if (!point.curved && std::ranges::any_of(point.fan, [&](int triangle) {
                return faceNormals[triangle].dot(normals[index]) < blunt;
            }))
            continue;
        double area = 0;
        for (const int triangle : point.fan) area += areaVector(proxy.rest, proxy.rest.triangles[triangle]).norm() / 3;
        point.core = coreShare * std::sqrt(area);
    }
}

}  // namespace

Proxy::Proxy(const Casting& casting) {
    const Mesh visible = weldedAtSeams(casting.surface->mesh);
    size = visible.bounds().sizes().norm();
    const Mesh coarse = simplified(outwardMesh(visible, orient(visible)), triangleAim);
    const CurvedSurface smooth(welded(casting.facets.triangles.empty() ? coarse : casting.facets));
    rest = outerSurface(coarse, size, twoSided);
    for (Vec3& position : rest.positions) position = smooth.over(position, strayDistance * size).value_or(position);
    const TriangleTree tree(rest);
    addEdgePoints(*this);
    addStrayPoints(*this, visible, tree);
    addNormalShares(*this);
    formPatches(*this);
    describePoints(*this, casting.grid, tree);
    linkPoints(*this, tree);
    curveTriangles(*this, smooth);
    findCores(*this);
}

void Proxy::normalsAt(const std::vector<Vec3>& positions, std::vector<Vec3>& ofTriangles,
                      std::vector<Vec3>& ofPoints) const {
    ofTriangles.resize(rest.triangles.size());
    for (int triangle = 0; triangle < count(rest.triangles); ++triangle) {
        const auto [a, b, c] = rest.triangles[triangle];
        ofTriangles[triangle] = unit((positions[b] - positions[a]).cross(positions[c] - positions[a]));
    }
    ofPoints.assign(positions.size(), Vec3::Zero());
    for (const auto& [point, triangle, weight] : normalShares) ofPoints[point] += weight * ofTriangles[triangle];
    for (Vec3& normal : ofPoints) normal = unit(normal);
}

}  // namespace supple
