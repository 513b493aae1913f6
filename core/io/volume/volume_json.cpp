#include "core/io/volume/volume_json.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "core/io/material_ranges.hpp"
#include "core/io/scene_names.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_body.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

constexpr auto presenceNames = std::to_array<std::string_view>({"shown", "hidden", "omitted"});

const TissuePreset& readPreset(const JsonValue& value) {
    std::vector<std::string_view> names;
    for (const TissuePreset& preset : tissuePresets()) names.push_back(preset.name);
    return tissuePresets()[value.choice(names)];
}

/// What labels and grey values have in common.
void readRow(const JsonValue& value, Tissue& tissue) {
    if (const auto preset = value.find("tissue")) tissue.take(readPreset(*preset).material);
    value.read("young", tissue.young, youngRange);
    value.read("poisson", tissue.poisson, poissonRange);
    value.read("density", tissue.density, densityRange);
    value.read("name", tissue.name);
    value.read("colour", tissue.colour);
    if (tissue.colour.minCoeff() < 0 || tissue.colour.maxCoeff() > 1) {
        value.at("colour").fail("red, green and blue run from 0 to 1");
    }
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

Tissues readLabels(const JsonValue& labels, const Volume& volume, const Progress& progress) {
    if (!canBeLabels(volume)) {
        labels.fail("the volume is no label map, which has at most " + std::to_string(maxLabels) +
                    R"( values, all whole; use "values" for a grey image)");
    }
    Tissues tissues = plainLabels(volume);
    for (const auto& [key, value] : labels.members()) {
        for (const int label : labelsCalled(key, value, volume)) {
            auto row = std::ranges::lower_bound(tissues.rows, label, {}, &Tissue::value);
            if (row == tissues.rows.end() || row->value != label) {
                if (label != 0) progress.warn(value.path() + ": no voxel has this label");
                row = tissues.rows.insert(row, plainLabel(volume, label));
            }
            if (value.json().is_string()) {
                row->take(readPreset(value).material);
                continue;
            }
            value.allowKeys({"tissue", "young", "poisson", "density", "rigid", "presence", "name", "colour", "law"});
            readRow(value, *row);
            value.read("rigid", row->rigid);
            value.read("presence", row->presence, presenceNames);
        }
    }
    return tissues;
}

std::vector<Tissue> readValues(const JsonValue& values) {
    std::vector<Tissue> rows;
    for (const JsonValue& item : values.items()) {
        item.allowKeys({"at", "tissue", "young", "poisson", "density", "name", "colour"});
        Tissue tissue{.value = item.at("at").number({.low = -1e30, .high = 1e30})};
        if (!rows.empty() && tissue.value <= rows.back().value)
            item.fail(R"("at" must rise from each row to the next)");
        tissue.colour = Vec3(0.5, 0.25, 0.22) + 0.45 * count(rows) / count(values.json()) * Vec3(1, 1.5, 1.4);
        readRow(item, tissue);
        rows.push_back(std::move(tissue));
    }
    if (rows.empty()) values.fail("needs at least one row");
    return rows;
}

void readThreshold(const JsonValue& value, Tissues& tissues) {
    tissues.low = -Tissues::unbounded;
    if (value.json().is_number()) {
        tissues.low = value.number();
        return;
    }
    value.allowKeys({"min", "max"});
    value.read("min", tissues.low);
    value.read("max", tissues.high, {.low = tissues.low});
}

Tissues readTissues(const JsonValue& value, const Volume& volume, VolumeUse use, const Progress& progress) {
    const auto labels = value.find("labels");
    const auto values = value.find("values");
    const auto threshold = value.find("threshold");
    if (labels && (values || threshold)) {
        value.fail(R"("labels" is for a label map, and "values" and "threshold" are for a grey image)");
    }
    Tissues tissues = labels                ? readLabels(*labels, volume, progress)
                      : values || threshold ? guessedGreys(volume)
                                            : guessedTissues(volume);
    if (use == VolumeUse::StiffnessMap) tissues = asStiffnessMap(std::move(tissues));
    if (values) tissues.rows = readValues(*values);
    if (threshold) readThreshold(*threshold, tissues);
    value.read("fill_holes", tissues.fillHoles);
    value.read("drop_debris", tissues.dropDebris);
    value.read("gap", tissues.gap, {.low = 0, .high = 1e6});
    if (const auto placement = value.find("placement")) tissues.placement = readPlacement(*placement);
    return tissues;
}

/// A name or a colour that is the same in `plain` is left out.
void writeRow(const Tissue& tissue, const Tissue& plain, Json& json) {
    if (tissue.name != plain.name) json["name"] = tissue.name;
    if (tissue.young) json["young"] = *tissue.young;
    if (tissue.poisson) json["poisson"] = *tissue.poisson;
    if (tissue.density) json["density"] = *tissue.density;
    if (tissue.rigid) json["rigid"] = true;
    if (tissue.presence != Presence::Shown)
        json["presence"] = presenceNames.at(static_cast<std::size_t>(tissue.presence));
    if (tissue.colour != plain.colour) json["colour"] = toJson(tissue.colour);
}

void checkLaws(const JsonValue& shape, Law law) {
    for (const JsonValue& part : shape.items("union")) checkLaws(part, law);
    const auto labels = shape.find("labels");
    if (!labels) return;
    for (const auto& [key, label] : labels->members()) {
        Law named = law;
        if (label.json().is_object()) label.read("law", named, lawNames);
        if (named != law) label.at("law").fail(R"(a body has one law; give it in the body's "material")");
    }
}

}  // namespace

