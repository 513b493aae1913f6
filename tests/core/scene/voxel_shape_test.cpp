#include <gmock/gmock.h>

#include <map>
#include <numbers>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/measure.hpp"
#include "core/scene/voxel_body.hpp"
#include "tests/support/designs.hpp"

namespace supple::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int budget = 3000;

double volumeOf(const VoxelBody& matter) {
    double sum = 0;
    for (const Voxel& voxel : matter.grid.voxels) sum += matter.grid.volume(voxel);
    return sum;
}

/// The sets of voxels that hang together by whole faces, among those that `include` accepts.
template <class Include>
DisjointSets partsOf(const MaterialGrid& grid, Include include) {
    DisjointSets parts(count(grid.voxels));
    std::map<std::vector<int>, int> faces;
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        if (!include(grid.restPosition({.voxel = voxel, .local = Vec3::Constant(0.5)}))) continue;
        for (int side = 0; side < 6; ++side) {
            std::vector<int> nodes;
            for (int corner = 0; corner < 8; ++corner) {
                if (cornerOffset(corner)[side / 2] == side % 2) nodes.push_back(grid.voxels[voxel].nodes[corner]);
            }
            parts.join(voxel, faces.try_emplace(nodes, voxel).first->second);
        }
    }
    return parts;
}

/// Voxelizes the design and checks what must hold for any shape.
VoxelBody sound(const BodyDesign& design) {
    VoxelBody matter = voxelizeBody(design, budget);
    DisjointSets parts = partsOf(matter.grid, [](const Vec3&) { return true; });
    int loose = 0;
    for (int voxel = 0; voxel < count(matter.grid.voxels); ++voxel) loose += parts.find(voxel) != 0 ? 1 : 0;
    EXPECT_EQ(loose, 0);
    EXPECT_NEAR(count(matter.grid.voxels), budget, 0.3 * budget);

    double misplaced = 0;
    double outside = 0;
    for (int vertex = 0; vertex < count(matter.vertices); ++vertex) {
        const GridPoint& point = matter.vertices[vertex];
        misplaced =
            std::max(misplaced, (matter.grid.restPosition(point) - matter.surface->mesh.positions[vertex]).norm());
        outside = std::max({outside, -point.local.minCoeff(), point.local.maxCoeff() - 1});
    }
    EXPECT_LT(misplaced, 1e-6 * matter.grid.spacing);
    EXPECT_LT(outside, 0.6);
    return matter;
}

Mesh withoutLastSide(Mesh mesh) {
    mesh.triangles.resize(10);
    return mesh;
}

/// Each triangle on its own, shrunk a little.
Mesh cracked(const Mesh& mesh) {
    Mesh result;
    for (const Triangle& triangle : mesh.triangles) {
        Mesh one{.triangles = {{0, 1, 2}}};
        for (const int vertex : triangle) {
            one.positions.emplace_back(0.99 * mesh.positions[vertex] + 0.01 * centroid(mesh, triangle));
        }
        append(result, one);
    }
    return result;
}

TEST(VoxelShape, AwkwardMeshesHaveTheirVolumeAtAnyAngle) {
    const Mesh cube = cubeMesh(-1, 1);
    const std::vector<std::tuple<std::string, Mesh, double>> cases{
        {"seams", cube, 8},
        {"open", withoutLastSide(cube), 8},
        {"inside out", insideOut(cube), 8},
        {"open and inside out", insideOut(withoutLastSide(cube)), 8},
        {"overlapping", together({cube, cubeMesh(0, 2)}), 15},
        {"overlapping a mirrored part", together({cube, insideOut(cubeMesh(0, 1.5))}), 10.375},
        {"hollow", together({cube, insideOut(cubeMesh(-0.6, 0.6))}), 8 - 1.728},
        {"doubled", together({cube, cube}), 8},
        {"two-sided", together({cube, insideOut(cube)}), 8},
        {"sharing a wall", together({cube, boxMesh({1, -1, -1}, {2, 1, 1})}), 12},
        {"sharing an edge", together({cube, boxMesh({1, 1, -1}, {3, 3, 1})}), 16},
        {"cracked", cracked(cube), 8},
        {"far away", cubeMesh(5000, 5002), 8},
    };
    for (const auto& [name, mesh, volume] : cases) {
        SCOPED_TRACE(name);
        EXPECT_NEAR(volumeOf(sound(meshDesign(mesh))), volume, 0.02 * volume);
        EXPECT_NEAR(volumeOf(sound(meshDesign(moved(mesh, askew())))), volume, 0.02 * volume);
    }
}

TEST(VoxelShape, TheGridIsTheSameFromAMillimetreToAKilometre) {
    for (const double radius : {0.0005, 1.0, 500.0}) {
        const VoxelBody matter = sound({.shape = {Sphere{.centre = {7 * radius, 0, 0}, .radius = radius}}});
        EXPECT_NEAR(volumeOf(matter) / std::pow(radius, 3), 4 * std::numbers::pi / 3, 0.02);
        EXPECT_EQ(count(matter.grid.voxels), count(voxelizeBody({.shape = {Sphere{}}}, budget).grid.voxels));
    }
}

