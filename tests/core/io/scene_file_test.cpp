#include "core/format/scene_file.hpp"
#include "core/format/attachments.hpp"

#include <gmock/gmock.h>

#include <random>

#include "core/io/default_scene.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;

const std::string oneBox = R"({"supple": 1, "bodies": [{"shape": {"box": {"min": [0, 0, 0], "max": [1, 1, 1]}}}]})";

class SceneFile : public testing::Test {
protected:
    Scene open(const std::string& text, const std::vector<std::string>& overrides = {}) {
        return openScene(folder.write("scene.json", text), meshes, overrides);
    }
    std::string refusal(const std::string& text, const std::vector<std::string>& overrides = {}) {
        return complaintOf<InputError>([&] { open(text, overrides); });
    }
    BodySpec bareBody(const fs::path& name, const std::string& bytes, const std::vector<std::string>& overrides = {}) {
        return openScene(folder.write(name, bytes), meshes, overrides).bodies.at(0);
    }

    ScratchFolder folder;
    MeshLibrary meshes;
};

/// Every value is set, to numbers that need all their digits.
Scene randomScene(unsigned seed, const MeshShape& mesh) {
    std::mt19937 random(seed);
    const auto share = [&] { return std::uniform_real_distribution(0.01, 0.49)(random); };
    const auto point = [&] { return Vec3{share(), -share(), 1e-9 * share()}; };
    const auto box = [&] { return Box{point(), point() + Vec3::Ones()}; };
    const auto sphere = [&] { return Sphere{point(), share()}; };
    const auto placement = [&] { return Placement{point(), point(), 360 * share()}; };

    BodySpec body{.name = "naïve \"兎\"\n", .placement = placement(), .velocity = point(), .spin = point()};
    body.design = {.shape = {UnionShape{{{box()}, {UnionShape{{{sphere()}, {mesh}}}}}}},
                   .material = {1e6 * share(), share(), 1e3 * share()},
                   .regions = {{box(), 1e9 * share()},
                               {sphere(), {}, share(), share(), true},
                               {.where = box(), .rigid = true},
                               {box()}},
                   .strokes = {{Paint::Stiffness, 1e5 * share(), share(), {{point(), point(), share()}}},
                               {static_cast<Paint>(2 + seed % 3), 0, 0, {{Vec3::Ones(), Vec3::Ones(), share()}}}},
                   .pins = {{box()}, {sphere()}},
                   .loads = {{sphere(), point()}},
                   .model = {static_cast<Method>(seed % 4),
                             static_cast<Quality>(seed % 3),
                             7,
                             {},
                             FrameKind::Rigid,
                             BlendKind::DualQuaternion,
                             static_cast<WeightKind>(seed % 5),
                             0,
                             CubatureKind::Regions,
                             true,
                             9,
                             Coarsening::FillRatio,
                             MeshShape{mesh.path, 1, mesh.surface},
                             20,
                             33},
                   .localFrames = {{point(), share()}}};
    body.settings = {static_cast<Law>(seed % 6),
                     {share(), share(), {share(), {share(), 1, 0}}},
                     share(),
                     {share(), share()},
                     share(),
                     false};
    body.link = "twins";
    body.probes = {{"z.last", point()}, {"a", point()}};
    body.colour = Vec3(share(), share(), share()).cast<float>();
    BodySpec plain{.design = {.shape = {mesh}, .model = {.framePoints = {point(), point()}}}};

    const Environment environment{point(),
                                  share(),
                                  Integrator::ImplicitEuler,
                                  true,
                                  {{"floor", Plane{point(), point()}, share()},
                                   {"", box(), 0, placement()},
                                   {"ball", sphere(), share(), {}, {{0, placement()}, {share(), placement()}}},
                                   {"rod", Capsule{point(), point(), share()}},
                                   {"rock", mesh}}};
    plain.design.muscles = {
        {"biceps", box(), {}, point(), {}, {}, share(), Keyed<double>::through({{0, share()}, {share(), 1}})},
        {.stroke = {{point(), point(), share()}}, .origin = box(), .insertion = sphere(), .activation = share()}};
    plain.design.pressure = share();
    Scene scene{.environment = environment, .bodies = {body, plain}};
    scene.environment.attachments = {{"strap", "body", box(), "", "", "ball", share(), share(), share(), 1 + share()}};
    scene.environment.wind = {Keyed<Vec3>::through({{share(), point()}}), share(), share()};
    fillExpectations(scene);
    return scene;
}

