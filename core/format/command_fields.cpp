#include "core/format/edits.hpp"
#include "core/format/spellings.hpp"

namespace supple {
namespace {

constexpr Range indexRange{0, scriptedHandles - 1};
constexpr std::string_view bodyHelp = "The name of the body that it acts on.";
constexpr std::string_view handleHelp = "A number of your choice, which tells several handles apart.";

void addBodyName(Record& record, std::string& body) {
    record.add("body", body, bodyHelp, Trait::Required);
}

/// A handle knows its body, but naming it again does no harm.
void allowBodyName(Record& record) {
    record.addKey("body", "{}", {});
}

void addColliderIndex(Record& record, int& collider) {
    record.add("collider", collider, "The collider that it acts on, counted from 0.", indexRange, Trait::Required);
}

/// A command that has nothing to say is an empty object.
void addNothing(Record& record, const char* key) {
    static std::monostate nothing;
    record.addSpelt(key, nothing, spellingAs<std::monostate>(nothing, [](std::monostate&) { return Record(); }), {},
                    Trait::Required);
}

void addPoint(Record& record, const std::string& key, auto& command) {
    const auto writtenIn = [&](Space space) { return command.space == space ? Written::Always : Written::Never; };
    record.add(key + ".at", command.at, "The point, where it is in the world at that time.", Unit::Metres,
               Trait::NoDefault, writtenIn(Space::World));
    record.add(key + ".rest", command.at, "Or else the point in the body's rest space.", Unit::Metres, Trait::NoDefault,
               writtenIn(Space::Rest));
    record.rules =
        R"({"patternProperties": {"^(grab|insert_frame)$": {"oneOf": [{"required": ["at"]}, {"required": ["rest"]}]}}})";
    record.finish = [key, &command](const JsonValue& json, const ReadContext&) {
        command.space =
            json.at(key).oneOf(std::array<std::string_view, 2>{"at", "rest"}) == "at" ? Space::World : Space::Rest;
    };
}

void addFrameEdit(Record& record, const std::string& key, auto& command) {
    addBodyName(record, command.body);
    record.add(key + ".frame", command.frame, "A rest point. The frame nearest to it is meant.", Unit::Metres,
               Trait::Required);
}

void addAddition(Record& record, const char* key, auto& command) {
    record.add(key, command.spec, {}, Trait::Required);
    record.add("index", command.index, "Where an addition goes in its list; by default last.", indexRange);
}

/// Some values of a struct whose own schema is at `pointer`.
template <class Values>
void addChanges(Record& record, std::vector<std::string>& keys, Boxed<Values>& values, const char* pointer) {
    const auto read = [&](const JsonValue& json, const Field&, const ReadContext& context) {
        if constexpr (std::is_same_v<Values, Environment>) {
            if (json.find("material") || json.find("damping") || json.find("model"))
                json.fail(R"(needs a "body" beside it)");
        }
        Values given;
        keys = readChanges(describe(given), json, context);
        values = std::move(given);
    };
    const auto write = [&](const Field&, const WriteContext& context) {
        return writeChanges(describeConst(*values), describeConst(Values()), keys, context);
    };
    const auto schema = [pointer](const Field&, SchemaWriter&) {
        return SchemaWriter::ofChanges(describeConst(Values()), pointer);
    };
    record.addSpelt("set", keys, {read, write, schema}, {}, Trait::Required);
}

void fill(Record& record, Grab& grab) {
    addBodyName(record, grab.body);
    record.add("grab.handle", grab.handle, handleHelp, indexRange);
    addPoint(record, "grab", grab);
    record.add("grab.normal", grab.normal,
               "The surface's outward normal in rest space. It picks the side of a narrow gap.");
    record.add("grab.firm", grab.firm, "Whether it holds its target, or pulls like a damped spring.");
    record.add("grab.radius", grab.radius, "How much material turns with it. Zero picks a share of the body's size.",
               Unit::Metres, notNegative);
}

void fill(Record& record, Drag& drag) {
    allowBodyName(record);
    record.add("drag.handle", drag.handle, handleHelp, indexRange);
    record.add("drag.to", drag.to, "In the world.", Unit::Metres, Trait::Required);
    record.add("drag.rotate", drag.turn, "Turns the material within the handle's radius, measured from rest space.");
    record.add("drag.seconds", drag.seconds, "How long the way there takes; zero for one step.", Unit::Seconds,
               notNegative);
}

void fill(Record& record, Release& release) {
    allowBodyName(record);
    const bool all = release.handle == Release::all;
    record.add("release.handle", release.handle, handleHelp, indexRange, all ? Written::Never : Written::Always);
    record.addSpelt(
        "release.all", release.handle,
        {[&release](const JsonValue& json, const Field&, const ReadContext&) {
             if (json.boolean()) release.handle = Release::all;
         },
         [all](const Field&, const WriteContext&) { return Json(all); }, schemaText(R"({"type": "boolean"})")},
        "Whether it lets go of every handle.", all ? Written::Always : Written::Never);
}

void fill(Record& record, SetMode& set) {
    allowBodyName(record);
    record.add("mode", set.mode, {}, Choices{{Mode::Dynamic, "dynamic"}, {Mode::Static, "static"}}, Trait::Required);
}

void fill(Record& record, Checkpoint& /*command*/) {
    allowBodyName(record);
    addNothing(record, "checkpoint");
}

void fill(Record& record, InsertFrame& insert) {
    addBodyName(record, insert.body);
    addPoint(record, "insert_frame", insert);
    record.add("insert_frame.radius", insert.radius,
               "By default 12% of the body's diagonal, and at least three voxels.", Unit::Metres, positive);
}

void fill(Record& record, MoveFrame& move) {
    addFrameEdit(record, "move_frame", move);
    record.add("move_frame.to", move.to, "In rest space.", Unit::Metres, Trait::Required);
    record.add("move_frame.radius", move.radius, "A new one, for an inserted frame.", Unit::Metres, positive);
}

void fill(Record& record, DeleteFrame& remove) {
    addFrameEdit(record, "delete_frame", remove);
}

void fill(Record& record, PinFrame& pin) {
    addFrameEdit(record, "pin_frame", pin);
    record.add("pin_frame.pinned", pin.pinned, "`false` takes the pin away.", Written::Always);
}

void fill(Record& record, AddStroke& add) {
    addBodyName(record, add.body);
    record.add("paint", add.stroke, {}, Trait::Required);
}

void fill(Record& record, SetBody& set) {
    addBodyName(record, set.body);
    addChanges(record, set.fields, set.values, "#/definitions/body");
    record.add("keep_paint", set.keptStrokes, "How many of the body's strokes come before the paint that is set.",
               indexRange);
}

void fill(Record& record, SetWorld& set) {
    addChanges(record, set.fields, set.values, "#");
}

void fill(Record& record, AddBody& add) {
    addAddition(record, "add_body", add);
}

void fill(Record& record, RemoveBody& remove) {
    addBodyName(record, remove.body);
    addNothing(record, "remove_body");
}

void fill(Record& record, AddCollider& add) {
    addAddition(record, "add_collider", add);
}

void fill(Record& record, SetCollider& set) {
    addColliderIndex(record, set.collider);
    record.add("set_collider", set.spec, {}, Trait::Required);
}

void fill(Record& record, MoveCollider& move) {
    addColliderIndex(record, move.collider);
    record.add("move_collider", move.placement, {}, Trait::Required);
}

void fill(Record& record, RemoveCollider& remove) {
    addColliderIndex(record, remove.collider);
    addNothing(record, "remove_collider");
}

}  // namespace

Record describe(Command& command) {
    Record record{"command"};
    record.addKey("time", "{}", {});
    record.addOption<Grab>(command, "grab", "Takes hold of a material point.", fill);
    record.addOption<Drag>(command, "drag", "Moves a handle's target.", fill);
    record.addOption<Release>(command, "release", "Lets go. The body keeps its velocity.", fill);
    record.addOption<SetMode>(
        command, "mode", "In the static mode each step moves towards equilibrium. A change lets go of every handle.",
        fill);
    record.addOption<Checkpoint>(command, "checkpoint", "Clears the solver's memory.", fill);
    record.addOption<InsertFrame>(command, "insert_frame", "Adds a frame to `model.local_frames`.", fill);
    record.addOption<MoveFrame>(command, "move_frame", "Moves a frame through the material.", fill);
    record.addOption<DeleteFrame>(command, "delete_frame", "Removes a frame, and its pin.", fill);
    record.addOption<PinFrame>(command, "pin_frame", "Adds a small pin sphere on a frame.", fill);
    record.addOption<AddStroke>(command, "paint", "Adds a stroke.", fill);
    record.addOption<SetBody>(command, "set", "With `body`: changes any keys of that body.", fill);
    record.options.back().beside = "body";
    record.addOption<SetWorld>(command, "set", "Without: changes the values that all bodies share, such as `gravity`.",
                               fill);
    record.addOption<AddBody>(command, "add_body", "Adds a body.", fill);
    record.addOption<RemoveBody>(command, "remove_body", "Removes a body.", fill);
    record.addOption<AddCollider>(command, "add_collider", "Adds a collider.", fill);
    record.addOption<SetCollider>(command, "set_collider", "Replaces a collider, without pushing anything on the way.",
                                  fill);
    record.addOption<MoveCollider>(command, "move_collider",
                                   "Moves a collider that has no keys in one step, pushing what is in its way.", fill);
    record.addOption<RemoveCollider>(command, "remove_collider", "Removes a collider.", fill);
    return record;
}

Record describe(Event& event) {
    Record record{.name = "event", .options = describe(event.command).options, .optionsOf = "command"};
    record.add("time", event.time, "It takes effect once the simulation reaches this time, before the next step.",
               Unit::Seconds, notNegative, Trait::Required);
    return record;
}

}  // namespace supple
