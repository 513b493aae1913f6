#include "core/material/response.hpp"

#include "core/numerics/decompose.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/instruction_sets.hpp"

namespace supple {
namespace {

constexpr double mu = 2;
constexpr double lambda = 3;
constexpr int lane = 5;
std::vector<Law> everyLaw() {
    std::vector<Law> all(laws.size());
    std::ranges::transform(laws, all.begin(), &LawEntry::law);
    return all;
}

std::vector<Law> nonlinearLaws() {
    std::vector<Law> all = everyLaw();
    std::erase(all, Law::Linear);
    return all;
}

constexpr LawOptions reinforced{.secondInvariant = 0.3, .bulk = 4, .fibre = {5, {0, 3, 4}}};

/// One point of a block. The others stay at F = 0 with no volume, as spare lanes may.
struct Point {
    Response response;
    ModuliBlock moduli;
    TensorBlock f{};
    TensorBlock reference{};

    Point(Response itsResponse, const Mat3& gradient) : response(itsResponse) {
        moduli.volume[lane] = 1;
        moduli.mu[lane] = mu;
        moduli.lambda[lane] = lambda;
        for (int i = 0; i < 9; ++i) f[i][lane] = gradient(i / 3, i % 3);
        reference[1][lane] = reference[3][lane] = 0.1;
    }
    double energy(Mat3& stress) const {
        TensorBlock result;
        const double value = response.stress(moduli, f, reference, result);
        for (int i = 0; i < 9; ++i) stress(i / 3, i % 3) = result[i][lane];
        return value;
    }
    [[nodiscard]] Matrix tangent(Curvature curvature) const {
        TangentBlock result;
        response.tangent(moduli, f, reference, curvature, result);
        Matrix matrix(9, 9);
        for (int i = 0; i < 81; ++i) matrix.data()[i] = result[i][lane];
        return matrix;
    }
};

Mat3 turn(double angle) {
    return Eigen::AngleAxisd(angle, Vec3(1, 2, 3).normalized()).toRotationMatrix();
}

std::vector<Mat3> deformations() {
    std::vector<Mat3> all;
    for (const Vec3& stretches :
         {Vec3(1.2, 0.9, 1.05), Vec3(1.3, 1.3, 0.7), Vec3(0.5, 0.4, 0.3), Vec3(1.4, 0.9, -0.6), Vec3(3, 1, 0.01)}) {
        all.emplace_back(turn(0.7) * stretches.asDiagonal() * turn(-2));
    }
    return all;
}

class Laws : public testing::TestWithParam<Law> {};

TEST_P(Laws, DerivativesMatchFiniteDifferences) {
    test::onEveryInstructionSet([] {
        for (const double viscosity : {0.0, 0.7}) {
            const Response response{GetParam(), 1.5, viscosity, viscosity > 0 ? reinforced : LawOptions()};
            const auto energy = [&](const Eigen::VectorXd& x, Eigen::VectorXd& gradient) {
                Mat3 stress;
                const double value = Point(response, Mat3::Map(x.data()).transpose()).energy(stress);
                gradient = stress.transpose().reshaped();
                return value;
            };
            for (const Mat3& f : deformations()) {
                test::expectDerivatives(energy, f.transpose().reshaped(), Point(response, f).tangent(Curvature::Exact));
            }
        }
    });
}

TEST_P(Laws, AgreeWithHookeAtRest) {
    const Point rest({GetParam()}, Mat3::Identity());
    Mat3 stress;
    EXPECT_NEAR(rest.energy(stress), 0, 1e-14);
    EXPECT_LT(stress.norm(), 1e-14);
    Matrix hooke = mu * Matrix::Identity(9, 9);
    for (int i = 0; i < 9; ++i) {
        hooke(i, i % 3 * 3 + i / 3) += mu;
        hooke(i / 3 * 4, i % 3 * 4) += lambda;
    }
    EXPECT_TRUE(rest.tangent(Curvature::Exact).isApprox(hooke, 1e-12));
    EXPECT_TRUE(rest.tangent(Curvature::Positive).isApprox(hooke, 1e-12));
}

TEST_P(Laws, BulkAndFibresAddTheirOwnModuli) {
    const Matrix added = Point({GetParam(), 1, 0, reinforced}, Mat3::Identity()).tangent(Curvature::Exact) -
                         Point({GetParam()}, Mat3::Identity()).tangent(Curvature::Exact);
    const Vec3 fibre(0, 0.6, 0.8);
    const Eigen::VectorXd along = (fibre * fibre.transpose()).reshaped();
    const Eigen::VectorXd swelling = Mat3::Identity().reshaped();
    EXPECT_TRUE(added.isApprox(5 * along * along.transpose() + 4 * swelling * swelling.transpose(), 1e-12));
}

TEST(MooneyRivlin, IsItsTwoInvariantsAtConstantVolume) {
    constexpr double stretch = 1.7;
    const Mat3 f = Vec3(stretch, 1 / std::sqrt(stretch), 1 / std::sqrt(stretch)).asDiagonal();
    Mat3 stress;
    EXPECT_NEAR(Point({Law::MooneyRivlin, 1, 0, {.secondInvariant = 0.3}}, f).energy(stress),
                0.7 * mu / 2 * (stretch * stretch + 2 / stretch - 3) +
                    0.3 * mu / 2 * (2 * stretch + 1 / (stretch * stretch) - 3),
                1e-12);
}

/// The notes on tetrahedra damp with γ (2μ ε̇ + λ tr ε̇ I).
TEST(Damping, IsTheLinearModelUnderTheLinearLaw) {
    const Mat3 f = deformations().front();
    Mat3 elastic;
    Mat3 damped;
    Point({Law::Linear}, f).energy(elastic);
    Point({Law::Linear, 1, 0.4}, f).energy(damped);
    const Mat3 change = (f + f.transpose()) / 2 - Mat3{{1, 0.1, 0}, {0.1, 1, 0}, {0, 0, 1}};
    EXPECT_TRUE(
        (damped - elastic).isApprox(0.4 * (2 * mu * change + lambda * change.trace() * Mat3::Identity()), 1e-12));
}

TEST_P(Laws, PositiveCurvatureIsSemidefiniteEvenWhenCollapsed) {
    std::vector<Mat3> states = deformations();
    states.insert(states.end(), {Mat3::Zero(), Vec3(1, 0, 0).asDiagonal(), -Mat3::Identity()});
    for (const Mat3& f : states) {
        const Matrix tangent = Point({GetParam(), 1, 0.1, reinforced}, f).tangent(Curvature::Positive);
        EXPECT_GE(symmetricEigenpairs(tangent).values[0], -1e-10 * tangent.norm()) << f;
    }
}

INSTANTIATE_TEST_SUITE_P(All, Laws, testing::ValuesIn(everyLaw()));

class InvariantLaws : public Laws {};

TEST_P(InvariantLaws, IgnoreRotationDampingIncluded) {
    for (const Mat3& f : deformations()) {
        Mat3 stress;
        Mat3 turned;
        const double energy = Point({GetParam(), 1, 0.5, reinforced}, f).energy(stress);
        EXPECT_NEAR(Point({GetParam(), 1, 0.5, reinforced}, turn(2.5) * f).energy(turned), energy, 1e-10 * energy);
        EXPECT_TRUE(turned.isApprox(turn(2.5) * stress, 1e-9));
    }
}

TEST_P(InvariantLaws, PushBackAllTheWayFromInversion) {
    for (int step = -19; step < 20; ++step) {
        Mat3 stress;
        Point({GetParam()}, Vec3(1, 1, step / 20.0).asDiagonal()).energy(stress);
        EXPECT_LT(stress(2, 2), 0) << "at a stretch of " << step / 20.0;
    }
}

INSTANTIATE_TEST_SUITE_P(All, InvariantLaws, testing::ValuesIn(nonlinearLaws()));

}  // namespace
}  // namespace supple
