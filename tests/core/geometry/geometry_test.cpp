#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "core/geometry/curved_surface.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/orient.hpp"
#include "core/geometry/remesh.hpp"
#include "core/geometry/ridges.hpp"
#include "core/geometry/weld.hpp"
#include "core/geometry/winding.hpp"
#include "tests/support/shapes.hpp"

namespace supple::test {
namespace {

constexpr double pi = std::numbers::pi;

bool closed(const Mesh& mesh) {
    return holeCaps(welded(mesh)).triangles.empty();
}

double longestEdge(const Mesh& mesh) {
    double longest = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
        const std::vector<Vec3>& at = mesh.positions;
        longest = std::max({longest, (at[a] - at[b]).norm(), (at[b] - at[c]).norm(), (at[c] - at[a]).norm()});
    }
    return longest;
}

double orientedVolume(const Mesh& given) {
    const Mesh mesh = welded(given);
    return signedVolume(outwardMesh(mesh, orient(mesh)));
}

std::vector<Vec3> randomPoints(int points, double half, unsigned seed = 1) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> coordinate(-half, half);
    std::vector<Vec3> result(points);
    for (Vec3& point : result) std::ranges::generate(point, [&] { return coordinate(random); });
    return result;
}

TEST(Tessellate, PrimitivesAreClosedAndHoldTheirVolume) {
    const Surface box = tessellate(Box{.min = {0, 0, 0}, .max = {1, 2, 3}}, 0.3);
    const Surface sphere = tessellate(Sphere{.centre = {1, 2, 3}, .radius = 2});
    const Surface capsule = tessellate(Capsule{.from = {0, 0, 0}, .to = {1, 2, 2}, .radius = 1});
    for (const Surface* surface : {&box, &sphere, &capsule}) EXPECT_TRUE(closed(surface->mesh));
    EXPECT_NEAR(signedVolume(box.mesh), 6, 1e-12);
    EXPECT_LE(longestEdge(box.mesh), 0.3);
    EXPECT_NEAR(signedVolume(sphere.mesh), 32 * pi / 3, 0.2);
    EXPECT_NEAR(signedVolume(capsule.mesh), 13 * pi / 3, 0.05);
}

TEST(Normals, AreSharpAtCreasesAndSmoothAcrossSeams) {
    Surface cube{.mesh = welded(cubeMesh(-1, 1))};
    cube.colours.assign(8, Eigen::Vector4f::Ones());
    computeNormals(cube);
    ASSERT_EQ(count(cube.normals), 24);
    EXPECT_EQ(count(cube.colours), 24);
    for (const Vec3f& normal : cube.normals) EXPECT_FLOAT_EQ(normal.cwiseAbs().maxCoeff(), 1);

    const Mesh ball = ballMesh(Vec3::Zero(), 1);
    Surface loose;
    for (const auto& [a, b, c] : ball.triangles) {
        append(loose.mesh,
               {.positions = {ball.positions[a], ball.positions[b], ball.positions[c]}, .triangles = {{0, 1, 2}}});
    }
    computeNormals(loose);
    for (int vertex = 0; vertex < count(loose.normals); ++vertex) {
        EXPECT_GT(loose.normals[vertex].cast<double>().dot(loose.mesh.positions[vertex]), 0.999);
    }
}

