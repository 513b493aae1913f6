#include "core/format/shared_fields.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/paths.hpp"

namespace supple {
namespace {

void requireSides(const Box& box, const JsonValue& json, bool mayBeFlat) {
    for (int axis = 0; axis < 3; ++axis) {
        if (box.min[axis] > box.max[axis] || (!mayBeFlat && box.min[axis] == box.max[axis]))
            json.fail(std::string(R"("max" must be above "min", but is not along )") + "xyz"[axis]);
    }
}

void addSolidBox(Record& record, Box& box) {
    record.add("box", box, {}, Trait::Required);
    record.finish = [&box](const JsonValue& json, const ReadContext&) { requireSides(box, json.at("box"), false); };
}

void addSphere(Record& record, Sphere& sphere) {
    record.add("sphere", sphere, {}, Trait::Required);
}

void addFile(Record& record, const char* key, MeshShape& shape) {
    record.addSpelt(key, shape.path, spellingOfFile(shape), {}, Trait::Required);
    record.add("scale", shape.scale, "Metres for each unit of the file.", positive, Written::Always);
}

void addMesh(Record& record, MeshShape& shape) {
    addFile(record, "mesh", shape);
}

void addTets(Record& record, MeshShape& shape) {
    addFile(record, "tets", shape);
    record.finish = [&shape](const JsonValue& json, const ReadContext&) {
        shape.source = Source::Tets;
        if (!shape.tets) json.at("tets").fail(shape.path.string() + ": this is not a TetGen, Gmsh or Medit file");
    };
}

void addRotation(Record& record, const std::string& prefix, auto& owner, Written written) {
    record.add(prefix + "axis", owner.axis, "What it turns about.", Trait::Required, Trait::Direction, written);
    record.add(prefix + "degrees", owner.degrees, "How far, anticlockwise.", Trait::Required, written);
}

}  // namespace

Spelling spellingOfPath(const std::filesystem::path& path,
                        std::function<void(const std::filesystem::path&, const ReadContext&)> load) {
    return {[load = std::move(load)](const JsonValue& json, const Field&, const ReadContext& context) {
                const std::string text = json.text();
                if (text.empty()) json.fail("the path is empty");
                try {
                    load(pathFromText(text, context.folder), context);
                } catch (const MissingMesh& error) {
                    throw MissingMesh(json.path() + ": " + error.what(), error.path);
                } catch (const InputError& error) {
                    json.fail(error.what());
                }
            },
            [&path](const Field&, const WriteContext& context) {
                if (path.empty()) return Json();
                return Json(textOfPath(context.substitute ? context.substitute(path) : path, context.folder));
            },
            schemaText(R"({"type": "string", "minLength": 1})")};
}

Spelling spellingOfFile(MeshShape& shape) {
    return spellingOfPath(shape.path, [&shape](const std::filesystem::path& path, const ReadContext& context) {
        const MeshLibrary::Entry& entry = context.meshes.load(path);
        shape.path = entry.path;
        shape.surface = entry.mesh.surface;
        shape.tets = entry.mesh.tets;
        shape.rig = entry.mesh.rig;
    });
}

Record describe(Box& box) {
    Record record{"box"};
    record.add("min", box.min, "Its lowest corner.", Unit::Metres, Trait::Required);
    record.add("max", box.max, "Its highest corner. A zone may be flat, to select a face.", Unit::Metres,
               Trait::Required);
    record.finish = [&box](const JsonValue& json, const ReadContext&) { requireSides(box, json, true); };
    return record;
}

Record describe(Sphere& sphere) {
    Record record{"sphere"};
    record.add("centre", sphere.centre, "The middle of the sphere.", Unit::Metres, Written::Always, Row{"Centre"});
    record.add("radius", sphere.radius, "Half its width.", Unit::Metres, positive, Trait::Required,
               Row{"Radius", {}, 0});
    return record;
}

Record describe(Capsule& capsule) {
    Record record{"capsule"};
    record.add("from", capsule.from, "The centre of one end.", Unit::Metres, Trait::Required, Row{"From"});
    record.add("to", capsule.to, "The centre of the other end.", Unit::Metres, Trait::Required, Row{"To"});
    record.add("radius", capsule.radius, "Half its width.", Unit::Metres, positive, Trait::Required,
               Row{"Radius", {}, 0});
    return record;
}

Record describe(Plane& plane) {
    Record record{"plane"};
    record.add("point", plane.point, "Any point on the plane.", Unit::Metres, Written::Always, Row{"Point"});
    record.add("normal", plane.normal, "Points away from the solid side.", Trait::Direction, Written::Always,
               Row{"Normal", {}, 0.02});
    return record;
}

Record describe(Zone& zone) {
    Record record{"zone"};
    record.addOption<Box>(zone, "box", "In the body's rest space, with its boundary.",
                          [](Record& form, Box& box) { form.add("box", box, {}, Trait::Required); });
    record.addOption(zone, "sphere", "Likewise.", addSphere);
    return record;
}

Record describe(Turn& turn) {
    Record record{"rotation"};
    addRotation(record, "", turn, Written::Always);
    return record;
}

Record describe(Placement& placement) {
    Record record{"placement"};
    record.add("translate", placement.translate, "Applied after the rotation, which is about the origin.", Unit::Metres,
               Written::Always);
    const bool turned = placement.degrees != 0 || placement.axis != Placement().axis;
    addRotation(record, "rotate.", placement, turned ? Written::Always : Written::Never);
    return record;
}

Record describe(Shape& shape) {
    Record record{"shape"};
    const auto addSource = [&](Source source, std::string_view key, std::string_view help, auto fill) {
        record.addOption(shape.form, key, help, fill);
        record.options.back().held = record.options.back().held && std::get<MeshShape>(shape.form).source == source;
    };
    record.addOption(shape.form, "box", "A solid box.", addSolidBox);
    record.addOption(shape.form, "sphere", "A solid ball.", addSphere);
    record.addOption<UnionShape>(shape.form, "union", "All of these together.", [](Record& form, UnionShape& all) {
        form.add("union", all.shapes, {}, ItemCount{.fewest = 1}, Trait::Required);
    });
    addSource(Source::Mesh, "mesh", "The path of a mesh.", addMesh);
    addSource(Source::Volume, "volume", "The path of a NIfTI, NRRD or MetaImage file.", addVolumeShape);
    addSource(Source::Tets, "tets", "The path of a TetGen, Gmsh or Medit file.", addTets);
    return record;
}

Record describe(ColliderKey& key) {
    Record record{"keyframe"};
    record.add("time", key.time, "When the collider is there.", Unit::Seconds, Trait::Required);
    record.add("placement", key.placement, "Where it is.", Trait::Required);
    return record;
}

Record describe(ColliderSpec& collider) {
    Record record{"collider"};
    record.add("name", collider.name, "For the outliner.");
    addFriction(record, collider.friction, {});
    record.add("placement", collider.placement, "Where it is.");
    record.add("keys", collider.keys, "In order of time. They replace the placement.");
    record.addOption<Plane>(collider.form, "plane", "Half of space.",
                            [](Record& form, Plane& plane) { form.add("plane", plane, {}, Trait::Required); });
    record.addOption(collider.form, "box", "A solid box.", addSolidBox);
    record.addOption(collider.form, "sphere", "A solid ball.", addSphere);
    record.addOption<Capsule>(collider.form, "capsule", "A rod with round ends.",
                              [](Record& form, Capsule& rod) { form.add("capsule", rod, {}, Trait::Required); });
    record.addOption(collider.form, "mesh", "The path of a mesh.", addMesh);
    record.finish = [&keys = collider.keys](const JsonValue& json, const ReadContext&) {
        const auto late = std::ranges::is_sorted_until(keys, {}, &ColliderKey::time);
        if (late != keys.end()) json.items("keys")[late - keys.begin()].fail("keys must be in order of time");
    };
    return record;
}

}  // namespace supple
