#include "core/format/shared_fields.hpp"

// What joins bodies and makes them move.
namespace supple {

Record describe(Muscle& muscle) {
    Record record{.name = "muscle", .rules = R"({"oneOf": [{"required": ["where"]}, {"required": ["stroke"]}],
        "anyOf": [{"required": ["direction"]}, {"required": ["origin"]}, {"required": ["stroke"]}],
        "not": {"required": ["direction", "origin"]}, "dependencies": {"origin": ["insertion"], "insertion": ["origin"]}})"};
    record.add("name", muscle.name, "For the panel and the timeline.");
    record.add("where", muscle.where, "The material that contracts.");
    record.add("stroke", muscle.stroke, "Or else the material in these. By default the fibres run along them.",
               ItemCount{.fewest = 1}, Trait::NoDefault);
    record.add("direction", muscle.direction, "Of the fibres, in the body's own axes.", Trait::Direction);
    record.add("origin", muscle.origin, "Or else the fibres follow the material from here,");
    record.add("insertion", muscle.insertion, "To here.");
    record.add("activation", muscle.activation, "How hard it pulls.", Unit::Percent, fractionRange, Written::Always,
               Row{"Activation", {}, 0.01, fractionRange});
    record.add("shortening", muscle.shortening,
               "The share of its length that it loses when it is fully active and free.", Unit::Percent, Range{0, 0.8},
               Written::Always, Row{"Shortening", {}, 0.01, Range{0, 0.5}});
    record.finish = [&muscle](const JsonValue& json, const ReadContext&) {
        static_cast<void>(json.oneOf(std::array<std::string_view, 2>{"where", "stroke"}));
        if (muscle.origin.has_value() != muscle.insertion.has_value())
            json.fail(R"("origin" and "insertion" need each other)");
        if (muscle.direction && muscle.origin) json.fail(R"(takes a "direction" or an "origin", but not both)");
        if (muscle.where && !muscle.direction && !muscle.origin)
            json.fail(R"(needs a "direction", or an "origin" and an "insertion")");
    };
    return record;
}

Record describe(Hold& hold) {
    Record record{"hold"};
    record.add("where", hold.where, "Where an attachment pulls.", Trait::Required);
    record.add("clamped", hold.clamped, "Whether the material there keeps its shape.");
    return record;
}

Record describe(Expectations& expects) {
    Record record{"expectations"};
    record.add("holds", expects.holds, "From the attachments.");
    record.add("fibre", expects.fibre, "From the material.");
    return record;
}

Record describe(Attachment& attachment) {
    Record record{.name = "attachment", .rules = R"({"allOf": [{"required": ["to"]}], "patternProperties": {"^to$": {
        "oneOf": [{"required": ["body"]}, {"required": ["collider"]}], "dependencies": {"bone": ["body"]}}}})"};
    record.add("name", attachment.name, "For the panel and the report.");
    record.add("body", attachment.body, "The name of the body that is attached.", Trait::Required);
    record.add("where", attachment.where, "Its material there keeps its starting place relative to the target.",
               Trait::Required);
    record.add("to.body", attachment.toBody, "The name of the body that it is attached to.");
    record.add("to.bone", attachment.toBone, "One of that body's bones, to follow in place of its flesh.");
    record.add("to.collider", attachment.toCollider, "Or else the name of a collider.");
    record.add("stiffness", attachment.stiffness, "Makes it a spring. Without it, the attachment is firm.",
               Unit::Stiffness, Range{1e-9, 1e15});
    record.add("breaks_at", attachment.breaksAt, "It lets go for good under a larger force.", Unit::Newtons, positive);
    record.add("from", attachment.from, "When it takes hold, of things as they then lie.", Unit::Seconds, notNegative);
    record.add("until", attachment.until, "When it lets go.", Unit::Seconds, notNegative);
    record.finish = [&attachment](const JsonValue& json, const ReadContext&) {
        const JsonValue to = json.at("to");
        const std::string_view kind = to.oneOf(std::array<std::string_view, 2>{"body", "collider"});
        if (to.at(kind).text().empty()) to.at(kind).fail("the name is empty");
        if (kind == "collider" && to.find("bone")) to.fail(R"("bone" needs a "body")");
        if (attachment.until && *attachment.until <= attachment.from)
            json.at("until").fail(R"(must be later than "from")");
    };
    return record;
}

Record describe(Wind& wind) {
    Record record{"wind"};
    record.add("velocity", wind.velocity, "Of the air. Air at rest still slows what moves through it.", Unit::Speed,
               Trait::Required, Row{"Velocity", {}, 0.1});
    record.add("gusts", wind.gusts, "How much the speed wavers, as a share of it. Gusts are the same in every run.",
               Unit::Percent, fractionRange, Row{"Gusts", {}, 0.01, fractionRange});
    record.add("density", wind.density, "Air is 1.2 kg/m³, and water 1000.", Unit::Density, densityRange,
               Row{"Air density", {}, 0});
    return record;
}

}  // namespace supple
