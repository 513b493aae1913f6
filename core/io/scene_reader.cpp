#include <cmath>

#include "core/io/command_json.hpp"
#include "core/io/material_ranges.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/rig/rig_json.hpp"
#include "core/io/scene_json.hpp"
#include "core/io/scene_names.hpp"
#include "core/io/volume/volume_json.hpp"

namespace supple {
namespace {

constexpr Range timeStepRange{.low = 1e-7, .high = 10};
constexpr Range fraction{.low = 0, .high = 1};
constexpr std::size_t maxBodies = 1000;
constexpr std::size_t maxColliders = 10'000;
constexpr int maxFrames = 1000;
constexpr int maxModes = 100;
constexpr int maxResolution = 1024;
constexpr int maxCageVertices = 300;

template <class Reader>
auto readList(const JsonValue& parent, std::string_view key, const Reader& reader) {
    std::vector<decltype(reader(parent))> list;
    for (const JsonValue& item : parent.items(key)) list.push_back(reader(item));
    return list;
}

void limitItems(const JsonValue& parent, std::string_view key, std::size_t limit) {
    const std::size_t size = parent.items(key).size();
    if (size > limit)
        parent.at(key).fail("has " + std::to_string(size) + " items, and the limit is " + std::to_string(limit));
}

Vec3 readDirection(const JsonValue& value) {
    const Vec3 direction = value.vector();
    if (!std::isnormal(direction.squaredNorm())) value.fail("a direction needs a length that is not zero");
    return direction;
}

/// A box that only selects material may be flat.
Box readBox(const JsonValue& value, bool solid) {
    value.allowKeys({"min", "max"});
    const Box box{value.at("min").vector(), value.at("max").vector()};
    for (int axis = 0; axis < 3; ++axis) {
        if (box.min[axis] > box.max[axis] || (solid && box.min[axis] == box.max[axis])) {
            value.fail(std::string(R"("max" must be above "min", but is not along )") + "xyz"[axis]);
        }
    }
    return box;
}

Sphere readSphere(const JsonValue& value) {
    value.allowKeys({"centre", "radius"});
    Sphere sphere{.radius = value.at("radius").number(positive)};
    value.read("centre", sphere.centre);
    return sphere;
}

/// A dab with no `to` is a ball.
Capsule readCapsule(const JsonValue& value, bool mayBeBall) {
    value.allowKeys({"from", "to", "radius"});
    const Vec3 from = value.at("from").vector();
    return {from, mayBeBall && !value.find("to") ? from : value.at("to").vector(), value.at("radius").number(positive)};
}

Plane readPlane(const JsonValue& value) {
    value.allowKeys({"point", "normal"});
    Plane plane;
    value.read("point", plane.point);
    if (const auto normal = value.find("normal")) plane.normal = readDirection(*normal);
    return plane;
}

/// Reads the path at `key`, and the key `scale`, of `owner`.
MeshShape readMeshShape(const JsonValue& owner, const ReadContext& context, std::string_view key = "mesh") {
    MeshShape shape;
    owner.read("scale", shape.scale, positive);
    const JsonValue path = owner.at(key);
    if (path.text().empty()) path.fail("the path is empty");
    try {
        const MeshLibrary::Entry& entry = context.meshes.load(context.folder / path.text());
        shape.path = entry.path;
        shape.surface = entry.mesh.surface;
        shape.tets = entry.mesh.tets;
        if (key == "tets") shape.source = Source::Tets;
        shape.rig = entry.mesh.rig;
    } catch (const MissingMesh& error) {
        throw MissingMesh(path.path() + ": " + error.what(), error.path);
    } catch (const InputError& error) {
        path.fail(error.what());
    }
    if (key == "tets" && !shape.tets) path.fail(shape.path.string() + ": this is not a TetGen, Gmsh or Medit file");
    return shape;
}

MeshShape readVolume(const JsonValue& value, const ReadContext& context, VolumeUse use) {
    return readVolumeShape(value, readMeshShape(value, context, "volume"), context, use);
}

/// Which of `forms` the object holds.
std::string_view formOf(const JsonValue& value, Words forms) {
    const std::string_view form = value.oneOf(forms);
    if (form != "mesh" && form != "tets" && value.find("scale"))
        value.fail(R"("scale" applies only to a shape from a file)");
    return form;
}

Shape readShape(const JsonValue& value, const ReadContext& context) {
    if (value.find("volume")) return {readVolume(value, context, VolumeUse::Shape)};
    value.allowKeys({"box", "sphere", "union", "mesh", "scale", "volume", "tets"});
    const std::string_view form = formOf(value, {"box", "sphere", "union", "mesh", "volume", "tets"});
    if (form == "box") return {readBox(value.at(form), true)};
    if (form == "sphere") return {readSphere(value.at(form))};
    if (form == "mesh" || form == "tets") return {readMeshShape(value, context, form)};
    UnionShape all{readList(value, form, [&](const JsonValue& item) { return readShape(item, context); })};
    if (all.shapes.empty()) value.at(form).fail("needs at least one shape");
    return {std::move(all)};
}

/// Into a Material, or into the optional values of a Region.
template <class Target>
void readConstants(const JsonValue& material, Target& target) {
    material.read("young", target.young, youngRange);
    material.read("poisson", target.poisson, poissonRange);
    material.read("density", target.density, densityRange);
}

Region readRegion(const JsonValue& value) {
    value.allowKeys({"where", "material", "rigid"});
    Region region{.where = readZone(value.at("where"))};
    value.read("rigid", region.rigid);
    if (const auto material = value.find("material")) {
        material->allowKeys({"young", "poisson", "density"});
        readConstants(*material, region);
    } else if (!value.find("rigid")) {
        value.fail(R"(needs "material" or "rigid")");
    }
    return region;
}

Pin readPin(const JsonValue& value) {
    value.allowKeys({"where"});
    return {readZone(value.at("where"))};
}

Load readLoad(const JsonValue& value) {
    value.allowKeys({"where", "force"});
    return {readZone(value.at("where")), value.at("force").vector()};
}

void readFrameOptions(const JsonValue& value, ModelOptions& model) {
    value.read("kind", model.kind, frameKindNames);
    value.read("blend", model.blend, blendNames);
    value.read("weights", model.weights, weightNames);
    value.read("cubature", model.cubature, cubatureNames);
    value.read("springs", model.springs);
    if (const auto modes = value.find("modes")) model.modes = modes->integer(0, maxModes);
    if (const auto frames = value.find("frames"); frames && frames->isList()) {
        model.framePoints = readList(value, "frames", [](const JsonValue& point) { return point.vector(); });
        if (model.framePoints.empty() || count(model.framePoints) > maxFrames) {
            frames->fail("needs from 1 to " + std::to_string(maxFrames) + " points");
        }
    } else if (frames) {
        model.frameCount = frames->integer(1, maxFrames);
    }
}

ModelOptions readModel(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"method", "quality", "frames", "kind", "blend", "weights", "modes", "cubature", "springs",
                     "resolution", "local_frames", "cells", "coarsening", "cage", "cage_vertices"});
    ModelOptions model;
    value.read("method", model.method, methodNames);
    value.read("quality", model.quality, qualityNames);
    if (const auto resolution = value.find("resolution")) model.resolution = resolution->integer(1, maxResolution);
    readFrameOptions(value, model);
    if (const auto cells = value.find("cells")) model.cells = cells->integer(1, maxResolution);
    value.read("coarsening", model.coarsening, coarseningNames);
    if (const auto vertices = value.find("cage_vertices")) model.cageVertices = vertices->integer(4, maxCageVertices);
    if (value.find("cage")) model.cage = readMeshShape(value, context, "cage");
    return model;
}

