#pragma once

#include <algorithm>
#include <concepts>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// A number or a vector that may change over time: linearly between its keys, and not at all outside them.
template <class Value>
struct Keyed {
    struct Key {
        double time = 0;  ///< s
        Value value = zero();
        bool operator==(const Key&) const = default;
    };

    Value steady = zero();  ///< Zero, and of no account, if there are keys.
    std::vector<Key> keys;  ///< In order of time.

    Keyed() = default;
    Keyed(const std::convertible_to<Value> auto& value)  // NOLINT(*-explicit-*): stands in for the value.
        : steady(value) {}
    Keyed(double x, double y, double z) : steady(x, y, z) {}
    static Keyed through(std::vector<Key> itsKeys) {
        Keyed result;
        result.keys = std::move(itsKeys);
        return result;
    }

    [[nodiscard]] Value at(double time) const {
        if (keys.empty()) return steady;
        const auto next = std::ranges::upper_bound(keys, time, {}, &Key::time);
        if (next == keys.begin()) return next->value;
        const Key& last = *std::prev(next);
        if (next == keys.end()) return last.value;
        return last.value + (time - last.time) / (next->time - last.time) * (next->value - last.value);
    }
    [[nodiscard]] bool changesBetween(double from, double to) const {
        const Value start = at(from);
        return at(to) != start || std::ranges::any_of(keys, [&](const Key& key) {
                   return key.time > from && key.time < to && key.value != start;
               });
    }
    [[nodiscard]] double lastTime() const { return keys.empty() ? 0 : keys.back().time; }
    /// Drops the keys after the one of largest magnitude, which then holds.
    void stopAtPeak() {
        if (keys.empty()) return;
        const auto magnitude = [](const Key& key) {
            if constexpr (std::is_arithmetic_v<Value>) {
                return std::abs(key.value);
            } else {
                return key.value.norm();
            }
        };
        keys.erase(std::ranges::max_element(keys, {}, magnitude) + 1, keys.end());
    }

    bool operator==(const Keyed&) const = default;

private:
    static Value zero() {
        if constexpr (std::floating_point<Value>) {
            return 0;
        } else {
            return Value::Zero();
        }
    }
};

}  // namespace supple
