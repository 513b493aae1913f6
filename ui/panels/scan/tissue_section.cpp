#include <QBoxLayout>
#include <QToolButton>
#include <algorithm>
#include <cmath>

#include "core/io/volume/volume_body.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/properties/common_rows.hpp"
#include "ui/panels/properties/sheet.hpp"
#include "ui/panels/scan/reshaper.hpp"
#include "ui/panels/scan/scan_sections.hpp"
#include "ui/panels/scan/slice_view.hpp"
#include "ui/panels/scan/tissue_table.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr NumberRange valueRange{Unit::None, -1e30, 1e30, 1};

void changeTissues(BodySpec& body, const std::function<void(Tissues&)>& change) {
    MeshShape& shape = *editedVolume(body);
    Tissues tissues = *shape.tissues;
    change(tissues);
    shape.tissues = Opaque<Tissues>::of(std::move(tissues));
}

std::pair<double, double> valueSpan(const Volume& volume) {
    const auto [low, high] = std::ranges::minmax(volume.levels, {}, &Volume::Level::value);
    return {low.value, high.value};
}

class TissueRows {
public:
    TissueRows(Form& form, const Ref<BodySpec>& body)
        : form_(form),
          sheet_(form.sheet()),
          scanned_(body.then([](BodySpec& b) { return editedVolume(b) != nullptr ? &b : nullptr; })),
          greys_(scanned_.then([](BodySpec& b) { return editedVolume(b)->tissues->grey ? &b : nullptr; })),
          labels_(scanned_.then([](BodySpec& b) { return editedVolume(b)->tissues->grey ? nullptr : &b; })),
          reshaper_(new Reshaper(
              sheet_.document(), [&sheet = sheet_] { sheet.refresh(); }, &form)),
          table_(new TissueTable) {
        addSlice();
        addThresholds();
        addTable();
        addMaterialRows();
        addLookRows();
        addShapeRows();
    }

private:
    /// A value of the chosen rows that leaves the surface as it is. The first of them is shown.
    template <class Value>
    Property<Value> ofChosen(const Ref<BodySpec>& owner, const std::function<Value(const Tissue&)>& read,
                             const std::function<void(Tissue&, const Value&)>& write) const {
        return {owner.then([table = table_](BodySpec& b) { return firstChosen(*table, b) != nullptr ? &b : nullptr; }),
                [table = table_, read](BodySpec& b) {
                    return std::optional<Value>(std::in_place, read(*firstChosen(*table, b)));
                },
                [table = table_, write](BodySpec& b, const Value& value) {
                    changeTissues(b, [&](Tissues& tissues) {
                        for (const int row : table->chosen()) {
                            if (row < count(tissues.rows)) write(tissues.rows[row], value);
                        }
                    });
                }};
    }

    static const Tissue* firstChosen(const TissueTable& table, BodySpec& body) {
        const std::vector<int> chosen = table.chosen();
        const std::vector<Tissue>& rows = editedVolume(body)->tissues->rows;
        return !chosen.empty() && chosen.front() < count(rows) ? &rows[chosen.front()] : nullptr;
    }

    /// A value that moves the surface.
    template <class Value>
    Property<Value> shaping(const Ref<BodySpec>& owner, const std::function<Value(const Tissues&, const Volume&)>& read,
                            const std::function<void(Tissues&, const Value&)>& write) const {
        return {owner,
                [reshaper = reshaper_, read](BodySpec& b) {
                    return std::optional<Value>(std::in_place, read(reshaper->tissuesOf(b), *editedVolume(b)->volume));
                },
                [reshaper = reshaper_, write](BodySpec& b, const Value& value) {
                    reshaper->request(b, [write, value](Tissues& tissues) { write(tissues, value); });
                }};
    }

    static Ref<BodySpec> asShape(const Ref<BodySpec>& owner) {
        return owner.then([](BodySpec& b) { return b.design.stiffnessMap ? nullptr : &b; });
    }

