#include "core/geometry/tet_mesh.hpp"

#include <algorithm>
#include <set>

#include "core/geometry/weld.hpp"

namespace supple {

TetMesh tidied(const TetMesh& mesh) {
    constexpr double flat = 1e-9;  // Of the longest edge, cubed.
    TetMesh result;
    std::vector<int> places(mesh.positions.size(), -1);
    std::set<Tet> seen;
    for (Tet tet : mesh.tets) {
        const Mat3 edges = mesh.edges(tet);
        const double volume = edges.col(0).dot(edges.col(1).cross(edges.col(2)));
        Tet sorted = tet;
        std::ranges::sort(sorted);
        if (!(std::abs(volume) > flat * std::pow(edges.colwise().norm().maxCoeff(), 3)) || !seen.insert(sorted).second)
            continue;
        if (volume < 0) std::swap(tet[2], tet[3]);
        for (int& node : tet) {
            if (places[node] < 0) {
                places[node] = count(result.positions);
                result.positions.push_back(mesh.positions[node]);
            }
            node = places[node];
        }
        result.tets.push_back(tet);
    }
    return result;
}

Mesh boundaryOf(const TetMesh& mesh) {
    std::vector<std::pair<Triangle, Triangle>> faces;  // Sorted, and as it faces.
    for (const auto& [a, b, c, d] : mesh.tets) {
        for (const Triangle& face : {Triangle{a, c, b}, Triangle{a, b, d}, Triangle{b, c, d}, Triangle{a, d, c}})
            std::ranges::sort(faces.emplace_back(face, face).first);
    }
    std::ranges::sort(faces);
    Mesh boundary{.positions = mesh.positions};
    for (int face = 0; face < count(faces); ++face) {
        const auto twin = [&](int other) {
            return other >= 0 && other < count(faces) && faces[other].first == faces[face].first;
        };
        if (!twin(face - 1) && !twin(face + 1)) boundary.triangles.push_back(faces[face].second);
    }
    return welded(boundary);
}

}  // namespace supple
