#pragma once

#include <functional>
#include <stop_token>
#include <string>
#include <string_view>

#include "core/base/error.hpp"

namespace supple {

/// How long work reports on itself and learns that it should stop. A default one is silent and never stops.
struct Progress {
    std::stop_token stop;
    std::function<void(std::string_view stage, double fraction)> onStage;
    std::function<void(const std::string& message)> onWarning;
    std::function<bool()> shouldStop;  ///< For a stop that, unlike the token's, does not last.

    /// Throws Cancelled if a stop was requested, so call it outside parallel regions.
    void check() const {
        if (stop.stop_requested() || (shouldStop && shouldStop())) throw Cancelled();
    }
    /// `fraction` is the part of the whole job that is done, from 0 to 1.
    void report(std::string_view stage, double fraction) const {
        check();
        if (onStage) onStage(stage, fraction);
    }
    /// For another thread, from which the callbacks must not be called.
    [[nodiscard]] Progress silent() const { return {.stop = stop}; }
    void warn(const std::string& message) const {
        if (onWarning) onWarning(message);
    }
};

}  // namespace supple