MeshShape readVolumeShape(const JsonValue& value, MeshShape shape, const ReadContext& context, VolumeUse use) {
    if (use == VolumeUse::Shape) {
        value.allowKeys({"volume", "scale", "labels", "values", "threshold", "gap", "fill_holes", "drop_debris"});
    } else {
        value.allowKeys({"volume", "scale", "labels", "values", "threshold", "placement"});
    }
    shape.volume = context.meshes.load(shape.path).mesh.volume;
    if (!shape.volume) value.at("volume").fail(shape.path.string() + ": this is no NIfTI, NRRD or MetaImage file");
    const Progress& progress = context.meshes.progress();
    Tissues tissues = readTissues(value, *shape.volume, use, progress);
    if (use == VolumeUse::StiffnessMap) return stiffnessMapOf(std::move(shape), std::move(tissues));
    try {
        return withTissues(shape, std::move(tissues), progress);
    } catch (const InputError& error) {
        value.fail(shape.path.string() + ": " + error.what());
    }
}

void writeTissues(const MeshShape& shape, VolumeUse use, Json& json) {
    const Tissues& tissues = *shape.tissues;
    if (shape.scale != 1) json["scale"] = shape.scale;
    if (tissues.placement != Placement()) json["placement"] = toJson(tissues.placement);
    if (use == VolumeUse::Shape) {
        if (tissues.gap) json["gap"] = *tissues.gap;
        if (tissues.grey || tissues.fillHoles) json["fill_holes"] = tissues.fillHoles;
        if (tissues.grey || tissues.dropDebris) json["drop_debris"] = tissues.dropDebris;
    }
    if (!tissues.grey) {
        Json& labels = json["labels"] = Json::object();
        for (const Tissue& tissue : tissues.rows) {
            const auto label = static_cast<int>(tissue.value);
            writeRow(tissue, plainLabel(*shape.volume, label), labels[std::to_string(label)] = Json::object());
        }
        return;
    }
    Json& threshold = json["threshold"] = Json::object();
    if (tissues.low > -Tissues::unbounded) threshold["min"] = tissues.low;
    if (tissues.high < Tissues::unbounded) threshold["max"] = tissues.high;
    for (const Tissue& tissue : tissues.rows) {
        Json row{{"at", tissue.value}};
        writeRow(tissue, {.colour = -Vec3::Ones()}, row);
        json["values"].push_back(std::move(row));
    }
}

void checkLabelLaws(const JsonValue& body, Law law) {
    checkLaws(body.at("shape"), law);
    if (const auto map = body.find("stiffness_map")) checkLaws(*map, law);
}

}  // namespace supple
