#include <QGridLayout>
#include <QLabel>
#include <QLocale>
#include <numbers>

#include "core/io/default_scene.hpp"
#include "core/material/rebound.hpp"
#include "core/model/model.hpp"
#include "ui/document/document.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/material_presets.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/sheet.hpp"
#include "ui/panels/scan/scan_sections.hpp"

namespace supple {
namespace {

constexpr NumberRange multiplierRange{Unit::None, 1e-9, 1e9, 0};

double stiffnessOf(const BodySpec& body) {
    return body.design.material.young * body.settings.stiffnessScale;
}

Material materialOf(const BodySpec& body) {
    Material material = body.design.material;
    material.young = stiffnessOf(body);
    return material;
}

void addFacts(Sheet& sheet) {
    auto* strip = new QWidget;
    auto* layout = new QGridLayout(strip);
    layout->setContentsMargins(12, 4, 10, 9);
    layout->setVerticalSpacing(1);
    std::vector<QLabel*> figures;
    for (const char* name : {"Mass", "Volume", "Voxels", "Unknowns"}) {
        auto* caption = new QLabel(name);
        caption->setProperty("role", "dim");
        auto* figure = new QLabel;
        figure->setObjectName(name);
        figure->setProperty("role", "heading");
        layout->addWidget(caption, 0, count(figures));
        layout->addWidget(figure, 1, count(figures));
        layout->setColumnStretch(count(figures), 1);
        figures.push_back(figure);
    }
    sheet.add(strip);
    sheet.watch([&sheet, figures](Scene& /*scene*/) {
        const std::shared_ptr<const Model> model = sheet.model();
        const QStringList texts =
            model ? QStringList{formatQuantity(model->mass, Unit::Kilograms),
                                formatQuantity(model->volume, Unit::CubicMetres),
                                QLocale().toString(count(model->grid().voxels)), QLocale().toString(model->unknowns)}
                  : QStringList();
        for (int index = 0; index < count(figures); ++index) figures[index]->setText(texts.value(index, "…"));
    });
}

void addPresetRow(Form& form, const Ref<BodySpec>& body) {
    QStringList names;
    for (const MaterialPreset& preset : materialPresets) names << preset.name;
    const auto matching = [](const BodySpec& b) {
        const auto* found = std::ranges::find_if(materialPresets, [&](const MaterialPreset& preset) {
            return preset.material == materialOf(b) && preset.damping == b.settings.damping.stiffness;
        });
        return found == materialPresets.end() ? -1 : static_cast<int>(found - materialPresets.begin());
    };
    const auto apply = [](BodySpec& b, int index) {
        b.design.material = materialPresets[index].material;
        b.settings.stiffnessScale = 1;
        b.settings.damping.stiffness = materialPresets[index].damping;
    };
    form.choice({"Preset", "Sets a typical stiffness, density, Poisson's ratio and damping."}, names,
                {body, matching, apply});
}

QString reboundText(const BodySpec& body, const Model& model) {
    constexpr double impactSpeed = 3.13;  // m/s, after half a metre on Earth.
    const double radius = std::cbrt(model.volume * 3 / (4 * std::numbers::pi));
    const double share = ballRebound(materialOf(body), radius, body.settings.damping.stiffness, impactSpeed);
    if (share > 0.85) return "Over 85% of its height";
    return share < 0.05 ? "Under 5% of its height"
                        : QString("About %1% of its height").arg(5 * std::lround(20 * share));
}

void addMaterial(Sheet& sheet, const Ref<BodySpec>& body) {
    Form& form = sheet.section("Material", true);
    addPresetRow(form, body);
    form.slider({"Stiffness", "Young's modulus. It changes at once, and regions and paint change in proportion."},
                modulusRange,
                {body, stiffnessOf,
                 [](BodySpec& b, double young) {
                     b.settings.stiffnessScale =
                         std::clamp(young / b.design.material.young, multiplierRange.min, multiplierRange.max);
                 }})
        .setSpan(3e2, 3e8);
    form.fields(body, "Material");
    form.readout({"Rebound",
                  "What a ball of this volume, stiffness and damping regains of a drop of half a metre. "
                  "Other shapes keep more of the energy as wobble and spin."},
                 [&sheet, body](Scene& scene) {
                     const std::shared_ptr<const Model> model = sheet.model();
                     return model && body(scene) != nullptr ? reboundText(*body(scene), *model) : "…";
                 });
    addGravityRow(form);
}

void addPlace(Form& form, const Ref<BodySpec>& body) {
    // Measuring a large mesh at every refresh would slow the sliders down.
    const auto measured = std::make_shared<std::optional<std::pair<Shape, Bounds>>>();
    const auto box = [measured](const BodySpec& b) {
        if (!*measured || (*measured)->first != b.design.shape) measured->emplace(b.design.shape, restBounds(b));
        return (*measured)->second;
    };
    form.number({"Size", "The longest side. Pins, paint and all else on the body scale with it."},
                {Unit::Metres, 1e-4, 1e4, 0},
                {owning(body), [=](Scene& scene) { return box(*body(scene)).sizes().maxCoeff(); },
                 [body](Scene& scene, double metres) { setBodySize(scene, *body(scene), metres); }});
    const auto up = [](const BodySpec& b) {
        const std::optional<UpAxis> axis = upAxis(b);
        return axis ? static_cast<int>(*axis) : -1;
    };
    form.choice({"Up axis", "Which axis of the model points up. Change it if the model lies on its side."},
                {"+X", "−X", "+Y", "−Y", "+Z", "−Z"},
                {body, up, [](BodySpec& b, int axis) { setUpAxis(b, static_cast<UpAxis>(axis)); }});
    addPlacementRows(form, body / &BodySpec::placement,
                     [body, box](Scene& scene) -> Vec3 { return box(*body(scene)).center(); });
}

/// The boxes, spheres and meshes of a shape, however its unions nest.
std::vector<Shape*> partsOf(Shape& shape) {
    std::vector<Shape*> parts;
    std::vector<Shape*> waiting{&shape};
    while (!waiting.empty()) {
        Shape* next = waiting.back();
        waiting.pop_back();
        if (auto* group = std::get_if<UnionShape>(&next->form)) {
            for (int index = count(group->shapes) - 1; index >= 0; --index) waiting.push_back(&group->shapes[index]);
        } else {
            parts.push_back(next);
        }
    }
    return parts;
}

/// Applies `change` to the list of a shape's parts.
void changeParts(Shape& shape, const std::function<void(std::vector<Shape>&)>& change) {
    std::vector<Shape> parts;
    for (const Shape* part : partsOf(shape)) parts.push_back(*part);
    change(parts);
    if (parts.empty()) throw InputError("A body needs at least one part.");
    shape = parts.size() == 1 ? parts.front() : Shape{UnionShape{parts}};
}

ListAccess partList(const Ref<BodySpec>& body) {
    const auto labels = [body](Scene& scene) {
        QStringList names;
        if (body(scene) == nullptr) return names;
        for (const Shape* part : partsOf(body(scene)->design.shape)) {
            const auto* mesh = std::get_if<MeshShape>(&part->form);
            const QString primitive = std::holds_alternative<Box>(part->form) ? "Box" : "Sphere";
            names << (mesh != nullptr ? toText(mesh->path.filename()) : primitive);
        }
        return names;
    };
    const auto add = [body](Scene& scene) {
        const Bounds box = restBounds(*body(scene));
        const Sphere ball{box.center() + box.sizes().y() / 2 * Vec3::UnitY(), box.sizes().mean() / 4};
        Shape& shape = body(scene)->design.shape;
        changeParts(shape, [&](std::vector<Shape>& parts) { parts.push_back({ball}); });
        return count(partsOf(shape)) - 1;
    };
    const auto remove = [body](Scene& scene, int index) {
        changeParts(body(scene)->design.shape, [=](std::vector<Shape>& parts) { parts.erase(parts.begin() + index); });
    };
    return {labels, add, remove};
}

void addShape(Form& form, const Ref<BodySpec>& body) {
    const auto chosen = form.list({"Part", "The body is all of its parts together."}, partList(body));
    const auto part = body.then([chosen](BodySpec& b) {
        const std::vector<Shape*> parts = partsOf(b.design.shape);
        return chosen() >= 0 && chosen() < count(parts) ? &parts[chosen()]->form : nullptr;
    });
    addBoxOrSphereRows(form, part, false);
    const Ref<MeshShape> file = part.as<MeshShape>();
    addMeshRows(form, file.then([](MeshShape& shape) { return shape.volume ? nullptr : &shape; }));
    addVolumeRows(form, file.then([](MeshShape& shape) { return shape.volume ? &shape : nullptr; }));
}

}  // namespace

Bounds restBounds(const BodySpec& body) {
    return startingBounds({.design = {.shape = body.design.shape}});
}

void fillBodySheet(Sheet& sheet) {
    const Ref<BodySpec> body([&document = sheet.document()](Scene& scene) {
        const Selection selection = document.selection();
        return selection.kind == Selection::Kind::Body ? &scene.bodies[selection.index] : nullptr;
    });
    addFacts(sheet);
    addTissueSection(sheet, body);
    addRigRows(sheet.section("Animation", true), body);
    addMaterial(sheet, body);
    addPlace(sheet.section("Size and place", true), body);
    sheet.section("Starting motion").fields(body, "Starting motion");
    addShape(sheet.section("Shape"), body);
    addStiffnessMapSection(sheet, body);
    Form& mechanics = sheet.section("Mechanics");
    mechanics.fields(body, "Mechanics");
    mechanics.fields(body / &BodySpec::settings / &BodySettings::lawOptions / &LawOptions::fibre);
    addModelRows(sheet.section("Model"), body);
    addBodyLists(sheet, body);
}

}  // namespace supple
