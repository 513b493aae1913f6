#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/scene/body_spec.hpp"
#include "core/scene/command.hpp"
#include "core/scene/environment.hpp"

namespace supple {

/// What the user did during one run, which replays bit for bit.
struct Take {
    std::vector<Command> start;  ///< Edits that turn the scene back into the one that the run began with.
    std::vector<Event> events;   ///< In order of time.
    double seconds = 0;
    std::string version;  ///< Of the program that recorded it; empty if that did not say.
    bool operator==(const Take&) const = default;
};

/// What the user asked for, as plain values in SI units.
struct Scene {
    Environment environment;
    std::vector<BodySpec> bodies;  ///< Their names differ; see `makeNamesUnique`.
    std::vector<Event> events;     ///< They happen in every run.
    std::optional<Take> take;

    /// The index of the body called `name`, or -1.
    [[nodiscard]] int find(std::string_view name) const;
    /// The same, but throws InputError if there is none.
    [[nodiscard]] int indexOf(std::string_view name) const;
    /// `wanted` if no body is called that, or else with a number: "body 2".
    [[nodiscard]] std::string unusedName(const std::string& wanted) const;
    /// Numbers the bodies whose name an earlier one has.
    void makeNamesUnique();

    bool operator==(const Scene&) const = default;
};

}  // namespace supple
