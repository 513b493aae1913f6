#pragma once

#include <algorithm>
#include <list>
#include <utility>

#include "core/base/vector.hpp"

namespace supple {

/// Keeps values for as long as every picture asks for them. A reference lasts until the next `sweep`.
template <class Key, class Value>
class FrameCache {
public:
    /// The value for `key`, constructed from `arguments` if there is none.
    template <class... Arguments>
    Value& get(const Key& key, Arguments&&... arguments) {
        auto found = std::ranges::find(entries_, key, &Entry::key);
        if (found == entries_.end()) found = entries_.emplace(found, key, std::forward<Arguments>(arguments)...);
        found->used = true;
        return found->value;
    }

    /// Drops what was not asked for since the last sweep.
    void sweep() {
        entries_.remove_if([](Entry& entry) { return !std::exchange(entry.used, false); });
    }

    [[nodiscard]] int size() const { return count(entries_); }

private:
    struct Entry {
        template <class... Arguments>
        explicit Entry(Key name, Arguments&&... arguments)
            : key(std::move(name)), value(std::forward<Arguments>(arguments)...) {}

        Key key;
        Value value;
        bool used = false;
    };

    std::list<Entry> entries_;
};

}  // namespace supple