BodyDesign readDesign(const JsonValue& body, const ReadContext& context) {
    BodyDesign design;
    if (const auto material = body.find("material")) {
        material->allowKeys({"law", "young", "poisson", "density", "second_invariant", "bulk", "fibre"});
        readConstants(*material, design.material);
    }
    design.regions = readList(body, "regions", readRegion);
    design.strokes = readList(body, "paint", readStroke);
    design.pins = readList(body, "pins", readPin);
    design.loads = readList(body, "loads", readLoad);
    if (const auto model = body.find("model")) {
        design.model = readModel(*model, context);
        design.localFrames = readList(*model, "local_frames", readLocalFrame);
    }
    if (const auto rig = body.find("rig")) design.rig = Opaque<RigSpec>::of(readRigSpec(*rig, context));
    if (const auto map = body.find("stiffness_map"))
        design.stiffnessMap = readVolume(*map, context, VolumeUse::StiffnessMap);
    design.shape = readShape(body.at("shape"), context);  // Last, so that a slip is found before a long load.
    return design;
}

/// The settings but for the law, which a body keeps in its material.
BodySettings readLiveValues(const JsonValue& value) {
    BodySettings settings;
    value.read("stiffness_scale", settings.stiffnessScale, {.low = 1e-9, .high = 1e9});
    value.read("friction", settings.friction, notNegative);
    value.read("self_contact", settings.selfContact);
    if (const auto damping = value.find("damping")) {
        damping->allowKeys({"mass", "stiffness"});
        damping->read("mass", settings.damping.mass, notNegative);
        damping->read("stiffness", settings.damping.stiffness, notNegative);
    }
    return settings;
}

