#include <algorithm>

#include "core/scene/command_edits.hpp"

namespace supple {
namespace {

template <class Value>
std::optional<Value> ifChanged(const Value& from, const Value& to) {
    return from == to ? std::nullopt : std::optional(to);
}

void addWorldEdits(const Scene& from, const Scene& to, std::vector<Command>& edits) {
    const SetWorld set{.gravity = ifChanged(from.environment.gravity, to.environment.gravity),
                       .timeStep = ifChanged(from.environment.timeStep, to.environment.timeStep),
                       .integrator = ifChanged(from.environment.integrator, to.environment.integrator),
                       .autoFrames = ifChanged(from.autoFrames, to.autoFrames)};
    if (set != SetWorld{}) edits.emplace_back(set);
}

void addColliderEdits(const std::vector<ColliderSpec>& from, const std::vector<ColliderSpec>& to,
                      std::vector<Command>& edits) {
    int fromEnd = count(from);
    int toEnd = count(to);
    while (fromEnd > 0 && toEnd > 0 && from[fromEnd - 1] == to[toEnd - 1]) {
        --fromEnd;
        --toEnd;
    }
    const int paired = std::min(fromEnd, toEnd);
    for (int index = 0; index < paired; ++index) {
        if (from[index] != to[index]) edits.emplace_back(SetCollider{.collider = index, .spec = to[index]});
    }
    for (int index = paired; index < fromEnd; ++index) edits.emplace_back(RemoveCollider{.collider = paired});
    for (int index = paired; index < toEnd; ++index) edits.emplace_back(AddCollider{.spec = to[index], .index = index});
}

void addBodyEdits(const Scene& from, const Scene& to, std::vector<Command>& edits) {
    // The body of `from` that each one of `to` continues. They must keep their order, or else start afresh.
    std::vector<int> sources(to.bodies.size());
    int last = -1;
    for (int body = 0; body < count(to.bodies); ++body) {
        const int source = predecessor(from, to, body);
        sources[body] = source > last ? source : -1;
        last = std::max(last, source);
    }
    for (int body = 0; body < count(from.bodies); ++body) {
        if (std::ranges::count(sources, body) == 0) edits.emplace_back(RemoveBody{.body = from.bodies[body].name});
    }
    for (int body = 0; body < count(to.bodies); ++body) {
        const BodySpec& spec = to.bodies[body];
        if (sources[body] < 0) {
            edits.emplace_back(AddBody{.spec = spec, .index = body});
        } else if (from.bodies[sources[body]] != spec) {
            edits.emplace_back(difference(from.bodies[sources[body]], spec));
        }
    }
}

}  // namespace

int predecessor(const Scene& from, const Scene& to, int body) {
    const BodySpec& spec = to.bodies[body];
    const int namesake = from.find(spec.name);
    if (namesake >= 0 || body >= count(from.bodies)) return namesake;
    const BodySpec& old = from.bodies[body];
    return to.find(old.name) < 0 && old.design.shape == spec.design.shape ? body : -1;
}

SetBody difference(const BodySpec& from, const BodySpec& to) {
    SetBody set{.body = from.name};
    BodySpec values;
    for (const BodyField& field : bodyFields()) {
        if (field.equal(from, to)) continue;
        set.fields.emplace_back(field.name);
        field.copy(to, values);
    }
    if (std::vector<Stroke>& strokes = values.design.strokes; !strokes.empty()) {
        const auto firstNew = std::ranges::mismatch(from.design.strokes, strokes).in2;
        set.keptStrokes = static_cast<int>(firstNew - strokes.begin());
        strokes.erase(strokes.begin(), firstNew);
    }
    set.values = std::move(values);
    return set;
}

std::vector<Command> differences(const Scene& from, const Scene& to) {
    std::vector<Command> edits;
    addWorldEdits(from, to, edits);
    addColliderEdits(from.environment.colliders, to.environment.colliders, edits);
    addBodyEdits(from, to, edits);
    return edits;
}

}  // namespace supple
