#include <algorithm>
#include <charconv>

#include "core/format/shared_fields.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_body.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

enum class VolumeUse : std::uint8_t { Shape, StiffnessMap };

std::vector<std::string_view> presetNames() {
    std::vector<std::string_view> names;
    for (const TissuePreset& preset : tissuePresets()) names.push_back(preset.name);
    return names;
}

/// What labels and grey values have in common.
Record describeTissue(std::string_view name, Tissue& tissue) {
    Record record{name};
    record.addKey("tissue", {}, "A preset material, which the other keys can change.");
    record.fields.back().spelling = {
        .read = [&tissue](const JsonValue& json, const Field&,
                          const ReadContext&) { tissue.take(tissuePresets()[json.choice(presetNames())].material); },
        .schema = [](const Field&, SchemaWriter&) { return Json{{"enum", presetNames()}}; }};
    record.add("name", tissue.name, "For the table of tissues.");
    addConstants(record, "", tissue);
    record.add("colour", tissue.colour, "In sRGB.", fractionRange, Trait::NoDefault);
    return record;
}

Record describeLabel(Tissue& tissue) {
    Record record = describeTissue("label", tissue);
    record.add("rigid", tissue.rigid, "It moves, but never deforms.");
    record.add("presence", tissue.presence, "Hidden material is simulated but not drawn; omitted material is neither.",
               Choices{{Presence::Shown, "shown"}, {Presence::Hidden, "hidden"}, {Presence::Omitted, "omitted"}});
    record.addKey("law", {}, "If given, it must be the body's own.");
    record.fields.back().choices = lawChoices();
    record.fields.back().spelling.schema = [](const Field& field, SchemaWriter& schema) {
        return schemaOf<Law>(field, schema);
    };
    return record;
}

Record describeGrey(Tissue& tissue) {
    Record record = describeTissue("grey", tissue);
    record.add("at", tissue.value, "The grey value that has this material.", Range{-1e30, 1e30}, Trait::Required);
    return record;
}

/// The labels that a key means: a number, or every label of that name.
std::vector<int> labelsCalled(const std::string& key, const JsonValue& value, const Volume& volume) {
    int number = 0;
    const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), number);
    if (error == std::errc() && end == key.data() + key.size()) return {number};
    std::vector<int> labels;
    std::vector<std::string_view> names;
    for (const auto& [label, segment] : volume.segments) {
        if (segment.name == key) labels.push_back(label);
        names.push_back(segment.name);
    }
    if (!labels.empty()) return labels;
    const std::string nearest(nearestWord(key, names));
    value.fail("this is neither a label's number nor a name in the file" +
               (nearest.empty() ? "" : "; did you mean \"" + nearest + "\"?"));
}

Tissues readLabels(const JsonValue& labels, const Volume& volume, const ReadContext& context) {
    if (!canBeLabels(volume)) {
        labels.fail("the volume is no label map, which has at most " + std::to_string(maxLabels) +
                    R"( values, all whole; use "values" for a grey image)");
    }
    Tissues tissues = plainLabels(volume);
    for (const auto& [key, value] : labels.members()) {
        for (const int label : labelsCalled(key, value, volume)) {
            auto row = std::ranges::lower_bound(tissues.rows, label, {}, &Tissue::value);
            if (row == tissues.rows.end() || row->value != label) {
                if (label != 0) context.meshes.progress().warn(value.path() + ": no voxel has this label");
                row = tissues.rows.insert(row, plainLabel(volume, label));
            }
            if (value.json().is_string()) {
                row->take(tissuePresets()[value.choice(presetNames())].material);
            } else {
                readRecord(describeLabel(*row), value, context);
            }
        }
    }
    return tissues;
}

std::vector<Tissue> readGreys(const JsonValue& values, const ReadContext& context) {
    std::vector<Tissue> rows;
    for (const JsonValue& item : countedItems(values, {.fewest = 1})) {
        Tissue tissue{.colour = Vec3(0.5, 0.25, 0.22) + 0.45 * count(rows) / count(values.json()) * Vec3(1, 1.5, 1.4)};
        readRecord(describeGrey(tissue), item, context);
        if (!rows.empty() && tissue.value <= rows.back().value)
            item.fail(R"("at" must rise from each row to the next)");
        rows.push_back(std::move(tissue));
    }
    return rows;
}

void readThreshold(const JsonValue& value, Tissues& tissues) {
    tissues.low = -Tissues::unbounded;
    if (value.json().is_number()) {
        tissues.low = value.number();
        return;
    }
    value.allowKeys(std::array<std::string_view, 2>{"min", "max"});
    if (const auto low = value.find("min")) tissues.low = low->number();
    if (const auto high = value.find("max")) tissues.high = high->number({.low = tissues.low});
}

/// What a file leaves out is guessed from the volume. `given` has its plain keys.
Tissues readTissues(const JsonValue& json, const Tissues& given, const Volume& volume, VolumeUse use,
                    const ReadContext& context) {
    const auto labels = json.find("labels");
    const auto values = json.find("values");
    const auto threshold = json.find("threshold");
    if (labels && (values || threshold))
        json.fail(R"("labels" is for a label map, and "values" and "threshold" are for a grey image)");
    Tissues tissues = labels                ? readLabels(*labels, volume, context)
                      : values || threshold ? guessedGreys(volume)
                                            : guessedTissues(volume);
    if (use == VolumeUse::StiffnessMap) tissues = asStiffnessMap(std::move(tissues));
    if (values) tissues.rows = readGreys(*values, context);
    if (threshold) readThreshold(*threshold, tissues);
    if (json.find("fill_holes")) tissues.fillHoles = given.fillHoles;
    if (json.find("drop_debris")) tissues.dropDebris = given.dropDebris;
    tissues.gap = given.gap;
    tissues.placement = given.placement;
    return tissues;
}

