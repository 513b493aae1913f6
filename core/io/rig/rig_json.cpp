#include "core/io/rig/rig_json.hpp"

#include <nlohmann/json.hpp>

#include "core/io/mesh_reader.hpp"
#include "core/io/rig/bvh_reader.hpp"

namespace supple {
namespace {

void loadMotion(const JsonValue& path, const ReadContext& context, RigSpec& rig) {
    if (path.text().empty()) path.fail("the path is empty");
    try {
        rig.motionPath = context.meshes.locate((context.folder / path.text()).lexically_normal());
        rig.motion = Opaque<Capture>::of(readBvh(rig.motionPath));
    } catch (const MissingMesh& error) {
        throw MissingMesh(path.path() + ": " + error.what(), error.path);
    } catch (const InputError& error) {
        path.fail(error.what());
    }
}

}  // namespace

RigSpec readRigSpec(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"clip", "motion", "speed", "start", "loop", "seamless", "pre_roll", "release", "bone_thickness"});
    RigSpec rig;
    value.read("clip", rig.clip);
    value.read("speed", rig.speed, {.low = 0, .high = 100});
    value.read("start", rig.start, {.low = 0, .high = 1e6});
    if (const auto loop = value.find("loop")) rig.loop = loop->boolean();
    value.read("seamless", rig.seamless);
    value.read("pre_roll", rig.preRoll, {.low = 0, .high = 60});
    for (const JsonValue& bone : value.items("release")) rig.released.push_back(bone.text());
    value.read("bone_thickness", rig.boneThickness, {.low = 0, .high = 1});
    if (rig.seamless && rig.loop == false) value.fail(R"("seamless" needs a loop, but "loop" is false)");
    if (const auto motion = value.find("motion")) {
        if (!rig.clip.empty()) value.fail(R"(give "clip" or "motion", but not both)");
        loadMotion(*motion, context, rig);
    }
    return rig;
}

Json rigJson(const RigSpec& rig, const std::string& motionPath) {
    const RigSpec usual;
    Json json = Json::object();
    if (!rig.clip.empty()) json["clip"] = rig.clip;
    if (rig.motion) json["motion"] = motionPath;
    if (rig.speed != usual.speed) json["speed"] = rig.speed;
    if (rig.start != usual.start) json["start"] = rig.start;
    if (rig.loop) json["loop"] = *rig.loop;
    if (rig.seamless) json["seamless"] = true;
    if (rig.preRoll != usual.preRoll) json["pre_roll"] = rig.preRoll;
    if (!rig.released.empty()) json["release"] = rig.released;
    if (rig.boneThickness != usual.boneThickness) json["bone_thickness"] = rig.boneThickness;
    return json;
}

}  // namespace supple
