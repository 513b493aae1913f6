#pragma once

#include "core/format/field.hpp"

// Each reader checks its value and loads the files that it names. It gives back exactly what its writer was given.
namespace supple {

void readRecord(const Record& record, const JsonValue& json, const ReadContext& context);
/// Leaves out what `blank`, a record of the same struct, has too.
Json writeRecord(const Record& record, const Record& blank, const WriteContext& context);

/// Reads some of a record's values, of which a null stands for the default. Returns their keys.
std::vector<std::string> readChanges(const Record& record, const JsonValue& json, const ReadContext& context);
Json writeChanges(const Record& record, const Record& blank, std::span<const std::string> keys,
                  const WriteContext& context);

std::vector<JsonValue> countedItems(const JsonValue& list, ItemCount allowed);

Scene readScene(const JsonValue& json, const ReadContext& context);
Json toJson(const Scene& scene, const WriteContext& context);
/// An object with one key that names the command, and others that say what it acts on.
Command readCommand(const JsonValue& json, const ReadContext& context);

}  // namespace supple
