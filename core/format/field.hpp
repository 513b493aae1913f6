#pragma once

#include <filesystem>
#include <functional>
#include <typeinfo>

#include "core/base/unit.hpp"
#include "core/io/json.hpp"
#include "core/scene/scene.hpp"

// Each value of a scene is declared once, as a Field in the `describe` of its struct. Its type and its default are
// those of the member. Reading, writing, `set`, undo, the schema, the page of keys and the plain rows of the panels
// all work from that declaration.
namespace supple {

class MeshLibrary;
class SchemaWriter;
struct Field;

/// Where a scene's files come from.
struct ReadContext {
    std::filesystem::path folder;  ///< Absolute; relative paths start here.
    MeshLibrary& meshes;
};

/// Where a scene is being written.
struct WriteContext {
    std::filesystem::path folder;  ///< Absolute.
    /// If given, it is asked which file to name in place of each one.
    std::function<std::filesystem::path(const std::filesystem::path&)> substitute;
};

/// One value of an enumeration, as a file and a panel name it.
struct Word {
    template <class Enum>
    Word(Enum enumerator, std::string_view itsKey, std::string_view itsLabel = {})
        : value(static_cast<std::uint8_t>(enumerator)), key(itsKey), label(itsLabel) {}
    std::uint8_t value;
    std::string_view key;
    std::string_view label;
};
using Choices = std::vector<Word>;

/// How many items a list may have.
struct ItemCount {
    int fewest = 0;
    int most = std::numeric_limits<int>::max();
};

/// A value that is absent, such as an empty optional, is never written.
enum class Written : std::uint8_t { UnlessDefault, Always, Never };

enum class Trait : std::uint8_t {
    Required,   ///< Whenever the object that holds it is there. It is always written, unless it says otherwise.
    Direction,  ///< A vector that cannot be zero.
    NoDefault,  ///< What a missing key stands for depends on something else.
    ReadLast,   ///< It may take long to load, and a slip elsewhere should be found first.
};

/// A plain row in a panel. A value that has none is edited in some other way, or not at all.
struct Row {
    std::string_view label;
    std::string_view section;  ///< Where a struct has several.
    double step = 0.01;        ///< For an arrow key; zero steps by a ratio.
    std::optional<Range> slider;
};

/// Whether the row applies, given the struct's other values.
struct ShownIf {
    bool holds = true;
};

/// How a value is spelt in a file.
struct Spelling {
    std::function<void(const JsonValue&, const Field&, const ReadContext&)> read;
    std::function<Json(const Field&, const WriteContext&)> write;  ///< Null for a value that is absent.
    std::function<Json(const Field&, SchemaWriter&)> schema;
};

/// One value of one struct, which must outlive it.
struct Field {
    std::string key;  ///< Dots lead into objects, as in "material.young".
    std::string_view help;
    Unit unit = Unit::None;
    Range range;  ///< Of a number, or of each number in it.
    ItemCount items;
    Choices choices;
    Written written = Written::UnlessDefault;
    bool required = false;
    bool hasDefault = true;  ///< Whether the member's own value is what a missing key stands for.
    bool direction = false;
    bool readLast = false;
    bool rebuilds = false;  ///< Whether a change needs a new model.
    Row row;
    bool shown = true;

    void* value = nullptr;
    const std::type_info* type = &typeid(void);
    bool (*equal)(const void* a, const void* b) = nullptr;
    void (*copy)(const void* from, void* to) = nullptr;
    Spelling spelling;

    [[nodiscard]] bool sameAs(const Field& other) const { return equal == nullptr || equal(value, other.value); }

    void set(Unit given) { unit = given; }
    void set(const Range& given) { range = given; }
    void set(ItemCount given) { items = given; }
    void set(Choices given) { choices = std::move(given); }
    void set(Written given) { written = given; }
    void set(const Row& given) { row = given; }
    void set(ShownIf given) { shown = given.holds; }
    void set(Trait trait);
};

/// A struct as an object of a file.
struct Record {
    using Check = std::function<void(const JsonValue&, const ReadContext&)>;

    /// One alternative of a variant, which adds its fields to the object. A key tells which one a file means.
    struct Option {
        std::string_view key;
        std::string_view help;
        bool held = false;
        std::function<Record()> choose;  ///< Makes it the one that is held.
        std::string_view beside;         ///< Another key that it needs, if a later option has the same key.
    };

    std::string_view name;  ///< In the schema, for one that is used in several places or has a table of its own.
    std::vector<Field> fields;
    std::vector<Option> options;
    std::string_view optionsOf;  ///< The name of a record that has the same options, and defines them in the schema.
    Check begin;                 ///< Before its keys are looked at.
    Check finish;                ///< After its fields are read, for what concerns several of them.
    std::string_view rules;      ///< What `finish` checks, as far as a schema can say it.

    // These are in spellings.hpp. `traits` are whatever Field::set takes.

    template <class Value>
    void add(std::string key, Value& value, std::string_view help, const auto&... traits);
    /// For a value that is not spelt as its type usually is.
    template <class Value>
    void addSpelt(std::string key, Value& value, Spelling spelling, std::string_view help, const auto&... traits);
    /// For a key that no member stands for. `schema` is JSON text.
    void addKey(std::string key, std::string_view schema, std::string_view help);
    template <class Alternative, class Variant>
    void addOption(Variant& variant, std::string_view key, std::string_view help, void (*fill)(Record&, Alternative&));
};

// None of these changes its argument.
Record describe(Box& box);
Record describe(Sphere& sphere);
Record describe(Capsule& capsule);
Record describe(Plane& plane);
Record describe(Zone& zone);
Record describe(Turn& turn);
Record describe(Placement& placement);
Record describe(Shape& shape);
Record describe(ColliderKey& key);
Record describe(ColliderSpec& collider);
Record describe(Fibre& fibre);
Record describe(Region& region);
Record describe(Pin& pin);
Record describe(Load& load);
Record describe(Muscle& muscle);
Record describe(Hold& hold);
Record describe(Expectations& expects);
Record describe(Attachment& attachment);
Record describe(Wind& wind);
Record describe(Stroke& stroke);
Record describe(LocalFrame& frame);
Record describe(RigSpec& rig);
Record describe(BodySpec& body);
/// Without its colliders, which have commands of their own.
Record describe(Environment& environment);
Record describe(Command& command);
Record describe(Event& event);
Record describe(Take& take);
Record describe(Scene& scene);

/// For a record that is only looked at.
template <class Value>
Record describeConst(const Value& value) {
    return describe(const_cast<Value&>(value));
}

}  // namespace supple
