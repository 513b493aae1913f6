#include "core/io/json.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr std::size_t maxNesting = 64;
constexpr std::size_t maxKeys =
    10'000;  ///< In one object, where finding a key takes time in proportion to their number.
constexpr std::size_t maxValues = 10'000'000;

/// Finds what is wrong with a text before a document is built from it.
class Checker final : public nlohmann::json_sax<Json> {
public:
    explicit Checker(std::string_view text) : text_(text) {}

    bool null() override { return tally(); }
    bool boolean(bool /*value*/) override { return tally(); }
    bool number_integer(number_integer_t /*value*/) override { return tally(); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return tally(); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return tally(); }
    bool string(string_t& /*value*/) override { return tally(); }
    bool binary(binary_t& /*value*/) override { return tally(); }
    bool start_object(std::size_t /*size*/) override { return enter(); }
    bool end_object() override { return leave(); }
    bool start_array(std::size_t /*size*/) override { return enter(); }
    bool end_array() override { return leave(); }

    bool key(string_t& name) override {
        if (!keys_.back().insert(name).second)
            throw InputError("the key \"" + name + "\" is given twice in one object");
        if (keys_.back().size() > maxKeys)
            throw InputError("an object has more than " + std::to_string(maxKeys) + " keys");
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& error) override {
        const std::string_view read = text_.substr(0, position);
        const std::size_t last = std::min(read.find_last_not_of(" \t\n"), read.size());
        const auto line = 1 + std::ranges::count(read.substr(0, last), '\n');
        throw InputError("line " + std::to_string(line) + ": " + cause(read, error.what()));
    }

private:
    bool tally() {
        if (++values_ > maxValues) throw InputError("it holds more than " + std::to_string(maxValues) + " values");
        return true;
    }

    bool enter() {
        if (keys_.size() == maxNesting) {
            throw InputError("lists and objects are nested more than " + std::to_string(maxNesting) + " deep");
        }
        keys_.emplace_back();
        return tally();
    }

    bool leave() {
        keys_.pop_back();
        return true;
    }

    /// Names the usual slips; otherwise gives the parser's words without their preamble.
    [[nodiscard]] std::string cause(std::string_view read, std::string_view message) const {
        if (message.find("unexpected end of input") != std::string_view::npos) return "the text ends too early";
        if (read.size() > 1 && (read.back() == ']' || read.back() == '}')) {
            const std::size_t before = read.find_last_not_of(" \t\n", read.size() - 2);
            if (before < read.size() && read[before] == ',') return std::string("a comma comes before ") + read.back();
        }
        if (message.find("after backslash") != std::string_view::npos) return R"(write a backslash as \\, or use /)";
        if (message.find("parsing object key - unexpected number") != std::string_view::npos) {
            return "a number stands where a key should; write decimals with a point, as in 0.5";
        }
        const std::string_view rest = text_.substr(read.empty() ? 0 : read.size() - 1);
        if (rest.starts_with('\'') || rest.starts_with("“")) return "text needs straight double quotes";
        if (rest.starts_with("\xC2\xA0")) return "there is a no-break space; use a plain one";
        const std::size_t dash = message.find(" - ");
        const std::size_t start = dash == std::string_view::npos ? message.find("] ") + 2 : dash + 3;
        return "not valid JSON: " + std::string(message.substr(start, 160));
    }

    std::string_view text_;
    std::vector<std::set<std::string>> keys_;  ///< Of each open list or object.
    std::size_t values_ = 0;
};

/// A file's name need not be UTF-8. It is written as it decodes, by which `findIgnoringCase` finds it again.
std::string scalarText(const Json& value) try { return value.dump(); } catch (const Json::type_error&) {
    return Json(decodeText(value.get<std::string>())).dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Gives up, and returns false, once `out` is longer than `limit`.
bool appendOnOneLine(std::string& out, const Json& value, std::size_t limit) {
    if (!value.is_structured()) return (out += scalarText(value)).size() <= limit;
    out += value.is_array() ? '[' : '{';
    for (auto item = value.begin(); item != value.end(); ++item) {
        if (item != value.begin()) out += ", ";
        if (value.is_object()) out += scalarText(item.key()) + ": ";
        if (!appendOnOneLine(out, *item, limit)) return false;
    }
    out += value.is_array() ? ']' : '}';
    return true;
}

void appendIndented(std::string& out, const Json& value, std::size_t indent, std::size_t lineWidth) {
    const std::size_t start = out.size();
    if (appendOnOneLine(out, value, start + lineWidth - std::min(indent, lineWidth / 4)) || value.is_primitive())
        return;
    out.resize(start);
    out += value.is_array() ? '[' : '{';
    for (auto item = value.begin(); item != value.end(); ++item) {
        out += item == value.begin() ? "\n" : ",\n";
        out.append(indent + 2, ' ');
        if (value.is_object()) out += scalarText(item.key()) + ": ";
        appendIndented(out, *item, indent + 2, lineWidth);
    }
    out += '\n';
    out.append(indent, ' ');
    out += value.is_array() ? ']' : '}';
}

/// The member or item `key` of `parent`, which is made if it is absent.
Json& descend(Json& parent, const std::string& key, std::string_view parentPath) {
    if (key.empty()) throw InputError("the path has an empty key");
    if (parent.is_null()) parent = key == "0" ? Json::array() : Json::object();
    if (parent.is_object()) return parent[key];
    if (!parent.is_array()) throw InputError(std::string(parentPath) + " is a single value, and has no parts");
    std::size_t index = 0;
    const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), index);
    if (error != std::errc() || end != key.data() + key.size() || index > parent.size()) {
        throw InputError(std::string(parentPath) + " is a list of " + std::to_string(parent.size()) +
                         ", counted from 0, and has no item \"" + key + "\"");
    }
    return parent[index];
}

/// What starts like a list or an object is meant as one, so its faults are reported.
Json overrideValue(std::string_view text) {
    const bool json = text.starts_with('[') || text.starts_with('{') || Json::accept(text);
    return json ? parseJson(text) : Json(text);
}

}  // namespace

Json parseJson(std::string_view text) {
    if (text.find_first_not_of(" \t\n") == std::string_view::npos) throw InputError("the file is empty");
    Checker checker(text);
    Json::sax_parse(text, &checker, Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return Json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
}

std::string formatJson(const Json& value, std::size_t lineWidth) {
    std::string text;
    appendIndented(text, value, 0, lineWidth);
    return text + '\n';
}

void applyOverride(Json& document, std::string_view assignment) try {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos) throw InputError("expected PATH=VALUE");
    const std::string_view path = assignment.substr(0, equals);
    if (std::ranges::count(path, '.') > std::ptrdiff_t{maxNesting}) throw InputError("the path is too deep");
    Json* parent = nullptr;
    Json* target = &document;
    std::string key;
    for (std::size_t start = 0; start <= path.size(); start += key.size() + 1) {
        key = path.substr(start, path.find('.', start) - start);
        parent = target;
        target = &descend(*parent, key, start == 0 ? "the document" : path.substr(0, start - 1));
    }
    *target = overrideValue(assignment.substr(equals + 1));
    if (!target->is_null() || parent == nullptr) return;
    if (parent->is_object()) {
        parent->erase(key);
    } else {
        parent->erase(std::stoul(key));
    }
} catch (const InputError& error) {
    throw InputError("--set " + std::string(assignment.substr(0, 200)) + ": " + error.what());
}

Json toJson(const Vec3& vector) {
    return Json::array({vector.x(), vector.y(), vector.z()});
}

}  // namespace supple
