#include <gmock/gmock.h>

#include "core/geometry/tessellate.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"
#include "pictures.hpp"
#include "render/colour/palette.hpp"
#include "render/colour/scale.hpp"

namespace supple {
namespace {

using testing::ElementsAre;

// Points on the face of the bar that the camera sees.
const Vec3 left(-0.15, 0, 0.05);
const Vec3 middle(0, 0, 0.05);
const Vec3 right(0.15, 0, 0.05);
const Box leftEnd{Vec3(-1, -1, -1), Vec3(-0.1, 1, 1)};
const Box rightEnd{Vec3(0.1, -1, -1), Vec3(1, 1, 1)};

Surface barSurface() {
    return tessellate(std::get<Box>(barSpec().design.shape.form));
}

Snapshot meshSnapshot(const Surface& surface) {
    BodySpec spec = barSpec();
    spec.design.shape = {MeshShape{.surface = std::make_shared<const Surface>(surface)}};
    return restSnapshot(spec);
}

int strongestChannel(const Vec3f& colour) {
    int channel = 0;
    return colour.maxCoeff(&channel) > 1.5F * colour.minCoeff() ? channel : -1;
}

TEST_F(Pictures, ABodyIsDrawnWhereTheCameraProjectsIt) {
    camera = {.target = Vec3(0.05, 0.02, 0), .distance = 1.2};
    options.shadows = false;
    Eigen::AlignedBox2d expected;
    for (const Vec3& point : snapshot.bodies[0].surfacePositions()) expected.extend(pixelOf(point));
    BodySpec blue = barSpec();
    blue.colour = Vec3f(0, 0, 1);
    const Eigen::AlignedBox2d drawn = changedBy([&] { snapshot = restSnapshot(blue); });
    EXPECT_LT((drawn.min() - expected.min()).norm() + (drawn.max() - expected.max()).norm(), 3);
    EXPECT_EQ(strongestChannel(colourAt(middle)), 2);
}

TEST_F(Pictures, ShadedShowsTexturesTheRightWayUp) {
    Surface surface = barSurface();
    for (const Vec3& point : surface.mesh.positions) surface.uvs.emplace_back(0.5, 0.5 - (5 * point.y()));
    surface.parts[0].texture = std::make_shared<const Image>(Image{1, 2, {255, 0, 0, 255, 0, 0, 255, 255}});
    snapshot = meshSnapshot(surface);
    EXPECT_EQ(strongestChannel(colourAt({0, 0.045, 0.05})), 0);
    EXPECT_EQ(strongestChannel(colourAt({0, -0.045, 0.05})), 2);
}

TEST_F(Pictures, ShadedShowsVertexAndPartColours) {
    Surface surface = barSurface();
    surface.parts[0].colour = Vec3f(0, 0.8F, 0);
    snapshot = meshSnapshot(surface);
    EXPECT_EQ(strongestChannel(colourAt(middle)), 1);

    surface = barSurface();
    for (const Vec3& point : surface.mesh.positions) surface.colours.emplace_back(point.x() < 0, 0, point.x() > 0, 1);
    snapshot = meshSnapshot(surface);
    EXPECT_EQ(strongestChannel(colourAt(left)), 0);
    EXPECT_EQ(strongestChannel(colourAt(right)), 2);
}

TEST_F(Pictures, AnInsideOutMeshLooksTheSame) {
    camera = {.distance = 1};
    Surface surface = barSurface();
    snapshot = meshSnapshot(surface);
    for (Triangle& triangle : surface.mesh.triangles) std::swap(triangle[1], triangle[2]);
    for (Vec3f& normal : surface.normals) normal = -normal;
    EXPECT_TRUE(changedBy([&] { snapshot = meshSnapshot(surface); }).isEmpty());
}

TEST_F(Pictures, TheInsideIsSeenThroughAHole) {
    Surface surface = barSurface();
    std::erase_if(surface.mesh.triangles,
                  [&](const Triangle& triangle) { return surface.normals[triangle[0]].x() > 0.5F; });
    surface.parts[0].triangleCount = count(surface.mesh.triangles);
    surface.parts[0].colour = Vec3f(0, 0.8F, 0);
    snapshot = meshSnapshot(surface);
    camera.yaw = 1.3;
    EXPECT_EQ(strongestChannel(colourAt({0.2, 0, 0})), 1);
}

TEST_F(Pictures, StrainShowsStretchAndNotRotation) {
    options.view = View::Strain;
    options.range = 0.2;
    Coefficients& position = snapshot.bodies[0].position;
    position = Eigen::AngleAxisd(0.7, Vec3::UnitZ()).toRotationMatrix() * position;
    EXPECT_TRUE(sameHue(colourAt(middle), palette::ramp(View::Strain, 0)));
    position.row(0) *= 1.1;
    EXPECT_TRUE(sameHue(colourAt(middle), palette::ramp(View::Strain, 0.5)));
    position.row(1) *= 0.7;
    EXPECT_TRUE(sameHue(colourAt(middle), palette::ramp(View::Strain, 1)));
}

TEST_F(Pictures, StressShowsATensionInPascals) {
    options.view = View::Stress;
    const Material& material = snapshot.bodies[0].model->design.material;
    options.range = 2e-3 * material.young;
    snapshot.bodies[0].position = Vec3(1.001, 1 - 1e-3 * material.poisson, 1 - 1e-3 * material.poisson).asDiagonal() *
                                  snapshot.bodies[0].position;
    EXPECT_TRUE(sameHue(colourAt(middle), palette::ramp(View::Stress, 0.5)));
}

TEST_F(Pictures, TheStrainRangeRisesAtOnceAndFallsSlowly) {
    Snapshot stretched = snapshot;
    stretched.bodies[0].position.row(0) *= 1.04;
    RangeGauge gauge;
    EXPECT_DOUBLE_EQ(gauge.rangeFor(stretched, View::Strain, 0), 0.05);
    snapshot.time = 0.2;
    EXPECT_DOUBLE_EQ(gauge.rangeFor(snapshot, View::Strain, 0), 0.05);
    snapshot.time = 20;
    EXPECT_DOUBLE_EQ(gauge.rangeFor(snapshot, View::Strain, 0), 0.001);
    const std::vector motion{std::make_shared<const Snapshot>(snapshot), std::make_shared<const Snapshot>(stretched)};
    EXPECT_DOUBLE_EQ(rangeOf(motion, View::Strain), 0.05);
}

TEST_F(Pictures, WeightsShowTheChosenFrameOrAllOfThem) {
    const Model& model = *snapshot.bodies[0].model;
    const auto restX = [&](const Frame& frame) { return model.grid().restPosition(frame.point).x(); };
    const auto frame = static_cast<int>(std::ranges::min_element(model.frames, {}, restX) - model.frames.begin());
    const Vec3 tip(-0.195, 0.04, 0.05);
    options.view = View::Weights;
    EXPECT_TRUE(sameHue(colourAt(tip), palette::frame(frame)));
    EXPECT_FALSE(sameHue(colourAt(right), palette::frame(frame)));

    options.highlight = {.body = 0, .frame = frame, .outline = false};
    EXPECT_TRUE(sameHue(colourAt(right), palette::ramp(View::Weights, 0)));
    EXPECT_GT(colourAt(tip).x(), 0.7);
}

TEST_F(Pictures, StiffnessShowsModuliAndMarksRigidAndPinnedMaterial) {
    BodySpec bar = barSpec();
    bar.design.regions = {{.where = rightEnd, .young = 1e7},
                          {.where = Box{Vec3(0, -1, -1), Vec3(0.05, 1, 1)}, .rigid = true}};
    bar.design.pins = {{leftEnd}};
    snapshot = restSnapshot(bar);
    options.view = View::Stiffness;
    const Image image = picture();
    // The scale runs from 1 kPa to 10 MPa.
    EXPECT_TRUE(sameHue(colourAt(image, {-0.05, 0, 0.05}), palette::ramp(View::Stiffness, 0.5)));
    EXPECT_TRUE(sameHue(colourAt(image, right), palette::ramp(View::Stiffness, 1)));
    EXPECT_TRUE(sameHue(colourAt(image, {0.025, 0, 0.05}), palette::hex(palette::rigid)));
    EXPECT_EQ(strongestChannel(colourAt(image, left)), 0);

    bar.settings.stiffnessScale = 0.1;
    snapshot = restSnapshot(bar);
    EXPECT_TRUE(sameHue(colourAt(right), palette::ramp(View::Stiffness, 0.75)));

    options.view = View::Shaded;
    const Eigen::AlignedBox2d pins = changedBy([&] { options.overlays.pins = false; });
    EXPECT_TRUE(pins.contains(pixelOf(left)));
    EXPECT_LT(pins.max().x(), pixelOf({-0.07, 0, 0.05}).x());
}

TEST_F(Pictures, DensityAndACallersFieldFollowTheirRamps) {
    options.view = View::Density;
    EXPECT_TRUE(sameHue(colourAt(middle), palette::ramp(View::Density, 0.5)));

    const auto model = snapshot.bodies[0].model;
    NodeField field{
        .model = model, .values = Eigen::VectorXf(model->grid().nodes.size()), .title = "Error", .unit = "m"};
    for (int node = 0; node < count(field.values); ++node)
        field.values[node] = (model->grid().nodePosition(node).x() + 0.2) / 200;
    options.view = View::Field;
    options.field = std::make_shared<const NodeField>(field);
    EXPECT_TRUE(sameHue(colourAt(left), palette::ramp(View::Field, 0.125)));
    EXPECT_TRUE(sameHue(colourAt(right), palette::ramp(View::Field, 0.875)));
    EXPECT_THAT(viewScale(snapshot, options, 0, 0.002).labels, ElementsAre("0 mm", "0.5 mm", "1 mm", "1.5 mm", "2 mm"));

    snapshot = meshSnapshot(barSurface());
    EXPECT_TRUE(sameHue(colourAt(right), 0.7F * palette::hex(palette::neutral)));
}

TEST(Scales, AreLabelledInRealUnits) {
    const auto labels = [](View view, double least, double most) {
        return viewScale({}, {.view = view}, least, most).labels;
    };
    EXPECT_THAT(labels(View::Stiffness, 5, 5), ElementsAre("1 kPa", "10 kPa", "100 kPa", "1 MPa", "10 MPa"));
    EXPECT_THAT(labels(View::Stiffness, 10.8, 11.3), ElementsAre("10 GPa", "100 GPa", "1 TPa"));
    EXPECT_THAT(labels(View::Strain, 0, 0.05), ElementsAre("0%", "1%", "2%", "3%", "4%", "5%"));
    EXPECT_THAT(labels(View::Density, 900, 1200), ElementsAre("0", "500", "1000", "1500", "2000"));
}

TEST_F(Pictures, EachFieldViewHasALegendThatGrowsWithThePixelRatio) {
    EXPECT_TRUE(changedBy([&] { options.legend = true; }).isEmpty());
    for (const View view : {View::Strain, View::Weights, View::Stiffness, View::Density}) {
        options = {.view = view, .legend = false};
        const Image doubled = sharedOffscreen().picture(snapshot, camera, options, 2 * width, 2 * height, 2);
        const Eigen::AlignedBox2d legend = changedBy([&] { options.legend = true; });
        ASSERT_FALSE(legend.isEmpty());
        EXPECT_GT(legend.min().x(), width / 2);
        const Image withLegend = sharedOffscreen().picture(snapshot, camera, options, 2 * width, 2 * height, 2);
        EXPECT_LT((differingPixels(doubled, withLegend).sizes() - 2 * legend.sizes()).norm(), 4);
    }
}

TEST_F(Pictures, PaintShowsBeforeTheModelHasIt) {
    const Stroke hard{.value = 1e7, .dabs = {{left, left, 0.06}}};
    options.view = View::Stiffness;
    options.wetStrokes = {{.stroke = hard}};
    EXPECT_TRUE(sameHue(colourAt(left), palette::ramp(View::Stiffness, 1)));
    EXPECT_TRUE(sameHue(colourAt(right), palette::ramp(View::Stiffness, 0.5)));

    BodySpec painted = barSpec();
    painted.design.strokes = {hard};
    options.wetStrokes.clear();
    snapshot.scene = std::make_shared<const Scene>(Scene{.bodies = {painted}});
    EXPECT_TRUE(sameHue(colourAt(left), palette::ramp(View::Stiffness, 1)));

    snapshot = restSnapshot(painted);
    EXPECT_TRUE(sameHue(colourAt(left), palette::ramp(View::Stiffness, 1)));
    options.wetStrokes = {{.stroke = {.paint = Paint::Erase, .dabs = hard.dabs}}};
    EXPECT_TRUE(sameHue(colourAt(left), palette::ramp(View::Stiffness, 0.5)));

    options = {};
    EXPECT_TRUE(changedBy([&] {
                    options.wetStrokes = {{.stroke = {.paint = Paint::Rigid, .dabs = {{right, right, 0.05}}}}};
                }).contains(pixelOf(right)));
}

TEST_F(Pictures, TheClippingPlaneShowsAFilledCutOfTheInside) {
    BodySpec ball = barSpec();
    ball.design.shape = {Sphere{Vec3::Zero(), 0.2}};
    ball.design.regions = {{.where = Sphere{Vec3::Zero(), 0.09}, .young = 1e7}};
    snapshot = restSnapshot(ball);
    snapshot.bodies[0].position.row(0) *= 1.3;
    options.view = View::Stiffness;
    const Vec3f soft = palette::ramp(View::Stiffness, 0.5);
    EXPECT_TRUE(sameHue(colourAt(Vec3::Zero()), soft));

    options.clip = Plane{Vec3::Zero(), Vec3::UnitZ()};
    const Image cut = picture();
    EXPECT_TRUE(sameHue(colourAt(cut, {0.08, 0, 0}), palette::ramp(View::Stiffness, 1)));
    for (int step = 0; step < 24; ++step) {
        const Vec3 rim(1.3 * 0.2 * std::cos(step), 0.2 * std::sin(step), 0);
        EXPECT_LT((colourAt(cut, 0.96 * rim) - colourAt(cut, 0.8 * rim)).norm(), 0.02) << "the face is flat to its rim";
        EXPECT_FALSE(sameHue(colourAt(cut, 1.03 * rim), soft));
    }

    options.clip = Plane{Vec3::Zero(), Vec3::UnitX()};
    EXPECT_FALSE(sameHue(colourAt({0.1, 0, 0}), soft));
    EXPECT_TRUE(sameHue(colourAt({-0.1, 0, 0}), soft));
}

TEST_F(Pictures, ACutThroughAVolumeShowsTissuesFinerThanTheVoxels) {
    // A block of 0.4 × 0.2 × 0.1 m, in which one slice of 1 cm has another label.
    Volume volume{.size = {40, 20, 10}, .levels = {{1, 7800}, {2, 200}}};
    volume.toSpace.translate(Vec3(-0.195, -0.095, -0.045)).scale(0.01);
    for (int index = 0; index < 8000; ++index) volume.codes.push_back(index % 40 == 30 ? 1 : 0);
    const Tissues tissues{.rows = {{.value = 1, .colour = {0.8, 0.2, 0.2}}, {.value = 2, .colour = {0.2, 0.2, 0.8}}}};
    BodySpec block = barSpec();
    block.design.shape = {withTissues({.volume = std::make_shared<const Volume>(volume)}, tissues)};
    block.design.model.resolution = 8;
    snapshot = restSnapshot(block);
    snapshot.bodies[0].position.row(0) *= 1.3;
    options.clip = Plane{Vec3::Zero(), Vec3::UnitZ()};
    const Image cut = picture();
    for (const double x : {-0.105, 0.09, 0.105, 0.12}) {
        const Vec3f seen = colourAt(cut, {1.3 * x, 0.03, 0});
        EXPECT_EQ(seen.z() > seen.x(), x == 0.105) << x;
    }
}

}  // namespace
}  // namespace supple
