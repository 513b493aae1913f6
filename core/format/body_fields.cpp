#include "core/format/shared_fields.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/rig/motion_reader.hpp"

namespace supple {
namespace {

constexpr Range addedModulusRange{.low = 0, .high = youngRange.high};
constexpr int maxFrames = 1000;
constexpr Range cellRange{1, 1024};

/// A capsule that may be a ball.
Record describeDab(Capsule& dab) {
    Record record = describe(dab);
    record.name = "dab";
    Field& end = *std::ranges::find(record.fields, "to", &Field::key);
    end.help = "The centre of the other end. Without it, the dab is a ball.";
    end.required = false;
    end.hasDefault = false;
    end.written = dab.to == dab.from ? Written::Never : Written::Always;
    record.finish = [&dab](const JsonValue& json, const ReadContext&) { dab.to = json.find("to") ? dab.to : dab.from; };
    return record;
}

Spelling spellingOfDab(Capsule& dab) {
    return spellingAs(dab, describeDab);
}

Spelling spellingOfProbes(std::vector<Probe>& probes) {
    return {[&probes](const JsonValue& json, const Field&, const ReadContext&) {
                for (const auto& [name, point] : json.members()) probes.push_back({name, point.vector()});
            },
            [&probes](const Field&, const WriteContext&) {
                Json json;
                for (const Probe& probe : probes) json[probe.name] = toJson(probe.at);
                return json;
            },
            [](const Field& field, SchemaWriter& schema) {
                return Json{{"type", "object"}, {"additionalProperties", schemaOf<Vec3>(field, schema)}};
            }};
}

Spelling spellingOfNames(std::map<std::string, std::string>& names) {
    return {[&names](const JsonValue& json, const Field&, const ReadContext&) {
                for (const auto& [key, name] : json.members()) names[key] = name.text();
            },
            [&names](const Field&, const WriteContext&) { return Json(names); },
            schemaText(R"({"type": "object", "additionalProperties": {"type": "string"}})")};
}

/// A count or a list of points.
Spelling spellingOfFrames(ModelOptions& model) {
    static const Field points{.items = {1, maxFrames}};
    return {[&model](const JsonValue& json, const Field& field, const ReadContext& context) {
                if (json.isList()) return spellingOf(model.framePoints).read(json, points, context);
                spellingOf(model.frameCount).read(json, field, context);
            },
            [&model](const Field& field, const WriteContext& context) {
                return (model.framePoints.empty() ? spellingOf(model.frameCount) : spellingOf(model.framePoints))
                    .write(field, context);
            },
            [](const Field& field, SchemaWriter& schema) {
                return Json{{"anyOf", {schemaOf<int>(field, schema), schemaOf<std::vector<Vec3>>(points, schema)}}};
            }};
}

Spelling spellingOfStiffnessMap(std::optional<MeshShape>& map) {
    return spellingOf(map, [](MeshShape& shape) { return spellingAs(shape, describeStiffnessMap); });
}

void addMaterialFields(Record& record, BodySpec& body) {
    BodySettings& settings = body.settings;
    record.add("material.law", settings.law, "How stress follows strain. Linear suits only small motions.",
               lawChoices(), Written::Always, Row{"Law", "Mechanics"});
    addConstants(record, "material.", body.design.material);
    record.add("material.second_invariant", settings.lawOptions.secondInvariant,
               "For Mooney-Rivlin: the share of the shear modulus that C₀₁ carries.", fractionRange,
               Row{"Second invariant", "Mechanics", 0.05, fractionRange}, ShownIf{settings.law == Law::MooneyRivlin});
    record.add("material.bulk", settings.lawOptions.bulk, "A bulk modulus that resists any change of volume.",
               Unit::Pascals, addedModulusRange, Row{"Added bulk", "Mechanics", 0});
    record.add("material.fibre", settings.lawOptions.fibre, "Extra stiffness along one direction.");
    record.add("stiffness_scale", settings.stiffnessScale,
               "Multiplies every modulus of the body, those of regions and paint too.", Range{1e-9, 1e9},
               Written::Always, Row{"Multiplier", "Mechanics", 0});
    record.add("damping.mass", settings.damping.mass, "Rayleigh damping that slows all motion but a free body's spin.",
               Unit::Rate, notNegative, Written::Always, Row{"Mass damping", "Mechanics", 0.05, Range{0, 20}});
    record.add("damping.stiffness", settings.damping.stiffness,
               "How quickly a wobble dies down. It does not slow a fall or a spin.", Unit::Seconds, notNegative,
               Written::Always, Row{"Damping", "Material", 1e-4, Range{0, 0.04}});
    addFriction(record, settings.friction, "Material");
    record.add("self_contact", settings.selfContact, "Whether its parts collide with each other.", Written::Always,
               Row{"Self-contact", "Mechanics"});
}

void addFrameFields(Record& record, ModelOptions& model) {
    const bool frames = model.method == Method::Frames;
    const bool rigid = frames && model.kind == FrameKind::Rigid;
    record.addSpelt("model.frames", model.frameCount, spellingOfFrames(model),
                    "More frames let it bend in more places. By default the quality decides.", Unit::Count,
                    Range{1, maxFrames}, Written::Always, Row{"Frames", "Model", 1},
                    ShownIf{frames && model.framePoints.empty()});
    record.addSpelt("model.frames", model.framePoints, {}, {});
    record.add("model.modes", model.modes,
               "Vibration modes added to the frames, which give the right stiffness. By default the quality decides.",
               Unit::Count, Range{0, 100}, Row{"Modes", "Model", 1}, ShownIf{frames && !rigid});
    record.add(
        "model.dents", model.dents,
        "Contacts and the mouse make true dents. Without them a body is too stiff where it is touched, and quicker.",
        Row{"Dents", "Model"}, ShownIf{frames && !rigid && model.modes != 0});
    record.add("model.kind", model.kind, "An affine frame has 12 unknowns, a quadratic one 30 and a rigid one 6.",
               Choices{{FrameKind::Affine, "affine", "Affine"},
                       {FrameKind::Quadratic, "quadratic", "Quadratic"},
                       {FrameKind::Rigid, "rigid", "Rigid"}},
               Row{"Frame kind", "Model"}, ShownIf{frames});
    record.add("model.blend", model.blend, "For rigid frames. Dual quaternions keep their volume in a bend or twist.",
               Choices{{BlendKind::Linear, "linear", "Linear"},
                       {BlendKind::DualQuaternion, "dual-quaternion", "Dual quaternion"}},
               Row{"Blend", "Model"}, ShownIf{rigid});
    record.add("model.weights", model.weights, "How far each frame reaches. Smooth weights are the least stiff.",
               Choices{{WeightKind::Smooth, "smooth", "Smooth"},
                       {WeightKind::Harmonic, "harmonic", "Harmonic"},
                       {WeightKind::Compliance, "compliance", "Compliance"},
                       {WeightKind::Geodesic, "geodesic", "Geodesic"},
                       {WeightKind::Chain, "chain", "Chain"}},
               Row{"Weights", "Model"}, ShownIf{frames});
    record.add("model.springs", model.springs, "Precomputed springs between rigid frames stand in for the material.",
               Row{"Springs", "Model"}, ShownIf{rigid});
    record.add("model.cubature", model.cubature,
               "Where stress is measured: at a few fitted points, slowly in every voxel, or by regions.",
               Choices{{CubatureKind::Fitted, "fitted", "Fitted points"},
                       {CubatureKind::Voxels, "voxels", "Every voxel"},
                       {CubatureKind::Regions, "regions", "Regions"}},
               Row{"Cubature", "Model"}, ShownIf{frames && !(rigid && model.springs)});
}

void addModelFields(Record& record, ModelOptions& model) {
    record.add("model.method", model.method, "What the unknowns are. Frames are the most exact for their cost.",
               Choices{{Method::Frames, "frames", "Frames"},
                       {Method::Voxels, "voxels", "Voxel FEM"},
                       {Method::Tets, "tets", "Tetrahedral FEM"},
                       {Method::Cage, "cage", "Green cage"}},
               Written::Always, Row{"Method", "Model"});
    record.add(
        "model.quality", model.quality, "Finer is more exact, and slower to build and to run.",
        Choices{
            {Quality::Draft, "draft", "Draft"}, {Quality::Normal, "normal", "Normal"}, {Quality::Fine, "fine", "Fine"}},
        Written::Always, Row{"Quality", "Model"});
    record.add("model.resolution", model.resolution, "Voxels along the longest side. By default the quality decides.",
               Unit::Count, cellRange, Row{"Resolution", "Model", 1});
    addFrameFields(record, model);
    record.add("model.cells", model.cells, "Elements along the longest side. By default the quality decides.",
               Unit::Count, cellRange, Row{"Cells", "Model", 1},
               ShownIf{model.method == Method::Voxels || model.method == Method::Tets});
    record.add(
        "model.coarsening", model.coarsening,
        "Whether a cell of voxel FEM knows where its material is, or only how much there is.",
        Choices{{Coarsening::Inherited, "inherited", "Inherited"}, {Coarsening::FillRatio, "fill-ratio", "Fill ratio"}},
        Row{"Coarsening", "Model"}, ShownIf{model.method == Method::Voxels});
    record.addSpelt(
        "model.cage", model.cage, spellingOf(model.cage, spellingOfFile),
        "The path of a closed mesh around the body, in the units of its own file. By default one is built.");
    record.add("model.cage_vertices", model.cageVertices,
               "The most that a built cage may have. By default the quality decides.", Unit::Count, Range{4, 300},
               Row{"Cage vertices", "Model", 1}, ShownIf{model.method == Method::Cage && !model.cage});
}

}  // namespace

Choices lawChoices() {
    Choices choices;
    for (const LawEntry& entry : laws) choices.emplace_back(entry.law, entry.key, entry.label);
    return choices;
}

Record describe(Fibre& fibre) {
    Record record{"fibre"};
    record.add("young", fibre.young, "What fibres add to the stiffness along them.", Unit::Pascals, addedModulusRange,
               Trait::Required, Row{"Fibres", {}, 0});
    record.add("direction", fibre.direction, "In the body's own axes.", Trait::Required, Trait::Direction,
               Row{"Fibre direction", {}, 0.1}, ShownIf{fibre.young > 0});
    return record;
}

Record describe(Region& region) {
    Record record{.name = "region", .rules = R"({"anyOf": [{"required": ["material"]}, {"required": ["rigid"]}]})"};
    record.add("where", region.where, "The material that it changes.", Trait::Required);
    addConstants(record, "material.", region);
    const bool plain = !region.young && !region.poisson && !region.density;
    record.add("rigid", region.rigid, "It moves, but never deforms.", plain ? Written::Always : Written::UnlessDefault,
               Row{"Rigid"});
    record.finish = [](const JsonValue& json, const ReadContext&) {
        if (!json.find("material") && !json.find("rigid")) json.fail(R"(needs "material" or "rigid")");
    };
    return record;
}

Record describe(Pin& pin) {
    Record record{"pin"};
    record.add("where", pin.where, "All material there stays put. A zone that only touches a face clamps that face.",
               Trait::Required);
    return record;
}

Record describe(Load& load) {
    Record record{"load"};
    record.add("where", load.where, "The force is spread evenly over the surface there.", Trait::Required);
    record.add("force", load.force, "In total, along the world's axes.", Unit::Newtons, Trait::Required,
               Row{"Force", {}, 0.1});
    return record;
}

Record describe(Stroke& stroke) {
    Record record{.name = "stroke", .rules = R"({"allOf": [
        {"if": {"properties": {"kind": {"const": "stiffness"}}}, "then": {"required": ["value"],
         "properties": {"value": {"$ref": "#/definitions/body/properties/material/properties/young"}}}},
        {"if": {"properties": {"kind": {"const": "density"}}}, "then": {"required": ["value"],
         "properties": {"value": {"$ref": "#/definitions/body/properties/material/properties/density"}}}}]})"};
    record.add("kind", stroke.paint, "What it paints.",
               Choices{{Paint::Stiffness, "stiffness", "Stiffness"},
                       {Paint::Density, "density", "Density"},
                       {Paint::Rigid, "rigid", "Rigid"},
                       {Paint::Pinned, "pinned", "Pinned"},
                       {Paint::Erase, "erase", "Erase"}},
               Trait::Required);
    record.add("value", stroke.value, "Needed for stiffness, in Pa, and for density, in kg/m³.");
    record.add("falloff", stroke.falloff, "The outer part of the radius, over which the paint fades.", Unit::Percent,
               fractionRange, Written::Always, Row{"Falloff", {}, 0.01, fractionRange});
    record.addSpelt("dabs", stroke.dabs, spellingOf(stroke.dabs, spellingOfDab), "Where it paints, in rest space.",
                    Trait::Required);
    record.finish = [&stroke](const JsonValue& json, const ReadContext&) {
        if (stroke.paint == Paint::Stiffness) stroke.value = json.at("value").number(youngRange);
        if (stroke.paint == Paint::Density) stroke.value = json.at("value").number(densityRange);
    };
    return record;
}