TEST(Subdivide, KeepsTheShapeAndItsAttributesWithoutCracks) {
    Surface surface = tessellate(Box{.min = {0, 0, 0}, .max = {1, 0.3, 0.1}});
    for (const Vec3& position : surface.mesh.positions) surface.uvs.emplace_back(position.head<2>().cast<float>());
    surface.parts = {{.firstTriangle = 0, .triangleCount = 4}, {.firstTriangle = 4, .triangleCount = 8}};

    const Surface fine = subdivided(surface, 0.07, 100000);
    EXPECT_LE(longestEdge(fine.mesh), 0.07);
    EXPECT_TRUE(closed(fine.mesh));
    EXPECT_NEAR(signedVolume(fine.mesh), 0.03, 1e-12);
    EXPECT_EQ(fine.parts[1].firstTriangle, fine.parts[0].triangleCount);
    EXPECT_EQ(fine.parts[1].firstTriangle + fine.parts[1].triangleCount, count(fine.mesh.triangles));
    for (int vertex = 0; vertex < count(fine.uvs); ++vertex) {
        EXPECT_LT((fine.uvs[vertex].cast<double>() - fine.mesh.positions[vertex].head<2>()).norm(), 1e-6);
    }

    const Surface capped = subdivided(surface, 0.001, 500);
    EXPECT_LE(count(capped.mesh.triangles), 512);
    EXPECT_TRUE(closed(capped.mesh));
}

TEST(Distance, NoPointOfATriangleIsNearerThanTheClosest) {
    const std::vector<Vec3> points = randomPoints(800, 1);
    for (int first = 0; first < count(points); first += 4) {
        const Vec3 third = first % 40 == 0 ? points[first + 1] : points[first + 2];
        const Mesh mesh{.positions = {points[first], points[first + 1], third}};
        const Vec3& query = points[first + 3];
        const Vec3 weights = closestOnTriangle(query, mesh.positions[0], mesh.positions[1], third);
        EXPECT_GE(weights.minCoeff(), 0);
        const Vec3 closest = pointOn(mesh, {0, 1, 2}, weights);
        for (const Vec3& corner : mesh.positions) EXPECT_LE((query - closest).dot(corner - closest), 1e-12);
    }
}

TEST(Distance, IsNegativeInsideAZone) {
    const Zone box = Box{.min = {0, 0, 0}, .max = {2, 2, 2}};
    EXPECT_DOUBLE_EQ(signedDistance(box, {1, 1, 0.5}), -0.5);
    EXPECT_DOUBLE_EQ(signedDistance(box, {5, 6, 1}), 5);
    EXPECT_DOUBLE_EQ(distance(Sphere{.centre = {0, 4, 0}, .radius = 1}, boundsOf(box)), 1);
}

TEST(TriangleTree, FindsASphereByRayAndByDistanceAfterARefit) {
    TriangleTree tree(ballMesh({5, 0, 0}, 3, 64));
    tree.refit(ballMesh(Vec3::Zero(), 1, 64).positions);
    for (const Vec3& point : randomPoints(200, 2)) {
        EXPECT_NEAR(tree.closest(point).value_or(MeshHit{.distance = -1}).distance, std::abs(point.norm() - 1), 0.003);
        const MeshHit hit = tree.cast(3 * point.normalized(), -point.normalized()).value_or(MeshHit{});
        EXPECT_NEAR(hit.distance, 2, 0.003);
        EXPECT_TRUE(pointOn(tree.mesh(), tree.mesh().triangles[hit.triangle], hit.barycentric).isApprox(hit.position));
    }
    EXPECT_TRUE(tree.cast({0, 3, 0}, {0, -1, 0})) << "a ray through a vertex";
    EXPECT_FALSE(tree.cast({0, 3, 0}, {0, 1, 0}));
    EXPECT_FALSE(tree.closest({0, 3, 0}, 1.9));
}

TEST(Winding, CountsLayersAndFadesAtAHole) {
    const WindingField nested(together({ballMesh(Vec3::Zero(), 1), ballMesh(Vec3::Zero(), 0.5)}));
    for (const Vec3& point : randomPoints(200, 1)) {
        if (std::abs(point.norm() - 1) < 0.02 || std::abs(point.norm() - 0.5) < 0.02) continue;
        EXPECT_NEAR(nested.at(point), (point.norm() < 1 ? 1 : 0) + (point.norm() < 0.5 ? 1 : 0), 0.06);
    }
    Mesh open = welded(cubeMesh(-1, 1));
    open.triangles.resize(10);
    EXPECT_NEAR(WindingField(open).at(Vec3::Zero()), 5.0 / 6, 1e-9);
    EXPECT_TRUE(closed(together({open, holeCaps(open)})));
}

