#include "core/base/error.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/properties/form.hpp"

// The rows that follow from the declarations in core/format.

namespace supple {
namespace {

/// What can be typed and dragged: an open end is moved inside, and a missing one is brought within reach.
NumberRange numberRangeOf(const Field& field) {
    constexpr double farthest = 1e6;
    const Range& range = field.range;
    const bool bounded = range.high != Range().high;
    const double margin = !range.open ? 0 : bounded ? 1e-3 : 1 / farthest;
    return {field.unit, std::max(range.low + margin, -farthest), bounded ? range.high - margin : farthest,
            field.row.step};
}

template <class Value>
Ref<Value> as(const Ref<void>& value) {
    return Ref<Value>([value](Scene& scene) { return static_cast<Value*>(value(scene)); });
}

template <class Triple>
Property<Vec3> vectorProperty(const Ref<Triple>& value, const Field& field) {
    return {value, [](const Triple& stored) { return Vec3(stored.data()); },
            [direction = field.direction, name = field.key](Triple& stored, const Vec3& typed) {
                if (direction && typed.norm() < 1e-9)
                    throw InputError("The " + name + " needs a length that is not zero.");
                Vec3::Map(stored.data()) = typed;
            }};
}

void addChoiceRow(Form& form, const Caption& caption, const Choices& choices, const Ref<std::uint8_t>& value) {
    QStringList labels;
    for (const Word& word : choices) labels << toQString(word.label);
    const auto read = [choices](std::uint8_t stored) {
        return static_cast<int>(std::ranges::find(choices, stored, &Word::value) - choices.begin());
    };
    form.choice(caption, labels,
                {value, read, [choices](std::uint8_t& stored, int index) { stored = choices[index].value; }});
}

void addCountRow(Form& form, const Caption& caption, const Field& field, const Ref<std::optional<int>>& value,
                 const Form::StandIn& standIn) {
    using Count = std::optional<int>;
    using Number = std::optional<double>;
    form.optionalNumber(
        caption, numberRangeOf(field),
        {value, [](const Count& stored) { return std::make_optional(Number(stored)); },
         [](Count& stored, const Number& typed) { stored = typed ? Count(static_cast<int>(*typed)) : Count(); }},
        [standIn, key = field.key](Scene& /*scene*/) { return standIn ? standIn(key) : 0; });
}

}  // namespace

void Form::addFields(const Record& blank, const std::function<Record(Scene&)>& find, std::string_view section,
                     const StandIn& standIn) {
    for (int index = 0; index < count(blank.fields); ++index) {
        const Field& field = blank.fields[index];
        if (field.row.label.empty() || field.row.section != section) continue;
        const Caption caption{toQString(field.row.label),
                              toQString(field.help) + (field.rebuilds ? tr(" Changing it rebuilds the model.") : "")};
        const Ref<void> value([find, index](Scene& scene) {
            const Record record = find(scene);
            return !record.fields.empty() && record.fields[index].shown ? record.fields[index].value : nullptr;
        });
        const std::type_info& type = *field.type;
        if (!field.choices.empty()) {
            addChoiceRow(*this, caption, field.choices, as<std::uint8_t>(value));
        } else if (type == typeid(double) && field.row.slider) {
            slider(caption, numberRangeOf(field), as<double>(value))
                .setSpan(field.row.slider->low, field.row.slider->high);
        } else if (type == typeid(double)) {
            number(caption, numberRangeOf(field), as<double>(value));
        } else if (type == typeid(Keyed<double>)) {
            slider(caption, numberRangeOf(field), atPlayhead(as<Keyed<double>>(value)));
        } else if (type == typeid(Keyed<Vec3>)) {
            vector(caption, numberRangeOf(field), atPlayhead(as<Keyed<Vec3>>(value)));
        } else if (type == typeid(bool)) {
            flag(caption, as<bool>(value));
        } else if (type == typeid(Vec3)) {
            vector(caption, numberRangeOf(field), vectorProperty(as<Vec3>(value), field));
        } else if (type == typeid(std::array<double, 3>)) {
            vector(caption, numberRangeOf(field), vectorProperty(as<std::array<double, 3>>(value), field));
        } else if (type == typeid(std::optional<int>)) {
            addCountRow(*this, caption, field, as<std::optional<int>>(value), standIn);
        } else if (type == typeid(std::optional<Vec3f>)) {
            colour(caption, as<std::optional<Vec3f>>(value));
        } else {
            throw std::logic_error("no kind of row suits " + field.key);
        }
    }
}

}  // namespace supple