Record describe(LocalFrame& frame) {
    Record record{"local_frame"};
    record.add("at", frame.at, "On the body at rest, before its placement.", Unit::Metres, Trait::Required, Row{"At"});
    record.add("radius", frame.radius, "How far it reaches through the material.", Unit::Metres, positive,
               Trait::Required, Row{"Radius", {}, 0});
    return record;
}

Record describe(RigSpec& rig) {
    Record record{.name = "rig", .rules = R"({"dependencies": {"map": ["motion"]}, "not":
        {"required": ["seamless", "loop"], "properties": {"seamless": {"const": true}, "loop": {"const": false}}}})"};
    const auto loadMotion = [&rig](const std::filesystem::path& path, const ReadContext& context) {
        rig.motionPath = context.meshes.locate(path.lexically_normal());
        rig.motion = Opaque<Capture>::of(readMotion(rig.motionPath, rig.clip, context.meshes.progress()));
    };
    record.add("clip", rig.clip, "One of the mesh's clips, or of the motion's; by default the first.");
    record.addSpelt("motion", rig.motionPath, spellingOfPath(rig.motionPath, loadMotion),
                    "The path of a BVH, FBX or glTF file, whose motion replaces the mesh's clips.");
    record.addSpelt(
        "map", rig.boneMap, spellingOfNames(rig.boneMap),
        "Corrections to how the motion is matched: for a bone, the joint that drives it, or an empty name.");
    record.add("speed", rig.speed, "Multiplies the rate of play. Zero holds one pose.", Unit::Percent, Range{0, 100},
               Row{"Speed"});
    record.add("start", rig.start, "Where in the clip the take begins.", Unit::Seconds, Range{0, 1e6}, Row{"Start at"});
    record.add("loop", rig.loop, "Whether the clip repeats. By default it does if it ends much as it begins.");
    record.add("seamless", rig.seamless, "Whether the flesh is made to repeat with the clip.");
    record.add("pre_roll", rig.preRoll, "Simulated before the take begins, so that the flesh starts settled.",
               Unit::Seconds, Range{0, 60}, Row{"Pre-roll", {}, 0.05});
    record.add("release", rig.released, "Bones that are left to physics, with all that hangs from them.");
    record.add("release_springs", rig.releaseSprings, "Whether the spring bones of a VRM avatar are released too.");
    record.add("bone_thickness", rig.boneThickness,
               "The part of each limb's thickness that keeps to the clip. Less leaves more to wobble.", Unit::Percent,
               fractionRange, Row{"Bone width", {}, 0.01, fractionRange});
    record.finish = [&rig](const JsonValue& json, const ReadContext&) {
        if (rig.seamless && rig.loop == false) json.fail(R"("seamless" needs a loop, but "loop" is false)");
        if (!rig.motion && json.find("map")) json.fail(R"("map" needs a "motion")");
    };
    return record;
}

