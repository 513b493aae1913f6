#include "core/model/model.hpp"
#include "core/simulation/frame_edits.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/guides.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

/// What every list needs.
struct Context {
    Sheet& sheet;
    Ref<BodySpec> body;
    Ref<BodyDesign> design;
    Guides& guides;
};

/// Adds the item that `make` gives for the body.
template <class Item, class Make>
std::function<int(Scene&, std::vector<Item>&)> appending(const Context& context, Make make) {
    return [body = context.body, make](Scene& scene, std::vector<Item>& items) {
        items.push_back(make(*body(scene)));
        return count(items) - 1;
    };
}

/// The material that is farthest from every frame, or the middle of the body if its model is not built.
Vec3 roomiestPoint(const BodySpec& body, const std::shared_ptr<const Model>& model) {
    Vec3 best = restBounds(body).center();
    if (!model) return best;
    const MaterialGrid& grid = model->grid();
    std::vector<Vec3> taken;
    for (const Frame& frame : model->frames) taken.push_back(grid.restPosition(frame.point));
    for (const Probe& probe : body.probes) taken.push_back(probe.at);
    double most = 0;
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        const Vec3 point = grid.restPosition({voxel, Vec3::Constant(0.5)});
        double room = std::numeric_limits<double>::max();
        for (const Vec3& other : taken) room = std::min(room, (point - other).norm());
        if (room <= most) continue;
        most = room;
        best = point;
    }
    return best;
}

QString kindOf(const Zone& zone) {
    return std::holds_alternative<Box>(zone) ? "Box" : "Sphere";
}

void addZone(const Context& context, Form& form, const Ref<Zone>& zone) {
    addBoxOrSphereRows(form, zone, true);
    context.guides.add(form, zone, [](const Zone& where) { return Guide{where}; });
}

/// One of a region's own values. Stiffness is shown as it acts, with the body's multiplier.
void addOverride(const Context& context, Form& form, const Caption& caption, const NumberRange& range,
                 const Ref<std::optional<double>>& value, double Material::* inherited) {
    using Number = std::optional<double>;
    const bool scaled = inherited == &Material::young;
    const auto factor = [body = context.body, scaled](Scene& scene) {
        return scaled ? body(scene)->settings.stiffnessScale : 1.0;
    };
    const auto read = [=](Scene& scene) {
        const Number stored = *value(scene);
        return std::make_optional(stored ? Number(*stored * factor(scene)) : Number());
    };
    const auto write = [=](Scene& scene, const Number& shown) {
        *value(scene) = shown ? Number(std::clamp(*shown / factor(scene), range.min, range.max)) : Number();
    };
    form.optionalNumber(
        {caption.label, "Unticked, it is that of the body."}, range, {owning(value), read, write},
        [=, design = context.design](Scene& scene) { return design(scene)->material.*inherited * factor(scene); });
}

void addRegions(const Context& context) {
    Form& form = context.sheet.section("Regions");
    const auto make = [](const BodySpec& body) {
        return Region{.where = slice(body, 0.35, 0.65), .young = 10 * body.design.material.young};
    };
    const Ref<Region> region = form.items<Region>(
        {"Region", "A part of the body with its own material. Later ones win."}, context.design / &BodyDesign::regions,
        [](const Region& item) { return kindOf(item.where) + (item.rigid ? ", rigid" : ""); },
        appending<Region>(context, make));
    addZone(context, form, region / &Region::where);
    form.fields(region);
    const Ref<Region> soft = region.then([](Region& item) { return item.rigid ? nullptr : &item; });
    addOverride(context, form, {"Stiffness"}, modulusRange, soft / &Region::young, &Material::young);
    addOverride(context, form, {"Poisson’s ratio"}, typedPoissonRange, soft / &Region::poisson, &Material::poisson);
    addOverride(context, form, {"Density"}, typedDensityRange, region / &Region::density, &Material::density);
}

