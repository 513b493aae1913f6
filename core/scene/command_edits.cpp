#include "core/scene/command_edits.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "core/base/error.hpp"

namespace supple {
namespace {

/// The field at the end of a chain of members.
template <auto... members>
constexpr BodyField field(std::string_view name) {
    return {name, [](const BodySpec& a, const BodySpec& b) { return (a.*....*members) == (b.*....*members); },
            [](const BodySpec& from, BodySpec& to) { (to.*....*members) = (from.*....*members); }};
}

template <auto... members>
constexpr BodyField designField(std::string_view name) {
    return field<&BodySpec::design, members...>(name);
}

template <auto... members>
constexpr BodyField settingsField(std::string_view name) {
    return field<&BodySpec::settings, members...>(name);
}

/// A count and a list of points share this key.
constexpr BodyField framesField{"model.frames",
                                [](const BodySpec& a, const BodySpec& b) {
                                    return a.design.model.frameCount == b.design.model.frameCount &&
                                           a.design.model.framePoints == b.design.model.framePoints;
                                },
                                [](const BodySpec& from, BodySpec& to) {
                                    to.design.model.frameCount = from.design.model.frameCount;
                                    to.design.model.framePoints = from.design.model.framePoints;
                                }};

constexpr BodyField fibreField{"material.fibre",
                               [](const BodySpec& a, const BodySpec& b) {
                                   return a.settings.lawOptions.fibre == b.settings.lawOptions.fibre &&
                                          a.settings.lawOptions.fibreYoung == b.settings.lawOptions.fibreYoung;
                               },
                               [](const BodySpec& from, BodySpec& to) {
                                   to.settings.lawOptions.fibre = from.settings.lawOptions.fibre;
                                   to.settings.lawOptions.fibreYoung = from.settings.lawOptions.fibreYoung;
                               }};

constexpr std::array fields{
    field<&BodySpec::name>("name"),
    designField<&BodyDesign::shape>("shape"),
    field<&BodySpec::placement>("placement"),
    field<&BodySpec::velocity>("velocity"),
    field<&BodySpec::spin>("spin"),
    field<&BodySpec::colour>("colour"),
    field<&BodySpec::link>("link"),
    settingsField<&BodySettings::law>("material.law"),
    settingsField<&BodySettings::lawOptions, &LawOptions::secondInvariant>("material.second_invariant"),
    settingsField<&BodySettings::lawOptions, &LawOptions::bulk>("material.bulk"),
    fibreField,
    designField<&BodyDesign::material, &Material::young>("material.young"),
    designField<&BodyDesign::material, &Material::poisson>("material.poisson"),
    designField<&BodyDesign::material, &Material::density>("material.density"),
    settingsField<&BodySettings::stiffnessScale>("stiffness_scale"),
    settingsField<&BodySettings::damping, &Damping::mass>("damping.mass"),
    settingsField<&BodySettings::damping, &Damping::stiffness>("damping.stiffness"),
    settingsField<&BodySettings::friction>("friction"),
    settingsField<&BodySettings::selfContact>("self_contact"),
    designField<&BodyDesign::stiffnessMap>("stiffness_map"),
    designField<&BodyDesign::regions>("regions"),
    designField<&BodyDesign::strokes>("paint"),
    designField<&BodyDesign::pins>("pins"),
    designField<&BodyDesign::loads>("loads"),
    designField<&BodyDesign::rig>("rig"),
    field<&BodySpec::probes>("probes"),
    designField<&BodyDesign::model, &ModelOptions::quality>("model.quality"),
    framesField,
    designField<&BodyDesign::model, &ModelOptions::kind>("model.kind"),
    designField<&BodyDesign::model, &ModelOptions::modes>("model.modes"),
    designField<&BodyDesign::model, &ModelOptions::cubature>("model.cubature"),
    designField<&BodyDesign::model, &ModelOptions::resolution>("model.resolution"),
    designField<&BodyDesign::model, &ModelOptions::method>("model.method"),
    designField<&BodyDesign::model, &ModelOptions::blend>("model.blend"),
    designField<&BodyDesign::model, &ModelOptions::weights>("model.weights"),
    designField<&BodyDesign::model, &ModelOptions::springs>("model.springs"),
    designField<&BodyDesign::model, &ModelOptions::cells>("model.cells"),
    designField<&BodyDesign::model, &ModelOptions::coarsening>("model.coarsening"),
    designField<&BodyDesign::model, &ModelOptions::cage>("model.cage"),
    designField<&BodyDesign::model, &ModelOptions::cageVertices>("model.cage_vertices"),
    designField<&BodyDesign::localFrames>("model.local_frames"),
};

/// Stops compiling when a body gains a value, as a reminder to list it above.
[[maybe_unused]] void countValues(const BodySpec& body) {
    [[maybe_unused]] const auto& [name, design, settings, placement, velocity, spin, probes, colour, link] = body;
    [[maybe_unused]] const auto& [shape, material, regions, strokes, pins, loads, model, localFrames, stiffnessMap,
                                  rig] = design;
    [[maybe_unused]] const auto& [law, lawOptions, stiffnessScale, damping, friction, selfContact] = settings;
    [[maybe_unused]] const auto& [method, quality, frameCount, framePoints, kind, blend, weights, modes, cubature,
                                  springs, cells, coarsening, cage, cageVertices, resolution] = model;
}

void requireUnused(const Scene& scene, const std::string& name) {
    if (scene.find(name) >= 0) throw InputError("there is already a body called \"" + name + "\"");
}

template <class Item>
void insert(std::vector<Item>& items, const Item& item, std::optional<int> index) {
    items.insert(items.begin() + std::clamp(index.value_or(count(items)), 0, count(items)), item);
}

std::vector<ColliderSpec>::iterator colliderAt(Scene& scene, int index) {
    auto& colliders = scene.environment.colliders;
    if (index < 0 || index >= count(colliders)) throw InputError("there is no collider " + std::to_string(index));
    return colliders.begin() + index;
}

void edit(Scene& scene, const AddStroke& add) {
    scene.bodies[scene.indexOf(add.body)].design.strokes.push_back(add.stroke);
}

void edit(Scene& scene, const SetBody& set) {
    BodySpec& body = scene.bodies[scene.indexOf(set.body)];
    BodySpec changed = body;
    for (const std::string& name : set.fields) {
        const auto* const found = std::ranges::find(fields, name, &BodyField::name);
        if (found == fields.end()) throw InputError("a body has no value called \"" + name + "\"");
        found->copy(*set.values, changed);
        if (name != "paint") continue;
        const auto& present = body.design.strokes;
        changed.design.strokes.insert(changed.design.strokes.begin(), present.begin(),
                                      present.begin() + std::clamp(set.keptStrokes, 0, count(present)));
    }
    if (changed.name != body.name) requireUnused(scene, changed.name);
    body = std::move(changed);
}

void edit(Scene& scene, const AddBody& add) {
    requireUnused(scene, add.spec->name);
    insert(scene.bodies, *add.spec, add.index);
}

void edit(Scene& scene, const RemoveBody& remove) {
    scene.bodies.erase(scene.bodies.begin() + scene.indexOf(remove.body));
}

void edit(Scene& scene, const SetWorld& set) {
    Environment& environment = scene.environment;
    environment.gravity = set.gravity.value_or(environment.gravity);
    environment.timeStep = set.timeStep.value_or(environment.timeStep);
    environment.integrator = set.integrator.value_or(environment.integrator);
    scene.autoFrames = set.autoFrames.value_or(scene.autoFrames);
}

void edit(Scene& scene, const AddCollider& add) {
    insert(scene.environment.colliders, *add.spec, add.index);
}

void edit(Scene& scene, const SetCollider& set) {
    *colliderAt(scene, set.collider) = *set.spec;
}

void edit(Scene& scene, const MoveCollider& move) {
    const auto collider = colliderAt(scene, move.collider);
    if (!collider->keys.empty()) {
        throw InputError("collider " + std::to_string(move.collider) + " follows its keys, so it cannot be moved");
    }
    collider->placement = move.placement;
}

void edit(Scene& scene, const RemoveCollider& remove) {
    scene.environment.colliders.erase(colliderAt(scene, remove.collider));
}

template <class... Kinds>
bool isAnyOf(const Command& command) {
    return (std::holds_alternative<Kinds>(command) || ...);
}

}  // namespace

std::span<const BodyField> bodyFields() {
    return fields;
}

bool isEdit(const Command& command) {
    return !isAnyOf<Grab, Drag, Release, SetMode, Checkpoint>(command);
}

void applyEdit(Scene& scene, const Command& command) {
    std::visit(
        [&](const auto& kind) {
            if constexpr (requires { edit(scene, kind); }) {
                edit(scene, kind);
            } else {
                throw InputError("only a change of values can be applied to a scene that is not running");
            }
        },
        command);
}

Scene startOfTake(const Scene& scene) {
    Scene start{.environment = scene.environment,
                .bodies = scene.bodies,
                .autoFrames = scene.autoFrames,
                .events = scene.events};
    start.makeNamesUnique();
    if (scene.take) {
        for (const Command& command : scene.take->start) applyEdit(start, command);
    }
    return start;
}

}  // namespace supple
