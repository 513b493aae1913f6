#include "core/format/spellings.hpp"

#include <charconv>
#include <cmath>

#include "core/io/text.hpp"

namespace supple {
namespace {

Json numberSchema(const char* type, const Range& range) {
    Json schema{{"type", type}};
    const auto end = [](double value) {
        return std::abs(value) <= 1e9 && value == std::floor(value) ? Json(static_cast<int>(value)) : Json(value);
    };
    if (range.low != Range().low) schema[range.open ? "exclusiveMinimum" : "minimum"] = end(range.low);
    if (range.high != Range().high) schema[range.open ? "exclusiveMaximum" : "maximum"] = end(range.high);
    return schema;
}

template <class Value>
auto writerOf(const Value& value) {
    return [&value](const Field&, const WriteContext&) { return Json(value); };
}

/// By way of a float's shortest digits, so that 0.8 is not written as 0.800000011920929.
double widened(float number) {
    const std::string digits = numberText(number);
    double wide = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), wide);
    return wide;
}

double widened(double number) {
    return number;
}

template <class Number>
Spelling spellingOfTriple(Number* numbers) {
    return {[numbers](const JsonValue& json, const Field& field, const ReadContext&) {
                const Vec3 vector = json.vector(field.range);
                if (field.direction && !std::isnormal(vector.squaredNorm()))
                    json.fail("a direction needs a length that is not zero");
                for (int axis = 0; axis < 3; ++axis) numbers[axis] = static_cast<Number>(vector[axis]);
            },
            [numbers](const Field&, const WriteContext&) {
                return Json{widened(numbers[0]), widened(numbers[1]), widened(numbers[2])};
            },
            [](const Field& field, SchemaWriter&) { return listOf(numberSchema("number", field.range), {3, 3}); }};
}

/// A plain value, or {"keys": [[time, value], ...]}.
template <class Value>
Spelling spellingOfKeyed(Keyed<Value>& keyed) {
    const auto read = [&keyed](const JsonValue& json, const Field& field, const ReadContext& context) {
        keyed = {};
        if (!json.json().is_object()) return spellingOf(keyed.steady).read(json, field, context);
        json.allowKeys(std::array<std::string_view, 1>{"keys"});
        for (const JsonValue& item : countedItems(json.at("keys"), {.fewest = 1})) {
            const std::vector<JsonValue> pair = item.items();
            if (pair.size() != 2) item.fail("a key is a time and a value, as in [0.5, 1]");
            const double time = pair[0].number();
            if (!keyed.keys.empty() && time < keyed.keys.back().time) item.fail("keys must be in order of time");
            keyed.keys.push_back({time});
            spellingOf(keyed.keys.back().value).read(pair[1], field, context);
        }
    };
    const auto write = [&keyed](const Field& field, const WriteContext& context) {
        if (keyed.keys.empty()) return spellingOf(keyed.steady).write(field, context);
        Json keys = Json::array();
        for (auto& key : keyed.keys)
            keys.push_back(Json::array({key.time, spellingOf(key.value).write(field, context)}));
        return Json{{"keys", std::move(keys)}};
    };
    return {read, write, [](const Field& field, SchemaWriter& schema) {
                const Json plain = schemaOf<Value>(field, schema);
                const Json key = listOf(Json::array({{{"type", "number"}}, plain}), {2, 2});
                const Json keys{{"type", "object"},
                                {"properties", {{"keys", listOf(key, {.fewest = 1})}}},
                                {"required", Json::array({"keys"})},
                                {"additionalProperties", false}};
                return Json{{"anyOf", {plain, keys}}};
            }};
}

std::vector<std::string_view> keysOf(const Choices& choices) {
    std::vector<std::string_view> keys(choices.size());
    std::ranges::transform(choices, keys.begin(), &Word::key);
    return keys;
}

}  // namespace

void Field::set(Trait trait) {
    if (trait == Trait::Required) written = Written::Always;
    required = required || trait == Trait::Required;
    hasDefault = hasDefault && trait != Trait::NoDefault;
    direction = direction || trait == Trait::Direction;
    readLast = readLast || trait == Trait::ReadLast;
}

void Record::addKey(std::string key, std::string_view schema, std::string_view help) {
    fields.push_back({.key = std::move(key), .help = help, .spelling = {.schema = schemaText(schema)}});
}

decltype(Spelling::schema) schemaText(std::string_view schema) {
    return [schema](const Field&, SchemaWriter&) { return parseJson(schema); };
}

Spelling spellingOf(double& value) {
    return {
        [&value](const JsonValue& json, const Field& field, const ReadContext&) { value = json.number(field.range); },
        writerOf(value), [](const Field& field, SchemaWriter&) { return numberSchema("number", field.range); }};
}

Spelling spellingOf(int& value) {
    return {[&value](const JsonValue& json, const Field& field, const ReadContext&) {
                value = json.integer(static_cast<int>(field.range.low), static_cast<int>(field.range.high));
            },
            writerOf(value), [](const Field& field, SchemaWriter&) { return numberSchema("integer", field.range); }};
}

Spelling spellingOf(bool& value) {
    return {[&value](const JsonValue& json, const Field&, const ReadContext&) { value = json.boolean(); },
            writerOf(value), schemaText(R"({"type": "boolean"})")};
}

Spelling spellingOf(std::string& value) {
    return {[&value](const JsonValue& json, const Field&, const ReadContext&) { value = json.text(); }, writerOf(value),
            schemaText(R"({"type": "string"})")};
}

Spelling spellingOf(Vec3& value) {
    return spellingOfTriple(value.data());
}

Spelling spellingOf(Vec3f& value) {
    return spellingOfTriple(value.data());
}

Spelling spellingOf(std::array<double, 3>& value) {
    return spellingOfTriple(value.data());
}

Spelling spellingOf(Keyed<double>& value) {
    return spellingOfKeyed(value);
}

Spelling spellingOf(Keyed<Vec3>& value) {
    return spellingOfKeyed(value);
}

Spelling spellingOfEnum(std::uint8_t& value) {
    return {[&value](const JsonValue& json, const Field& field, const ReadContext&) {
                value = field.choices[json.choice(keysOf(field.choices))].value;
            },
            [&value](const Field& field, const WriteContext&) {
                return Json(std::ranges::find(field.choices, value, &Word::value)->key);
            },
            [](const Field& field, SchemaWriter&) { return Json{{"enum", keysOf(field.choices)}}; }};
}

}  // namespace supple
