// Voxel FEM, tetrahedral FEM and Green cages.
#include <gmock/gmock.h>

#include "core/geometry/green.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/tet_mesh.hpp"
#include "core/geometry/weld.hpp"
#include "core/model/mechanics.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/lone_body.hpp"

namespace supple::test {
namespace {

TEST(VoxelPaper, ACInOneCellIsSoftWhereItIsEmpty) {
    // The back of the C is at x = 0, and its mouth at x = 1.
    const auto energyToSqueeze = [](Coarsening coarsening, double x) {
        BodyDesign design = boxesDesign({{{0, 0, 0}, {1, 0.2, 1}}, {{0, 0.8, 0}, {1, 1, 1}}, {{0, 0, 0}, {0.2, 1, 1}}});
        design.model = {.method = Method::Voxels, .cells = 1, .coarsening = coarsening, .resolution = 10};
        const auto model = buildModel(design);
        EXPECT_EQ(model->unknowns, 24);
        Coefficients q = model->rest;
        for (int node = 0; node < 8; ++node) q(1, node) *= std::abs(q(0, node) - x) < 1e-9 ? 0.99 : 1;
        return model->mechanics->makeElasticity()->evaluate({}, q, nullptr);
    };
    EXPECT_LT(energyToSqueeze(Coarsening::Inherited, 1), 0.7 * energyToSqueeze(Coarsening::Inherited, 0));
    EXPECT_NEAR(energyToSqueeze(Coarsening::FillRatio, 1) / energyToSqueeze(Coarsening::FillRatio, 0), 1, 1e-6);
}

TEST(Elements, RecoverFromFlatAndInvertedCells) {
    for (const Method method : {Method::Voxels, Method::Tets}) {
        for (const double height : {0.0, -0.5}) {
            BodyDesign design = cubeOf(1e5);
            design.model = {.method = method, .cells = 2, .resolution = 4};
            LoneBody body(buildModel(design), weightless, {.damping = {5, 0.01}, .selfContact = false});
            BodyState state = body.solver.state(0);
            state.position.row(1) *= height;
            body.solver.replaceBody(0, body.model, state);
            body.run(1.5);
            EXPECT_NEAR(body.gradientAt({0.03, 0.04, -0.02}).determinant(), 1, 0.01);
            EXPECT_LT(body.solver.energies(0).elastic, 1e-3);
        }
    }
}

TEST(VoxelPaper, SheetsAndLinesHangFromHardConstraintsOnTheirSurface) {
    for (const Mesh& shape : {sheetMesh(0.2), boxMesh({-0.2, 0, 0}, {0.2, 1e-4, 1e-4})}) {
        BodyDesign design = meshDesign(shape);
        design.material.young = 1e6;
        design.pins = {{Box{{-1, -1, -1}, {-0.2, 1, 1}}}};
        design.model = {.method = Method::Voxels, .cells = 5, .resolution = 20};
        LoneBody body(buildModel(design), {});
        const Vec3 between(0.01, 0, 0);  // It is on no node.
        const Vec3 target(0.01, 0.02, 0);
        const Handle held{.point = body.point(between), .target = target, .firm = true};
        ASSERT_EQ(body.solver.solveStatic(0, std::span(&held, 1)).failure, "");
        EXPECT_LT((body.at(between) - target).norm(), 1e-5);
        EXPECT_LT((body.at({-0.2, 0, 0}) - Vec3(-0.2, 0, 0)).norm(), 1e-12);
        EXPECT_LT(body.at({0.2, 0, 0}).y(), 0.04) << "it does not droop";
    }
}

TEST(VoxelPaper, LimbsInOneCellAreNotWelded) {
    BodyDesign design =
        boxesDesign({{{0, 0, 0}, {0.8, 0.05, 0.1}}, {{0, 0.1, 0}, {0.8, 0.15, 0.1}}, {{0, 0, 0}, {0.1, 0.15, 0.1}}});
    design.model = {.method = Method::Voxels, .cells = 4, .resolution = 32};
    EXPECT_EQ(buildModel(design)->unknowns, 3 * (8 + 2 * 12));
}

TEST(Elements, ConvergeToTheCantilever) {
    Reference beam = references().front();
    for (const Method method : {Method::Voxels, Method::Tets}) {
        beam.design.model = {.method = method, .cells = 10, .resolution = 20};
        const double coarse = staticError(beam, buildModel(beam.design));
        beam.design.model = {.method = method, .cells = 30, .resolution = 30};
        const double fine = staticError(beam, buildModel(beam.design));
        EXPECT_LT(fine, coarse / 2);
        EXPECT_LT(fine, 0.2);
    }
}

TEST(Elements, TheTetrahedraOfAFileAreTheUnknownsOrJustAShape) {
    const TetMesh tets =
        tidied({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}}, {{0, 1, 2, 3}, {1, 3, 2, 4}}});
    MeshShape shape = meshShape(boundaryOf(tets));
    shape.scale = 0.1;
    shape.tets = std::make_shared<const TetMesh>(tets);
    BodyDesign design{.shape = {shape}, .model = {.method = Method::Tets, .quality = Quality::Draft}};
    const auto model = buildModel(design);
    EXPECT_EQ(model->unknowns, 15);
    const Coefficients stretched = Vec3(1.01, 1, 1).asDiagonal() * model->rest;
    const double modulus = design.material.lambda() + 2 * design.material.mu();
    EXPECT_NEAR(model->mechanics->makeElasticity()->evaluate({Law::Linear}, stretched, nullptr),
                modulus * 1e-4 / 2 * 0.5e-3, 1e-12);
    design.model.method = Method::Frames;
    EXPECT_NEAR(buildModel(design)->volume, 0.5e-3, 2e-5);
}

