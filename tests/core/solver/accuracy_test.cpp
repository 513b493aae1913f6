#include "core/solver/verify.hpp"
#include "tests/support/lone_body.hpp"

namespace supple::test {
namespace {

const Vec3 down(0, -9.81, 0);
const BodySettings hookean{.law = Law::StVenantKirchhoff};

class Calculix : public testing::TestWithParam<int> {};

TEST_P(Calculix, NormalAndFineAgree) {
    Reference reference = references()[GetParam()];
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.02) << reference.name;
    reference.design.model.quality = Quality::Fine;
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.01) << reference.name;
}

INSTANTIATE_TEST_SUITE_P(All, Calculix, testing::Range(0, count(references())));

TEST(Accuracy, HoldsFromAMillimetreToAKilometreInAnyPlacement) {
    for (const double scale : {1e-3, 1e3}) {
        Reference reference = references().front();
        reference.design.shape = {Box{scale * Vec3(0, -0.05, -0.05), scale * Vec3(1, 0.05, 0.05)}};
        reference.design.pins = {{Box{scale * Vec3(-1, -1, -1), scale * Vec3(0, 1, 1)}}};
        reference.design.material.young *= scale;
        reference.answers[0] = {scale * reference.answers[0].at, scale * reference.answers[0].displacement};
        EXPECT_LT(staticError(reference, buildModel(reference.design),
                              Placement{scale * Vec3(40, -7, 3), {1, 2, 3}, 130}.pose()),
                  0.01)
            << scale;
    }
}

TEST(Accuracy, HoldsForAMeshThatLiesAcrossTheGrid) {
    const Mat3 turn = Eigen::AngleAxisd(0.5, Vec3(1, 2, 3).normalized()).toRotationMatrix();
    Mesh mesh = cubeMesh(0, 1);
    for (Vec3& position : mesh.positions)
        position = turn * Vec3(1.1 * position.x() - 0.1, 0.1 * position.y() - 0.05, 0.1 * position.z() - 0.05);
    Reference reference = references().front();
    reference.design.shape = {meshShape(mesh)};
    reference.design.pins = {{Sphere{turn * Vec3(-100, 0, 0), 100}}};
    reference.gravity = turn * down;
    reference.answers[0] = {turn * reference.answers[0].at, turn * reference.answers[0].displacement};
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.05);
}

TEST(Accuracy, AThinStripBendsAsInBeamTheory) {
    const BodyDesign strip = clampedAtZero({.shape = {Box{{0, 0, 0}, {1, 0.004, 0.3}}}}, {.young = 2e11, .poisson = 0});
    const double sag = 1.5 * 1000 * 9.81 / (2e11 * 0.004 * 0.004);
    EXPECT_LT(staticError({"strip", strip, down, {{{1, 0.002, 0.15}, {0, -sag, 0}}}}, buildModel(strip)), 0.01);
}

TEST(Verify, LayersAndHingesAgreeWithTheFullGrid) {
    BodyDesign sandwich = cantilever(1e9);
    sandwich.regions = {{.where = Box{{-1, -0.04, -1}, {2, 0.04, 1}}, .young = 1e5}};
    BodyDesign hinge = cantilever(1e9);
    hinge.regions = {{.where = Box{{0.4, -1, -1}, {0.43, 1, 1}}, .young = 1e6}};
    for (const BodyDesign& design : {sandwich, hinge}) {
        const Verification result = verify(buildModel(design), hookean, Pose::Identity(), down);
        ASSERT_EQ(result.failure, "");
        EXPECT_GT(result.largestDisplacement, 0.02);
        EXPECT_LT(result.relativeError, 0.02);
    }
}

TEST(Verify, ExposesAModelThatIsTooPoor) {
    BodyDesign design = cantilever(2e8);
    design.model = {.quality = Quality::Draft, .frameCount = 3, .modes = 0};
    const auto model = buildModel(design);
    const Verification result = verify(model, hookean, Placement{{1, 2, 3}, Vec3::UnitY(), 90}.pose(), down);
    EXPECT_NEAR(result.largestDisplacement, 0.007362, 1e-4);
    EXPECT_GT(result.relativeError, 0.2);
    EXPECT_NEAR(result.worstPoint.x(), 1, 1e-9);
    EXPECT_EQ(result.errors.size(), count(model->grid().nodes));
}

TEST(Verify, StandsAFreeBodyOnItsLowestPart) {
    const auto model = draftOf({.shape = {Box{{0, 0, 0}, {0.1, 0.4, 0.1}}}});
    const Verification result = verify(model, {}, Pose::Identity(), down);
    ASSERT_EQ(result.failure, "");
    const double shortening = 1000 * 9.81 * 0.4 * 0.4 / (2 * 1e5);
    EXPECT_NEAR(result.largestDisplacement, 2 * shortening / 3, 0.15 * shortening);  // About the centre of mass.
    EXPECT_LT(result.relativeError, 0.1);
    EXPECT_THROW(verify(model, {}, Pose::Identity(), Vec3::Zero()), InputError);
}

TEST(Statics, AFreeBodyComesToRestOnAFloorOrIsRefused) {
    const auto model = draftOf(cubeOf(5e4));
    LoneBody cube(model, {.colliders = {{.form = Plane{{0, -0.5, 0}}}}});
    ASSERT_EQ(cube.solver.solveStatic().failure, "");
    // It settles by 4 mm, and contact leaves an overlap of 0.1% of the diagonal alone.
    EXPECT_NEAR(cube.at({0, 0.1, 0}).y(), -0.3 - 1000 * 9.81 * 0.04 / (2 * 5e4), 1e-3 * 0.2 * std::sqrt(3));

    LoneBody falling(model, {});
    EXPECT_NE(falling.solver.solveStatic().failure.find("no equilibrium"), std::string::npos);
    EXPECT_EQ(falling.solver.state(0).position, model->rest);
}

}  // namespace
}  // namespace supple::test
