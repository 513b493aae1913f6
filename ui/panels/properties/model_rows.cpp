#include "core/model/model.hpp"
#include "core/model/presets.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

void addCount(Form& form, const Caption& caption, const NumberRange& range, const Ref<std::optional<int>>& value,
              const std::function<int(const Model&)>& present) {
    using Count = std::optional<int>;
    using Number = std::optional<double>;
    form.optionalNumber(
        {caption.label, caption.tip + " Unticked, the quality decides."}, range,
        {value, [](const Count& stored) { return std::make_optional(Number(stored)); },
         [](Count& stored, const Number& typed) { stored = typed ? Count(static_cast<int>(*typed)) : Count(); }},
        [&sheet = form.sheet(), present](Scene& /*scene*/) { return sheet.model() ? present(*sheet.model()) : 0; });
}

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

void addFrameRows(Form& form, const Ref<ModelOptions>& all) {
    const auto frames = when(all, [](const ModelOptions& o) { return o.method == Method::Frames; });
    const auto rigid = when(frames, [](const ModelOptions& o) { return o.kind == FrameKind::Rigid; });
    addCount(form, {"Frames", "More frames let it bend in more places."}, {Unit::Count, 1, 500, 1},
             when(frames, [](const ModelOptions& o) { return o.framePoints.empty(); }) / &ModelOptions::frameCount,
             [](const Model& model) { return std::max(1, count(model.frames) - count(model.design.localFrames)); });
    addCount(form, {"Modes", "Vibration modes added to the frames, which give the right stiffness."},
             {Unit::Count, 0, 64, 1},
             when(frames, [](const ModelOptions& o) { return o.kind != FrameKind::Rigid; }) / &ModelOptions::modes,
             [](const Model& model) {
                 return model.design.model.modes.value_or(presetFor(model.design.model.quality).modes);
             });
    form.choice({"Frame kind", "An affine frame has 12 unknowns, a quadratic one 30 and a rigid one 6."},
                {"Affine", "Quadratic", "Rigid"}, frames / &ModelOptions::kind);
    form.choice({"Blend", "Dual quaternions keep their volume in a strong bend or twist."},
                {"Linear", "Dual quaternion"}, rigid / &ModelOptions::blend);
    form.choice({"Weights", "How far each frame reaches. Smooth weights are the least stiff."},
                {"Smooth", "Harmonic", "Compliance", "Geodesic", "Chain"}, frames / &ModelOptions::weights);
    form.flag({"Springs", "Precomputed springs between the frames stand in for the material. Fastest of all."},
              rigid / &ModelOptions::springs);
    form.choice({"Cubature", "Where stress is measured: at a few fitted points, slowly in every voxel, or by regions."},
                {"Fitted points", "Every voxel", "Regions"}, when(frames, [](const ModelOptions& o) {
                                                                 return o.kind != FrameKind::Rigid || !o.springs;
                                                             }) / &ModelOptions::cubature);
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
    addCount(form, {"Cage vertices", "Each has three unknowns."}, {Unit::Count, 8, 300, 1},
             when(cage, [](const ModelOptions& o) { return !o.cage; }) / &ModelOptions::cageVertices,
             [](const Model& model) { return presetFor(model.design.model.quality).cageVertices; });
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
    form.choice({"Method", "What the unknowns are. Frames are the most exact for their cost."},
                {"Frames", "Voxel FEM", "Tetrahedral FEM", "Green cage"}, options / &ModelOptions::method);
    form.choice({"Quality", "Finer is more exact, and slower to build and to run."}, {"Draft", "Normal", "Fine"},
                options / &ModelOptions::quality);
    addCount(form, {"Resolution", "Voxels along the longest side."}, {Unit::Count, 2, 512, 1},
             options / &ModelOptions::resolution, resolutionOf);
    addFrameRows(form, options);
    addCount(
        form, {"Cells", "Elements along the longest side."}, {Unit::Count, 1, 200, 1},
        when(options, [](const ModelOptions& o) { return o.method == Method::Voxels || o.method == Method::Tets; }) /
            &ModelOptions::cells,
        cellsOf);
    form.choice({"Coarsening", "Whether a cell knows where its material is, or only how much there is."},
                {"Inherited", "Fill ratio"}, when(options, [](const ModelOptions& o) {
                                                 return o.method == Method::Voxels;
                                             }) / &ModelOptions::coarsening);
    addCageRows(form, options);
    form.readout({},
                 [options](Scene& scene) { return options(scene) != nullptr ? limitsOf(*options(scene)) : QString(); });
}

void addLawRows(Form& form, const Ref<BodySettings>& settings) {
    const Ref<LawOptions> options = settings / &BodySettings::lawOptions;
    constexpr NumberRange addedRange{Unit::Pascals, 0, 1e15, 0};
    form.slider({"Second invariant", "The share of the shear modulus that C₀₁ carries."}, {Unit::None, 0, 1, 0.05},
                settings.then([](BodySettings& s) {
                    return s.law == Law::MooneyRivlin ? &s.lawOptions.secondInvariant : nullptr;
                }))
        .setSpan(0, 1);
    form.number({"Added bulk", "A bulk modulus that resists any change of volume."}, addedRange,
                options / &LawOptions::bulk);
    form.number({"Fibres", "What fibres add to the stiffness along them."}, addedRange,
                options / &LawOptions::fibreYoung);
    form.vector({"Fibre direction", "In the body's own axes."}, {Unit::None, -1e3, 1e3, 0.1},
                {options.then([](LawOptions& o) { return o.fibreYoung > 0 ? &o : nullptr; }),
                 [](const LawOptions& o) { return Vec3(o.fibre.data()); },
                 [](LawOptions& o, const Vec3& direction) {
                     if (direction.norm() < 1e-9) throw InputError("A direction needs a length that is not zero.");
                     Vec3::Map(o.fibre.data()) = direction;
                 }});
}

}  // namespace supple
