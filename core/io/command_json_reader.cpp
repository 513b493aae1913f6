#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/io/command_json.hpp"
#include "core/io/scene_names.hpp"
#include "core/scene/command_edits.hpp"

namespace supple {
namespace {

constexpr int maxIndex = scriptedHandles - 1;

int readIndex(const JsonValue& owner, std::string_view key) {
    const auto value = owner.find(key);
    return value ? value->integer(0, maxIndex) : 0;
}

/// `at` is a point of the world, and `rest` one of rest space.
template <class Target>
void readPoint(const JsonValue& value, Target& target) {
    const std::string_view key = value.oneOf({"at", "rest"});
    target.at = value.at(key).vector();
    target.space = key == "at" ? Space::World : Space::Rest;
}

Command readGrab(const JsonValue& value, const std::string& body) {
    value.allowKeys({"handle", "at", "rest", "normal", "firm", "radius"});
    Grab grab{.body = body, .handle = readIndex(value, "handle")};
    readPoint(value, grab);
    value.read("normal", grab.normal);
    value.read("firm", grab.firm);
    value.read("radius", grab.radius, notNegative);
    return grab;
}

Command readDrag(const JsonValue& value) {
    value.allowKeys({"handle", "to", "rotate", "seconds"});
    Drag drag{.handle = readIndex(value, "handle"), .to = value.at("to").vector()};
    value.read("seconds", drag.seconds, notNegative);
    if (const auto rotate = value.find("rotate")) {
        const Json alone{{"rotate", rotate->json()}};
        const Placement placement = readPlacement(JsonValue(alone, value.path()));
        drag.turn = Turn{.axis = placement.axis, .degrees = placement.degrees};
    }
    return drag;
}

Command readRelease(const JsonValue& value) {
    value.allowKeys({"handle", "all"});
    bool all = false;
    value.read("all", all);
    return Release{.handle = all ? Release::all : readIndex(value, "handle")};
}

Command readFrameEdit(std::string_view kind, const JsonValue& value, const std::string& body) {
    if (kind == "insert_frame") {
        value.allowKeys({"at", "rest", "radius"});
        InsertFrame insert{.body = body};
        readPoint(value, insert);
        value.read("radius", insert.radius, positive);
        return insert;
    }
    if (kind == "move_frame") {
        value.allowKeys({"frame", "to", "radius"});
        MoveFrame move{.body = body, .frame = value.at("frame").vector(), .to = value.at("to").vector()};
        value.read("radius", move.radius, positive);
        return move;
    }
    if (kind == "pin_frame") {
        value.allowKeys({"frame", "pinned"});
        PinFrame pin{.body = body, .frame = value.at("frame").vector()};
        value.read("pinned", pin.pinned);
        return pin;
    }
    value.allowKeys({"frame"});
    return DeleteFrame{.body = body, .frame = value.at("frame").vector()};
}

/// The values are read as a body that has nothing else. A null stands for the default.
Command readSetBody(const JsonValue& event, const ReadContext& context) {
    const JsonValue set = event.at("set");
    SetBody result{.body = event.at("body").text(), .keptStrokes = readIndex(event, "keep_paint")};
    const bool hasShape = set.find("shape").has_value();
    Json body = set.json();
    for (const BodyField& field : bodyFields()) {
        const Json::json_pointer pointer = pointerTo(field.name);
        if (!body.contains(pointer)) continue;
        result.fields.emplace_back(field.name);
        if (body[pointer].is_null()) body[pointer.parent_pointer()].erase(pointer.back());
    }
    if (!hasShape) body["shape"] = {{"box", {{"min", toJson(Box().min)}, {"max", toJson(Box().max)}}}};
    result.values = readBody(JsonValue(body, set.path()), context);
    return result;
}

Command readSetWorld(const JsonValue& set, const ReadContext& context) {
    if (set.find("material") || set.find("damping") || set.find("model")) set.fail(R"(needs a "body" beside it)");
    set.allowKeys({"gravity", "time_step", "integrator", "auto_frames"});
    Json shared = set.json();
    shared.erase("auto_frames");
    const Environment values = readEnvironment(JsonValue(shared, set.path()), context);
    SetWorld result;
    if (set.find("gravity")) result.gravity = values.gravity;
    if (set.find("time_step")) result.timeStep = values.timeStep;
    if (set.find("integrator")) result.integrator = values.integrator;
    if (const auto autoFrames = set.find("auto_frames")) result.autoFrames = autoFrames->boolean();
    return result;
}

Command readAddition(std::string_view kind, const JsonValue& event, const ReadContext& context) {
    event.allowKeys({"time", kind, "index"});
    const auto index = event.find("index") ? std::optional(readIndex(event, "index")) : std::nullopt;
    if (kind == "add_body") return AddBody{.spec = readBody(event.at(kind), context), .index = index};
    return AddCollider{.spec = readCollider(event.at(kind), context), .index = index};
}

Command readColliderEdit(std::string_view kind, const JsonValue& event, const ReadContext& context) {
    event.allowKeys({"time", kind, "collider"});
    const int collider = event.at("collider").integer(0, maxIndex);
    const JsonValue value = event.at(kind);
    if (kind == "set_collider") return SetCollider{.collider = collider, .spec = readCollider(value, context)};
    if (kind == "move_collider") return MoveCollider{.collider = collider, .placement = readPlacement(value)};
    value.allowKeys({});
    return RemoveCollider{.collider = collider};
}

std::vector<Event> readEvents(const JsonValue& owner, const ReadContext& context) {
    std::vector<Event> events;
    for (const JsonValue& item : owner.items("events")) {
        Command command = readCommand(item, context);
        events.push_back({.time = item.at("time").number(notNegative), .command = std::move(command)});
    }
    return events;
}

}  // namespace

Command readCommand(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"time",          "body",           "collider",     "index",        "keep_paint",
                     "grab",          "drag",           "release",      "mode",         "checkpoint",
                     "insert_frame",  "move_frame",     "delete_frame", "pin_frame",    "paint",
                     "set",           "add_body",       "remove_body",  "add_collider", "set_collider",
                     "move_collider", "remove_collider"});
    const std::string_view kind =
        value.oneOf({"grab", "drag", "release", "mode", "checkpoint", "insert_frame", "move_frame", "delete_frame",
                     "pin_frame", "paint", "set", "add_body", "remove_body", "add_collider", "set_collider",
                     "move_collider", "remove_collider"});
    if (kind.starts_with("add_")) return readAddition(kind, value, context);
    if (kind.ends_with("_collider")) return readColliderEdit(kind, value, context);
    if (kind == "set" && value.find("body")) {
        value.allowKeys({"time", "body", "set", "keep_paint"});
        return readSetBody(value, context);
    }
    // A handle knows its body, but naming it again does no harm.
    value.allowKeys({"time", "body", kind});
    const JsonValue details = value.at(kind);
    if (kind == "set") return readSetWorld(details, context);
    if (kind == "drag") return readDrag(details);
    if (kind == "release") return readRelease(details);
    if (kind == "mode") return SetMode{.mode = static_cast<Mode>(details.choice(modeNames))};
    if (kind == "checkpoint" || kind == "remove_body") details.allowKeys({});
    if (kind == "checkpoint") return Checkpoint{};

    const std::string body = value.at("body").text();
    if (kind == "grab") return readGrab(details, body);
    if (kind == "paint") return AddStroke{.body = body, .stroke = readStroke(details)};
    if (kind == "remove_body") return RemoveBody{.body = body};
    return readFrameEdit(kind, details, body);
}

void readTimeline(const JsonValue& value, const ReadContext& context, Scene& scene) {
    value.read("auto_frames", scene.autoFrames);
    scene.events = readEvents(value, context);
    const auto take = value.find("take");
    if (!take) return;
    take->allowKeys({"seconds", "start", "events"});
    scene.take = Take{.events = readEvents(*take, context), .seconds = take->at("seconds").number(notNegative)};
    for (const JsonValue& item : take->items("start")) scene.take->start.push_back(readCommand(item, context));
    try {
        startOfTake(scene);
    } catch (const InputError& error) {
        take->at("start").fail(std::string(error.what()) + R"(; remove "take" to open the scene without it)");
    }
}

}  // namespace supple
