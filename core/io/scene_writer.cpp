#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "core/io/command_json.hpp"
#include "core/io/rig/rig_json.hpp"
#include "core/io/scene_json.hpp"
#include "core/io/scene_names.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_json.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

template <class Enum, std::size_t size>
std::string_view nameOf(Enum value, const std::array<std::string_view, size>& names) {
    return names.at(static_cast<std::size_t>(value));
}

/// An empty list is left out.
template <class Item, class Writer>
void writeList(Json& parent, const char* key, const std::vector<Item>& items, const Writer& writer) {
    for (const Item& item : items) parent[key].push_back(writer(item));
}

template <class Value>
void writeIfGiven(Json& parent, const char* key, const std::optional<Value>& value) {
    if (value) parent[key] = *value;
}

/// Relative, so that a project can be moved as a whole, unless the two have only the root in common.
std::string pathText(const fs::path& path, const fs::path& folder) {
    const auto parting = std::ranges::mismatch(path, folder);
    const bool related = std::distance(path.begin(), parting.in1) > 1;
    return (related ? path.lexically_relative(folder) : path).generic_string();
}

Json volumeJson(const MeshShape& shape, VolumeUse use, const fs::path& folder) {
    Json json{{"volume", pathText(shape.path, folder)}};
    writeTissues(shape, use, json);
    return json;
}

/// Writes a form as the keys that it adds to a shape, a zone or a collider.
struct FormWriter {
    fs::path folder;

    Json operator()(const Box& box) const { return {{"box", {{"min", toJson(box.min)}, {"max", toJson(box.max)}}}}; }
    Json operator()(const Sphere& sphere) const {
        return {{"sphere", {{"centre", toJson(sphere.centre)}, {"radius", sphere.radius}}}};
    }
    Json operator()(const Plane& plane) const {
        return {{"plane", {{"point", toJson(plane.point)}, {"normal", toJson(plane.normal)}}}};
    }
    Json operator()(const Capsule& capsule) const {
        return {{"capsule", {{"from", toJson(capsule.from)}, {"to", toJson(capsule.to)}, {"radius", capsule.radius}}}};
    }
    Json operator()(const MeshShape& mesh) const {
        if (mesh.source == Source::Volume) return volumeJson(mesh, VolumeUse::Shape, folder);
        return {{mesh.source == Source::Tets ? "tets" : "mesh", pathText(mesh.path, folder)}, {"scale", mesh.scale}};
    }
    Json operator()(const UnionShape& all) const {
        Json shapes = Json::array();
        for (const Shape& shape : all.shapes) shapes.push_back(std::visit(*this, shape.form));
        return {{"union", std::move(shapes)}};
    }
};

Json regionJson(const Region& region) {
    Json material = Json::object();
    writeIfGiven(material, "young", region.young);
    writeIfGiven(material, "poisson", region.poisson);
    writeIfGiven(material, "density", region.density);
    Json json{{"where", toJson(region.where)}};
    if (!material.empty() || !region.rigid) json["material"] = std::move(material);
    if (region.rigid) json["rigid"] = true;
    return json;
}

/// Options that have their default are left out.
Json modelJson(const BodyDesign& design, const fs::path& folder) {
    const ModelOptions& model = design.model;
    const ModelOptions usual;
    Json json{{"method", nameOf(model.method, methodNames)}, {"quality", nameOf(model.quality, qualityNames)}};
    if (model.framePoints.empty()) writeIfGiven(json, "frames", model.frameCount);
    writeList(json, "frames", model.framePoints, [](const Vec3& point) { return toJson(point); });
    if (model.kind != usual.kind) json["kind"] = nameOf(model.kind, frameKindNames);
    if (model.blend != usual.blend) json["blend"] = nameOf(model.blend, blendNames);
    if (model.weights != usual.weights) json["weights"] = nameOf(model.weights, weightNames);
    writeIfGiven(json, "modes", model.modes);
    if (model.cubature != usual.cubature) json["cubature"] = nameOf(model.cubature, cubatureNames);
    if (model.springs) json["springs"] = true;
    writeIfGiven(json, "cells", model.cells);
    if (model.coarsening != usual.coarsening) json["coarsening"] = nameOf(model.coarsening, coarseningNames);
    if (model.cage) json["cage"] = pathText(model.cage->path, folder);
    writeIfGiven(json, "cage_vertices", model.cageVertices);
    writeIfGiven(json, "resolution", model.resolution);
    writeList(json, "local_frames", design.localFrames, [](const LocalFrame& frame) { return toJson(frame); });
    return json;
}

void writeLawOptions(Json& material, const LawOptions& options) {
    const LawOptions usual;
    if (options.secondInvariant != usual.secondInvariant) material["second_invariant"] = options.secondInvariant;
    if (options.bulk != 0) material["bulk"] = options.bulk;
    if (options.fibreYoung != 0 || options.fibre != usual.fibre)
        material["fibre"] = {{"direction", options.fibre}, {"young", options.fibreYoung}};
}