TEST_F(SceneFile, SavingAndOpeningGivesAnEqualScene) {
    const MeshLibrary::Entry& entry = meshes.load(folder.write("models/a b.obj", objOf(brick())));
    const fs::path path = folder.write("scenes/saved.json", "");
    for (unsigned seed = 0; seed < 15; ++seed) {
        const Scene scene = randomScene(seed, {entry.path, 0.1 * (seed + 1), entry.mesh.surface});
        saveScene(scene, path);
        EXPECT_TRUE(openScene(path, meshes) == scene) << readText(path);
    }
    EXPECT_THAT(readText(path), HasSubstr("\"../models/a b.obj\""));
}

TEST_F(SceneFile, OnlyTheShapeIsRequired) {
    const Scene scene = open(oneBox);
    EXPECT_TRUE(scene == Scene{.bodies = {BodySpec()}});
    EXPECT_TRUE(open(asUtf16("// A box.\n/* One. */ " + oneBox)) == scene);
    EXPECT_TRUE(
        open(oneBox,
             {R"(bodies.0.model={"method": "frames", "weights": "smooth", "blend": "linear", "springs": false})"}) ==
        scene);
}

TEST_F(SceneFile, ALegacyCodePageIsReadWithAWarning) {
    const fs::path path = folder.write(
        "old.json", "{\"supple\": 1, \"bodies\": [{\"name\": \"caf\xE9\", " + oneBox.substr(oneBox.find("\"shape")));
    std::string warning;
    EXPECT_EQ(openScene(path, {.onWarning = [&](const std::string& text) { warning = text; }}).bodies[0].name, "café");
    EXPECT_THAT(warning, HasSubstr("Windows-1252"));
}

TEST_F(SceneFile, BadValuesAreNamedByTheirPath) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"bodies.0.material.yuong=1", R"(bodies.0.material: unknown key "yuong"; did you mean "young"?)"},
        {"bodies.0.material.poisson=0.5", "bodies.0.material.poisson: must be above -1 and below 0.5, but is 0.5"},
        {"bodies.0.material.young=soft", R"(young: expected a number, but found the text "soft")"},
        {"bodies.0.material.law=neohookean", R"(did you mean "neo-hookean"?)"},
        {"bodies.0.model.resolution=100000", "bodies.0.model.resolution: must be"},
        {"bodies.0.model.frames=2.5", "expected a whole number"},
        {"bodies.0.rig.speed=-1", "bodies.0.rig.speed"},
        {"bodies.0.shape=null", R"(bodies.0: the key "shape" is missing)"},
        {"bodies.0.shape.sphere.radius=1", "cannot both be given"},
        {"bodies.0.shape.box.max.1=0", "but is not along y"},
        {"bodies.0.shape.scale=2", "applies only to"},
        {"gravity=[0,1]", "gravity: expected a list of three numbers, but found a list of 2"},
        {"time_step=0", "time_step: must be"},
        {"colliders.0.plane.normal=[0,0,0]", "colliders.0.plane.normal: a direction needs a length"},
        {"supple=99", "format 99"},
        {"bodies.3.name=x", "bodies is a list of 1"},
        {"supple.x=1", "is a single value"},
        {"gravity=[0,1", "ends too early"},
        {"gravity", "expected PATH=VALUE"}};
    for (const auto& change : cases) {
        EXPECT_THAT(refusal(oneBox, {change.first}), AllOf(HasSubstr("scene.json: "), HasSubstr(change.second)));
    }
}

