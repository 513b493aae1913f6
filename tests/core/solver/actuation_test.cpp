#include "core/solver/loading.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/lone_body.hpp"
#include "tests/support/rigs.hpp"

namespace supple::test {
namespace {

const std::vector<Muscle> crossedMuscles{{.where = Sphere{{0.1, 0, 0}, 0.15}, .direction = Vec3(1, 2, 0)},
                                         {.where = Box{{-1, 0, -1}, {1, 1, 1}}, .direction = Vec3::UnitZ()}};
const std::vector<double> twoContractions{0.3, 0.1};

std::shared_ptr<const Model> inflatable() {
    UnionShape walls;
    for (int side = 0; side < 6; ++side) {
        Box slab{Vec3::Constant(-0.1), Vec3::Constant(0.1)};
        (side < 3 ? slab.max : slab.min)[side % 3] = side < 3 ? -0.05 : 0.05;
        walls.shapes.push_back({slab});
    }
    return draftOf({.shape = {walls}, .muscles = crossedMuscles, .pressure = 2e4, .model = {.resolution = 8}});
}

/// Checks a gradient along a few random directions, about a bent and turned pose, and a Hessian if there is one.
void expectSlopes(const Model& model, const std::function<double(const Coefficients&, Coefficients&)>& energy,
                  const std::function<void(const Coefficients&, TileMatrix&)>& hessian = {}) {
    constexpr int ways = 4;
    const auto way = [&](int seed) {
        Coefficients change = randomMatrix(3, model.functions(), seed);
        for (int function = 0; function < model.functions(); ++function) {
            const bool free = model.mechanics->freedom[function] == Freedom::Free;
            change.col(function) *=
                free ? 3e-4 * std::sqrt(model.mass / model.mechanics->exact.mass(function, function)) : 0;
        }
        return change;
    };
    const Coefficients at = startingState(model, Placement{{1, 0, 0}, {1, 2, 3}, 50}.pose()).position + way(9);
    const auto along = [&](const Eigen::VectorXd& x, Eigen::VectorXd& slopes) {
        Coefficients position = at;
        for (int i = 0; i < ways; ++i) position += 100 * x[i] * way(i);
        Coefficients gradient = 0 * at;
        const double value = energy(position, gradient);
        for (int i = 0; i < ways; ++i) slopes[i] = 100 * gradient.cwiseProduct(way(i)).sum();
        return value;
    };
    Eigen::VectorXd slopes(ways);
    if (!hessian) {
        along(Eigen::VectorXd::Zero(ways), slopes);
        Eigen::VectorXd other(ways);
        expectJacobian([&](const Eigen::VectorXd& x) { return Eigen::VectorXd::Constant(1, along(x, other)); },
                       Eigen::VectorXd::Zero(ways), slopes.transpose());
        return;
    }
    TileMatrix matrix = TileMatrix::full(model.functions() / laneCount);
    matrix.setZero();
    hessian(at, matrix);
    Eigen::MatrixXd dense(matrix.rows(), matrix.rows());
    Eigen::MatrixXd directions(matrix.rows(), ways);
    for (int row = 0; row < matrix.rows(); ++row) {
        for (int column = row; column < matrix.rows(); ++column)
            dense(row, column) = dense(column, row) = *matrix.entry(row, column);
    }
    for (int i = 0; i < ways; ++i) {
        const Coefficients change = 100 * way(i);
        for (int entry = 0; entry < change.size(); ++entry)
            directions(tileRow(entry / 3, entry % 3), i) = change(entry % 3, entry / 3);
    }
    expectDerivatives(along, Eigen::VectorXd::Zero(ways),
                      directions.transpose().lazyProduct(Eigen::MatrixXd(dense.lazyProduct(directions))));
}

TEST(Actuation, TheDerivativesOfContractedMuscleMatchFiniteDifferences) {
    BodyDesign rigged = arm(1e5).design;
    rigged.muscles = crossedMuscles;
    const Response response{.viscosity = 0.3, .options = {.fibre = {2e5, {1, 1, 0}}}};
    for (const auto& model : {inflatable(), buildModel(rigged)}) {
        const auto elasticity = model->mechanics->makeElasticity();
        elasticity->contract(twoContractions);
        elasticity->setReference(response, model->rest, model->rest, 0);
        EXPECT_GT(elasticity->evaluate(response, model->rest, nullptr), 0);
        expectSlopes(
            *model,
            [&](const Coefficients& q, Coefficients& gradient) { return elasticity->evaluate(response, q, &gradient); },
            [&](const Coefficients& q, TileMatrix& matrix) {
                elasticity->addHessian(response, q, Curvature::Exact, matrix);
            });
    }
}

TEST(Actuation, TheForcesOfPressureAndWindMatchFiniteDifferences) {
    const auto model = inflatable();
    const auto elasticity = model->mechanics->makeElasticity();
    Loading loading(model);
    const auto energy = [&](const Coefficients& q, Coefficients& gradient) { return loading.evaluate(q, gradient); };
    loading.advanceTo(0, *elasticity);
    expectSlopes(*model, energy);
    loading.drives.pressure = 0.0;
    loading.advanceTo(0, *elasticity);
    for (const double stride : {0.0, 0.1}) {
        loading.blow(Wind{.velocity = Vec3(3, -9, 4)}, 0, model->rest, model->rest, stride, 2);
        expectSlopes(*model, energy);
    }
}

TEST(Actuation, TheCavityOfABoxIsExactAndAnAffineMotionScalesIt) {
    const auto model = inflatable();
    const Lining& lining = *model->mechanics->cavities;
    const Mat3 stretch = Mat3::Identity() + 0.3 * Mat3(randomMatrix(3, 3, 1));
    std::vector<Vec3> positions;
    positions.reserve(lining.points.size());
    for (const GridPoint& point : lining.points) positions.emplace_back(stretch * model->grid().restPosition(point));
    std::vector<Vec3> gradient(positions.size());
    EXPECT_NEAR(lining.volume(positions, gradient), 1e-3 * stretch.determinant(), 1e-12);
}

}  // namespace
}  // namespace supple::test
