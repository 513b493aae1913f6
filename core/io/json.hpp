#pragma once

#include <limits>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

using Json = nlohmann::ordered_json;

/// Parses decoded text, which may hold comments. Throws InputError with the line and the cause.
Json parseJson(std::string_view text);

/// Indented text, with short lists and objects on one line. Numbers read back exactly.
std::string formatJson(const Json& value, std::size_t lineWidth = 110);

/// Applies `PATH=VALUE`, where PATH is keys and list indices joined by dots. VALUE is read as JSON, else as text.
/// Missing objects on the path are created, the index after a list's last appends to it, and `null` removes a key.
void applyOverride(Json& document, std::string_view assignment);

Json toJson(const Vec3& vector);

/// The numbers that a value may take.
struct Range {
    double low = -std::numeric_limits<double>::max();
    double high = std::numeric_limits<double>::max();
    bool open = false;  ///< Whether the ends themselves are left out.
};
constexpr Range positive{.low = 0, .open = true};
constexpr Range notNegative{.low = 0};

using Words = std::span<const std::string_view>;

/// In quotes, as in: "a", "b" or "c".
std::string alternatives(Words words);

/// A value being read, which knows its key path. Whatever is amiss throws an InputError that starts with that path.
/// It refers to the document, which must outlive it.
class JsonValue {
public:
    explicit JsonValue(const Json& value, std::string path = {}) : value_(&value), path_(std::move(path)) {}

    /// Requires an object with no keys but `known`.
    void allowKeys(Words known) const;
    /// The one key among `keys` that this object has.
    [[nodiscard]] std::string_view oneOf(Words keys) const;
    [[nodiscard]] std::optional<JsonValue> find(std::string_view key) const;
    [[nodiscard]] JsonValue at(std::string_view key) const;
    [[nodiscard]] std::vector<std::pair<std::string, JsonValue>> members() const;

    [[nodiscard]] bool isList() const;
    [[nodiscard]] std::vector<JsonValue> items() const;
    /// The items of the list at `key`; none if the key is absent.
    [[nodiscard]] std::vector<JsonValue> items(std::string_view key) const;

    [[nodiscard]] double number(const Range& range = {}) const;
    [[nodiscard]] int integer(int low, int high) const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] Vec3 vector(const Range& range = {}) const;
    /// The index of this text among `names`.
    [[nodiscard]] int choice(Words names) const;

    [[noreturn]] void fail(const std::string& cause) const;
    [[nodiscard]] const Json& json() const { return *value_; }
    [[nodiscard]] const std::string& path() const { return path_; }

private:
    void require(bool holds, std::string_view expected) const;
    [[nodiscard]] JsonValue child(const Json& value, std::string_view key) const;

    const Json* value_;
    std::string path_;
};

}  // namespace supple
