#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/command_json.hpp"
#include "core/io/scene_names.hpp"

namespace supple {
namespace {

/// A default is left out, to keep takes small.
template <class Value>
void writeUnless(Json& parent, const char* key, const Value& value, const Value& fallback = {}) {
    if (value != fallback) parent[key] = value;
}

const char* pointKey(Space space) {
    return space == Space::World ? "at" : "rest";
}

Json forBody(const std::string& body, const char* kind, Json details) {
    return {{"body", body}, {kind, std::move(details)}};
}

Json forCollider(int collider, const char* kind, Json details) {
    return {{"collider", collider}, {kind, std::move(details)}};
}

Json alone(const char* kind, Json details) {
    Json json = Json::object();
    json[kind] = std::move(details);
    return json;
}

Json withRadius(Json details, const std::optional<double>& radius) {
    if (radius) details["radius"] = *radius;
    return details;
}

struct CommandWriter {
    std::filesystem::path folder;

    Json operator()(const Grab& grab) const {
        Json details = Json::object();
        writeUnless(details, "handle", grab.handle);
        details[pointKey(grab.space)] = toJson(grab.at);
        if (grab.normal != Vec3::Zero()) details["normal"] = toJson(grab.normal);
        writeUnless(details, "firm", grab.firm);
        writeUnless(details, "radius", grab.radius);
        return forBody(grab.body, "grab", details);
    }

    Json operator()(const Drag& drag) const {
        Json details = Json::object();
        writeUnless(details, "handle", drag.handle);
        details["to"] = toJson(drag.to);
        if (drag.turn) details["rotate"] = {{"axis", toJson(drag.turn->axis)}, {"degrees", drag.turn->degrees}};
        writeUnless(details, "seconds", drag.seconds);
        return alone("drag", details);
    }

    Json operator()(const Release& release) const {
        return alone("release", release.handle == Release::all ? alone("all", true) : alone("handle", release.handle));
    }

    Json operator()(const SetMode& set) const { return alone("mode", modeNames.at(static_cast<int>(set.mode))); }
    Json operator()(const Checkpoint& /*command*/) const { return alone("checkpoint", Json::object()); }

    Json operator()(const InsertFrame& insert) const {
        return forBody(insert.body, "insert_frame",
                       withRadius(alone(pointKey(insert.space), toJson(insert.at)), insert.radius));
    }

    Json operator()(const MoveFrame& move) const {
        return forBody(move.body, "move_frame",
                       withRadius({{"frame", toJson(move.frame)}, {"to", toJson(move.to)}}, move.radius));
    }

    Json operator()(const DeleteFrame& remove) const {
        return forBody(remove.body, "delete_frame", alone("frame", toJson(remove.frame)));
    }

    Json operator()(const PinFrame& pin) const {
        return forBody(pin.body, "pin_frame", {{"frame", toJson(pin.frame)}, {"pinned", pin.pinned}});
    }

    Json operator()(const AddStroke& add) const { return forBody(add.body, "paint", toJson(add.stroke)); }

    Json operator()(const SetBody& set) const {
        const Json all = toJson(*set.values, folder);
        Json values = Json::object();
        for (const std::string& field : set.fields) {
            const Json::json_pointer pointer = pointerTo(field);
            values[pointer] = all.contains(pointer) ? all[pointer] : Json();
        }
        Json json = forBody(set.body, "set", values);
        writeUnless(json, "keep_paint", set.keptStrokes);
        return json;
    }

    Json operator()(const SetWorld& set) const {
        Json values = Json::object();
        if (set.gravity) values["gravity"] = toJson(*set.gravity);
        if (set.timeStep) values["time_step"] = *set.timeStep;
        if (set.integrator) values["integrator"] = integratorNames.at(static_cast<int>(*set.integrator));
        if (set.autoFrames) values["auto_frames"] = *set.autoFrames;
        return alone("set", values);
    }

    Json operator()(const AddBody& add) const { return addition("add_body", add); }
    Json operator()(const RemoveBody& remove) const { return forBody(remove.body, "remove_body", Json::object()); }
    Json operator()(const AddCollider& add) const { return addition("add_collider", add); }

    Json operator()(const SetCollider& set) const {
        return forCollider(set.collider, "set_collider", toJson(*set.spec, folder));
    }

    Json operator()(const MoveCollider& move) const {
        return forCollider(move.collider, "move_collider", toJson(move.placement));
    }

    Json operator()(const RemoveCollider& remove) const {
        return forCollider(remove.collider, "remove_collider", Json::object());
    }

    template <class Add>
    Json addition(const char* kind, const Add& add) const {
        Json json = alone(kind, toJson(*add.spec, folder));
        if (add.index) json["index"] = *add.index;
        return json;
    }
};

void writeEvents(const std::vector<Event>& events, const std::filesystem::path& folder, Json& parent) {
    for (const Event& event : events) {
        Json json = alone("time", event.time);
        json.update(toJson(event.command, folder));
        parent["events"].push_back(std::move(json));
    }
}

}  // namespace

nlohmann::json_pointer<std::string> pointerTo(std::string_view field) {
    std::string path = '/' + std::string(field);
    std::ranges::replace(path, '.', '/');
    return Json::json_pointer(path);
}

Json toJson(const Command& command, const std::filesystem::path& folder) {
    return std::visit(CommandWriter{folder}, command);
}

void writeTimeline(const Scene& scene, const std::filesystem::path& folder, Json& json) {
    writeUnless(json, "auto_frames", scene.autoFrames);
    writeEvents(scene.events, folder, json);
    if (!scene.take) return;
    Json take = alone("seconds", scene.take->seconds);
    for (const Command& command : scene.take->start) take["start"].push_back(toJson(command, folder));
    writeEvents(scene.take->events, folder, take);
    json["take"] = std::move(take);
}

}  // namespace supple