    void addSlice() {
        auto* slice = new SliceView([table = table_, scanned = scanned_, &sheet = sheet_](double value) {
            Scene scene = *sheet.document().scene();
            if (scanned(scene) == nullptr) return;
            const Tissues& tissues = *editedVolume(*scanned(scene))->tissues;
            if (!tissues.grey && tissues.find(value) == nullptr) return;
            const auto apart = [&](const Tissue& tissue) { return std::abs(tissue.value - value); };
            table->choose(static_cast<int>(std::ranges::min_element(tissues.rows, {}, apart) - tissues.rows.begin()));
        });
        form_.layout()->addWidget(slice);
        sheet_.watch([slice, section = form_.parentWidget(), table = table_, scanned = scanned_,
                      reshaper = reshaper_](Scene& scene) {
            BodySpec* body = scanned(scene);
            section->setVisible(body != nullptr);
            if (body == nullptr) return slice->display(nullptr, {});
            const Tissues tissues = reshaper->tissuesOf(*body);
            slice->display(editedVolume(*body)->volume, tissues);
            table->display(tissues, body->design.material);
        });
    }

    void addThresholds() {
        SliderField& low = form_.slider(
            {"Solid from", "Lower values are empty. In CT, -400 gives the skin and 250 the bones."}, valueRange,
            shaping<double>(
                greys_, [](const Tissues& t, const Volume& volume) { return std::max(t.low, valueSpan(volume).first); },
                [](Tissues& t, double value) { t.low = std::min(value, t.high); }));
        SliderField& high = form_.slider(
            {"Solid up to", "Higher values are empty."}, valueRange,
            shaping<double>(
                greys_,
                [](const Tissues& t, const Volume& volume) { return std::min(t.high, valueSpan(volume).second); },
                [](Tissues& t, double value) { t.high = std::max(value, t.low); }));
        sheet_.watch([&low, &high, greys = greys_](Scene& scene) {
            if (greys(scene) == nullptr) return;
            const auto [least, most] = valueSpan(*editedVolume(*greys(scene))->volume);
            const double range = most > least ? most - least : std::max(1.0, std::abs(least));
            for (SliderField* field : {&low, &high}) {
                field->setSpan(least, least + range);
                field->setStep(std::pow(10, std::floor(std::log10(range)) - 2));
            }
        });
    }

    /// A button that adds or removes a row of a grey image's table.
    void addRowButton(QBoxLayout& buttons, const char* icon, const QString& label, void (*change)(Tissues&, int row)) {
        auto* button = new QToolButton;
        button->setObjectName(icon);
        button->setIcon(theme::icon(icon));
        button->setToolTip(label);
        button->setAccessibleName(label);
        button->setFocusPolicy(Qt::TabFocus);
        buttons.addWidget(button);
        QObject::connect(
            button, &QToolButton::clicked, &sheet_, [label, change, table = table_, greys = greys_, &sheet = sheet_] {
                sheet.document().edit(label, [&](Scene& scene) {
                    if (greys(scene) == nullptr || firstChosen(*table, *greys(scene)) == nullptr) return;
                    changeTissues(*greys(scene), [&](Tissues& tissues) { change(tissues, table->chosen().front()); });
                });
            });
        sheet_.watch([button, greys = greys_](Scene& scene) { button->setVisible(greys(scene) != nullptr); });
    }