/// By way of each float's shortest digits, so that 0.8 is not written as 0.800000011920929.
Json colourJson(const Vec3f& colour) {
    Vec3 widened = Vec3::Zero();
    for (int channel = 0; channel < 3; ++channel) {
        const std::string digits = numberText(colour[channel]);
        std::from_chars(digits.data(), digits.data() + digits.size(), widened[channel]);
    }
    return toJson(widened);
}

}  // namespace

Json toJson(const Zone& zone) {
    return std::visit(FormWriter(), zone);
}

Json toJson(const Placement& placement) {
    Json json{{"translate", toJson(placement.translate)}};
    if (placement.degrees != 0 || placement.axis != Placement().axis) {
        json["rotate"] = {{"axis", toJson(placement.axis)}, {"degrees", placement.degrees}};
    }
    return json;
}

Json toJson(const LocalFrame& frame) {
    return {{"at", toJson(frame.at)}, {"radius", frame.radius}};
}

Json toJson(const Stroke& stroke) {
    Json json{{"kind", nameOf(stroke.paint, paintNames)}};
    if (stroke.value != 0) json["value"] = stroke.value;
    json["falloff"] = stroke.falloff;
    json["dabs"] = Json::array();
    writeList(json, "dabs", stroke.dabs, [](const Capsule& dab) {
        Json item{{"from", toJson(dab.from)}};
        if (dab.to != dab.from) item["to"] = toJson(dab.to);
        item["radius"] = dab.radius;
        return item;
    });
    return json;
}

Json toJson(const BodySpec& body, const fs::path& folder) {
    const BodyDesign& design = body.design;
    Json json{{"name", body.name}, {"shape", std::visit(FormWriter{folder}, design.shape.form)}};
    if (body.placement != Placement()) json["placement"] = toJson(body.placement);
    if (body.velocity != Vec3::Zero()) json["velocity"] = toJson(body.velocity);
    if (body.spin != Vec3::Zero()) json["spin"] = toJson(body.spin);
    json["material"] = {{"law", nameOf(body.settings.law, lawNames)},
                        {"young", design.material.young},
                        {"poisson", design.material.poisson},
                        {"density", design.material.density}};
    const BodySettings& settings = body.settings;
    writeLawOptions(json["material"], settings.lawOptions);
    json["stiffness_scale"] = settings.stiffnessScale;
    json["damping"] = {{"mass", settings.damping.mass}, {"stiffness", settings.damping.stiffness}};
    json["friction"] = settings.friction;
    json["self_contact"] = settings.selfContact;
    if (!body.link.empty()) json["link"] = body.link;
    if (body.colour) json["colour"] = colourJson(*body.colour);
    if (design.stiffnessMap) json["stiffness_map"] = volumeJson(*design.stiffnessMap, VolumeUse::StiffnessMap, folder);
    writeList(json, "regions", design.regions, regionJson);
    writeList(json, "pins", design.pins, [](const Pin& pin) { return Json{{"where", toJson(pin.where)}}; });
    writeList(json, "loads", design.loads,
              [](const Load& load) { return Json{{"where", toJson(load.where)}, {"force", toJson(load.force)}}; });
    for (const Probe& probe : body.probes) json["probes"][probe.name] = toJson(probe.at);
    if (design.rig) json["rig"] = rigJson(*design.rig, pathText(design.rig->motionPath, folder));
    json["model"] = modelJson(design, folder);
    writeList(json, "paint", design.strokes, [](const Stroke& stroke) { return toJson(stroke); });
    return json;
}

Json toJson(const ColliderSpec& collider, const fs::path& folder) {
    Json json = Json::object();
    if (!collider.name.empty()) json["name"] = collider.name;
    json.update(std::visit(FormWriter{folder}, collider.form));
    json["friction"] = collider.friction;
    if (collider.placement != Placement()) json["placement"] = toJson(collider.placement);
    writeList(json, "keys", collider.keys,
              [](const ColliderKey& key) { return Json{{"time", key.time}, {"placement", toJson(key.placement)}}; });
    return json;
}

Json toJson(const Environment& environment, const fs::path& folder) {
    Json json{{"gravity", toJson(environment.gravity)},
              {"time_step", environment.timeStep},
              {"integrator", nameOf(environment.integrator, integratorNames)}};
    writeList(json, "colliders", environment.colliders,
              [&](const ColliderSpec& collider) { return toJson(collider, folder); });
    return json;
}

Json toJson(const Scene& scene, const fs::path& folder) {
    Json json{{"supple", sceneFormat}};
    json.update(toJson(scene.environment, folder));
    json["bodies"] = Json::array();
    writeList(json, "bodies", scene.bodies, [&](const BodySpec& body) { return toJson(body, folder); });
    writeTimeline(scene, folder, json);
    return json;
}

}  // namespace supple