TEST_F(SceneFile, BadTextIsNamedByItsLine) {
    EXPECT_THAT(refusal("{\n\"supple\": 1\n\"bodies\": []}"), HasSubstr("scene.json: line 3: "));
    EXPECT_THAT(refusal("{\"supple\": 1,\n}"), HasSubstr("line 2: a comma comes before }"));
    EXPECT_THAT(refusal(R"({"mesh": "C:\models"})"), HasSubstr("backslash"));
    EXPECT_THAT(refusal(R"({"supple": 1, "supple": 1})"), HasSubstr("given twice"));
    EXPECT_THAT(refusal(R"({"supple": 1e999})"), HasSubstr("line 1: "));
    EXPECT_THAT(refusal(std::string(200'000, '[')), HasSubstr("nested"));
    EXPECT_THAT(refusal(" \n"), HasSubstr("empty"));
}

TEST_F(SceneFile, DamagedTextOpensOrIsRefused) {
    const MeshLibrary::Entry& entry = meshes.load(folder.write("a.obj", objOf(brick())));
    saveScene(randomScene(1, {entry.path, 1, entry.mesh.surface}), folder / "whole.json");
    const std::string whole = readText(folder / "whole.json");
    const std::string letters = "{}[]\",:-0e.x \xFF";
    std::mt19937 random(3);
    for (int trial = 0; trial < 400; ++trial) {
        std::string text = whole;
        text.replace(random() % text.size(), random() % 4, 1, letters[random() % letters.size()]);
        EXPECT_THAT(refusal(text), testing::AnyOf("no error", HasSubstr("scene.json: ")));
    }
}

TEST_F(SceneFile, OverridesCreateAppendAndRemove) {
    const Scene scene =
        open(oneBox, {"bodies.0.model.quality=fine", "bodies.0.name=a=b", "bodies.1.shape.sphere.radius=2",
                      "bodies.1.pins.0.where.sphere.radius=1", "time_step=0.5", "time_step=null"});
    ASSERT_EQ(count(scene.bodies), 2);
    EXPECT_EQ(scene.bodies[0].design.model.quality, Quality::Fine);
    EXPECT_EQ(scene.bodies[0].name, "a=b");
    EXPECT_EQ(count(scene.bodies[1].design.pins), 1);
    EXPECT_EQ(scene.environment.timeStep, Environment().timeStep);
}

TEST_F(SceneFile, BodiesShareAMeshAndGetTheirOwnNames) {
    folder.write("models/a.obj", objOf(brick()));
    const Scene scene = open(R"({"supple": 1, "bodies": [{"shape": {"mesh": "models/a.obj"}},
                                                         {"shape": {"mesh": ".\\Models\\A.OBJ"}}]})");
    EXPECT_TRUE(scene.bodies[0].design == scene.bodies[1].design);
    EXPECT_EQ(scene.bodies[1].name, "body 2");
}

TEST_F(SceneFile, AsksOnceForMeshesThatMovedTogether) {
    const fs::path path = folder.write("scene.json", R"({"supple": 1, "bodies": [
        {"shape": {"mesh": "a.obj"}}, {"shape": {"mesh": "a.obj"}}, {"shape": {"mesh": "b.obj"}}]})");
    try {
        openScene(path);
        FAIL() << "it opened";
    } catch (const MissingMesh& error) {
        EXPECT_EQ(error.path, folder / "a.obj");
        EXPECT_THAT(error.what(), HasSubstr("scene.json: bodies.0.shape.mesh: "));
    }
    folder.write("moved/b.obj", objOf(brick()));
    int questions = 0;
    const Scene scene = openScene(path, {}, [&](const fs::path& missing) {
        ++questions;
        return folder.write("moved" / missing.filename(), objOf(brick()));
    });
    EXPECT_EQ(questions, 1);
    EXPECT_EQ(std::get<MeshShape>(scene.bodies[2].design.shape.form).path, folder / "moved/b.obj");
}

TEST_F(SceneFile, ABareModelIsUprightPlausibleAndAboveItsFloor) {
    const BodySpec printed = bareBody("part.stl", stlOf(brick({100, 200, 300}), true));
    EXPECT_EQ(printed.name, "part");
    EXPECT_EQ(upAxis(printed), UpAxis::PlusZ);
    EXPECT_TRUE(startingBounds(printed).sizes().isApprox(Vec3(0.1, 0.3, 0.2))) << "millimetres, with z up";
    EXPECT_DOUBLE_EQ(bodySize(bareBody("metres.obj", objOf(brick({1, 0.5, 0.5})))), 1);
    for (const double size : {1e-4, 7e3}) {
        const BodySpec body = bareBody(numberText(size) + ".obj", objOf(brick(Vec3::Constant(size))));
        EXPECT_NEAR(bodySize(body), 0.5, 0.03);
        EXPECT_NEAR(startingBounds(body).min().y(), 0.08 * bodySize(body), 1e-9);
    }
}