void addPins(const Context& context) {
    Form& form = context.sheet.section("Pins");
    const Ref<Pin> pin = form.items<Pin>(
        {"Pin", "All material inside stays where it started."}, context.design / &BodyDesign::pins,
        [](const Pin& item) { return kindOf(item.where); },
        appending<Pin>(context, [](const BodySpec& body) { return Pin{slice(body, 0, 0.1)}; }));
    addZone(context, form, pin / &Pin::where);
}

void addLoads(const Context& context) {
    Form& form = context.sheet.section("Loads");
    const auto make = [&sheet = context.sheet](const BodySpec& body) {
        const double mass = sheet.model() ? sheet.model()->mass : 1;
        return Load{slice(body, 0.9, 1), {0, -QString::number(2 * mass, 'g', 1).toDouble(), 0}};
    };
    const Ref<Load> load = form.items<Load>(
        {"Load", "A force, spread over the surface inside."}, context.design / &BodyDesign::loads,
        [](const Load& item) {
            return item.force.keys.empty() ? formatQuantity(item.force.steady.norm(), Unit::Newtons) : "Keyed";
        },
        appending<Load>(context, make));
    form.fields(load);
    addBoxOrSphereRows(form, load / &Load::where, true);
    context.guides.add(form, load, [&sheet = context.sheet](const Load& item) {
        return Guide{item.where, item.force.at(sheet.document().snapshot()->time)};
    });
}

void addProbes(const Context& context) {
    Form& form = context.sheet.section("Probes");
    const auto make = [&sheet = context.sheet](const BodySpec& body) {
        Probe probe{"probe", roomiestPoint(body, sheet.model())};
        for (int number = 2; std::ranges::count(body.probes, probe.name, &Probe::name) > 0; ++number) {
            probe.name = "probe " + std::to_string(number);
        }
        return probe;
    };
    const Ref<Probe> probe = form.items<Probe>(
        {"Probe", "A point whose displacement is plotted."}, context.body / &BodySpec::probes,
        [](const Probe& item) { return QString::fromStdString(item.name); }, appending<Probe>(context, make));
    const auto rename = [probe, body = context.body](Scene& scene, const QString& text) {
        const std::string name = text.toStdString();
        if (name == probe(scene)->name) return;
        if (name.empty() || std::ranges::count(body(scene)->probes, name, &Probe::name) > 0) {
            throw InputError("Each probe of a body needs a name of its own.");
        }
        probe(scene)->name = name;
    };
    form.text({"Name"},
              {owning(probe), [probe](Scene& scene) { return QString::fromStdString(probe(scene)->name); }, rename});
    form.vector({"At", "On the body at rest, before its placement."}, coordinateRange, probe / &Probe::at);
    context.guides.add(form, probe, [](const Probe& item) { return Guide{Sphere{item.at, 0}}; });
}

void addPaint(const Context& context) {
    Form& form = context.sheet.section("Paint");
    const Ref<Stroke> stroke = form.items<Stroke>(
        {"Stroke", "The Paint tool adds strokes. Later ones cover earlier ones."},
        context.design / &BodyDesign::strokes, [](const Stroke& item) {
            const Choices kinds = describeConst(item).fields.front().choices;
            return toQString(std::ranges::find(kinds, static_cast<std::uint8_t>(item.paint), &Word::value)->label);
        });
    const auto valueOf = [stroke](Paint paint) {
        return stroke.then([paint](Stroke& item) { return item.paint == paint ? &item.value : nullptr; });
    };
    const Ref<double> young = valueOf(Paint::Stiffness);
    const Ref<BodySpec> body = context.body;
    form.number({"Stiffness"}, modulusRange,
                {owning(young), [=](Scene& scene) { return *young(scene) * body(scene)->settings.stiffnessScale; },
                 [=](Scene& scene, double shown) {
                     *young(scene) =
                         std::clamp(shown / body(scene)->settings.stiffnessScale, modulusRange.min, modulusRange.max);
                 }});
    form.number({"Density"}, typedDensityRange, valueOf(Paint::Density));
    const Ref<Stroke> dabbed = stroke.then([](Stroke& item) { return item.dabs.empty() ? nullptr : &item; });
    form.number({"Radius"}, lengthRange,
                {dabbed, [](const Stroke& item) { return item.dabs.front().radius; },
                 [](Stroke& item, double radius) {
                     const double factor = radius / item.dabs.front().radius;
                     for (Capsule& dab : item.dabs) dab.radius *= factor;
                 }});
    form.fields(stroke);
    context.guides.add(form, dabbed, [](const Stroke& item) {
        const Capsule& middle = item.dabs[item.dabs.size() / 2];
        return Guide{Sphere{middle.from, middle.radius}};
    });
}

