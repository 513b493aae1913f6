#pragma once

#include <QString>
#include <functional>

#include "core/scene/scene.hpp"

namespace supple {

/// Keys that are closer than this, in seconds, count as one.
inline constexpr double keyMargin = 1e-3;

/// The key at `time`, which is made from `fresh` if there is none.
template <class Key>
Key& keyAt(std::vector<Key>& keys, double time, Key fresh) {
    const auto next = std::ranges::lower_bound(keys, time - keyMargin, {}, &Key::time);
    return next != keys.end() && next->time <= time + keyMargin ? *next : *keys.insert(next, std::move(fresh));
}

/// The place to write a value: a key at `time` if it has keys, and otherwise the steady value.
template <class Value>
Value& valueAt(Keyed<Value>& keyed, double time) {
    return keyed.keys.empty() ? keyed.steady : keyAt(keyed.keys, time, {time, keyed.at(time)}).value;
}

/// The key of a collider at `time`, which is added, where the collider is then, if there is none.
ColliderKey& placementKeyAt(ColliderSpec& collider, double time);

/// Something in a scene that can have keys. The functions take that scene, or a copy of it.
struct Channel {
    QString label;
    std::vector<double> times;
    int body = -1;  ///< The index of what it belongs to, if anything.
    int collider = -1;
    std::function<void(Scene&, double time)> addKey;            ///< With the value that it has then.
    std::function<void(Scene&, int key, double time)> moveKey;  ///< No farther than to its neighbours.
    std::function<void(Scene&, int key)> removeKey;             ///< The value of the last one stays.
};

/// Muscles, pressures, loads, the wind, and then colliders.
std::vector<Channel> channelsOf(const Scene& scene);

/// Its name, or else its number.
QString titleOf(const Muscle& muscle, int index);

}  // namespace supple