TEST(CagePaper, GreenCoordinatesGiveThePointAndTheirGradient) {
    const Mesh cage = welded(moved(boxMesh({-1, -1, -2}, {1, 2, 1}), askew()));
    const Vec3 point = askew() * Vec3(0.3, 1.7, -0.4);
    const Eigen::Matrix4Xd values = greenCoordinates(cage, point);
    Vec3 sum = Vec3::Zero();
    for (int vertex = 0; vertex < 8; ++vertex) sum += values(3, vertex) * cage.positions[vertex];
    for (int face = 0; face < 12; ++face) {
        const auto [a, b, c] = cage.triangles[face];
        sum += values(3, 8 + face) *
               (cage.positions[b] - cage.positions[a]).cross(cage.positions[c] - cage.positions[a]).normalized();
    }
    EXPECT_LT((sum - point).norm(), 1e-12);
    EXPECT_NEAR(values.row(3).head(8).sum(), 1, 1e-12);
    expectJacobian([&](const Eigen::VectorXd& x) -> Eigen::VectorXd { return greenCoordinates(cage, x).row(3); }, point,
                   values.topRows<3>().transpose());
}

/// A figure of balls, with its legs apart and its arms raised.
BodyDesign figure() {
    UnionShape balls;
    for (const double side : {-1.0, 1.0}) {
        for (int step = 0; step <= 6; ++step) {
            balls.shapes.push_back(
                {Sphere{Vec3(0.15 * side, 0.03, 0) + step / 6.0 * Vec3(-0.15 * side, 0.27, 0), 0.04}});
            balls.shapes.push_back({Sphere{Vec3(0, 0.48, 0) + step / 6.0 * Vec3(0.25 * side, 0.12, 0.1), 0.035}});
        }
    }
    for (const double height : {0.33, 0.405, 0.48}) balls.shapes.push_back({Sphere{{0, height, 0}, 0.09}});
    return {.shape = {balls}, .material = {1e6}, .pins = {{Box{{-1, -1, -1}, {1, 0, 1}}}}};
}

/// The paper's experiment: the feet are held, and the head is pulled. Returns the mean change of the surface's angles.
double angleDistortion(const ModelOptions& options, int& unknowns) {
    BodyDesign design = figure();
    design.model = options;
    LoneBody body(draftOf(design), weightless, {.law = Law::Corotated, .selfContact = false});
    unknowns = body.model->unknowns;
    const Handle pull{.point = body.point({0, 0.57, 0}), .target = {0, 0.52, 0.15}, .firm = true};
    EXPECT_EQ(body.solver.solveStatic(0, std::span(&pull, 1)).failure, "");
    EXPECT_LT((body.at({0, 0.57, 0}) - pull.target).norm(), 1e-3);
    const Mesh& rest = body.model->matter->surface->mesh;
    Mesh posed = rest;
    for (int vertex = 0; vertex < count(rest.positions); ++vertex)
        posed.positions[vertex] =
            body.model->positionAt(body.solver.state(0).position, body.model->matter->vertices[vertex]);
    double sum = 0;
    for (int corner = 0; corner < 3 * count(rest.triangles); ++corner) {
        const Triangle& triangle = rest.triangles[corner / 3];
        sum += std::abs(cornerAngle(posed, triangle, corner % 3) - cornerAngle(rest, triangle, corner % 3));
    }
    return sum / (3 * count(rest.triangles));
}

TEST(CagePaper, ACageDistortsAnglesLessThanVoxelsWithAsManyUnknowns) {
    int voxelUnknowns = 0;
    int cageUnknowns = 0;
    const double voxels = angleDistortion({.method = Method::Voxels, .cells = 3}, voxelUnknowns);
    EXPECT_LT(angleDistortion({.method = Method::Cage, .cageVertices = voxelUnknowns / 3}, cageUnknowns), voxels);
    EXPECT_EQ(cageUnknowns, voxelUnknowns);
}

TEST(CagePaper, ATightCageIsInflatedAndAHopelessOneIsRefusedByName) {
    BodyDesign design = cubeOf(1e5);
    design.model = {.method = Method::Cage, .cage = meshShape(cubeMesh(-0.095, 0.095)), .resolution = 6};
    std::string warning;
    EXPECT_EQ(buildModel(design, {.onWarning = [&](const std::string& text) { warning = text; }})->unknowns, 24);
    EXPECT_THAT(warning, testing::HasSubstr("made-up.obj: the cage did not enclose the model"));
    for (const Mesh& cage : {cubeMesh(1, 2), sheetMesh(1)}) {
        design.model.cage = meshShape(cage);
        EXPECT_THAT([&] { buildModel(design); }, testing::ThrowsMessage<InputError>(testing::HasSubstr("made-up.obj")));
    }
}

}  // namespace
}  // namespace supple::test
