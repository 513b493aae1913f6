#pragma once

#include <QWidget>

#include "core/format/field.hpp"
#include "ui/document/channels.hpp"
#include "ui/panels/editors/number_field.hpp"
#include "ui/panels/properties/property.hpp"
#include "ui/panels/properties/sheet.hpp"

class QBoxLayout;

namespace supple {

class SliderField;

struct Caption {
    QString label;  ///< Also the object name of the field, and part of the undo step's name.
    QString tip;
};

inline QString toQString(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// A list in the scene, of which a form shows one item at a time.
struct ListAccess {
    std::function<QStringList(Scene&)> labels;
    std::function<int(Scene&)> add;  ///< Returns the new item's index. Empty if items come from elsewhere.
    std::function<void(Scene&, int)> remove;
};

/// Rows of labelled fields that edit the document.
class Form : public QWidget {
public:
    explicit Form(Sheet& sheet);

    [[nodiscard]] Sheet& sheet() const { return sheet_; }

    /// What is shown in a count that is left out, by its key.
    using StandIn = std::function<int(const std::string& key)>;
    /// The rows that the declarations of a struct's values give to `section`.
    template <class Owner>
    void fields(const Ref<Owner>& owner, std::string_view section = {}, const StandIn& standIn = {}) {
        const auto find = [owner](Scene& scene) {
            return owner(scene) != nullptr ? describe(*owner(scene)) : Record();
        };
        addFields(describeConst(Owner()), find, section, standIn);
    }

    void number(const Caption& caption, const NumberRange& range, const Property<double>& property);
    SliderField& slider(const Caption& caption, const NumberRange& range, const Property<double>& property);
    /// A keyed value as it is at the playhead. Setting one that has keys sets a key there.
    template <class Value>
    [[nodiscard]] Property<Value> atPlayhead(const Ref<Keyed<Value>>& keyed) const {
        Sheet* sheet = &sheet_;
        return {keyed,
                [sheet](const Keyed<Value>& all) { return all.keys.empty() ? all.steady : all.at(sheet->time()); },
                [sheet](Keyed<Value>& all, const Value& value) { valueAt(all, sheet->time()) = value; }};
    }
    /// A number that can be left out. `standIn` is then shown, and is its first value.
    void optionalNumber(const Caption& caption, const NumberRange& range,
                        const Property<std::optional<double>>& property, const std::function<double(Scene&)>& standIn);
    void vector(const Caption& caption, const NumberRange& range, const Property<Vec3>& property);
    /// An index of -1 shows "Custom".
    void choice(const Caption& caption, const QStringList& choices, const Property<int>& property);
    /// For choices that depend on the scene.
    void liveChoice(const Caption& caption, const std::function<QStringList(Scene&)>& choices,
                    const Property<int>& property);
    void flag(const Caption& caption, const Property<bool>& property);
    void text(const Caption& caption, const Property<QString>& property);
    void colour(const Caption& caption, const Property<std::optional<Vec3f>>& property);
    void meshFile(const Caption& caption, const Ref<MeshShape>& mesh);
    /// The setter is given the file as it was read, with a scale of one.
    void meshFile(const Caption& caption, const Property<MeshShape>& property);
    /// Hidden while the text is empty. With no label, it is a quiet note across the form.
    void readout(const Caption& caption, const std::function<QString(Scene&)>& text);

    /// A chooser with buttons to add and remove. The label is the noun for one item. Returns the chosen index.
    std::function<int()> list(const Caption& caption, const ListAccess& access);
    /// The same for a vector. Returns the way to the chosen item.
    template <class Item>
    Ref<Item> items(const Caption& caption, const Ref<std::vector<Item>>& all,
                    const std::function<QString(const Item&)>& describe,
                    const std::function<int(Scene&, std::vector<Item>&)>& add = {});

    /// For a field that looks after itself. Returns the row.
    QWidget* addRow(const Caption& caption, QWidget* field, QWidget* before = nullptr, QWidget* after = nullptr);

private:
    void addFields(const Record& blank, const std::function<Record(Scene&)>& find, std::string_view section,
                   const StandIn& standIn);
    template <class Value>
    void watch(QWidget* row, const Property<Value>& property, std::function<void(const Value&)> show);
    template <class Value>
    void set(const Caption& caption, const Property<Value>& property, const Value& value, bool finished);
    template <class Field>
    void bindNumber(const Caption& caption, Field* field, const Property<double>& property);
    void finish();

    Sheet& sheet_;
    QBoxLayout* rows_;
};

template <class Item>
Ref<Item> Form::items(const Caption& caption, const Ref<std::vector<Item>>& all,
                      const std::function<QString(const Item&)>& describe,
                      const std::function<int(Scene&, std::vector<Item>&)>& add) {
    ListAccess access;
    access.labels = [all, describe](Scene& scene) {
        QStringList labels;
        if (const std::vector<Item>* found = all(scene)) {
            for (const Item& item : *found) labels << describe(item);
        }
        return labels;
    };
    if (add) access.add = [all, add](Scene& scene) { return add(scene, *all(scene)); };
    access.remove = [all](Scene& scene, int index) { all(scene)->erase(all(scene)->begin() + index); };
    return all.then([chosen = list(caption, access)](std::vector<Item>& found) {
        return chosen() >= 0 && chosen() < count(found) ? &found[chosen()] : nullptr;
    });
}

}  // namespace supple
