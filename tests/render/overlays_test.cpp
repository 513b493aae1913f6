#include "core/geometry/tessellate.hpp"
#include "core/voxel/locate.hpp"
#include "pictures.hpp"
#include "render/colour/palette.hpp"
#include "render/overlay/font.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

using Area = Eigen::AlignedBox2d;

Snapshot barAmong(const std::vector<ColliderSpec>& colliders) {
    return restSnapshot(Scene{.environment = {.colliders = colliders}, .bodies = {barSpec()}});
}

TEST_F(Pictures, FramesAreSeenThroughTheBodyAndDeformWithIt) {
    const Image bare = picture();
    options.overlays.frames = true;
    const Image marked = picture();
    const Model& model = *snapshot.bodies[0].model;
    for (const Frame& frame : model.frames) {
        const Vec3 at = model.grid().restPosition(frame.point);
        EXPECT_GT((colourAt(marked, at) - colourAt(bare, at)).norm(), 0.3);
    }

    options.overlays.frames = false;
    const auto triadWidth = [&] {
        options.highlight = {};
        return changedBy([&] { options.highlight = {.body = 0, .frame = 1, .outline = false}; }).sizes().x();
    };
    const double atRest = triadWidth();
    snapshot.bodies[0].position.row(0) *= 1.5;
    EXPECT_GT(triadWidth(), atRest + 6);
}

TEST_F(Pictures, VoxelsAndCubaturePointsCoverTheBody) {
    const Area body(pixelOf({-0.21, 0.06, 0.05}), pixelOf({0.21, -0.06, 0.05}));
    for (const auto overlay : {&Overlays::voxels, &Overlays::cubature}) {
        options.overlays = {};
        const Area drawn = changedBy([&] { options.overlays.*overlay = true; });
        EXPECT_TRUE(body.contains(drawn));
        EXPECT_GT(drawn.volume(), 0.5 * body.volume());
    }
}

TEST_F(Pictures, ContactsProbesAndHandlesAreMarkedWhereTheyAre) {
    const Vec3 point(0.1, -0.03, 0.05);
    BodySpec bar = barSpec();
    bar.probes = {{.name = "tip", .at = point}};
    snapshot = restSnapshot(bar);
    snapshot.touches = {{.position = -point, .force = Vec3(0, 5, 0)}};
    const Area contact = changedBy([&] { options.overlays.contacts = true; });
    EXPECT_TRUE(contact.contains(pixelOf(-point)));
    EXPECT_GT(contact.sizes().y(), 3 * contact.sizes().x());

    const Area probe = changedBy([&] { options.overlays.probes = true; });
    EXPECT_TRUE(probe.contains(pixelOf(point)));
    EXPECT_LT(probe.sizes().norm(), 60);

    const Vec3 target(-0.1, 0.2, 0);
    snapshot.handles = {{.point = locate(snapshot.bodies[0].model->grid(), point), .target = target}};
    EXPECT_GT(colourAt((point + target) / 2).minCoeff(), 0.9);
    EXPECT_TRUE(sameHue(colourAt(target), palette::hex(palette::accent)));
}

TEST_F(Pictures, ASketchHasItsWidthInPixelsAndLiesOnTop) {
    const Eigen::Vector4f green(0, 1, 0, 1);
    const Area line = changedBy([&] { options.sketch.lines = {{Vec3(-0.1, 0, -1), Vec3(0.1, 0, -1), green, 6}}; });
    EXPECT_NEAR(line.sizes().y(), 6, 1);
    EXPECT_EQ(colourAt(Vec3::Zero()), Vec3f(0, 1, 0));

    const Vec3 at(0.1, 0.15, 0);
    const Area dot = changedBy([&] { options.sketch.dots = {{at, green, 12}}; });
    EXPECT_NEAR(dot.sizes().x(), 12, 1.5);
    EXPECT_LT((dot.center() - pixelOf(at)).norm(), 1);

    // A line that passes behind the eye keeps the part in front.
    options.sketch.lines = {{Vec3(0.05, 0, 5), Vec3(0.05, 0, 0), green, 4}};
    EXPECT_EQ(colourAt({0.05, 0, 0.8}), Vec3f(0, 1, 0));
}

TEST_F(Pictures, TheBrushAndItsTwinLieOnTheSurfaceAndMoveWithIt) {
    snapshot.bodies[0].position.row(0) *= 1.2;
    const Vec3 at(0.1, 0, 0.05);
    const Area ring = changedBy([&] { options.brush = BrushCursor{.dabs = {{at, at, 0.03}}}; });
    EXPECT_LT((ring.center() - pixelOf({0.12, 0, 0.05})).norm(), 1.5);
    EXPECT_NEAR(ring.sizes().y(), 0.06 / camera.pixelSize(at, {width, height}), 6);

    // One that goes right through shows on this face, though it starts and ends far from it.
    const Area twin = changedBy([&] { options.brush->dabs.push_back({Vec3(-0.1, 0, -1), Vec3(-0.1, 0, 1), 0.03}); });
    EXPECT_LT((twin.center() - pixelOf({-0.12, 0, 0.05})).norm(), 1.5);
}