void addInsertedFrames(const Context& context) {
    Form& form = context.sheet.section("Inserted frames");
    const auto make = [&sheet = context.sheet](const BodySpec& body) {
        const std::shared_ptr<const Model> model = sheet.model();
        return LocalFrame{roomiestPoint(body, model),
                          model ? defaultFrameRadius(*model) : restBounds(body).sizes().maxCoeff() / 4};
    };
    const Ref<LocalFrame> frame = form.items<LocalFrame>(
        {"Frame", "Lets the body dent and bend near one point."}, context.design / &BodyDesign::localFrames,
        [](const LocalFrame& item) { return "Radius " + formatQuantity(item.radius, Unit::Metres); },
        appending<LocalFrame>(context, make));
    form.fields(frame);
    context.guides.add(form, frame, [](const LocalFrame& item) { return Guide{Sphere{item.at, item.radius}}; });
}

void addPlacedFrames(const Context& context) {
    Form& form = context.sheet.section("Placed frames");
    const auto add = [body = context.body, &sheet = context.sheet](Scene& scene, std::vector<Vec3>& points) {
        const std::shared_ptr<const Model> model = sheet.model();
        if (points.empty() && model) {
            // Starts from the automatic ones, which a list replaces.
            for (const Frame& frame : model->frames) {
                if (frame.role != FrameRole::Local) points.push_back(model->grid().restPosition(frame.point));
            }
        } else {
            points.push_back(roomiestPoint(*body(scene), model));
        }
        body(scene)->design.model.frameCount.reset();
        return count(points) - 1;
    };
    const Ref<Vec3> point = form.items<Vec3>(
        {"Frame", "Where the model's own frames go. With none listed, they are placed automatically."},
        context.design / &BodyDesign::model / &ModelOptions::framePoints,
        [](const Vec3& at) { return formatNumber(at.x()) + ", " + formatNumber(at.y()) + ", " + formatNumber(at.z()); },
        add);
    form.vector({"At", "On the body at rest, before its placement."}, coordinateRange, point);
    context.guides.add(form, point, [](const Vec3& at) { return Guide{Sphere{at, 0}}; });
}

}  // namespace

Box slice(const BodySpec& body, double from, double to) {
    const Bounds bounds = restBounds(body);
    int axis = 0;
    const double length = bounds.sizes().maxCoeff(&axis);
    const Vec3 margin = Vec3::Constant(0.02 * length);
    Box box{bounds.min() - margin, bounds.max() + margin};
    if (from > 0) box.min[axis] = bounds.min()[axis] + from * length;
    if (to < 1) box.max[axis] = bounds.min()[axis] + to * length;
    return box;
}

void addBodyLists(Sheet& sheet, const Ref<BodySpec>& body) {
    const Context context{sheet, body, body / &BodySpec::design, *new Guides(sheet)};
    addPins(context);
    addRegions(context);
    addLoads(context);
    addMachineSections(sheet, body, context.guides);
    addProbes(context);
    addPaint(context);
    addInsertedFrames(context);
    addPlacedFrames(context);
}

}  // namespace supple