void readLaw(const JsonValue& parent, BodySettings& settings) {
    parent.read("law", settings.law, lawNames);
    LawOptions& options = settings.lawOptions;
    parent.read("second_invariant", options.secondInvariant, fraction);
    parent.read("bulk", options.bulk, {.low = 0, .high = youngRange.high});
    if (const auto fibre = parent.find("fibre")) {
        fibre->allowKeys({"direction", "young"});
        Vec3::Map(options.fibre.data()) = readDirection(fibre->at("direction"));
        options.fibreYoung = fibre->at("young").number({.low = 0, .high = youngRange.high});
    }
}

Vec3f readColour(const JsonValue& value) {
    const Vec3 colour = value.vector();
    if (colour.minCoeff() < 0 || colour.maxCoeff() > 1) value.fail("red, green and blue run from 0 to 1");
    return colour.cast<float>();
}

Environment readSharedValues(const JsonValue& value, const ReadContext& context) {
    Environment environment;
    value.read("gravity", environment.gravity);
    value.read("time_step", environment.timeStep, timeStepRange);
    value.read("integrator", environment.integrator, integratorNames);
    environment.colliders =
        readList(value, "colliders", [&](const JsonValue& item) { return readCollider(item, context); });
    return environment;
}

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

}  // namespace

Zone readZone(const JsonValue& value) {
    value.allowKeys({"box", "sphere"});
    if (value.oneOf({"box", "sphere"}) == "box") return readBox(value.at("box"), false);
    return readSphere(value.at("sphere"));
}

Placement readPlacement(const JsonValue& value) {
    value.allowKeys({"translate", "rotate"});
    Placement placement;
    value.read("translate", placement.translate);
    if (const auto rotate = value.find("rotate")) {
        rotate->allowKeys({"axis", "degrees"});
        placement.axis = readDirection(rotate->at("axis"));
        placement.degrees = rotate->at("degrees").number();
    }
    return placement;
}

LocalFrame readLocalFrame(const JsonValue& value) {
    value.allowKeys({"at", "radius"});
    return {value.at("at").vector(), value.at("radius").number(positive)};
}