TEST(Orient, MendsWhatIsTurnedButKeepsCavities) {
    Mesh ragged = cubeMesh(0, 2);
    for (const int triangle : {0, 3, 4, 9}) std::swap(ragged.triangles[triangle][0], ragged.triangles[triangle][1]);
    const Mesh hollow = together({cubeMesh(0, 3), insideOut(cubeMesh(1, 2))});
    EXPECT_NEAR(orientedVolume(ragged), 8, 1e-9);
    EXPECT_NEAR(orientedVolume(hollow), 26, 1e-9);
    EXPECT_NEAR(orientedVolume(insideOut(hollow)), 26, 1e-9);
    EXPECT_NEAR(orientedVolume(together({cubeMesh(4, 8), insideOut(hollow)})), 90, 1e-9);
    EXPECT_NEAR(orientedVolume(together({cubeMesh(0, 2), cubeMesh(0, 2)})), 8, 1e-9);
    EXPECT_NEAR(orientedVolume(together({cubeMesh(0, 2), insideOut(cubeMesh(0, 2))})), 8, 1e-9);
}

TEST(Remesh, SimplifiesWithinItsErrorAndRefinesEvenly) {
    const Mesh ball = simplified(ballMesh(Vec3::Zero(), 1, 128), 1000);
    EXPECT_LE(count(ball.triangles), 1000);
    for (const Triangle& triangle : ball.triangles) EXPECT_GT(centroid(ball, triangle).norm(), 0.98);

    const Mesh fine = welded(tessellate(Box{.min = {0, 0, 0}, .max = {1, 0.1, 0.1}}, 0.02).mesh);
    const Mesh beam = evenlyRefined(simplified(fine, 1000), 0.05, 5000);
    EXPECT_TRUE(closed(beam));
    EXPECT_NEAR(signedVolume(beam), 0.01, 1e-9);
    EXPECT_LE(longestEdge(beam), 0.05);
    const Surface halved = subdivided({.mesh = boxMesh({0, 0, 0}, {1, 0.1, 0.1})}, 0.05, 100000);
    EXPECT_LT(count(beam.triangles), 0.7 * count(halved.mesh.triangles));
}

TEST(Ridges, ACubeHasTwelveThatPointAwayFromIt) {
    const Mesh cube = welded(cubeMesh(-1, 1));
    const std::vector<Ridge> ridges = findRidges(cube, 0.1);
    ASSERT_EQ(count(ridges), 12);
    for (const Ridge& ridge : ridges) {
        EXPECT_TRUE(ridge.convex);
        EXPECT_NEAR(ridge.angle, pi / 2, 1e-12);
        EXPECT_NEAR(ridge.outward.dot(cube.positions[ridge.vertices[0]]), std::numbers::sqrt2, 1e-12);
    }
    EXPECT_FALSE(findRidges(insideOut(cube), 0.1).front().convex);
}

TEST(CurvedSurface, RoundsABallAndLeavesACubeAlone) {
    const Mesh ball = welded(ballMesh(Vec3::Zero(), 1, 24));
    const CurvedSurface round(ball);
    for (const auto& [a, b, c] : ball.triangles) {
        const Vec3 middle = (ball.positions[a] + ball.positions[b] + ball.positions[c]) / 3;
        EXPECT_NEAR(round.over(middle, 1).value().norm(), 1, (1 - middle.norm()) / 10);
    }
    const Vec3 onFace(0.3, 1, -0.6);
    EXPECT_LT((CurvedSurface(welded(cubeMesh(-1, 1))).over(onFace, 1).value() - onFace).norm(), 1e-12);
}

}  // namespace
}  // namespace supple::test