Record describe(BodySpec& body) {
    BodyDesign& design = body.design;
    Record record{"body"};
    record.add("name", body.name, "A repeated name is numbered, as in `body 2`.", Written::Always);
    record.add("shape", design.shape, "What it is made from.", Trait::Required, Trait::ReadLast);
    record.add("placement", body.placement, "Where it starts.");
    record.add("velocity", body.velocity, "When a take starts.", Unit::Speed, Row{"Velocity", "Starting motion", 0.05});
    record.add("spin", body.spin, "About the centre of mass, when a take starts.", Unit::Spin,
               Row{"Spin", "Starting motion", 0.1});
    addMaterialFields(record, body);
    record.add("link", body.link,
               "A drag on a body acts on all that have the same link, and pictures name their methods.");
    record.add("colour", body.colour, "In sRGB, for the parts of the surface that bring no colour or texture.",
               fractionRange, Row{"Colour", "Material"});
    record.addSpelt("stiffness_map", design.stiffnessMap, spellingOfStiffnessMap(design.stiffnessMap),
                    "A volume that gives the materials, under the regions.", Trait::ReadLast);
    record.add("regions", design.regions, "Parts with their own material. Later ones win.");
    record.add("pins", design.pins, "What holds it.");
    record.add("loads", design.loads, "Forces that do not turn with the body.");
    record.add("muscles", design.muscles, "Parts that shorten and bulge.", ItemCount{.most = 64});
    record.add("pressure", design.pressure, "In its closed cavities, above that outside.", Unit::Pascals);
    record.addSpelt("probes", body.probes, spellingOfProbes(body.probes),
                    "Rest points, by name, whose displacement is reported and plotted.");
    record.add("rig", design.rig, "Lets the mesh's skeleton drive the body. `{}` plays its first clip.");
    addModelFields(record, design.model);
    record.add("model.local_frames", design.localFrames, "Frames added to the finished model.");
    record.add("model.expects", design.expects,
               "What the model is built for. It follows from the scene, and only takes store it.");
    record.add("paint", design.strokes, "Brush strokes, applied in order over the regions.");

    // A model is built from the design and from nothing else, so a value's place says whether it needs a new one.
    for (Field& field : record.fields) field.rebuilds = field.value >= &design && field.value < &design + 1;
    record.finish = [&body](const JsonValue& json, const ReadContext&) {
        for (const char* key : {"shape", "stiffness_map"}) {
            if (const auto shape = json.find(key)) checkLabelLaws(*shape, body.settings.law);
        }
    };
    return record;
}

}  // namespace supple