TEST_F(SceneFile, SlenderModelsAreGivenStifferMaterial) {
    const auto young = [&](const char* name, const Vec3& size) {
        return bareBody(name, objOf(brick(size))).design.material.young;
    };
    const double block = young("block.obj", {1, 1, 1});
    EXPECT_GT(young("plank.obj", {1, 0.05, 0.1}), 5 * block);
    // Greenhill: a column of height h and side a stands if E > 12 ρg h³ / 7.84 a².
    EXPECT_GT(young("post.obj", {0.05, 1, 0.05}), 12 * 9810 / (7.84 * 0.05 * 0.05));
}

TEST_F(SceneFile, ABareModelThatIsResizedByAnOverrideStaysAboveItsFloor) {
    Mesh sunk = brick({1, 1, 1});
    for (Vec3& position : sunk.positions) position.y() -= 4;
    const BodySpec body = bareBody("a.obj", objOf(sunk), {"bodies.0.shape.scale=3", "bodies.0.material.young=1234"});
    EXPECT_NEAR(startingBounds(body).min().y(), 0.08 * 3, 1e-9);
    EXPECT_EQ(body.design.material.young, 1234);
}

TEST(DefaultScene, ResizingAndTurningKeepTheUndersideInPlace) {
    BodySpec body{.design = {.shape = {Box{Vec3(1, 1, 1), Vec3(2, 3, 5)}}, .pins = {{Sphere{Vec3(1, 1, 1), 0.5}}}},
                  .probes = {{"corner", Vec3(2, 3, 5)}}};
    setBodySize(body, 2);
    EXPECT_TRUE(startingBounds(body).isApprox(Bounds(Vec3(1.25, 1, 2), Vec3(1.75, 2, 4))));
    EXPECT_EQ(body.probes[0].at, std::get<Box>(body.design.shape.form).max);
    EXPECT_EQ(std::get<Sphere>(body.design.pins[0].where).radius, 0.25);
    for (int index = 0; index < 6; ++index) {
        setUpAxis(body, static_cast<UpAxis>(index));
        const Vec3 direction = (index % 2 == 0 ? 1 : -1) * Vec3::Unit(index / 2);
        EXPECT_TRUE((body.placement.pose().linear() * direction).isApprox(Vec3::UnitY()));
        EXPECT_EQ(upAxis(body), static_cast<UpAxis>(index));
        EXPECT_NEAR(startingBounds(body).min().y(), 1, 1e-12);
    }
    keepAboveFloor(body, {.colliders = {{.form = Plane{Vec3(0, 7, 0)}}}});
    EXPECT_GT(startingBounds(body).min().y(), 7);
    body.placement.degrees = 30;
    EXPECT_EQ(upAxis(body), std::nullopt);
}

TEST(ColliderKeys, InterpolateBetweenKeysAndHoldOutsideThem) {
    const ColliderSpec roller{
        .keys = {{1, {}}, {3, {Vec3(4, 0, 0), Vec3::UnitZ(), 720}}, {4, {Vec3(4, 0, 0), Vec3::UnitX(), 90}}}};
    EXPECT_TRUE(roller.poseAt(0).isApprox(Pose::Identity()));
    EXPECT_TRUE((roller.poseAt(1.25) * Vec3::UnitX()).isApprox(Vec3(0.5, 1, 0))) << "two whole turns, not none";
    EXPECT_TRUE(roller.poseAt(3.5).isApprox(Placement{Vec3(4, 0, 0), Vec3::UnitX(), 45}.pose()));
    EXPECT_TRUE(roller.poseAt(9).isApprox(roller.keys.back().placement.pose()));
}

}  // namespace
}  // namespace supple
