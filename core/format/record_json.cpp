#include "core/format/record_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace supple {
namespace {

using Keys = std::vector<std::string_view>;

void addOnce(Keys& keys, std::string_view key) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
}

/// Adds the keys of the object at `prefix`, which is empty or ends in a dot.
void addKeysAt(Keys& keys, std::string_view prefix, const std::vector<Field>& fields) {
    for (const Field& field : fields) {
        if (!field.key.starts_with(prefix)) continue;
        const std::string_view rest = std::string_view(field.key).substr(prefix.size());
        addOnce(keys, rest.substr(0, rest.find('.')));
    }
}

void checkKeys(const JsonValue& json, const std::string& prefix, const Record& record, const Record& chosen) {
    Keys keys;
    addKeysAt(keys, prefix, record.fields);
    addKeysAt(keys, prefix, chosen.fields);
    if (keys.empty() && !prefix.empty()) return;  // It is a field's own value.
    json.allowKeys(keys);
    for (const auto& [key, member] : json.members()) checkKeys(member, prefix + key + '.', record, chosen);
}

/// Names a key that no option has, or one that belongs to other options than that which the object holds.
[[noreturn]] void blameOptions(const Record& record, const JsonValue& json, std::string_view stray) {
    std::vector<Field> fields = record.fields;
    Keys forms;
    Keys owners;
    for (const Record::Option& option : record.options) {
        addOnce(forms, option.key);
        for (const Field& field : option.choose().fields) {
            if (field.key == stray) addOnce(owners, option.key);
            fields.push_back(field);
        }
    }
    Keys all;
    addKeysAt(all, "", fields);
    json.allowKeys(all);
    static_cast<void>(json.oneOf(forms));
    json.fail('"' + std::string(stray) + "\" applies only to " + alternatives(owners));
}

Record chooseOption(const Record& record, const JsonValue& json) {
    const auto meant = std::ranges::find_if(record.options, [&](const Record::Option& option) {
        return json.find(option.key) && (option.beside.empty() || json.find(option.beside));
    });
    if (meant == record.options.end()) blameOptions(record, json, {});
    Record chosen = meant->choose();
    Keys keys;
    addKeysAt(keys, "", record.fields);
    addKeysAt(keys, "", chosen.fields);
    for (const auto& [key, member] : json.members()) {
        if (std::ranges::count(keys, key) == 0) blameOptions(record, json, key);
    }
    return chosen;
}

/// Nothing if the key, or an object on the way to it, is absent.
std::optional<JsonValue> lookUp(const JsonValue& json, std::string_view key, bool required) {
    const std::size_t dot = key.find('.');
    if (dot == std::string_view::npos) return required ? json.at(key) : json.find(key);
    const auto group = json.find(key.substr(0, dot));
    return group ? lookUp(*group, key.substr(dot + 1), required) : std::nullopt;
}

Json& placeOf(Json& json, std::string_view key) {
    const std::size_t dot = key.find('.');
    Json& member = json[std::string(key.substr(0, dot))];
    return dot == std::string_view::npos ? member : placeOf(member, key.substr(dot + 1));
}

void readFields(const Record& record, const JsonValue& json, const ReadContext& context) {
    for (const bool last : {false, true}) {
        for (const Field& field : record.fields) {
            if (field.readLast != last || !field.spelling.read) continue;
            if (const auto value = lookUp(json, field.key, field.required)) field.spelling.read(*value, field, context);
        }
    }
}

/// Null if it is left out.
Json spelt(const Field& field, const Field& blank, const WriteContext& context) {
    const bool wanted =
        field.written == Written::UnlessDefault ? !field.sameAs(blank) : field.written == Written::Always;
    return wanted && field.spelling.write ? field.spelling.write(field, context) : Json();
}

void writeFields(const Record& record, const Record& blank, const WriteContext& context, Json& json) {
    for (int index = 0; index < count(record.fields); ++index) {
        Json value = spelt(record.fields[index], blank.fields[index], context);
        if (!value.is_null()) placeOf(json, record.fields[index].key) = std::move(value);
    }
}

}  // namespace

void readRecord(const Record& record, const JsonValue& json, const ReadContext& context) {
    if (record.begin) record.begin(json, context);
    const Record chosen = record.options.empty() ? Record() : chooseOption(record, json);
    checkKeys(json, "", record, chosen);
    readFields(record, json, context);
    readFields(chosen, json, context);
    if (chosen.finish) chosen.finish(json, context);
    if (record.finish) record.finish(json, context);
}

Json writeRecord(const Record& record, const Record& blank, const WriteContext& context) {
    Json json = Json::object();
    writeFields(record, blank, context, json);
    for (int index = 0; index < count(record.options); ++index) {
        const Record::Option& option = record.options[index];
        if (option.held) writeFields(option.choose(), blank.options[index].choose(), context, json);
    }
    return json;
}

std::vector<std::string> readChanges(const Record& record, const JsonValue& json, const ReadContext& context) {
    checkKeys(json, "", record, {});
    std::vector<std::string> keys;
    for (const Field& field : record.fields) {
        const auto value = field.spelling.read ? lookUp(json, field.key, false) : std::nullopt;
        if (!value) continue;
        keys.push_back(field.key);
        if (field.required || !value->json().is_null()) field.spelling.read(*value, field, context);
    }
    if (record.finish) record.finish(json, context);
    return keys;
}

Json writeChanges(const Record& record, const Record& blank, std::span<const std::string> keys,
                  const WriteContext& context) {
    Json json = Json::object();
    for (int index = 0; index < count(record.fields); ++index) {
        const Field& field = record.fields[index];
        if (field.spelling.write && std::ranges::count(keys, field.key) > 0)
            placeOf(json, field.key) = spelt(field, blank.fields[index], context);
    }
    return json;
}

std::vector<JsonValue> countedItems(const JsonValue& list, ItemCount allowed) {
    std::vector<JsonValue> items = list.items();
    const std::string has = "has " + std::to_string(items.size()) + " items, and ";
    if (count(items) < allowed.fewest) list.fail(has + "needs at least " + std::to_string(allowed.fewest));
    if (count(items) > allowed.most) list.fail(has + "the limit is " + std::to_string(allowed.most));
    return items;
}

Scene readScene(const JsonValue& json, const ReadContext& context) {
    Scene scene;
    readRecord(describe(scene), json, context);
    return scene;
}

Json toJson(const Scene& scene, const WriteContext& context) {
    Scene blank;
    Scene stated = scene;
    for (BodySpec& body : stated.bodies) body.design.expects = {};
    return writeRecord(describe(stated), describe(blank), context);
}

Command readCommand(const JsonValue& json, const ReadContext& context) {
    Command command;
    readRecord(describe(command), json, context);
    return command;
}

}  // namespace supple
