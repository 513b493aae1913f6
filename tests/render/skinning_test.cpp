#include <Eigen/SVD>

#include "core/io/obj_writer.hpp"
#include "core/solver/pre_roll.hpp"
#include "pictures.hpp"
#include "tests/support/methods.hpp"
#include "tests/support/rigs.hpp"

namespace supple {
namespace {

/// A ball with a bar through it, pinned at one end of the bar and sagging far under its weight.
BodySnapshot sagging(const ModelOptions& options) {
    BodySpec spec = barSpec();
    spec.design.shape = {UnionShape{{spec.design.shape, {Sphere{Vec3(0.1, 0, 0), 0.08}}}}};
    spec.design.material.young = 2e5;
    spec.design.model = options;
    spec.design.pins = {{Box{Vec3(-1, -1, -1), Vec3(-0.2, 1, 1)}}};
    BodySnapshot body = restSnapshot(spec).bodies[0];
    Solver solver;
    solver.setEnvironment({});
    solver.addBody(body.model, spec.settings, startingState(*body.model, Pose::Identity()));
    EXPECT_EQ(solver.solveStatic().failure, "");
    body.position = solver.state(0).position;
    return body;
}

double largestError(const BodySnapshot& body) {
    const SkinnedSurface skinned = sharedOffscreen().renderer().skin(body);
    const std::vector<GridPoint>& vertices = body.model->matter->vertices;
    EXPECT_EQ(skinned.positions.size(), vertices.size());
    Eigen::VectorXd errors(vertices.size());
    for (int vertex = 0; vertex < count(vertices); ++vertex) {
        errors[vertex] = (skinned.positions[vertex] - body.model->positionAt(body.position, vertices[vertex])).norm();
    }
    return errors.maxCoeff<Eigen::PropagateNaN>();
}

Vec3f cpuNormal(const BodySnapshot& body, int vertex) {
    const VoxelBody& matter = *body.model->matter;
    const Mat3 gradient = body.model->gradientAt(body.position, matter.vertices[vertex]);
    return (gradient.inverse().transpose() * matter.surface->normals[vertex].cast<double>()).normalized().cast<float>();
}

TEST(Skinning, ShaderPositionsMatchTheCpu) {
    for (const auto& [name, options] : test::everyMethod()) {
        const BodySnapshot body = sagging(options);
        EXPECT_LT(body.worldPoint(Vec3(0.2, 0, 0)).y(), -0.02) << name;
        EXPECT_LT(largestError(body), 4e-6) << name;
    }
}

TEST(Skinning, ADentIsInThePictureAndInItsStrain) {
    BodySnapshot body = restSnapshot(barSpec()).bodies[0];
    const Vec3 top(0, 0.05, 0);
    body.dent = {{.at = top,
                  .inward = -Vec3::UnitY(),
                  .poisson = 0.3,
                  .softness = Bands::Constant(2e-3),
                  .core = 0.02,
                  .force = 40}};
    EXPECT_LT(body.worldPoint(top).y(), 0.045);
    const SkinnedSurface skinned = sharedOffscreen().renderer().skin(body);
    const std::vector<Vec3> expected = body.surfacePositions();
    for (int vertex = 0; vertex < count(expected); ++vertex)
        ASSERT_LT((skinned.positions[vertex] - expected[vertex]).norm(), 4e-6);
    EXPECT_GT(std::ranges::max(skinned.strains), 0.02);
}

TEST(Skinning, TheShaderLiftsTheSurfaceOutOfCollidersAsTheCpuDoes) {
    BodySnapshot body = restSnapshot(barSpec()).bodies[0];
    const std::vector<Vec3> free = body.surfacePositions();
    const std::vector<ColliderSpec> colliders{{.form = Plane{{0, -0.048, 0}}},
                                              {.form = Sphere{{0.25, 0.1, 0.05}, 0.053}},
                                              {.form = Box{{-0.3, 0.047, 0}, {-0.1, 0.2, 0.2}}}};
    for (int index = 0; index < count(colliders); ++index)
        body.barriers.push_back(barrierOf(colliders[index], index, Pose::Identity(), 1).value_or(Barrier()));
    const SkinnedSurface skinned = sharedOffscreen().renderer().skin(body);
    const std::vector<Vec3> lifted = body.surfacePositions();
    EXPECT_NE(lifted, free);
    for (int vertex = 0; vertex < count(lifted); ++vertex) {
        ASSERT_GT(lifted[vertex].y(), -0.048 - 1e-9);
        ASSERT_LT((skinned.positions[vertex] - lifted[vertex]).norm(), 1e-5);
    }
}

TEST(Skinning, ARigsVerticesFollowTheirOwnWeights) {
    BodySpec spec = test::arm(3e4, {.start = 0.2});
    spec.placement = {{1, 2, 3}, {1, 1, 0}, 70};
    BodySnapshot body{.model = buildModel(spec.design)};
    body.position = preRoll(body.model, spec, {}, 0).position;
    const PosedSurface posed = poseSurface(spec, *body.model, body.position);
    const SkinnedSurface skinned = sharedOffscreen().renderer().skin(body);
    double normalError = 0;
    for (int vertex = 0; vertex < count(posed.positions); ++vertex) {
        ASSERT_LT((skinned.positions[vertex] - posed.positions[vertex]).norm(), 1e-5);
        normalError += (skinned.normals[vertex] - posed.normals[vertex]).norm() / count(posed.normals);
    }
    EXPECT_LT(normalError, 0.03);
}

TEST(Skinning, ShaderNormalsFollowTheBend) {
    // The shader's gradient is smoothed over a voxel, so it differs from the exact one by about the bend in one voxel.
    const BodySnapshot body = sagging(barSpec().design.model);
    const std::vector<Vec3f> normals = sharedOffscreen().renderer().skin(body).normals;
    double error = 0;
    double turn = 0;
    for (int vertex = 0; vertex < count(normals); ++vertex) {
        EXPECT_NEAR(normals[vertex].norm(), 1, 1e-4);
        error += (normals[vertex] - cpuNormal(body, vertex)).norm() / count(normals);
        turn += (normals[vertex] - body.model->matter->surface->normals[vertex]).norm() / count(normals);
    }
    EXPECT_GT(turn, 0.2);
    EXPECT_LT(error, 0.03);
}

TEST(Skinning, NormalsAndStrainAreExactUnderAnAffineMap) {
    BodySnapshot body = restSnapshot(barSpec()).bodies[0];
    const Mat3 map{{1.2, 0.3, 0}, {-0.2, 0.7, 0.1}, {0.3, 0, 1}};
    body.position = map * body.position;
    const double strain = (map.jacobiSvd().singularValues().array() - 1).abs().maxCoeff();
    const SkinnedSurface skinned = sharedOffscreen().renderer().skin(body);
    for (int vertex = 0; vertex < count(skinned.normals); ++vertex) {
        ASSERT_LT((skinned.normals[vertex] - cpuNormal(body, vertex)).norm(), 1e-3);
        ASSERT_NEAR(skinned.strains[vertex], strain, 1e-3);
    }
}

TEST(Skinning, IsAsPreciseAtAnyScaleAndPlace) {
    for (const double scale : {2.5e-3, 2.5e3}) {
        BodySpec bar = barSpec(scale);
        bar.placement = {.translate = 1e5 * scale * Vec3(1, -2, 3), .axis = Vec3(1, 2, 3), .degrees = 70};
        EXPECT_LT(largestError(restSnapshot(bar).bodies[0]), 4e-6 * scale);
    }
}

TEST_F(Pictures, LookTheSameAtAnyScaleAndPlace) {
    camera = {.distance = 1};
    const Image usual = picture();
    for (const double scale : {1e-3, 1e3}) {
        // A whole number of grid cells away.
        BodySpec bar = barSpec(scale);
        bar.placement.translate = camera.target = 1e6 * scale * Vec3(1, 2, -3);
        camera.distance = scale;
        snapshot = restSnapshot(bar);
        const Image image = picture();
        int different = 0;
        for (int index = 0; index < count(image.rgba); ++index)
            different += std::abs(image.rgba[index] - usual.rgba[index]) > 8;
        EXPECT_LT(different, 100) << scale;
    }
}

TEST_F(Pictures, ShowHolesBumpsAndEmission) {
    const auto dressed = [&](const SurfacePart& look) {
        Surface surface = tessellate(Box{{-0.2, -0.05, -0.05}, {0.2, 0.05, 0.05}});
        for (const Vec3& position : surface.mesh.positions)
            surface.uvs.emplace_back(position.x() + 0.5, 0.5 - position.y());
        surface.parts = {look};
        surface.parts[0].triangleCount = count(surface.mesh.triangles);
        BodySpec bar = barSpec();
        bar.design.shape = {MeshShape{.surface = std::make_shared<const Surface>(surface)}};
        snapshot = restSnapshot(bar);
        return colourAt(picture(), {0, 0, 0.05});
    };
    const auto texel = [](std::vector<std::uint8_t> rgba) {
        return std::make_shared<const Image>(Image{1, 1, std::move(rgba)});
    };
    EXPECT_TRUE(sameHue(dressed({.texture = texel({255, 0, 0, 100}), .cutoff = 0.3F}), Vec3f::UnitX()));
    EXPECT_FALSE(sameHue(dressed({.texture = texel({255, 0, 0, 100}), .cutoff = 0.5F}), Vec3f::UnitX()));
    EXPECT_GT(
        dressed({.colour = Vec3f::Zero(), .emission = Vec3f::Ones(), .emissionMap = {texel({0, 255, 0, 255})}}).y(),
        0.95F);
    EXPECT_GT(dressed({.normalMap = {texel({128, 230, 200, 255})}}).sum(),
              1.1F * dressed({.normalMap = {texel({128, 25, 200, 255})}}).sum())
        << "the light comes from above";
}

TEST(Skinning, MorphTargetsAreInThePicture) {
    Rig rig = *test::armRig();
    rig.morphs = {{"spike", 0, {{.vertex = 0, .position = {0, 0.1F, 0}}}}};
    const BodySpec spec = test::arm(1e6, {.start = 0.2}, std::make_shared<const Rig>(rig));
    BodySnapshot body{.model = buildModel(spec.design)};
    body.position = preRoll(body.model, spec, {}, 0).position;
    const Vec3 before = body.surfacePositions()[0];
    body.morphWeights = {0.5F};
    EXPECT_NEAR((body.surfacePositions()[0] - before).norm(), 0.05, 1e-3);
    EXPECT_LT((sharedOffscreen().renderer().skin(body).positions[0] - body.surfacePositions()[0]).norm(), 1e-5);
}

TEST_F(Pictures, BodiesShareAModelsDataUntilTheyAreGone) {
    BodySpec above = barSpec();
    above.placement.translate.y() = 0.15;
    snapshot = restSnapshot(Scene{.bodies = {barSpec(), above, barSpec(2.5e-3)}});
    const Image image = picture();
    EXPECT_FALSE(sameHue(colourAt(image, {0, 0, 0.05}), colourAt(image, {0, 0.15, 0.05})));
    EXPECT_EQ(sharedOffscreen().renderer().residentModels(), 2);

    const std::shared_ptr<const Model> model = snapshot.bodies[0].model;
    snapshot = {};
    const long holders = model.use_count();
    EXPECT_FALSE(differingPixels(image, picture()).isEmpty());
    EXPECT_EQ(sharedOffscreen().renderer().residentModels(), 0);
    EXPECT_LT(model.use_count(), holders);
}

}  // namespace
}  // namespace supple
