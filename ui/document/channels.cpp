#include "ui/document/channels.hpp"

#include "ui/document/scene_edits.hpp"

namespace supple {
namespace {

template <class Key>
void moveInOrder(std::vector<Key>& keys, int key, double time) {
    const double earliest = key > 0 ? keys[key - 1].time + 2 * keyMargin : 0;
    const double latest = key + 1 < count(keys) ? keys[key + 1].time - 2 * keyMargin : std::max(time, earliest);
    if (earliest <= latest) keys[key].time = std::clamp(time, earliest, latest);
}

std::vector<double> timesOf(const auto& keys) {
    std::vector<double> times(keys.size());
    std::ranges::transform(keys, times.begin(), [](const auto& key) { return key.time; });
    return times;
}

/// `find` leads from a scene, constant or not, to a Keyed.
Channel valueChannel(const Scene& shown, const QString& label, int body, const auto& find) {
    const auto add = [find](Scene& scene, double time) {
        auto& keyed = find(scene);
        auto keys = keyed.keys;
        keyAt(keys, time, {time, keyed.at(time)});
        keyed = keyed.through(std::move(keys));
    };
    const auto remove = [find](Scene& scene, int key) {
        auto& keyed = find(scene);
        if (keyed.keys.size() == 1) keyed.steady = keyed.keys.front().value;
        keyed.keys.erase(keyed.keys.begin() + key);
    };
    return {.label = label,
            .times = timesOf(find(shown).keys),
            .body = body,
            .addKey = add,
            .moveKey = [find](Scene& scene, int key, double time) { moveInOrder(find(scene).keys, key, time); },
            .removeKey = remove};
}

Channel placementChannel(const ColliderSpec& shown, int index) {
    const auto remove = [index](Scene& scene, int key) {
        ColliderSpec& collider = scene.environment.colliders[index];
        if (collider.keys.size() == 1) collider.placement = collider.keys.front().placement;
        collider.keys.erase(collider.keys.begin() + key);
    };
    return {.label = "Place of " + titleOf(shown),
            .times = timesOf(shown.keys),
            .collider = index,
            .addKey = [index](Scene& scene, double time) { placementKeyAt(scene.environment.colliders[index], time); },
            .moveKey = [index](Scene& scene, int key,
                               double time) { moveInOrder(scene.environment.colliders[index].keys, key, time); },
            .removeKey = remove};
}

}  // namespace

ColliderKey& placementKeyAt(ColliderSpec& collider, double time) {
    const Pose pose = collider.poseAt(time);
    const Turn turn = Turn::of(pose.linear());
    return keyAt(collider.keys, time, {time, {pose.translation(), turn.axis, turn.degrees}});
}

std::vector<Channel> channelsOf(const Scene& scene) {
    std::vector<Channel> channels;
    for (int body = 0; body < count(scene.bodies); ++body) {
        const BodyDesign& design = scene.bodies[body].design;
        const QString of = " of " + QString::fromStdString(scene.bodies[body].name);
        for (int muscle = 0; muscle < count(design.muscles); ++muscle) {
            channels.push_back(
                valueChannel(scene, titleOf(design.muscles[muscle], muscle) + of, body,
                             [=](auto& in) -> auto& { return in.bodies[body].design.muscles[muscle].activation; }));
        }
        if (design.pressure)
            channels.push_back(valueChannel(scene, "Pressure" + of, body,
                                            [=](auto& in) -> auto& { return *in.bodies[body].design.pressure; }));
        for (int load = 0; load < count(design.loads); ++load) {
            channels.push_back(
                valueChannel(scene, "Load " + QString::number(load + 1) + of, body,
                             [=](auto& in) -> auto& { return in.bodies[body].design.loads[load].force; }));
        }
    }
    if (scene.environment.wind)
        channels.push_back(
            valueChannel(scene, "Wind", -1, [](auto& in) -> auto& { return in.environment.wind->velocity; }));
    for (int index = 0; index < count(scene.environment.colliders); ++index)
        channels.push_back(placementChannel(scene.environment.colliders[index], index));
    return channels;
}

QString titleOf(const Muscle& muscle, int index) {
    return muscle.name.empty() ? "Muscle " + QString::number(index + 1) : QString::fromStdString(muscle.name);
}

}  // namespace supple