/// The keys that `readTissues` reads. A name or a colour that the volume gives is not written.
void addTissueRows(Record& record, const MeshShape& shape, Tissues& tissues) {
    const auto add = [&](const char* key, bool grey, const auto& write, const auto& schema, std::string_view help) {
        record.addSpelt(key, tissues.rows, {.write = write, .schema = schema}, help, Trait::NoDefault,
                        tissues.grey == grey ? Written::Always : Written::Never);
    };
    const auto writeLabels = [&](const Field&, const WriteContext& context) {
        Json json = Json::object();
        for (Tissue& tissue : tissues.rows) {
            const auto label = static_cast<int>(tissue.value);
            Tissue plain = plainLabel(*shape.volume, label);
            json[std::to_string(label)] = writeRecord(describeLabel(tissue), describeLabel(plain), context);
        }
        return json;
    };
    const auto labelsSchema = [](const Field&, SchemaWriter& schema) {
        Tissue blank;
        const Json label{{"anyOf", {{{"enum", presetNames()}}, schema.of(describeLabel(blank))}}};
        return Json{{"type", "object"}, {"additionalProperties", label}};
    };
    add("labels", false, writeLabels, labelsSchema,
        "For a label map: a preset or a [label](#label) for each label's number or name.");

    const auto writeThreshold = [&](const Field&, const WriteContext&) {
        Json json = Json::object();
        if (tissues.low > -Tissues::unbounded) json["min"] = tissues.low;
        if (tissues.high < Tissues::unbounded) json["max"] = tissues.high;
        return json;
    };
    add("threshold", true, writeThreshold,
        schemaText(R"({"anyOf": [{"type": "number"}, {"type": "object", "additionalProperties": false,
                                  "properties": {"min": {"type": "number"}, "max": {"type": "number"}}}]})"),
        "For a grey image: the lowest value that is material, or a `min` and a `max`.");

    const auto writeGreys = [&](const Field&, const WriteContext& context) {
        Json json;
        Tissue colourless{.colour = -Vec3::Ones()};
        for (Tissue& row : tissues.rows)
            json.push_back(writeRecord(describeGrey(row), describeGrey(colourless), context));
        return json;
    };
    const auto greysSchema = [](const Field&, SchemaWriter& schema) {
        Tissue blank;
        return listOf(schema.of(describeGrey(blank)), {.fewest = 1});
    };
    add("values", true, writeGreys, greysSchema, "For a grey image: materials at rising values.");
}

void addVolume(Record& record, MeshShape& shape, VolumeUse use) {
    const auto tissues = std::make_shared<Tissues>(shape.tissues ? *shape.tissues : Tissues());
    record.addSpelt("volume", shape.path, spellingOfFile(shape), "The path of a NIfTI, NRRD or MetaImage file.",
                    Trait::Required);
    record.add("scale", shape.scale, "For a volume, it multiplies the size that the file gives.", positive);
    if (use == VolumeUse::Shape) {
        const Written guessed = tissues->grey ? Written::Always : Written::UnlessDefault;
        record.add("gap", tissues->gap, "The widest unlabelled gap that is bridged.", Unit::Metres, Range{0, 1e6});
        record.add("fill_holes", tissues->fillHoles, "Whether enclosed cavities are solid.", Trait::NoDefault, guessed);
        record.add("drop_debris", tissues->dropDebris, "Whether small loose parts are left out.", Trait::NoDefault,
                   guessed);
    } else {
        record.add("placement", tissues->placement, "Where it lies in the body's rest space.");
    }
    addTissueRows(record, shape, *tissues);
    record.rules =
        R"({"dependencies": {"labels": {"not": {"anyOf": [{"required": ["values"]}, {"required": ["threshold"]}]}}}})";
    record.finish = [&shape, tissues, use](const JsonValue& json, const ReadContext& context) {
        shape.volume = context.meshes.load(shape.path).mesh.volume;
        if (!shape.volume) json.at("volume").fail(shape.path.string() + ": this is no NIfTI, NRRD or MetaImage file");
        Tissues read = readTissues(json, *tissues, *shape.volume, use, context);
        try {
            shape = use == VolumeUse::Shape ? withTissues(shape, std::move(read), context.meshes.progress())
                                            : stiffnessMapOf(shape, std::move(read));
        } catch (const InputError& error) {
            json.fail(shape.path.string() + ": " + error.what());
        }
    };
}

}  // namespace

void addVolumeShape(Record& record, MeshShape& shape) {
    addVolume(record, shape, VolumeUse::Shape);
}

Record describeStiffnessMap(MeshShape& shape) {
    Record record{"stiffness_map"};
    addVolume(record, shape, VolumeUse::StiffnessMap);
    return record;
}

void checkLabelLaws(const JsonValue& shape, Law law) {
    if (shape.json().is_null()) return;
    for (const JsonValue& part : shape.items("union")) checkLabelLaws(part, law);
    const auto labels = shape.find("labels");
    if (!labels) return;
    for (const auto& [key, label] : labels->members()) {
        const auto named = label.json().is_object() ? label.find("law") : std::nullopt;
        if (named && named->json() != laws[static_cast<int>(law)].key)
            named->fail(R"(a body has one law; give it in the body's "material")");
    }
}

}  // namespace supple
