#pragma once

#include <nlohmann/json.hpp>

#include "core/format/field.hpp"

namespace supple {

/// Turns records into JSON Schema (draft 7), and collects the definitions of those that have names.
class SchemaWriter {
public:
    /// `blank` describes a struct that has its defaults. The result is a reference if it has a name.
    Json of(const Record& blank);
    /// The schema of what `readChanges` takes for a record whose own schema is at `pointer`.
    static Json ofChanges(const Record& blank, const std::string& pointer);
    [[nodiscard]] const Json& definitions() const { return definitions_; }

private:
    Json objectOf(const Record& blank);

    Json definitions_ = Json::object();
};

Json listOf(Json item, ItemCount allowed);

/// The schema of a scene file.
Json sceneSchema();
/// Editors read that file and people read the page, so a definition may have a line to itself.
constexpr std::size_t schemaLineWidth = 12'000;

/// The same as a page of the manual, in Markdown.
std::string pageOfKeys();

}  // namespace supple
