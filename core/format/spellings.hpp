#pragma once

#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/format/schema.hpp"

// How each type of value is read, written and described.
namespace supple {

Spelling spellingOf(double& value);
Spelling spellingOf(int& value);
Spelling spellingOf(bool& value);
Spelling spellingOf(std::string& value);
Spelling spellingOf(Vec3& value);
Spelling spellingOf(Vec3f& value);
Spelling spellingOf(std::array<double, 3>& value);
Spelling spellingOf(Keyed<double>& value);
Spelling spellingOf(Keyed<Vec3>& value);
/// By the field's choices.
Spelling spellingOfEnum(std::uint8_t& value);
/// `schema` is JSON text.
decltype(Spelling::schema) schemaText(std::string_view schema);

template <class Enum>
    requires std::is_enum_v<Enum>
Spelling spellingOf(Enum& value) {
    static_assert(std::is_same_v<std::underlying_type_t<Enum>, std::uint8_t>);
    return spellingOfEnum(reinterpret_cast<std::uint8_t&>(value));
}

/// As an object, for a struct that has more than one way to be described.
template <class Value>
Spelling spellingAs(Value& value, Record (*describer)(Value&)) {
    return {[&value, describer](const JsonValue& json, const Field&, const ReadContext& context) {
                readRecord(describer(value), json, context);
            },
            [&value, describer](const Field&, const WriteContext& context) {
                Value blank{};
                return writeRecord(describer(value), describer(blank), context);
            },
            [describer](const Field&, SchemaWriter& schema) {
                Value blank{};
                return schema.of(describer(blank));
            }};
}

template <class Value>
    requires requires(Value& value) { describe(value); }
Spelling spellingOf(Value& value) {
    return spellingAs(value, static_cast<Record (*)(Value&)>(describe));
}

template <class Value>
Spelling usualSpelling(Value& value);

/// The schema of any value of a type.
template <class Value>
Json schemaOf(const Field& field, SchemaWriter& schema, Spelling (*spell)(Value&) = usualSpelling) {
    Value blank{};
    return spell(blank).schema(field, schema);
}

/// `spell` gives the spelling of a value that is there.
template <class Value>
Spelling spellingOf(std::optional<Value>& value, std::type_identity_t<Spelling (*)(Value&)> spell = usualSpelling) {
    return {[&value, spell](const JsonValue& json, const Field& field, const ReadContext& context) {
                spell(value.emplace()).read(json, field, context);
            },
            [&value, spell](const Field& field, const WriteContext& context) {
                return value ? spell(*value).write(field, context) : Json();
            },
            [spell](const Field& field, SchemaWriter& schema) { return schemaOf(field, schema, spell); }};
}

template <class Value>
Spelling spellingOf(Boxed<Value>& value) {
    return {[&value](const JsonValue& json, const Field& field, const ReadContext& context) {
                Value read{};
                spellingOf(read).read(json, field, context);
                value = std::move(read);
            },
            [&value](const Field& field, const WriteContext& context) {
                return spellingOf(const_cast<Value&>(*value)).write(field, context);
            },
            [](const Field& field, SchemaWriter& schema) { return schemaOf<Value>(field, schema); }};
}

template <class Item>
Spelling spellingOf(std::vector<Item>& list, std::type_identity_t<Spelling (*)(Item&)> spell = usualSpelling) {
    return {[&list, spell](const JsonValue& json, const Field& field, const ReadContext& context) {
                for (const JsonValue& item : countedItems(json, field.items))
                    spell(list.emplace_back()).read(item, field, context);
            },
            [&list, spell](const Field& field, const WriteContext& context) {
                Json json = Json::array();
                for (Item& item : list) json.push_back(spell(item).write(field, context));
                return json;
            },
            [spell](const Field& field, SchemaWriter& schema) {
                return listOf(schemaOf(field, schema, spell), field.items);
            }};
}

template <class Value>
Spelling usualSpelling(Value& value) {
    return spellingOf(value);
}

template <class Value>
void Record::addSpelt(std::string key, Value& value, Spelling spelling, std::string_view help, const auto&... traits) {
    Field& field = fields.emplace_back();
    field.key = std::move(key);
    field.help = help;
    field.value = &value;
    field.type = &typeid(Value);
    field.equal = [](const void* a, const void* b) {
        return *static_cast<const Value*>(a) == *static_cast<const Value*>(b);
    };
    field.copy = [](const void* from, void* to) { *static_cast<Value*>(to) = *static_cast<const Value*>(from); };
    field.spelling = std::move(spelling);
    (field.set(traits), ...);
}

template <class Value>
void Record::add(std::string key, Value& value, std::string_view help, const auto&... traits) {
    addSpelt(std::move(key), value, spellingOf(value), help, traits...);
}

template <class Alternative, class Variant>
void Record::addOption(Variant& variant, std::string_view key, std::string_view help,
                       void (*fill)(Record&, Alternative&)) {
    options.push_back({key, help, std::holds_alternative<Alternative>(variant), [&variant, fill] {
                           if (!std::holds_alternative<Alternative>(variant)) variant = Alternative();
                           Record chosen;
                           fill(chosen, std::get<Alternative>(variant));
                           return chosen;
                       }});
}

}  // namespace supple
