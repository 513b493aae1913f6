#include <algorithm>
#include <numeric>

#include "core/format/schema.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

std::string joined(const Json& list, const auto& textOf) {
    std::string text;
    for (int index = 0; index < count(list); ++index) {
        if (index > 0) text += index + 1 == count(list) ? " or " : ", ";
        text += textOf(list[index]);
    }
    return text;
}

std::string asCode(const Json& value) {
    if (value.is_string()) return '`' + value.get<std::string>() + '`';
    if (value.is_number()) return '`' + numberText(value.get<float>()) + '`';
    const std::string text = formatJson(value);
    return '`' + text.substr(0, text.size() - 1) + '`';
}

std::string boundsOf(const Json& schema) {
    std::string text;
    for (const auto& [key, words] : {std::pair{"minimum", ", from "},
                                     {"exclusiveMinimum", ", above "},
                                     {"maximum", ", up to "},
                                     {"exclusiveMaximum", ", below "}}) {
        if (schema.contains(key)) text += words + numberText(schema[key].get<double>());
    }
    return text;
}

std::string typeOf(const Json& schema) {
    if (schema.contains("$ref")) {
        const std::string pointer = schema["$ref"];
        const std::string name = pointer.substr(pointer.rfind('/') + 1);
        return '[' + name + "](#" + name + ')';
    }
    if (schema.contains("const")) return asCode(schema["const"]);
    if (schema.contains("enum")) return joined(schema["enum"], asCode);
    if (schema.contains("anyOf") && schema["anyOf"].back().contains("required"))
        return typeOf(schema["anyOf"].front()) + ", [keyed](machines.md#keyed-values)";
    if (schema.contains("anyOf")) return joined(schema["anyOf"], typeOf);
    const std::string type = schema.value("type", "anything");
    if (type != "array") return (type == "string" ? "text" : type) + boundsOf(schema);
    return (schema.value("minItems", 0) == 3 ? "3 × " : "list of ") + typeOf(schema["items"]);
}

void addRows(std::vector<std::string>& rows, const Json& object, const std::string& prefix) {
    const Json required = object.value("required", Json::array());
    for (const auto& [key, schema] : object["properties"].items()) {
        if (schema.empty()) continue;
        if (schema.contains("description")) {
            const bool needed =
                std::count(required.begin(), required.end(), key) > 0 && object.value("title", "") != key;
            const std::string usual = schema.contains("default") ? asCode(schema["default"]) : needed ? "required" : "";
            const std::string row =
                "| `" + prefix + key + "` | " + typeOf(schema) + " | " + schema.value("x-unit", "") + " | " + usual +
                " | " + schema["description"].get<std::string>() + (schema.contains("x-rebuilds") ? " †" : "") + " |\n";
            if (std::ranges::count(rows, row) == 0) rows.push_back(row);
        }
        if (schema.contains("properties")) addRows(rows, schema, prefix + key + '.');
    }
}

/// A row that names an object, and one for each of its keys.
std::string rowsOf(const std::string& name, const Json& object) {
    std::vector<std::string> rows;
    addRows(rows, object, "");
    Json forms;
    for (const Json& option : object.value("oneOf", Json::array())) {
        // A form that only requires one of the shared keys has no title, and no keys of its own.
        const Json& form = option.contains("title") ? option.at("title") : option.at("required").at(0);
        if (forms.empty() || forms.back() != form) forms.push_back(form);
        if (option.contains("properties")) addRows(rows, option, "");
    }
    std::string note = forms.empty() ? "" : "It has one of " + joined(forms, asCode) + '.';
    if (object.contains("allOf") && object["allOf"][0].contains("$ref"))
        note = "It also has the keys of a " + typeOf(object["allOf"][0]) + '.';
    return std::accumulate(rows.begin(), rows.end(),
                           "| <a id=\"" + name + "\"></a>**" + name + "** | | | | " + note + " |\n");
}

}  // namespace

std::string pageOfKeys() {
    const Json schema = sceneSchema();
    std::string page =
        "# Scene keys\n\n"
        "Every key of a [scene file](scene.md). `./dev docs` writes this page from the declarations in "
        "`core/format`.\n\n"
        "A dot leads into an object: `material.young` is `{\"material\": {\"young\": …}}`. A required key is needed "
        "only\n"
        "when the object that holds it is there. Changing a value marked † rebuilds the body's model.\n\n"
        "| Key | Value | Unit | Default | Meaning |\n|---|---|---|---|---|\n" +
        rowsOf("scene", schema);
    for (const auto& [name, object] : schema["definitions"].items()) page += rowsOf(name, object);
    return page;
}

}  // namespace supple