    void addTable() {
        form_.readout({}, [scanned = scanned_](Scene& scene) {
            const double factor = scanned(scene) != nullptr ? scanned(scene)->settings.stiffnessScale : 1;
            if (factor == 1) return QString();
            return QObject::tr("All act %1 times as stiff: see Multiplier.").arg(formatNumber(factor));
        });
        form_.layout()->addWidget(table_);
        QObject::connect(table_, &QTreeWidget::itemSelectionChanged, &sheet_, &Sheet::refresh);
        const auto value = [table = table_](BodySpec& b) {
            const Tissue* tissue = firstChosen(*table, b);
            return tissue != nullptr ? std::optional(tissue->value) : std::nullopt;
        };
        const auto move = [table = table_](BodySpec& b, double to) {
            changeTissues(b, [&](Tissues& tissues) {
                const auto row = tissues.rows.begin() + table->chosen().front();
                const bool pastLast = row != tissues.rows.begin() && to <= (row - 1)->value;
                if (!pastLast && (row + 1 == tissues.rows.end() || to < (row + 1)->value)) row->value = to;
            });
        };
        form_.number({"At value", "Materials blend from each row to the next. A row stays between its neighbours."},
                     valueRange, {greys_, value, move});
        auto& buttons = static_cast<QBoxLayout&>(*form_.findChild<QWidget*>("At value")->parentWidget()->layout());
        addRowButton(buttons, "add", QObject::tr("Add a Row"), [](Tissues& tissues, int row) {
            Tissue added = tissues.rows[row];
            const double next = row + 1 < count(tissues.rows) ? tissues.rows[row + 1].value
                                                              : added.value + 2 * std::max(1.0, std::abs(added.value));
            added.value = (added.value + next) / 2;
            if (added.value > tissues.rows[row].value && added.value < std::min(next, valueRange.max)) {
                tissues.rows.insert(tissues.rows.begin() + row + 1, added);
            }
        });
        addRowButton(buttons, "remove", QObject::tr("Remove a Row"), [](Tissues& tissues, int row) {
            if (count(tissues.rows) == 1) throw InputError("A grey image needs at least one row.");
            tissues.rows.erase(tissues.rows.begin() + row);
        });
    }

    void addConstant(const Caption& caption, const NumberRange& range, std::optional<double> Tissue::* own,
                     double Material::* inherited) {
        form_.optionalNumber(
            {caption.label, caption.tip + " Unticked, it is the body's own."}, range,
            ofChosen<std::optional<double>>(
                scanned_, [own](const Tissue& tissue) { return tissue.*own; },
                [own](Tissue& tissue, const std::optional<double>& value) { tissue.*own = value; }),
            [scanned = scanned_, inherited](Scene& scene) { return scanned(scene)->design.material.*inherited; });
    }

    void addMaterialRows() {
        QStringList names{QObject::tr("The body’s material")};
        for (const TissuePreset& preset : tissuePresets()) names << titleOf(preset);
        const auto matching = [](const Tissue& tissue) {
            if (!tissue.young && !tissue.poisson && !tissue.density) return 0;
            return presetOf(tissue) < 0 ? -1 : presetOf(tissue) + 1;
        };
        const auto take = [](Tissue& tissue, int index) {
            tissue.young = tissue.poisson = tissue.density = std::nullopt;
            if (index > 0) tissue.take(tissuePresets()[index - 1].material);
        };
        form_.choice({"Tissue", "Typical values, for every row that is selected."}, names,
                     ofChosen<int>(scanned_, matching, take));
        addConstant({"Stiffness", "Young's modulus."}, modulusRange, &Tissue::young, &Material::young);
        addConstant({"Density", "Water is 1000 kg/m³."}, typedDensityRange, &Tissue::density, &Material::density);
        addConstant({"Poisson’s ratio", "How much it bulges when squeezed."}, typedPoissonRange, &Tissue::poisson,
                    &Material::poisson);
        form_.flag({"Rigid", "Rigid labels that touch move as one piece."},
                   ofChosen<bool>(labels_, &Tissue::rigid, [](Tissue& tissue, bool rigid) { tissue.rigid = rigid; }));
    }

