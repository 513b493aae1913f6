#include "core/model/model.hpp"

#include <omp.h>

#include <numeric>

#include "core/model/mechanics.hpp"
#include "core/model/presets.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"
#include "tests/support/designs.hpp"
#include "tests/support/finite_differences.hpp"

namespace supple {
namespace {

BodyDesign elbow() {
    BodyDesign design = test::boxesDesign({{{0, 0, 0}, {0.5, 0.1, 0.1}}, {{0.4, 0, 0}, {0.5, 0.3, 0.1}}});
    design.model.quality = Quality::Draft;
    return design;
}

/// The stiffness at rest that the cubature gives.
Matrix sampledStiffness(const Model& model) {
    TileMatrix tiles = TileMatrix::full(model.functions() / laneCount);
    std::vector<Lanes> scratch(tiles.rows());
    TangentBlock tangent;
    for (const PointBlock& block : model.mechanics->blocks) {
        Response{Law::Linear}.tangent(block.moduli, {}, {}, Curvature::Exact, tangent);
        block.addStiffness(tangent, tiles, scratch.data());
    }
    Matrix dense(tiles.rows(), tiles.rows());
    for (int i = 0; i < dense.size(); ++i) {
        const int row = tileRow(i / tiles.rows() / 3, i / tiles.rows() % 3);
        const int column = tileRow(i % tiles.rows() / 3, i % 3);
        dense.data()[i] = *tiles.entry(std::min(row, column), std::max(row, column));
    }
    return dense;
}

/// The ratios of sampled to exact stiffness, over all allowed directions that strain the body.
Eigen::VectorXd stiffnessRatios(const Model& model) {
    std::vector<int> free;
    for (int row = 0; row < 3 * model.functions(); ++row) {
        if (model.mechanics->freedom[row / 3] != Freedom::Held) free.push_back(row);
    }
    return generalisedEigenpairs(sampledStiffness(model)(free, free), model.mechanics->exact.stiffness(free, free))
        .values;
}

TEST(Model, HasTheMassAndShapeOfItsMaterial) {
    for (const FrameKind kind : {FrameKind::Affine, FrameKind::Quadratic}) {
        BodyDesign design = elbow();
        design.model.kind = kind;
        design.regions = {{.where = Box{{0, 0.2, 0}, {1, 1, 1}}, .density = 3000, .rigid = true}};
        const auto model = buildModel(design);
        EXPECT_NEAR(model->volume, 0.007, 1e-12);
        EXPECT_NEAR(model->mass, 9, 1e-9);
        EXPECT_NEAR(model->centreOfMass.x(), (5 * 0.25 + 4 * 0.45) / 9, 1e-9);
        for (const GridPoint& vertex : model->matter->vertices) {
            ASSERT_LT((model->positionAt(model->rest, vertex) - model->grid().restPosition(vertex)).norm(), 1e-12);
        }
    }
}

TEST(Model, GradientMatchesFiniteDifferences) {
    const auto model = buildModel(elbow());
    const Coefficients q = model->rest + 0.01 * randomMatrix(3, model->functions(), 1);
    const Vec3 at(0.2113, 0.0317, 0.0719);
    test::expectJacobian(
        [&](const Eigen::VectorXd& x) -> Eigen::VectorXd { return model->positionAt(q, locate(model->grid(), x)); }, at,
        model->gradientAt(q, locate(model->grid(), at)));
}

TEST(Cubature, EveryVoxelGivesTheExactStiffness) {
    BodyDesign design = elbow();
    design.model.cubature = CubatureKind::Voxels;
    design.regions = {{.where = Sphere{{0.3, 0, 0}, 0.08}, .young = 1e6, .poisson = 0.1}};
    const auto model = buildModel(design);
    EXPECT_TRUE(sampledStiffness(*model).isApprox(model->mechanics->exact.stiffness, 1e-10));
}

TEST(Cubature, AFittedRuleHasNoSpuriousSoftModes) {
    BodyDesign design = elbow();
    design.model.quality = Quality::Normal;
    design.localFrames = {{{0.2, 0.1, 0.05}, 0.06}};
    const auto model = buildModel(design);
    for (const Model* checked : {model->parent.get(), model.get()}) {
        EXPECT_LT(count(checked->cubaturePoints), 400);
        EXPECT_GT(stiffnessRatios(*checked).minCoeff(), 0.2);
        EXPECT_LT(stiffnessRatios(*checked).maxCoeff(), 3);
    }
}

TEST(Cubature, NorHasOneForALoadOnASmallPatch) {
    const Vec3 patch = 0.1 * Vec3(1, 2, 3).normalized();
    const auto model = buildModel({.shape = {Sphere{Vec3::Zero(), 0.1}},
                                   .pins = {{Box{{-1, -1, -1}, {1, -0.08, 1}}}},
                                   .loads = {{Sphere{patch, 0.008}, -patch}}});
    EXPECT_GT(stiffnessRatios(*model).minCoeff(), 0.2);
}

TEST(Model, ALocalFrameReusesTheRestAndIntegratesExactly) {
    BodyDesign design = elbow();
    const auto plain = buildModel(design);
    design.localFrames = {{{0.2, 0.1, 0.05}, 0.08}, {{0.2, 0.1, 0.05}, 0.08}};
    const auto extended = buildModel(design, {}, plain);
    EXPECT_EQ(extended->parent->parent, plain);
    EXPECT_EQ(count(extended->frames), count(plain->frames) + 2);
    EXPECT_EQ(extended->parent->unknowns, plain->unknowns + 3 * presetFor(design.model.quality).localFunctions);
    EXPECT_EQ(extended->unknowns, extended->parent->unknowns) << "the repeated frame adds nothing";

    std::vector<int> voxels(plain->grid().voxels.size());
    std::iota(voxels.begin(), voxels.end(), 0);
    const RestMatrices whole =
        integrate(plain->grid(), plain->mechanics->discretisation->quadrature, *extended->basis, voxels);
    EXPECT_TRUE(extended->mechanics->exact.mass.isApprox(whole.mass, 1e-12));
    EXPECT_TRUE(extended->mechanics->exact.stiffness.isApprox(whole.stiffness, 1e-12));
    EXPECT_EQ(buildModel(design)->mechanics->rule.volumes, extended->mechanics->rule.volumes);
}

TEST(Model, IsTheSameAtAnyThreadCount) {
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    const auto one = buildModel(elbow());
    omp_set_num_threads(3);
    const auto three = buildModel(elbow());
    omp_set_num_threads(threads);
    EXPECT_EQ(one->mechanics->exact.stiffness, three->mechanics->exact.stiffness);
    EXPECT_EQ(one->mechanics->rule.volumes, three->mechanics->rule.volumes);
}

TEST(Model, PaintReusesTheVoxelsAndGivesWhatAFreshBuildDoes) {
    BodyDesign design = elbow();
    auto plain = buildModel(design);
    design.strokes.push_back({.value = 1e8, .dabs = {{Vec3::Zero(), Vec3::Zero(), plain->mechanics->size / 3}}});
    auto painted = buildModel(design);
    EXPECT_EQ(painted->matter->casting, plain->matter->casting);
    const Matrix stiffness = painted->mechanics->exact.stiffness;
    EXPECT_GT(painted->mechanics->storableEnergy, 2 * plain->mechanics->storableEnergy);
    plain = painted = nullptr;
    EXPECT_EQ(buildModel(design)->mechanics->exact.stiffness, stiffness);
}

TEST(Model, CanBeCancelledAndRefusesTooManyUnknowns) {
    std::stop_source source;
    EXPECT_THROW(buildModel(elbow(), {source.get_token(),
                                      [&](std::string_view, double done) {
                                          if (done > 0.3) source.request_stop();
                                      }}),
                 Cancelled);
    BodyDesign design = elbow();
    design.model.frameCount = 900;
    EXPECT_THROW(buildModel(design), InputError);
}

}  // namespace
}  // namespace supple
