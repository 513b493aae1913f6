#include "core/format/edits.hpp"

#include <algorithm>
#include <string>

#include "core/base/error.hpp"
#include "core/format/attachments.hpp"
#include "core/format/field.hpp"

namespace supple {
namespace {

template <class Values>
void copyFields(const std::vector<std::string>& keys, const Values& from, Values& to) {
    const Record source = describeConst(from);
    const Record target = describe(to);
    for (int index = 0; index < count(source.fields); ++index) {
        const Field& field = source.fields[index];
        if (std::ranges::count(keys, field.key) > 0) field.copy(field.value, target.fields[index].value);
    }
}

template <class Values>
std::vector<std::string> changedKeys(const Values& from, const Values& to) {
    const Record before = describeConst(from);
    const Record after = describeConst(to);
    std::vector<std::string> keys;
    for (int index = 0; index < count(before.fields); ++index) {
        const Field& field = before.fields[index];
        if (!field.sameAs(after.fields[index]) && std::ranges::count(keys, field.key) == 0) keys.push_back(field.key);
    }
    return keys;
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
    copyFields(set.fields, *set.values, changed);
    if (std::ranges::count(set.fields, "paint") > 0) {
        const auto& present = body.design.strokes;
        changed.design.strokes.insert(changed.design.strokes.begin(), present.begin(),
                                      present.begin() + std::clamp(set.keptStrokes, 0, count(present)));
    }
    if (changed.name != body.name) {
        requireUnused(scene, changed.name);
        renameInAttachments(scene, body.name, changed.name);
    }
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
    copyFields(set.fields, *set.values, scene.environment);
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

SetBody difference(const BodySpec& from, const BodySpec& to) {
    SetBody set{.body = from.name, .fields = changedKeys(from, to)};
    BodySpec values;
    copyFields(set.fields, to, values);
    if (std::vector<Stroke>& strokes = values.design.strokes; !strokes.empty()) {
        const auto firstNew = std::ranges::mismatch(from.design.strokes, strokes).in2;
        set.keptStrokes = static_cast<int>(firstNew - strokes.begin());
        strokes.erase(strokes.begin(), firstNew);
    }
    set.values = std::move(values);
    return set;
}

SetWorld difference(const Environment& from, const Environment& to) {
    const std::vector<std::string> keys = changedKeys(from, to);
    Environment values;
    copyFields(keys, to, values);
    return {keys, std::move(values)};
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
    Scene start{.environment = scene.environment, .bodies = scene.bodies, .events = scene.events};
    start.makeNamesUnique();
    if (scene.take) {
        for (const Command& command : scene.take->start) applyEdit(start, command);
    }
    return start;
}

}  // namespace supple
