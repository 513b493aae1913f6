// The experiments of the two papers on frames.
#include <numbers>

#include "core/cubature/moments.hpp"
#include "core/model/methods.hpp"
#include "core/solver/freedom.hpp"
#include "core/solver/rigid_motion.hpp"
#include "core/solver/verify.hpp"
#include "tests/support/lone_body.hpp"

namespace supple::test {
namespace {

const BodySettings hookean{.law = Law::StVenantKirchhoff};
const Vec3 tip(1, 0, 0);

Reference referenceNamed(const std::string& name) {
    const std::vector<Reference> all = references();
    return *std::ranges::find(all, name, &Reference::name);
}

ModelOptions chainOf(int frames, FrameKind kind, BlendKind blend = BlendKind::Linear) {
    return {.quality = Quality::Draft,
            .frameCount = frames,
            .kind = kind,
            .blend = blend,
            .weights = WeightKind::Chain,
            .modes = 0,
            .cubature = CubatureKind::Regions,
            .resolution = 40};
}

struct Settled : LoneBody {
    explicit Settled(const BodyDesign& design) : LoneBody(buildModel(design), weightless, hookean) {
        EXPECT_EQ(solver.solveStatic().failure, "");
    }
};

TEST(FramePapers, ABarFollowsTheForceExtensionLaw) {
    for (const int frames : {2, 5}) {
        for (const double strain : {0.1, 0.6}) {
            BodyDesign design = cantilever(1e6, 0);
            design.model = chainOf(frames, FrameKind::Rigid, BlendKind::DualQuaternion);
            design.loads = {
                {Box{{1, -1, -1}, {2, 1, 1}}, {1e4 * strain * (1 + 1.5 * strain + 0.5 * strain * strain), 0, 0}}};
            EXPECT_NEAR(Settled(design).at(tip).x(), 1 + strain, 1e-4);
        }
    }
}

TEST(FramePapers, BeamsConvergeWithTwoThreeFiveAndNineFrames) {
    Reference cork = referenceNamed("cantilever-cork");
    for (const FrameKind kind : {FrameKind::Affine, FrameKind::Rigid}) {
        double before = 1;
        for (const int frames : {2, 3, 5, 9}) {
            cork.design.model = chainOf(frames, kind, BlendKind::DualQuaternion);
            const double error = staticError(cork, buildModel(cork.design));
            EXPECT_LT(error, before) << frames;
            before = error;
        }
        EXPECT_LT(before, 0.06);
    }
}

TEST(FramePapers, ComplianceWeightsAreExactOnABarOfThreeMaterials) {
    BodyDesign design = referenceNamed("bar-three-materials").design;
    design.regions.push_back({.where = Box{{0.95, -1, -1}, {2, 1, 1}}, .rigid = true});
    design.model = {.quality = Quality::Draft,
                    .framePoints = {Vec3::Zero(), tip},
                    .kind = FrameKind::Rigid,
                    .weights = WeightKind::Compliance,
                    .cubature = CubatureKind::Voxels,
                    .resolution = 20};
    LoneBody body(buildModel(design), weightless, {.law = Law::Linear});
    ASSERT_EQ(body.solver.solveStatic().failure, "");
    EXPECT_EQ(body.model->unknowns, 6);
    const double stress = 1e4;
    EXPECT_NEAR(body.at({0.3, 0, 0}).x() - 0.3, stress * 0.3 / 1e6, 1e-7);
    EXPECT_NEAR(body.at({0.7, 0.05, 0}).x() - 0.7, stress * (0.3 / 1e6 + 0.4 / 1e9), 1e-7);
    EXPECT_NEAR(body.at(tip).x() - 1, stress * (0.3 / 1e6 + 0.4 / 1e9 + 0.25 / 2.5e5), 1e-7);
}

BodyDesign plate() {
    BodyDesign design = clampedAtZero({.shape = {Box{{0, -0.2, -0.025}, {1, 0.2, 0.025}}}}, {1e6, 0});
    design.loads = {{Box{{1, -1, -1}, {2, 1, 1}}, {200, 0, 0}}};
    design.model = {
        .quality = Quality::Draft, .frameCount = 6, .weights = WeightKind::Compliance, .modes = 0, .resolution = 20};
    return design;
}

TEST(FramePapers, AGradedPlateAndOneWithARigidInsertStretchAsTheFullGridDoes) {
    BodyDesign graded = plate();
    for (int band = 1; band < 10; ++band)
        graded.regions.push_back({.where = Box{{band / 10.0, -1, -1}, {2, 1, 1}}, .young = 1e6 * (1 + band)});
    BodyDesign inserted = plate();
    inserted.regions = {{.where = Box{{0.4, -0.1, -1}, {0.6, 0.1, 1}}, .rigid = true}};
    for (const BodyDesign& design : {graded, inserted})
        EXPECT_LT(verify(buildModel(design), hookean, Pose::Identity(), Vec3::Zero()).relativeError, 0.15);

    // The insert's frame stays in it while the others stepStatic around it.
    const Settled body(inserted);
    const Frame& frame = body.model->frames.front();
    EXPECT_EQ(frame.role, FrameRole::Rigid);
    EXPECT_LT((body.model->grid().restPosition(frame.point) - Vec3(0.5, 0, 0)).norm(), 0.05);
    EXPECT_NEAR((body.at({0.42, 0, 0}) - body.at({0.58, 0, 0})).norm(), 0.16, 1e-9);
}

TEST(FramePapers, HarmonicWeightsKeepTheArmsOfAUApart) {
    // The second frame stands between the first and the far end of its arm, which passes close by the first.
    const auto influenceAcross = [](WeightKind weights) {
        BodyDesign design = boxesDesign(
            {{{0, 0, 0}, {0.6, 0.1, 0.1}}, {{0, 0, 0.15}, {0.6, 0.1, 0.25}}, {{0.5, 0, 0}, {0.6, 0.1, 0.25}}});
        design.model = {.quality = Quality::Draft,
                        .framePoints = {{0.05, 0.05, 0.05}, {0.45, 0.05, 0.2}},
                        .kind = FrameKind::Rigid,
                        .weights = weights,
                        .resolution = 24};
        const auto model = buildModel(design);
        const Voxel& across = model->grid().voxels[locate(model->grid(), {0.01, 0.05, 0.2}).voxel];
        return (*model->frames[0].weights)[across.nodes[0]];
    };
    EXPECT_LT(influenceAcross(WeightKind::Harmonic), 0.005);
    EXPECT_GT(influenceAcross(WeightKind::Geodesic), 0.05);
}

TEST(FramePapers, TwoFramesOnATeeStretchShearBendAndTwist) {
    BodyDesign design = boxesDesign({{{0, -0.05, -0.05}, {0.5, 0.05, 0.05}}, {{0.5, -0.05, -0.2}, {0.6, 0.05, 0.2}}});
    design.model = chainOf(2, FrameKind::Rigid, BlendKind::DualQuaternion);
    design.model.resolution = 24;
    const auto model = buildModel(design);
    ASSERT_EQ(model->unknowns, 12);
    const auto strainUnder = [&](const Vec3& shift, const Vec3& turn, const Vec3& at) -> Mat3 {
        Coefficients q = model->rest;
        q.col(4) += shift;
        q.middleCols<3>(5) = rotationBy(turn);
        restoreAllowed(*model, q);
        const Mat3 f = model->gradientAt(q, locate(model->grid(), at));
        return (f.transpose() * f - Mat3::Identity()) / 2;
    };
    const Vec3 top(0.2875, 0.0375, 0.0125);
    EXPECT_NEAR(strainUnder({0.006, 0, 0}, Vec3::Zero(), top)(0, 0), 0.01, 1e-4);
    EXPECT_NEAR(strainUnder({0, 0.006, 0}, Vec3::Zero(), top)(0, 1), 0.005, 1e-4);
    EXPECT_NEAR(strainUnder({0, 3e-4, 0}, {0, 0, 1e-3}, top)(0, 0), -1e-3 / 0.6 * top.y(), 1e-6);
    EXPECT_NEAR(strainUnder(Vec3::Zero(), {0.01, 0, 0}, top)(0, 2), 0.01 / 0.6 * top.y() / 2, 2e-5);
}

TEST(FramePapers, DualQuaternionsTwistPastAHalfTurnAndSpringBack) {
    for (const bool springs : {false, true}) {
        BodyDesign design = cantilever(1e6, 0);
        design.model = chainOf(2, FrameKind::Rigid, BlendKind::DualQuaternion);
        design.model.springs = springs;
        LoneBody body(buildModel(design), weightless, {.law = Law::StVenantKirchhoff, .damping = {5, 0.05}});
        constexpr int steps = 40;
        for (int step = 1; step <= steps; ++step) {
            const Handle twist{.point = body.point(tip),
                               .target = tip,
                               .rotation = rotationBy({1.3 * std::numbers::pi * step / steps, 0, 0}),
                               .radius = 0.1,
                               .firm = true};
            body.run(body.timeStep, std::span(&twist, 1));
        }
        const Vec3 side = body.at({0.5, 0.05, 0}) - body.at({0.5, 0, 0});
        EXPECT_NEAR(side.norm(), 0.05, 1e-3) << "the middle has collapsed";
        EXPECT_NEAR(std::atan2(side.z(), side.y()), 0.65 * std::numbers::pi, 0.1) << springs;
        body.run(1);
        EXPECT_LT((body.at({0.5, 0.05, 0}) - Vec3(0.5, 0.05, 0)).norm(), 0.002);
    }
}

BodyDesign springyBlock() {
    BodyDesign design = cubeOf(1e5);
    design.model = {
        .quality = Quality::Draft, .frameCount = 5, .kind = FrameKind::Rigid, .springs = true, .resolution = 6};
    return design;
}

TEST(FramePapers, SpringsEqualTheIntegratedStiffnessAtRest) {
    const auto model = buildModel(springyBlock());
    for (std::uint32_t seed = 0; seed < 5; ++seed) {
        Coefficients change = 1e-6 * randomMatrix(3, model->functions(), seed);
        keepAllowed(*model, model->rest, change);
        const Eigen::VectorXd flat = change.reshaped();
        const double integrated = flat.dot(model->mechanics->exact.stiffness.lazyProduct(flat)) / 2;
        Coefficients position = model->rest + change;
        restoreAllowed(*model, position);
        EXPECT_NEAR(model->mechanics->makeElasticity()->evaluate({}, position, nullptr), integrated, 1e-4 * integrated);
    }
}

TEST(FramePapers, SpringsKeepMomentumAndTakeANewFrameInMotion) {
    BodyDesign design = springyBlock();
    LoneBody body(buildModel(design), {.gravity = Vec3::Zero(), .timeStep = 1e-3}, undamped, {10, 20, 0});
    const auto angularMomentum = [&] {
        const BodyState& state = body.solver.state(0);
        Coefficients momenta = state.velocity;
        body.model->mechanics->applyMass(state.velocity, momenta);
        Vec3 sum = Vec3::Zero();
        for (int column = 0; column < momenta.cols(); ++column)
            sum += Vec3(state.position.col(column)).cross(Vec3(momenta.col(column)));
        return sum;
    };
    const Vec3 before = angularMomentum();
    body.run(0.1);
    EXPECT_LT((angularMomentum() - before).norm(), 2e-3 * before.norm());
    const double rimSpeed = 2;
    EXPECT_LT(body.model->centreOfMassAt(body.solver.state(0).velocity).norm(), 1e-4 * rimSpeed);

    const Vec3 corner = Vec3::Constant(0.1);
    const Vec3 place = body.at(corner);
    design.localFrames = {{corner, 0.1}};
    body.rebuild(buildModel(design));
    EXPECT_EQ(body.model->unknowns, 36);
    EXPECT_LT((body.at(corner) - place).norm(), 1e-3);
    body.run(0.02);
    EXPECT_LT((angularMomentum() - before).norm(), 0.02 * before.norm());
}

TEST(FramePapers, ARegionsFewPointsHaveAllItsMomentsUpToDegreeFour) {
    const ModelBase ball = makeModelBase({.shape = {Sphere{{1, 0, 0}, 0.5}}, .model = {.resolution = 10}}, {});
    const MaterialGrid& grid = ball.model.grid();
    CubatureRule few;
    addMomentRule(few, grid, ball.discretisation.quadrature, allVoxels(grid), 4);
    EXPECT_LE(count(few.points), 35);
    EXPECT_GT(std::ranges::min(few.volumes), 0);
    const auto integral = [&](const CubatureRule& rule) {
        double sum = 0;
        for (int point = 0; point < count(rule.points); ++point)
            sum += rule.volumes[point] * std::pow(grid.restPosition(rule.points[point]).dot(Vec3(1, -2, 3)) + 0.3, 4);
        return sum;
    };
    EXPECT_NEAR(integral(few) / integral(voxelRule(ball.discretisation.quadrature, allVoxels(grid))), 1, 1e-9);
}

}  // namespace
}  // namespace supple::test
