#include <map>

#include "core/solver/freedom.hpp"
#include "core/solver/inverse_hessian.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/lone_body.hpp"
#include "tests/support/methods.hpp"

namespace supple::test {
namespace {

const Vec3 farEnd(0.4, 0.02, 0.01);

class EveryMethod : public testing::TestWithParam<NamedMethod> {
protected:
    /// A bar with a ball on it, so that some voxels are cut.
    static BodyDesign design(bool pinned) {
        BodyDesign result{
            .shape = {UnionShape{{{Box{{0, -0.05, -0.05}, {0.4, 0.05, 0.05}}}, {Sphere{{0.3, 0.02, 0}, 0.08}}}}},
            .material = {1e6},
            .model = GetParam().options};
        return pinned ? clampedAtZero(result, result.material) : result;
    }
    static const std::shared_ptr<const Model>& built(bool pinned = false) {
        static std::map<std::pair<std::string, bool>, std::shared_ptr<const Model>> models;
        auto& model = models[{GetParam().name, pinned}];
        if (!model) model = buildModel(design(pinned));
        return model;
    }

    /// An allowed change of about a millimetre.
    static Coefficients direction(const Model& model, const Coefficients& from, std::uint32_t seed) {
        Coefficients change = 1e-3 * randomMatrix(3, model.functions(), seed);
        keepAllowed(model, from, change);
        return change;
    }
    static Coefficients moved(const Model& model, Coefficients position) {
        restoreAllowed(model, position);
        return position;
    }
    static double energy(const Model& model, const Coefficients& position, Coefficients* gradient = nullptr) {
        return model.mechanics->makeElasticity()->evaluate({}, position, gradient);
    }
};

TEST_P(EveryMethod, IsTheRestShapeAtRestAndFeelsNoForce) {
    for (const bool pinned : {false, true}) {
        const Model& model = *built(pinned);
        for (const GridPoint& vertex : model.matter->vertices)
            ASSERT_LT((model.positionAt(model.rest, vertex) - model.grid().restPosition(vertex)).norm(), 1e-9);
        Coefficients gradient = 0 * model.rest;
        EXPECT_NEAR(energy(model, model.rest, &gradient), 0, 1e-9);
        EXPECT_LT(gradient.norm(), 1e-5);
        EXPECT_NEAR(model.mass, 1000 * model.volume, 1e-6 * model.mass);
    }
}

TEST_P(EveryMethod, RigidMotionChangesNoEnergy) {
    const Model& model = *built();
    const Coefficients bent = moved(model, model.rest + 10 * direction(model, model.rest, 1));
    const Pose pose = Placement{{3, -2, 1}, {1, 2, 3}, 160}.pose();
    const Coefficients carried =
        pose.linear().lazyProduct(bent) + Vec3(pose.translation()).lazyProduct(model.mechanics->unit);
    EXPECT_GT(energy(model, bent), 0.01);
    EXPECT_NEAR(energy(model, carried), energy(model, bent), 1e-8 * energy(model, bent));
    const GridPoint point = locate(model.grid(), farEnd);
    EXPECT_LT((model.positionAt(carried, point) - pose * model.positionAt(bent, point)).norm(), 1e-9);
}

TEST_P(EveryMethod, TheGradientMatchesFiniteDifferences) {
    const Model& model = *built(true);
    const Coefficients at = moved(model, model.rest + 20 * direction(model, model.rest, 1));
    const Response response{Law::StVenantKirchhoff, 2, 0.3};
    const auto elasticity = model.mechanics->makeElasticity();
    elasticity->setReference(response, moved(model, at + direction(model, at, 2)), model.rest, 0.25);
    Coefficients gradient = 0 * at;
    elasticity->evaluate(response, at, &gradient);
    reduceForce(model, at, gradient);

    constexpr int directions = 6;
    Eigen::RowVectorXd slopes(directions);
    for (int i = 0; i < directions; ++i) slopes[i] = gradient.cwiseProduct(direction(model, at, 10 + i)).sum();
    const auto along = [&](const Eigen::VectorXd& x) {
        Coefficients position = at;
        for (int i = 0; i < directions; ++i) position += x[i] * direction(model, at, 10 + i);
        return Eigen::VectorXd::Constant(1, elasticity->evaluate(response, moved(model, position), nullptr));
    };
    expectJacobian(along, Eigen::VectorXd::Zero(directions), slopes, 1e-3);
}

TEST_P(EveryMethod, TheHessianMatchesFiniteDifferencesInATurnedBody) {
    const Model& model = *built();
    const Coefficients at = startingState(model, Placement{{1, 0, 0}, {1, 2, 3}, 100}.pose()).position;
    Objective objective(model);
    objective.inertia = 1e3;
    objective.target = at;
    InverseHessian inverse(model, objective.elasticity().cost());
    ASSERT_TRUE(inverse.factorise(objective, at, Curvature::Exact));

    const Coefficients step = direction(model, at, 3);
    const auto forceAt = [&](double part) {
        const Coefficients position = moved(model, at + part * step);
        Coefficients gradient = at;
        objective.evaluate(position, gradient);
        reduceForce(model, position, gradient);
        return gradient;
    };
    Coefficients change = (forceAt(1e-3) - forceAt(-1e-3)) / 2e-3;
    inverse.apply(change.data());
    keepAllowed(model, at, change);
    EXPECT_LT((change - step).norm(), 1e-3 * step.norm());
}

TEST_P(EveryMethod, FallsFreelyAndKeepsItsSpin) {
    LoneBody body(built(), {}, {}, {0, 0, 1});
    body.run(1);
    const Vec3 centre = body.model->centreOfMassAt(body.solver.state(0).position);
    EXPECT_LT((centre - body.model->centreOfMass - Vec3(0, -9.81 / 2, 0)).norm(), 1e-4);
    const Vec3 axis = body.at(farEnd) - body.at({0, 0.02, 0.01});
    EXPECT_NEAR(std::atan2(axis.y(), axis.x()), 1, 0.01);
}

TEST_P(EveryMethod, LandsOnAFloor) {
    LoneBody body(built(), {.colliders = {{.form = Plane{{0, -0.2, 0}}}}});
    body.run(1);
    double lowest = 0;
    for (const GridPoint& vertex : body.model->matter->vertices)
        lowest = std::min(lowest, body.model->positionAt(body.solver.state(0).position, vertex).y());
    EXPECT_NEAR(lowest, -0.2, 0.003);
    EXPECT_NEAR((body.at(farEnd) - body.at(Vec3::Zero())).norm(), farEnd.norm(), 0.005);
}

TEST_P(EveryMethod, SagsFromItsPinsAndTakesOverFromAnotherMethodInMotion) {
    BodyDesign usual = design(true);
    usual.model = everyMethod().front().options;
    LoneBody body(buildModel(usual), {});
    body.run(0.05);
    const Vec3 before = body.at(farEnd);
    const auto velocity = [&] {
        Eigen::VectorXd values(body.model->functions());
        body.model->valuesAt(body.point({0.3, 0, 0}), values);
        return Vec3(body.solver.state(0).velocity.lazyProduct(values));
    };
    const Vec3 falling = velocity();
    body.rebuild(built(true));
    EXPECT_LT((body.at(farEnd) - before).norm(), 0.15 * (before - farEnd).norm());
    EXPECT_LT((velocity() - falling).norm(), 0.1 * falling.norm());

    ASSERT_EQ(body.solver.solveStatic().failure, "");
    const double sag = farEnd.y() - body.at(farEnd).y();
    EXPECT_GT(sag, 0.005);
    EXPECT_LT((body.at({0, 0.04, 0.04}) - Vec3(0, 0.04, 0.04)).norm(), 0.01 * sag);
}

INSTANTIATE_TEST_SUITE_P(All, EveryMethod, testing::ValuesIn(everyMethod()), testing::PrintToStringParamName());

}  // namespace
}  // namespace supple::test
