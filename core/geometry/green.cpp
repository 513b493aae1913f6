#include "core/geometry/green.hpp"

#include <numbers>

#include "core/geometry/winding.hpp"

namespace supple {

// With r running from the point over a triangle, all follows from its solid angle and from ∫ 1/|r| along each edge.
Eigen::Matrix4Xd greenCoordinates(const Mesh& cage, const Vec3& point) {
    const int vertices = count(cage.positions);
    Eigen::Matrix4Xd result = Eigen::Matrix4Xd::Zero(4, vertices + count(cage.triangles));
    for (int face = 0; face < count(cage.triangles); ++face) {
        std::array<Vec3, 3> r;
        Vec3 lengths;
        for (int k = 0; k < 3; ++k) {
            r[k] = cage.positions[cage.triangles[face][k]] - point;
            lengths[k] = r[k].norm();
        }
        const Vec3 doubleArea = (r[1] - r[0]).cross(r[2] - r[0]);
        const Vec3 normal = doubleArea.normalized();
        const double height = normal.dot(r[0]);
        const double angle = solidAngle(r[0], r[1], r[2]);

        double potential = -height * angle;  // ∫ 1/|r| over the triangle.
        Vec3 angleSlope = Vec3::Zero();
        Vec3 rim = Vec3::Zero();  // Σ the edge's outward normal times its integral.
        Mat3 rimSlope = Mat3::Zero();
        for (int a = 0; a < 3; ++a) {
            const int b = (a + 1) % 3;
            const double edge = (r[b] - r[a]).norm();
            const double sum = lengths[a] + lengths[b];
            const double gap = (sum - edge) * (sum + edge) / 2;
            const Vec3 outward = (r[b] - r[a]).cross(normal) / edge;
            const double integral = std::log((sum + edge) / (sum - edge));
            potential += outward.dot(r[a]) * integral;
            angleSlope += sum / (lengths[a] * lengths[b] * gap) * r[a].cross(r[b]);
            rim += integral * outward;
            rimSlope += edge / gap * (r[a] / lengths[a] + r[b] / lengths[b]) * outward.transpose();
        }
        result.col(vertices + face) << angle * normal - rim, potential;
        for (int k = 0; k < 3; ++k) {
            const Vec3 hatSlope = normal.cross(r[(k + 2) % 3] - r[(k + 1) % 3]) / doubleArea.norm();
            const double hat = 1 - hatSlope.dot(r[k]);
            auto column = result.col(cage.triangles[face][k]);
            column.head<3>() +=
                angle * hatSlope + hat * angleSlope + hatSlope.dot(rim) * normal - height * (rimSlope * hatSlope);
            column[3] += hat * angle - height * hatSlope.dot(rim);
        }
    }
    return result / (4 * std::numbers::pi);
}

}  // namespace supple