    void addLookRows() {
        form_.text({"Name"}, ofChosen<QString>(
                                 scanned_, [](const Tissue& tissue) { return QString::fromStdString(tissue.name); },
                                 [](Tissue& tissue, const QString& name) { tissue.name = name.toStdString(); }));
        using Colour = std::optional<Vec3f>;
        const auto colour = [table = table_](BodySpec& b) {
            const Tissue* tissue = firstChosen(*table, b);
            return tissue != nullptr ? std::optional<Colour>(Colour(tissue->colour.cast<float>())) : std::nullopt;
        };
        const auto paint = [table = table_](BodySpec& b, const Colour& chosen) {
            changeTissues(b, [&](Tissues& tissues) {
                for (const int row : table->chosen()) {
                    Tissue& tissue = tissues.rows.at(row);
                    const Vec3 automatic =
                        tissues.grey ? Vec3::Constant(0.7)
                                     : plainLabel(*editedVolume(b)->volume, static_cast<int>(tissue.value)).colour;
                    tissue.colour = chosen ? Vec3((1000 * chosen->cast<double>()).array().round() / 1000) : automatic;
                }
            });
        };
        form_.colour({"Colour"}, {scanned_, colour, paint});

        const auto presence = [table = table_, reshaper = reshaper_](BodySpec& b) -> std::optional<int> {
            const Tissues tissues = reshaper->tissuesOf(b);
            const Tissue* chosen = firstChosen(*table, b);
            if (chosen == nullptr || tissues.grey) return std::nullopt;
            return static_cast<int>(tissues.presenceOf(chosen->value));
        };
        const auto setPresence = [table = table_, reshaper = reshaper_](BodySpec& b, int index) {
            reshaper->request(b, [rows = table->chosen(), index](Tissues& tissues) {
                for (const int row : rows) {
                    if (!tissues.grey && row < count(tissues.rows))
                        tissues.rows[row].presence = static_cast<Presence>(index);
                }
            });
        };
        form_.choice({"Presence", "Hide a label to see what lies in it. It is still simulated, but touches nothing."},
                     {"Shown", "Hidden", "Left out"}, {labels_, presence, setPresence});
    }

    void addShapeRows() {
        form_.flag({"Fill holes", "What a slice encloses is solid too, as lungs are."},
                   shaping<bool>(
                       asShape(greys_), [](const Tissues& t, const Volume& /*volume*/) { return t.fillHoles; },
                       [](Tissues& t, bool on) { t.fillHoles = on; }));
        form_.flag(
            {"Drop debris", "Leaves out loose pieces under a fifth of the largest, such as the scanner's table."},
            shaping<bool>(
                asShape(scanned_), [](const Tissues& t, const Volume& /*volume*/) { return t.dropDebris; },
                [](Tissues& t, bool on) { t.dropDebris = on; }));
        form_.optionalNumber({"Fill gaps",
                              "Unseen material of the body's own fills gaps up to this width, and holds the structures "
                              "together. Unticked, the width is chosen."},
                             {Unit::Metres, 0, 1e3, 0.001},
                             shaping<std::optional<double>>(
                                 asShape(scanned_), [](const Tissues& t, const Volume& /*volume*/) { return t.gap; },
                                 [](Tissues& t, const std::optional<double>& gap) { t.gap = gap; }),
                             [scanned = scanned_](Scene& scene) {
                                 const MeshShape& shape = *editedVolume(*scanned(scene));
                                 return extract(shape.volume, *shape.tissues)->gap;
                             });
        const auto kind = [reshaper = reshaper_](BodySpec& b) {
            return canBeLabels(*editedVolume(b)->volume) ? std::optional(reshaper->tissuesOf(b).grey ? 1 : 0)
                                                         : std::nullopt;
        };
        const auto readAs = [reshaper = reshaper_](BodySpec& b, int index) {
            const MeshShape& shape = *editedVolume(b);
            Tissues fresh = index == 1 ? guessedGreys(*shape.volume) : guessedLabels(*shape.volume);
            if (b.design.stiffnessMap) fresh = asStiffnessMap(fresh);
            fresh.placement = shape.tissues->placement;
            reshaper->request(b, [fresh](Tissues& tissues) {
                if (tissues.grey != fresh.grey) tissues = fresh;
            });
        };
        form_.choice({"Read as", "Whether its values name structures or measure something."},
                     {"Label map", "Grey image"}, {scanned_, kind, readAs});
    }

    Form& form_;
    Sheet& sheet_;
    Ref<BodySpec> scanned_;  ///< The body, if it has a volume,
    Ref<BodySpec> greys_;    ///< and if that is of each kind.
    Ref<BodySpec> labels_;
    Reshaper* reshaper_;
    TissueTable* table_;
};

}  // namespace

void addTissueSection(Sheet& sheet, const Ref<BodySpec>& body) {
    // The form keeps the rows, none of which refers back to this.
    const TissueRows rows(sheet.section("Tissues", true), body);
}

}  // namespace supple
