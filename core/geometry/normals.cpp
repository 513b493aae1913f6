#include "core/geometry/normals.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/geometry/measure.hpp"
#include "core/geometry/weld.hpp"

namespace supple {

namespace {

/// The triangles around one position that share a normal.
struct Fan {
    Vec3 sum = Vec3::Zero();
    int next = -1;  ///< Another fan at the same position.
};

/// For each triangle corner, its fan: the first at its position that the triangle does not make a crease with.
std::vector<int> gatherFans(const Mesh& mesh, double creaseCosine, std::vector<Fan>& fans) {
    const std::vector<int> same = weldIndices(mesh.positions);
    std::vector<int> newest(same.size(), -1);
    std::vector<int> fanOfCorner;
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 normal = areaVector(mesh, triangle).normalized();
        for (int corner = 0; corner < 3; ++corner) {
            int& head = newest[same[triangle[corner]]];
            int fan = head;
            while (fan >= 0 && fans[fan].sum.dot(normal) < creaseCosine * fans[fan].sum.norm() * normal.norm()) {
                fan = fans[fan].next;
            }
            if (fan < 0) {
                fans.push_back({.next = head});
                fan = head = count(fans) - 1;
            }
            fans[fan].sum += cornerAngle(mesh, triangle, corner) * normal;
            fanOfCorner.push_back(fan);
        }
    }
    return fanOfCorner;
}

int duplicateVertex(Surface& surface, int vertex) {
    surface.mesh.positions.push_back(surface.mesh.positions[vertex]);
    if (!surface.uvs.empty()) surface.uvs.push_back(surface.uvs[vertex]);
    if (!surface.colours.empty()) surface.colours.push_back(surface.colours[vertex]);
    return count(surface.mesh.positions) - 1;
}

}  // namespace

double cornerAngle(const Mesh& mesh, const Triangle& triangle, int corner) {
    const Vec3& apex = mesh.positions[triangle[corner]];
    const Vec3 a = mesh.positions[triangle[(corner + 1) % 3]] - apex;
    const Vec3 b = mesh.positions[triangle[(corner + 2) % 3]] - apex;
    return std::atan2(a.cross(b).norm(), a.dot(b));
}

std::vector<Vec3> vertexNormals(const Mesh& mesh) {
    const std::vector<int> same = weldIndices(mesh.positions);
    std::vector<Vec3> normals(same.size(), Vec3::Zero());
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 normal = areaVector(mesh, triangle).normalized();
        for (int corner = 0; corner < 3; ++corner) {
            normals[same[triangle[corner]]] += cornerAngle(mesh, triangle, corner) * normal;
        }
    }
    for (int vertex = 0; vertex < count(same); ++vertex) {
        const Vec3 sum = normals[same[vertex]];
        normals[vertex] = sum.norm() > 1e-6 ? sum.normalized() : Vec3::Zero();
    }
    return normals;
}

void computeNormals(Surface& surface, double creaseDegrees) {
    std::vector<Fan> fans;
    const std::vector<int> fanOfCorner =
        gatherFans(surface.mesh, std::cos(creaseDegrees * std::numbers::pi / 180), fans);

    struct Copy {
        int fan = -1;
        int next = -1;  ///< Another copy of the same vertex.
    };
    std::vector<Copy> copies(surface.mesh.positions.size());
    int corner = 0;
    for (Triangle& triangle : surface.mesh.triangles) {
        for (int& vertex : triangle) {
            const int fan = fanOfCorner[corner++];
            while (copies[vertex].fan != fan && copies[vertex].next >= 0) vertex = copies[vertex].next;
            if (copies[vertex].fan >= 0 && copies[vertex].fan != fan) {
                copies.emplace_back();
                copies[vertex].next = duplicateVertex(surface, vertex);
                vertex = copies[vertex].next;
            }
            copies[vertex].fan = fan;
        }
    }
    surface.normals.clear();
    for (const Copy& copy : copies) {
        const bool known = copy.fan >= 0 && fans[copy.fan].sum.squaredNorm() > 0;
        surface.normals.emplace_back((known ? fans[copy.fan].sum.normalized() : Vec3::UnitY()).cast<float>());
    }
}

}  // namespace supple
