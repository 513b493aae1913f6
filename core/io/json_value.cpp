#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/io/json.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

bool contains(Words words, std::string_view word) {
    return std::ranges::find(words, word) != words.end();
}

std::string inQuotes(std::string_view word) {
    return '"' + std::string(word.substr(0, 80)) + '"';
}

std::string suggestion(std::string_view word, Words known) {
    const std::string_view nearest = nearestWord(word, known);
    return nearest.empty() ? "; expected " + alternatives(known) : "; did you mean " + inQuotes(nearest) + "?";
}

bool hasDecimalComma(std::string_view text) {
    return std::ranges::count(text, ',') == 1 && text.find_first_not_of("0123456789,+-eE") == std::string_view::npos;
}

std::string describe(const Json& value) {
    if (value.is_object()) return "an object";
    if (value.is_array()) return "a list of " + std::to_string(value.size());
    if (value.is_string()) return "the text " + inQuotes(value.get_ref<const std::string&>());
    return value.dump();
}

std::string describe(const Range& range) {
    const std::string low = (range.open ? "above " : "at least ") + numberText(range.low);
    const std::string high = (range.open ? "below " : "at most ") + numberText(range.high);
    if (range.high == Range().high) return low;
    return range.low == Range().low ? high : low + " and " + high;
}

}  // namespace

std::string alternatives(Words words) {
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
        text += inQuotes(words[i]);
    }
    return text;
}

void JsonValue::fail(const std::string& cause) const {
    throw InputError(path_.empty() ? cause : path_ + ": " + cause);
}

void JsonValue::require(bool holds, std::string_view expected) const {
    if (!holds) fail("expected " + std::string(expected) + ", but found " + describe(*value_));
}

JsonValue JsonValue::child(const Json& value, std::string_view key) const {
    return JsonValue(value, (path_.empty() ? path_ : path_ + '.') + std::string(key));
}

void JsonValue::allowKeys(Words known) const {
    require(value_->is_object(), "an object");
    for (auto member = value_->begin(); member != value_->end(); ++member) {
        const std::string& key = member.key();
        if (contains(known, key)) continue;
        fail("unknown key " + inQuotes(key) + suggestion(key, known));
    }
}

std::string_view JsonValue::oneOf(Words keys) const {
    std::string_view found;
    for (const std::string_view key : keys) {
        if (!find(key)) continue;
        if (!found.empty()) fail(inQuotes(found) + " and " + inQuotes(key) + " cannot both be given");
        found = key;
    }
    if (found.empty()) fail("needs one of the keys " + alternatives(keys));
    return found;
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
    require(value_->is_object(), "an object");
    const auto member = value_->find(std::string(key));
    if (member == value_->end()) return std::nullopt;
    return child(*member, key);
}

JsonValue JsonValue::at(std::string_view key) const {
    if (auto member = find(key)) return *std::move(member);
    fail("the key " + inQuotes(key) + " is missing");
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::members() const {
    require(value_->is_object(), "an object");
    std::vector<std::pair<std::string, JsonValue>> result;
    for (auto member = value_->begin(); member != value_->end(); ++member) {
        result.emplace_back(member.key(), child(*member, member.key()));
    }
    return result;
}

bool JsonValue::isList() const {
    return value_->is_array();
}

std::vector<JsonValue> JsonValue::items() const {
    require(isList(), "a list");
    std::vector<JsonValue> result;
    result.reserve(value_->size());
    for (const Json& item : *value_) result.push_back(child(item, std::to_string(result.size())));
    return result;
}

std::vector<JsonValue> JsonValue::items(std::string_view key) const {
    const auto list = find(key);
    return list ? list->items() : std::vector<JsonValue>();
}

double JsonValue::number(const Range& range) const {
    if (value_->is_string() && hasDecimalComma(text())) require(false, "a number with a decimal point");
    require(value_->is_number(), "a number");
    const auto value = value_->get<double>();
    const bool inside =
        range.open ? value > range.low && value < range.high : value >= range.low && value <= range.high;
    if (!inside) fail("must be " + describe(range) + ", but is " + describe(*value_));
    return value;
}

int JsonValue::integer(int low, int high) const {
    require(value_->is_number() && std::floor(value_->get<double>()) == value_->get<double>(), "a whole number");
    return static_cast<int>(number({.low = static_cast<double>(low), .high = static_cast<double>(high)}));
}

bool JsonValue::boolean() const {
    require(value_->is_boolean(), "true or false");
    return value_->get<bool>();
}

std::string JsonValue::text() const {
    require(value_->is_string(), "text");
    return value_->get<std::string>();
}

Vec3 JsonValue::vector(const Range& range) const {
    if (isList() && value_->size() > 3) require(false, "a list of three numbers, with points for decimals");
    require(isList() && value_->size() == 3, "a list of three numbers");
    const std::vector<JsonValue> parts = items();
    return {parts[0].number(range), parts[1].number(range), parts[2].number(range)};
}

int JsonValue::choice(Words names) const {
    if (!value_->is_string()) require(false, alternatives(names));
    const std::string word = text();
    if (!contains(names, word)) fail("unknown value " + inQuotes(word) + suggestion(word, names));
    return static_cast<int>(std::ranges::find(names, word) - names.begin());
}

}  // namespace supple
