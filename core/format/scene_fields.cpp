#include "core/base/version.hpp"
#include "core/format/attachments.hpp"
#include "core/format/edits.hpp"
#include "core/format/spellings.hpp"
#include "core/io/mesh_reader.hpp"

namespace supple {
namespace {

/// The version of the scene format that is written, and the newest that is read.
constexpr int sceneFormat = 1;

/// Events and reports tell bodies apart by name. Those that were given none are numbered without a warning.
void numberNamesakes(Scene& scene, const Progress& progress) {
    for (int body = 0; body < count(scene.bodies); ++body) {
        const std::string& name = scene.bodies[body].name;
        if (name == BodySpec().name || scene.find(name) == body) continue;
        progress.warn("several bodies are called \"" + name + "\", so the later ones are numbered");
        break;
    }
    scene.makeNamesUnique();
}

/// It comes before all else: a newer file's unknown keys are no slips.
void checkVersion(const JsonValue& json, const ReadContext& /*context*/) {
    if (const auto version = json.find("supple"); version && version->number(positive) != sceneFormat) {
        version->fail("the file has format " + std::to_string(version->integer(1, std::numeric_limits<int>::max())) +
                      ", and this version of Supple reads format " + std::to_string(sceneFormat));
    }
}

}  // namespace

Record describe(Environment& environment) {
    Record record;
    record.add("gravity", environment.gravity, "The acceleration of free fall, with y up.", Unit::Acceleration,
               Written::Always, Row{"Along axes", "Gravity", 0.1});
    record.add("time_step", environment.timeStep,
               "The interval of frames and events. The solver takes shorter steps by itself where it must.",
               Unit::Seconds, Range{1e-7, 10}, Written::Always, Row{"Time step", "Simulation", 0});
    record.add("integrator", environment.integrator,
               "Second order keeps a wobble going. Implicit Euler calms motion quickly.",
               Choices{{Integrator::Bdf2, "bdf2", "Second order (BDF2)"},
                       {Integrator::ImplicitEuler, "implicit-euler", "Implicit Euler"}},
               Written::Always, Row{"Integrator", "Simulation"});
    record.add("auto_frames", environment.autoFrames,
               "Insert a frame wherever a body is pulled or pressed, and retire it at rest.",
               Row{"Auto frames", "Simulation"});
    record.add("wind", environment.wind, "Air that drags on every body.");
    record.add("attachments", environment.attachments, "What joins bodies to each other, to bones and to colliders.",
               ItemCount{.most = 10'000});
    return record;
}

Record describe(Take& take) {
    Record record{"take"};
    record.add("seconds", take.seconds, "Its length.", Unit::Seconds, notNegative, Trait::Required);
    record.add("version", take.version, "The version of Supple that recorded it. In another, its motion may differ.");
    record.add("start", take.start, "What turns the edited scene back into the one that the take began with.");
    record.add("events", take.events, "What was done. At each step they follow the scene's own events.");
    return record;
}

Record describe(Scene& scene) {
    Record record{.begin = checkVersion};
    record.addKey("$schema", R"({"type": "string"})", "Where an editor finds the schema. Saving drops it.");
    record.fields.back().spelling.read = [](const JsonValue& json, const Field&, const ReadContext&) {
        static_cast<void>(json.text());
    };
    record.addKey("supple", R"({"const": 1})", "The format's version.");
    record.fields.back().set(Trait::Required);
    record.fields.back().spelling.write = [](const Field&, const WriteContext&) { return Json(sceneFormat); };
    std::ranges::move(describe(scene.environment).fields, std::back_inserter(record.fields));
    record.add("colliders", scene.environment.colliders, "A scene has a floor only if it lists one.",
               ItemCount{.most = 10'000});
    record.add("bodies", scene.bodies, "What is simulated.", ItemCount{.most = 1000}, Trait::Required);
    record.add("events", scene.events, "Timed commands, which happen in every run.");
    record.add("take", scene.take, "A recorded run.");
    record.finish = [&scene](const JsonValue& json, const ReadContext& context) {
        if (!json.find("supple")) json.fail(R"(the key "supple" is missing; a scene starts with "supple": 1)");
        numberNamesakes(scene, context.meshes.progress());
        checkAttachments(scene);
        fillExpectations(scene);
        if (scene.take && scene.take->version != programVersion()) {
            const std::string& version = scene.take->version;
            context.meshes.progress().warn("the take was recorded by " +
                                           (version.empty() ? "an earlier version of Supple" : "Supple " + version) +
                                           ", and this is " + programVersion() + ", so its motion may differ");
        }
        try {
            if (scene.take) startOfTake(scene);
        } catch (const InputError& error) {
            json.at("take").at("start").fail(error.what() +
                                             std::string(R"(; remove "take" to open the scene without it)"));
        }
    };
    return record;
}

}  // namespace supple