TEST_F(Pictures, TheChosenBodyOrColliderIsOutlinedAndThePictureStaysOpaque) {
    const Vec3 centre(0, 0.17, 0);
    snapshot = barAmong({{.form = Sphere{centre, 0.05}}});
    const Area body = changedBy([&] { options.highlight.body = 0; });
    EXPECT_LT((body.center() - pixelOf(Vec3::Zero())).norm(), 1.5);
    const Area collider = changedBy([&] { options.highlight.collider = 0; });
    EXPECT_LT((collider.center() - pixelOf(centre)).norm(), 1.5);

    const Image image = picture();
    for (int alpha = 3; alpha < count(image.rgba); alpha += 4) ASSERT_EQ(image.rgba[alpha], 255);
    options.highlight = {};
    EXPECT_TRUE(changedBy([&] { options.highlight = {.body = 7, .frame = 99, .collider = 3}; }).isEmpty());
}

TEST_F(Pictures, CollidersOfEveryKindAreDrawnAtTheirPoses) {
    options.shadows = false;
    const Box box{Vec3::Constant(-0.03), Vec3::Constant(0.03)};
    const MeshShape mesh{.scale = 0.03, .surface = std::make_shared<const Surface>(tessellate(Sphere()))};
    const Capsule capsule{Vec3(-0.01, 0, 0), Vec3(0.01, 0, 0), 0.02};
    const Vec3 place(0.1, 0.15, 0);
    for (const ColliderSpec& collider : std::vector<ColliderSpec>{
             {.form = box}, {.form = Sphere{Vec3::Zero(), 0.03}}, {.form = capsule}, {.form = mesh}}) {
        snapshot = barAmong({});
        const Area drawn = changedBy([&] {
            snapshot = barAmong({collider});
            snapshot.colliders[0].translation() = place;
        });
        EXPECT_LT((drawn.center() - pixelOf(place)).norm(), 2);
        EXPECT_NEAR(drawn.sizes().x(), 0.06 / camera.pixelSize(place, {width, height}), 5);
    }
}

TEST_F(Pictures, ABodyShowsThroughWhatHidesIt) {
    const auto warmth = [&](const Vec3& point) { return colourAt(point).dot(Vec3f(1, 0, -1)); };
    snapshot = barAmong({{.form = Box{Vec3(-1, -1, 0.2), Vec3(1, 1, 0.3)}}});
    EXPECT_GT(warmth(Vec3::Zero()), warmth({0, 0.15, 0}) + 0.1);
    snapshot = barAmong({{.form = Plane{Vec3(0, 0, 0.2), -Vec3::UnitZ()}}});
    EXPECT_GT(warmth({0.03, 0.02, 0}), 0.2);
}

TEST_F(Pictures, ABodyCastsAShadowOnTheFloorAndOnOtherSolids) {
    camera = {.distance = 1.2, .yaw = 0, .pitch = 1.2};
    const Vec3 shaded(0.27, -0.2, -0.085);
    const Vec3 lit(-0.2, -0.2, 0.2);
    for (const ColliderSpec& below : std::vector<ColliderSpec>{
             {.form = Plane{Vec3(0, -0.2, 0)}}, {.form = Box{Vec3(-0.5, -0.3, -0.5), Vec3(0.5, -0.2, 0.5)}}}) {
        snapshot = barAmong({below});
        options.shadows = false;
        const Image without = picture();
        options.shadows = true;
        const Image with = picture();
        EXPECT_LT(colourAt(with, shaded).norm(), 0.75 * colourAt(without, shaded).norm());
        EXPECT_EQ(colourAt(with, lit), colourAt(without, lit));
    }
}

TEST_F(Pictures, EdgesAreSmoothedInFilmsAndInTheLiveView) {
    snapshot.bodies[0].position =
        Eigen::AngleAxisd(0.3, Vec3::UnitZ()).toRotationMatrix() * snapshot.bodies[0].position;
    const auto blendedPixels = [&](Offscreen& offscreen) {
        const Image image = offscreen.picture(snapshot, camera, options, width, height);
        int blended = 0;
        for (int red = 0; red < count(image.rgba); red += 4) blended += image.rgba[red] > 85 && image.rgba[red] < 140;
        return blended;
    };
    options.antialiasing = false;
    const int unsmoothed = blendedPixels(sharedOffscreen());
    options.antialiasing = true;
    Offscreen live(true);
    EXPECT_GT(blendedPixels(live), unsmoothed + 100);
    EXPECT_GT(blendedPixels(sharedOffscreen()), unsmoothed + 100);
}

TEST_F(Pictures, ASizePastTheDriversLimitIsRefused) {
    const auto draw = [&] { return sharedOffscreen().picture(snapshot, camera, options, 1000000, 10); };
    EXPECT_TRUE(complaintOf<GraphicsError>(draw).starts_with("Cannot draw a picture of 1000000x10"));
    EXPECT_EQ(picture().width, width);
}

TEST(Font, TextIsLeftOutWhenThereIsNoFont) {
    const ScratchFolder folder;
    for (const auto& path : {folder / "missing.ttf", folder.write("words.ttf", std::string(4000, 'w')), {}}) {
        EXPECT_TRUE(Font(path).glyphs("Strain", 12).empty());
    }
}

TEST(Font, HasOneGlyphForEachCharacter) {
    if (findFont().empty()) GTEST_SKIP() << "no system font is installed";
    Font font(findFont());
    const std::vector<Font::Glyph> glyphs = font.glyphs("µm³", 20);
    ASSERT_EQ(count(glyphs), 3);
    EXPECT_GT(glyphs[0].top + glyphs[0].height, 2) << "µ has a descender";
    EXPECT_LT(glyphs[2].top + glyphs[2].height, -2) << "³ is raised";
}

}  // namespace
}  // namespace supple
