#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/format/edits.hpp"
#include "core/format/record_json.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/simulation/gestures.hpp"
#include "scenes.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A body that differs from the default in every field.
BodySpec unusualBody() {
    return {.name = "odd one",
            .design = {.shape = {Sphere{{0.1, 0.2, 0.3}, 0.4}},
                       .material = {.young = 1.0 / 3, .poisson = 0.1, .density = 7},
                       .regions = {{.where = Box{}, .rigid = true}},
                       .strokes = {ballOfPaint(Paint::Density, 20, {1, 2, 3}, 0.1)},
                       .pins = {{Sphere{}}},
                       .loads = {{Box{}, {1, 2, 3}}},
                       .muscles = {{.where = Box{}, .direction = Vec3::UnitY(), .activation = 0.5}},
                       .pressure = Keyed<double>::through({{0, 1}, {1, 2}}),
                       .expects = {{{Box{}, true}}, {20, {0, 1, 0}}},
                       .model = {.method = Method::Cage,
                                 .quality = Quality::Fine,
                                 .framePoints = {{0.1, 0, 0}},
                                 .kind = FrameKind::Quadratic,
                                 .blend = BlendKind::DualQuaternion,
                                 .weights = WeightKind::Chain,
                                 .modes = 0,
                                 .cubature = CubatureKind::Voxels,
                                 .springs = true,
                                 .cells = 3,
                                 .coarsening = Coarsening::FillRatio,
                                 .cageVertices = 12,
                                 .resolution = 9,
                                 .dents = false},
                       .localFrames = {{{1, 1, 1}, 0.2}}},
            .settings = {.law = Law::Linear,
                         .lawOptions = {0.5, 10, {20, {0, 1, 0}}},
                         .stiffnessScale = 2,
                         .damping = {1, 1},
                         .friction = 0,
                         .selfContact = false},
            .placement = {{1, 2, 3}, {1, 1, 0}, 10},
            .velocity = {1, 0, 0},
            .spin = {0, 1, 0},
            .probes = {{"p", {0, 0, 1}}},
            .colour = Vec3f(0.1F, 0.2F, 0.3F),
            .link = "twins"};
}

Scene read(std::string_view text) {
    MeshLibrary meshes;
    const Json json = parseJson(text);
    return readScene(JsonValue(json), {"/", meshes});
}

std::string withEvent(const std::string& event) {
    return R"({"supple": 1, "bodies": [{"shape": {"sphere": {"radius": 1}}, "material": {"density": 5}}], "events": [)" +
           event + "]}";
}

Scene randomScene(std::mt19937& random) {
    const auto below = [&](unsigned limit) { return static_cast<int>(random() % limit); };
    Scene scene{.environment = {
                    .gravity = Vec3(0, -below(2), 0), .timeStep = 0.01 * (1 + below(2)), .autoFrames = below(2) == 0}};
    for (int left = below(4); left > 0; --left) scene.environment.colliders.push_back({.friction = 0.5 * below(3)});
    for (int left = below(5); left > 0; --left) {
        BodySpec body = std::array{beam(), cube(), unusualBody()}.at(below(3));
        body.name = std::string(1, static_cast<char>('a' + below(5)));
        for (int strokes = below(4); strokes > 0; --strokes) {
            body.design.strokes.push_back(ballOfPaint(Paint::Density, 1 + below(2), Vec3::Zero(), 1));
        }
        scene.bodies.push_back(body);
    }
    scene.makeNamesUnique();
    return scene;
}

TEST(Differences, TurnAnySceneIntoAnyOther) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 1000; ++trial) {
        Scene scene = randomScene(random);
        const Scene wanted = randomScene(random);
        for (const Command& command : differences(scene, wanted)) applyEdit(scene, command);
        ASSERT_TRUE(scene == wanted) << "trial " << trial;
        ASSERT_TRUE(differences(scene, wanted).empty());
    }
}

TEST(Differences, HoldOnlyWhatChanged) {
    Scene before = sceneOf(beam());
    before.bodies[0].design.strokes = {ballOfPaint(Paint::Rigid, 0, {0.3, 0, 0}, 0.1)};
    Scene after = before;
    after.bodies[0].name = "plank";
    after.bodies[0].design.strokes.push_back(ballOfPaint(Paint::Erase, 0, {0.3, 0, 0}, 0.05));

    const std::vector<Command> edits = differences(before, after);
    ASSERT_EQ(edits.size(), 1);
    const auto& set = std::get<SetBody>(edits[0]);
    EXPECT_THAT(set.fields, ElementsAre("name", "paint"));
    EXPECT_EQ(set.keptStrokes, 1);
    EXPECT_EQ(set.values->design.strokes.size(), 1);
}

TEST(Edits, ThatCannotBeMadeChangeNothing) {
    const Scene original{.bodies = {beam(), cube()}};
    Scene scene = original;
    BodySpec namesake = unusualBody();
    namesake.name = "cube";
    for (const Command& command : std::vector<Command>{RemoveBody{"nobody"}, AddBody{cube()}, RemoveCollider{0},
                                                       MoveCollider{-1}, difference(beam(), namesake)}) {
        EXPECT_THROW(applyEdit(scene, command), InputError);
        EXPECT_TRUE(scene == original);
    }
}

