#include <algorithm>

#include "core/format/edits.hpp"

namespace supple {
namespace {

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

std::vector<Command> differences(const Scene& from, const Scene& to) {
    std::vector<Command> edits;
    if (const SetWorld set = difference(from.environment, to.environment); !set.fields.empty()) edits.emplace_back(set);
    addColliderEdits(from.environment.colliders, to.environment.colliders, edits);
    addBodyEdits(from, to, edits);
    return edits;
}

}  // namespace supple
