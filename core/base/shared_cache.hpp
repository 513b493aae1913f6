#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace supple {

/// A Value that `matches`, if any thread still holds one, or else a new one built from `arguments`. It lets new
/// work take over what older work, or work on another thread, has prepared. Keeps nothing alive itself.
template <class Value>
class SharedCache {
public:
    template <class Matches, class... Arguments>
    static std::shared_ptr<const Value> get(Matches matches, const Arguments&... arguments) {
        SharedCache& cache = instance();
        {
            const std::scoped_lock lock(cache.mutex_);
            std::erase_if(cache.values_, [](const std::weak_ptr<const Value>& value) { return value.expired(); });
            for (const std::weak_ptr<const Value>& known : cache.values_) {
                if (std::shared_ptr<const Value> value = known.lock(); value && matches(*value)) return value;
            }
        }
        std::shared_ptr<const Value> value = std::make_shared<const Value>(arguments...);
        const std::scoped_lock lock(cache.mutex_);
        cache.values_.push_back(value);
        return value;
    }

private:
    static SharedCache& instance() {
        static SharedCache cache;
        return cache;
    }

    std::mutex mutex_;
    std::vector<std::weak_ptr<const Value>> values_;
};

}  // namespace supple