TEST(CommandJson, EveryCommandReadsBackExactly) {
    const Vec3 point(0.1, 1.0 / 3, -1e-7);
    const ColliderSpec ball{.name = "ball", .form = Sphere{}, .keys = {{1, {point}}}};
    SetBody repaint = difference(BodySpec(), unusualBody());
    const std::set<std::string_view> needingFiles{"model.cage", "rig", "stiffness_map"};
    for (const Field& field : describeConst(BodySpec()).fields)
        EXPECT_NE(std::ranges::count(repaint.fields, field.key), needingFiles.count(field.key)) << field.key;
    repaint.keptStrokes = 2;
    const std::vector<Command> commands{Grab{"a", 3, point, Space::World, Vec3::UnitX(), true, 0.1},
                                        Grab{"a"},
                                        Drag{3, point, Turn{point, 1.0 / 7}, 2},
                                        Drag{},
                                        Release{3},
                                        Release{Release::all},
                                        SetMode{Mode::Static},
                                        Checkpoint{},
                                        InsertFrame{"a", point},
                                        InsertFrame{"a", point, Space::Rest, 0.1},
                                        MoveFrame{"a", point, -point, 0.2},
                                        DeleteFrame{"a", point},
                                        PinFrame{"a", point, false},
                                        AddStroke{"a", ballOfPaint(Paint::Stiffness, 1e7, point, 0.1)},
                                        repaint,
                                        difference(unusualBody(), BodySpec()),
                                        difference(beam(), beam()),
                                        AddBody{unusualBody(), 0},
                                        RemoveBody{"a"},
                                        setWorld({point, 0.01, Integrator::ImplicitEuler, true}),
                                        SetWorld{},
                                        AddCollider{ball},
                                        SetCollider{1, ball},
                                        MoveCollider{1, {point, point, 30}},
                                        RemoveCollider{1}};
    std::set<std::size_t> kinds;
    for (const Command& command : commands) {
        kinds.insert(command.index());
        const Scene scene{.environment = {.autoFrames = true},
                          .bodies = {beam()},
                          .events = {{1.0 / 60, command}},
                          .take = Take{.start = {RemoveBody{"beam"}}, .events = {{0.1, command}}, .seconds = 2}};
        const std::string text = formatJson(toJson(scene, {"/"}));
        EXPECT_TRUE(read(text) == scene) << text;
    }
    EXPECT_EQ(kinds.size(), std::variant_size_v<Command>);
}

TEST(CommandJson, SetLeavesOtherValuesAlone) {
    Scene scene = read(withEvent(R"({"time": 1, "body": "body", "set": {"material": {"young": 2e4}}})"));
    BodySpec expected = scene.bodies[0];
    expected.design.material.young = 2e4;
    applyEdit(scene, scene.events.at(0).command);
    EXPECT_TRUE(scene.bodies[0] == expected);
}

TEST(CommandJson, ErrorsNameTheKeyAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {R"({"time": 0, "body": "body", "insert_fram": {}})", R"(events.0: unknown key "insert_fram"; did you mean)"},
        {R"({"body": "body", "remove_body": {}})", R"(events.0: the key "time" is missing)"},
        {R"({"time": -1, "checkpoint": {}})", "events.0.time: must be at least 0"},
        {R"({"time": 0, "grab": {"at": [0, 0, 0]}})", R"(the key "body" is missing)"},
        {R"({"time": 0, "body": "b", "insert_frame": {"at": [0, 0, 0], "radius": 0}})", "events.0.insert_frame.radius"},
        {R"({"time": 0, "body": "b", "set": {"material": {"poisson": 0.5}}})", "events.0.set.material.poisson"},
        {R"({"time": 0, "body": "b", "set": {"material": 3}})", "events.0.set.material: expected an object"},
        {R"({"time": 0, "body": "b", "set": 3})", "events.0.set: expected an object"},
        {R"({"time": 0, "set": {"material": {}}})", R"(needs a "body")"},
        {R"({"time": 0, "drag": {"to": [0, 0, 0], "rotate": {"axis": [0, 0, 0], "degrees": 1}}})",
         "events.0.drag.rotate.axis"},
        {R"({"time": 0, "mode": "static", "release": {}})", "cannot both be given"},
        {R"({"time": 0})", "needs one of the keys"}};
    for (const auto& [event, complaint] : cases) {
        const std::string text = withEvent(event);
        EXPECT_THAT(complaintOf<InputError>([&] { read(text); }), HasSubstr(complaint));
    }
}

TEST(Gestures, ASteadyMouseGivesASteadyTargetUntilItLetsGo) {
    // At 1 m/s, with events at 90 Hz and steps at 60 Hz: the latest event would move by 11 and 22 mm in turn.
    Gestures gestures;
    std::vector<double> targets;
    bool released = false;
    int event = 0;
    for (int step = 0; step < 40; ++step) {
        const double now = step / 60.0;
        for (; event / 90.0 <= now && event <= 45; ++event) {
            EXPECT_TRUE(gestures.add(Drag{.to = {event / 90.0, 0, 0}}, event / 90.0).empty());
            if (event == 45) gestures.add(Release{}, event / 90.0);
        }
        for (const Command& command : gestures.due(now)) {
            EXPECT_FALSE(released);
            released = std::holds_alternative<Release>(command);
            if (!released) targets.push_back(std::get<Drag>(command).to.x());
        }
    }
    EXPECT_TRUE(released);
    EXPECT_TRUE(gestures.empty());
    ASSERT_GT(targets.size(), 25);
    for (int step = 2; step < count(targets); ++step) EXPECT_NEAR(targets[step] - targets[step - 1], 1.0 / 60, 1e-9);
}

}  // namespace
}  // namespace supple
