#include "core/model/model.hpp"
#include "core/model/presets.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

int resolutionOf(const Model& model) {
    const auto& planes = model.grid().planes;
    return std::max({count(planes[0]), count(planes[1]), count(planes[2])}) - 1;
}

/// Each strut spans one cell along some axis.
int cellsOf(const Model& model) {
    double total = 0;
    for (const auto& [from, to] : model.struts)
        total += (model.rest.col(from) - model.rest.col(to)).cwiseAbs().maxCoeff();
    const double longest = model.matter->surface->mesh.bounds().sizes().maxCoeff();
    return total > 0 ? std::max(1, static_cast<int>(std::lround(longest * count(model.struts) / total))) : 1;
}

/// The options while `applies` holds of them, so that rows appear only for the method that uses them.
Ref<ModelOptions> when(const Ref<ModelOptions>& options, bool (*applies)(const ModelOptions&)) {
    return options.then([applies](ModelOptions& o) { return applies(o) ? &o : nullptr; });
}

/// What the quality made of a count that the scene leaves out.
int presentCount(const Model& model, const std::string& key) {
    const auto& preset = presetFor(model.design.model.quality);
    if (key == "model.resolution") return resolutionOf(model);
    if (key == "model.frames") return count(model.frames) - count(model.design.localFrames);
    if (key == "model.modes") return preset.modes;
    return key == "model.cells" ? cellsOf(model) : preset.cageVertices;
}

void addCageRows(Form& form, const Ref<ModelOptions>& all) {
    const auto cage = when(all, [](const ModelOptions& o) { return o.method == Method::Cage; });
    form.meshFile(
        {"Cage", "A closed mesh around the body, in the units of the body's own file."},
        Property<MeshShape>(
            cage, [](const ModelOptions& o) { return o.cage.value_or(MeshShape()); },
            [](ModelOptions& o, const MeshShape& read) { o.cage = {.path = read.path, .surface = read.surface}; }));
    form.flag({"Automatic cage", "Builds a cage in place of the file's."},
              {when(cage, [](const ModelOptions& o) { return o.cage.has_value(); }),
               [](const ModelOptions&) { return false; }, [](ModelOptions& o, bool) { o.cage.reset(); }});
}

QString limitsOf(const ModelOptions& options) {
    constexpr auto common = "It has no frames to insert or show weights of, and what is rigid is only very stiff.";
    if (options.method == Method::Voxels)
        return QString(common) + " Every law but Linear acts as Corotated, without fibres.";
    if (options.method != Method::Frames) return common;
    const bool springs = options.kind == FrameKind::Rigid && options.springs;
    return springs ? "Springs are made from the stiffness at rest, so the law and fibres have no effect." : "";
}

}  // namespace

void addModelRows(Form& form, const Ref<BodySpec>& body) {
    const Ref<ModelOptions> options = body / &BodySpec::design / &BodyDesign::model;
    form.fields(body, "Model", [&sheet = form.sheet()](const std::string& key) {
        return sheet.model() ? presentCount(*sheet.model(), key) : 0;
    });
    addCageRows(form, options);
    form.readout({},
                 [options](Scene& scene) { return options(scene) != nullptr ? limitsOf(*options(scene)) : QString(); });
}

}  // namespace supple
