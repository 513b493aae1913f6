#include "core/format/schema.hpp"

namespace supple {
namespace {

Json emptyObject() {
    return {{"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
}

/// The object that holds a dotted key, which is cut down to its last part. `pointer` follows it.
Json& holderOf(Json& object, std::string& key, std::string& pointer) {
    const std::size_t dot = key.find('.');
    pointer += "/properties/" + key.substr(0, dot);
    if (dot == std::string::npos) return object;
    Json& group = object["properties"][key.substr(0, dot)];
    if (group.is_null()) group = emptyObject();
    key.erase(0, dot + 1);
    return holderOf(group, key, pointer);
}

void annotate(Json& schema, const Field& field) {
    if (!field.help.empty()) schema["description"] = field.help;
    const Multiple unit = multiplesOf(field.unit).front();
    if (unit.factor == 1 && *unit.symbol != '\0') schema["x-unit"] = unit.symbol;
    if (field.rebuilds) schema["x-rebuilds"] = true;
    if (field.required || !field.hasDefault || !field.spelling.write) return;
    const Json usual = field.spelling.write(field, {});
    if (!usual.is_object() && !usual.empty() && usual != Json("")) schema["default"] = usual;
}

}  // namespace

Json SchemaWriter::objectOf(const Record& blank) {
    Json object = emptyObject();
    for (const Field& field : blank.fields) {
        if (!field.spelling.schema) continue;
        Json schema = field.spelling.schema(field, *this);
        annotate(schema, field);
        std::string key = field.key;
        std::string pointer;
        Json& holder = holderOf(object, key, pointer);
        holder["properties"][key] = std::move(schema);
        if (field.required) holder["required"].push_back(key);
    }
    if (!blank.optionsOf.empty())
        object["allOf"].push_back({{"$ref", "#/definitions/" + std::string(blank.optionsOf)}});
    for (const Record::Option& option :
         std::span(blank.options).first(blank.optionsOf.empty() ? blank.options.size() : 0)) {
        Json variant = objectOf(option.choose());
        const std::string key(option.key);
        variant["title"] = key;
        variant["properties"][key]["description"] = option.help;
        Json& required = variant["required"];
        if (std::count(required.begin(), required.end(), key) == 0) required.push_back(key);
        for (const auto& shared : object["properties"].items()) variant["properties"][shared.key()] = Json::object();
        object["oneOf"].push_back(std::move(variant));
    }
    if (!blank.options.empty()) object.erase("additionalProperties");
    if (!blank.rules.empty()) object.update(parseJson(blank.rules));
    return object;
}

Json SchemaWriter::of(const Record& blank) {
    const std::string name(blank.name);
    if (name.empty()) return objectOf(blank);
    if (!definitions_.contains(name)) {
        definitions_[name] = {};  // A union of shapes refers to itself.
        Json object = objectOf(blank);
        definitions_[name] = std::move(object);
    }
    return {{"$ref", "#/definitions/" + name}};
}

Json SchemaWriter::ofChanges(const Record& blank, const std::string& pointer) {
    Json object = emptyObject();
    for (const Field& field : blank.fields) {
        std::string key = field.key;
        std::string source = pointer;
        Json& holder = holderOf(object, key, source);
        const Json given{{"$ref", source}};
        holder["properties"][key] = field.required ? given : Json{{"anyOf", {given, {{"type", "null"}}}}};
    }
    return object;
}

Json listOf(Json item, ItemCount allowed) {
    Json list{{"type", "array"}, {"items", std::move(item)}};
    if (allowed.fewest != ItemCount().fewest) list["minItems"] = allowed.fewest;
    if (allowed.most != ItemCount().most) list["maxItems"] = allowed.most;
    return list;
}

Json sceneSchema() {
    Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                {"title", "Supple scene"},
                {"description", "In SI units, right-handed with +y up."}};
    SchemaWriter writer;
    Scene blank;
    schema.update(writer.of(describe(blank)));
    schema["definitions"] = writer.definitions();
    return schema;
}

}  // namespace supple