TEST(VoxelShape, BoxesGiveFullVoxelsEvenWhereTheyAreThin) {
    const VoxelBody matter = sound(boxesDesign({{{0, 0, 0}, {0.37, 0.2, 0.2}}, {{0.37, 0.1, 0}, {1, 0.1005, 0.2}}}));
    EXPECT_NEAR(volumeOf(matter), (0.37 * 0.04) + (0.63 * 0.0005 * 0.2), 1e-12);
    for (const Voxel& voxel : matter.grid.voxels) ASSERT_EQ(voxel.fill(), 1);
}

TEST(VoxelShape, SheetsAndWiresBecomeThinSolids) {
    for (const Pose& pose : {Pose::Identity(), askew()}) {
        const VoxelBody sheet = sound(meshDesign(moved(sheetMesh(1), pose)));
        EXPECT_NEAR(volumeOf(sheet) / 4 / sheet.grid.spacing, 0.8, 0.35);

        const Mesh wire = tessellate(Capsule{.from = {0, 0, 0}, .to = {3, 0, 0}, .radius = 0.002}, 8).mesh;
        const Mesh fin = moved(sheetMesh(0.5), Pose(Eigen::Translation3d(-1.2, 0, 0)));
        const VoxelBody matter = sound(meshDesign(moved(together({cubeMesh(-1, 1), wire, fin}), pose)));
        EXPECT_NEAR(volumeOf(matter), 8, 0.2);
    }
}

TEST(VoxelShape, LoosePartsJoinTheBodyAndDistantOnesAreReported) {
    int warnings = 0;
    const Progress progress{.onWarning = [&](const std::string&) { ++warnings; }};
    const BodyDesign near = meshDesign(together({ballMesh(Vec3::Zero(), 1), ballMesh({0, 0.8, 0.8}, 0.08)}));
    const BodyDesign far = meshDesign(together({ballMesh(Vec3::Zero(), 1), ballMesh({4, 3, 2}, 0.5)}));
    sound(near);
    sound(far);
    voxelizeBody(near, budget, progress);
    EXPECT_EQ(warnings, 0);
    voxelizeBody(far, budget, progress);
    EXPECT_EQ(warnings, 1);
}

TEST(VoxelShape, CloseLimbsStayApartAndKeepTheirOwnSurface) {
    for (const double gap : {0.02, 0.002}) {
        const Mesh fork = together({boxMesh({0, gap / 2, 0}, {1, 0.2, 0.2}), boxMesh({0, -0.2, 0}, {1, -gap / 2, 0.2}),
                                    boxMesh({-0.1, -0.19, 0.01}, {0.1, 0.19, 0.19})});
        const VoxelBody matter = sound(meshDesign(moved(fork, askew())));
        const Pose back = askew().inverse();
        DisjointSets limbs = partsOf(matter.grid, [&](const Vec3& at) { return (back * at).x() > 0.3; });
        std::map<int, std::array<int, 2>> sides;
        for (const GridPoint& vertex : matter.vertices) {
            const Vec3 at = back * matter.grid.restPosition(vertex);
            if (at.x() > 0.4) ++sides[limbs.find(vertex.voxel)][at.y() > 0 ? 1 : 0];
        }
        EXPECT_EQ(count(sides), 2) << gap;
        for (const auto& [limb, counts] : sides) EXPECT_EQ(std::min(counts[0], counts[1]), 0) << gap;
    }
}

TEST(VoxelShape, TheSurfaceFacesOutwardsAndSeamsMoveAsOne) {
    const VoxelBody matter = sound(meshDesign(moved(insideOut(cubeMesh(-1, 1)), askew())));
    const Mesh& mesh = matter.surface->mesh;
    EXPECT_NEAR(signedVolume(mesh), 8, 1e-9);
    EXPECT_GT(count(mesh.triangles), 500);
    std::map<std::array<double, 3>, int> voxelAt;
    for (int vertex = 0; vertex < count(mesh.positions); ++vertex) {
        const Vec3& at = mesh.positions[vertex];
        const int voxel = matter.vertices[vertex].voxel;
        EXPECT_EQ(voxelAt.try_emplace({at.x(), at.y(), at.z()}, voxel).first->second, voxel);
        EXPECT_NEAR(matter.surface->normals[vertex].cast<double>().dot(at), 1, 1e-5);
    }
}

TEST(VoxelShape, FollowsAResolutionAndRefusesAnAbsurdOne) {
    BodyDesign design = boxesDesign({{{0, 0, 0}, {1, 0.5, 0.25}}});
    design.model.resolution = 8;
    EXPECT_EQ(count(voxelizeBody(design, budget).grid.voxels), 8 * 4 * 2);
    design.model.resolution = 100000;
    EXPECT_THAT([&] { voxelizeBody(design, budget); }, ThrowsMessage<InputError>(HasSubstr("resolution 100000")));
}

TEST(VoxelShape, RefusesAPointAndStopsWhenAsked) {
    EXPECT_THAT([] { voxelizeBody(meshDesign(cubeMesh(1, 1)), budget); },
                ThrowsMessage<InputError>(HasSubstr("no extent")));
    std::stop_source source;
    const Progress progress{.stop = source.get_token(), .onStage = [&](auto, double) { source.request_stop(); }};
    EXPECT_THROW(voxelizeBody(meshDesign(cubeMesh(0, 1)), budget, progress), Cancelled);
}

}  // namespace
}  // namespace supple::test