Stroke readStroke(const JsonValue& value) {
    value.allowKeys({"kind", "value", "falloff", "dabs"});
    Stroke stroke{.paint = static_cast<Paint>(value.at("kind").choice(paintNames))};
    if (stroke.paint == Paint::Stiffness || stroke.paint == Paint::Density) {
        stroke.value = value.at("value").number(stroke.paint == Paint::Stiffness ? youngRange : densityRange);
    } else {
        value.read("value", stroke.value);
    }
    value.read("falloff", stroke.falloff, fraction);
    for (const JsonValue& dab : value.at("dabs").items()) stroke.dabs.push_back(readCapsule(dab, true));
    return stroke;
}

BodySpec readBody(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"name",    "shape",    "placement",    "velocity", "spin",    "material",     "stiffness_scale",
                     "damping", "friction", "self_contact", "colour",   "regions", "paint",        "pins",
                     "loads",   "probes",   "model",        "link",     "rig",     "stiffness_map"});
    BodySpec body{.settings = readLiveValues(value)};
    value.read("name", body.name);
    value.read("link", body.link);
    value.read("velocity", body.velocity);
    value.read("spin", body.spin);
    if (const auto material = value.find("material")) readLaw(*material, body.settings);
    if (const auto placement = value.find("placement")) body.placement = readPlacement(*placement);
    if (const auto colour = value.find("colour")) body.colour = readColour(*colour);
    if (const auto probes = value.find("probes")) {
        for (const auto& [name, point] : probes->members()) body.probes.push_back({name, point.vector()});
    }
    body.design = readDesign(value, context);
    checkLabelLaws(value, body.settings.law);
    return body;
}

ColliderSpec readCollider(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"name", "plane", "box", "sphere", "capsule", "mesh", "scale", "friction", "placement", "keys"});
    ColliderSpec collider;
    value.read("name", collider.name);
    value.read("friction", collider.friction, notNegative);
    if (const auto placement = value.find("placement")) collider.placement = readPlacement(*placement);
    for (const JsonValue& item : value.items("keys")) {
        item.allowKeys({"time", "placement"});
        const ColliderKey key{item.at("time").number(), readPlacement(item.at("placement"))};
        if (!collider.keys.empty() && key.time < collider.keys.back().time) item.fail("keys must be in order of time");
        collider.keys.push_back(key);
    }
    const std::string_view form = formOf(value, {"plane", "box", "sphere", "capsule", "mesh"});
    if (form == "plane") collider.form = readPlane(value.at(form));
    if (form == "box") collider.form = readBox(value.at(form), true);
    if (form == "sphere") collider.form = readSphere(value.at(form));
    if (form == "capsule") collider.form = readCapsule(value.at(form), false);
    if (form == "mesh") collider.form = readMeshShape(value, context);
    return collider;
}

Environment readEnvironment(const JsonValue& value, const ReadContext& context) {
    value.allowKeys({"gravity", "time_step", "integrator", "colliders"});
    return readSharedValues(value, context);
}

Scene readScene(const JsonValue& value, const ReadContext& context) {
    // The version comes first: a newer file's unknown keys are no slips.
    if (const auto version = value.find("supple"); version && version->number(positive) != sceneFormat) {
        version->fail("the file has format " + std::to_string(version->integer(1, std::numeric_limits<int>::max())) +
                      ", and this version of Supple reads format " + std::to_string(sceneFormat));
    }
    value.allowKeys({"$schema", "supple", "gravity", "time_step", "integrator", "colliders", "bodies", "auto_frames",
                     "events", "take"});
    if (!value.find("supple")) value.fail(R"(the key "supple" is missing; a scene starts with "supple": 1)");
    std::string schema;  // For editors alone.
    value.read("$schema", schema);
    limitItems(value, "bodies", maxBodies);
    limitItems(value, "colliders", maxColliders);
    Scene scene{.environment = readSharedValues(value, context)};
    for (const JsonValue& body : value.at("bodies").items()) scene.bodies.push_back(readBody(body, context));
    numberNamesakes(scene, context.meshes.progress());
    readTimeline(value, context, scene);
    return scene;
}

}  // namespace supple
