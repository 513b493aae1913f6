#include "core/scene/rig.hpp"
#include "ui/document/scene_edits.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/properties/body_rows.hpp"
#include "ui/panels/properties/guides.hpp"

namespace supple {
namespace {

template <class Value>
Ref<Value> ifPresent(const Ref<std::optional<Value>>& maybe) {
    return maybe.then([](std::optional<Value>& value) { return value ? &*value : nullptr; });
}

template <class Named>
void addNameRow(Form& form, const Ref<Named>& item) {
    form.text({"Name"}, {item, [](const Named& named) { return QString::fromStdString(named.name); },
                         [](Named& named, const QString& text) { named.name = text.toStdString(); }});
}

void addGuidedZone(Form& form, Guides& guides, const Ref<Zone>& zone) {
    addBoxOrSphereRows(form, zone, true);
    guides.add(form, zone, [](const Zone& where) { return Guide{where}; });
}

/// The indices of the attachments that hold a body.
std::vector<int> attachmentsOf(const Scene& scene, const BodySpec* body) {
    std::vector<int> own;
    for (int index = 0; body != nullptr && index < count(scene.environment.attachments); ++index) {
        if (scene.environment.attachments[index].body == body->name) own.push_back(index);
    }
    return own;
}

Ref<Attachment> listAttachments(Form& form, const Ref<BodySpec>& body) {
    const auto labels = [body](Scene& scene) {
        QStringList titles;
        for (const int index : attachmentsOf(scene, body(scene)))
            titles << titleOf(scene.environment.attachments[index]);
        return titles;
    };
    const auto add = [body](Scene& scene) {
        Attachment added{.body = body(scene)->name, .where = slice(*body(scene), 0, 0.1)};
        if (scene.bodies.size() == 1 && scene.environment.colliders.empty())
            throw InputError("There is no other body or collider to attach it to.");
        aimAttachment(scene, added,
                      scene.bodies.size() > 1
                          ? Selection{Selection::Kind::Body, scene.find(added.body) == 0 ? 1 : 0}
                          : Selection{Selection::Kind::Collider, count(scene.environment.colliders) - 1});
        scene.environment.attachments.push_back(added);
        return count(attachmentsOf(scene, body(scene))) - 1;
    };
    const auto remove = [body](Scene& scene, int chosen) {
        scene.environment.attachments.erase(scene.environment.attachments.begin() +
                                            attachmentsOf(scene, body(scene))[chosen]);
    };
    const auto chosen =
        form.list({"Attachment", "Joins a part of it to a body, a bone or a collider. The Attach tool adds one too."},
                  {labels, add, remove});
    return Ref<Attachment>([body, chosen](Scene& scene) {
        const std::vector<int> own = attachmentsOf(scene, body(scene));
        return chosen() >= 0 && chosen() < count(own) ? &scene.environment.attachments[own[chosen()]] : nullptr;
    });
}

void addTargetRows(Form& form, const Ref<Attachment>& attachment) {
    const auto targets = [](Scene& scene) {
        QStringList names;
        for (const BodySpec& body : scene.bodies) names << QString::fromStdString(body.name);
        for (const ColliderSpec& collider : scene.environment.colliders) names << titleOf(collider);
        return names;
    };
    const auto target = [attachment](Scene& scene) {
        const Attachment& one = *attachment(scene);
        return one.toCollider.empty() ? scene.find(one.toBody)
                                      : count(scene.bodies) + scene.environment.findCollider(one.toCollider);
    };
    const auto aim = [attachment](Scene& scene, int index) {
        const int bodies = count(scene.bodies);
        aimAttachment(scene, *attachment(scene),
                      index < bodies ? Selection{Selection::Kind::Body, index}
                                     : Selection{Selection::Kind::Collider, index - bodies});
    };
    form.liveChoice({"To"}, targets, {owning(attachment), target, aim});

    const auto bones = [attachment](Scene& scene) {
        QStringList names;
        const int body = attachment(scene) != nullptr ? scene.find(attachment(scene)->toBody) : -1;
        const auto* mesh = body >= 0 && scene.bodies[body].design.rig
                               ? std::get_if<MeshShape>(&scene.bodies[body].design.shape.form)
                               : nullptr;
        if (mesh == nullptr || !mesh->rig) return names;
        names << "None: its flesh";
        for (const Rig::Joint& joint : mesh->rig->joints) names << QString::fromStdString(joint.name);
        return names;
    };
    const auto bone = [=](Scene& scene) -> std::optional<int> {
        if (bones(scene).isEmpty()) return std::nullopt;
        return std::max(0,
                        static_cast<int>(bones(scene).indexOf(QString::fromStdString(attachment(scene)->toBone), 1)));
    };
    form.liveChoice({"Bone"}, bones, {owning(attachment), bone, [=](Scene& scene, int index) {
                                          attachment(scene)->toBone =
                                              index > 0 ? bones(scene).at(index).toStdString() : "";
                                      }});
}

void addAttachments(Form& form, const Ref<BodySpec>& body, Guides& guides) {
    Sheet& sheet = form.sheet();
    const Ref<Attachment> attachment = listAttachments(form, body);
    addNameRow(form, attachment);
    addTargetRows(form, attachment);
    const auto addOptional = [&](const Caption& caption, const NumberRange& range,
                                 std::optional<double> Attachment::* member,
                                 const std::function<double(Scene&)>& standIn) {
        using Number = std::optional<double>;
        const auto write = [member](Attachment& one, const Number& value) {
            one.*member = value;
            if (one.until && *one.until <= one.from) throw InputError("It must let go later than it takes hold.");
        };
        form.optionalNumber(
            caption, range,
            {attachment, [member](const Attachment& one) { return std::make_optional(one.*member); }, write}, standIn);
    };
    const auto timesMass = [&sheet](double factor) {
        return [&sheet, factor](Scene&) {
            return QString::number(factor * (sheet.model() ? sheet.model()->mass : 1), 'g', 1).toDouble();
        };
    };
    addOptional({"Spring", "Unticked, it is firm."}, {Unit::Stiffness, 1e-6, 1e12, 0}, &Attachment::stiffness,
                timesMass(300));
    addOptional({"Breaks at"}, {Unit::Newtons, 1e-6, 1e12, 0}, &Attachment::breaksAt, timesMass(50));
    form.number({"From", "When it takes hold, of things as they then lie."}, timeRange,
                {attachment, [](const Attachment& one) { return one.from; },
                 [](Attachment& one, double time) {
                     one.from = time;
                     if (one.until && *one.until <= time) one.until.reset();
                 }});
    addOptional({"Until", "When it lets go."}, timeRange, &Attachment::until,
                [attachment](Scene& scene) { return attachment(scene)->from + 2; });
    form.readout({"Force"}, [attachment, &sheet](Scene& scene) {
        if (attachment(scene) == nullptr) return QString();
        sheet.time();
        const std::shared_ptr<const Snapshot> now = sheet.document().snapshot();
        const auto running = std::ranges::find(now->fastenings, *attachment(scene), &Fastening::attachment);
        if (running == now->fastenings.end()) return QString("Not yet known");
        return running->broken
                   ? "Broken"
                   : formatQuantity(QString::number(running->load.force.norm(), 'g', 3).toDouble(), Unit::Newtons);
    });
    addGuidedZone(form, guides, attachment / &Attachment::where);
}

void addMuscles(Form& form, const Ref<BodySpec>& body, Guides& guides) {
    const auto add = [body](Scene& scene, std::vector<Muscle>& muscles) {
        // One side of the body, along its length, so that it bends.
        Box side = slice(*body(scene), 0.1, 0.9);
        int along = 0;
        restBounds(*body(scene)).sizes().maxCoeff(&along);
        const int across = along == 1 ? 2 : 1;
        side.min[across] = (side.min[across] + side.max[across]) / 2;
        muscles.push_back(
            {.name = "muscle " + std::to_string(muscles.size() + 1), .where = side, .direction = Vec3::Unit(along)});
        return count(muscles) - 1;
    };
    const Ref<Muscle> muscle = form.items<Muscle>(
        {"Muscle", "A part that shortens and bulges. The Muscle tool paints one."},
        body / &BodySpec::design / &BodyDesign::muscles,
        [](const Muscle& item) { return item.name.empty() ? QString("Unnamed") : QString::fromStdString(item.name); },
        add);
    addNameRow(form, muscle);
    form.fields(muscle);
    const auto kind = [](const Muscle& one) { return one.origin ? 1 : one.direction ? 0 : 2; };
    const auto setKind = [body, muscle](Scene& scene, int index) {
        Muscle& one = *muscle(scene);
        if (index == 2 && one.stroke.empty()) throw InputError("Only a painted muscle has a stroke.");
        one.direction = index == 0 ? std::optional(one.direction.value_or(Vec3::UnitX())) : std::nullopt;
        one.origin = index == 1 ? std::optional(one.origin.value_or(slice(*body(scene), 0, 0.1))) : std::nullopt;
        one.insertion = index == 1 ? std::optional(one.insertion.value_or(slice(*body(scene), 0.9, 1))) : std::nullopt;
    };
    form.choice({"Fibres"}, {"In one direction", "From origin to insertion", "Along the stroke"},
                {owning(muscle), [=](Scene& scene) { return kind(*muscle(scene)); }, setKind});
    form.vector({"Direction", "In the body's own axes."}, {Unit::None, -1e6, 1e6, 0.1},
                {ifPresent(muscle / &Muscle::direction), [](const Vec3& direction) { return direction; },
                 [](Vec3& direction, const Vec3& typed) {
                     if (typed.norm() < 1e-9) throw InputError("The direction needs a length that is not zero.");
                     direction = typed;
                 }});
    for (const auto& [title, member] : {std::pair{"Where it lies", &Muscle::where},
                                        {"Its origin", &Muscle::origin},
                                        {"Its insertion", &Muscle::insertion}}) {
        const Ref<Zone> zone = ifPresent(muscle / member);
        form.readout({}, [zone, text = title](Scene& scene) { return QString(zone(scene) != nullptr ? text : ""); });
        addGuidedZone(form, guides, zone);
    }
}

void addPressure(Form& form, const Ref<BodySpec>& body) {
    using Pressure = std::optional<Keyed<double>>;
    const Ref<Pressure> pressure = body / &BodySpec::design / &BodyDesign::pressure;
    form.flag({"Inflated", "Whether its closed cavities are under pressure."},
              {pressure, [](const Pressure& present) { return present.has_value(); },
               [](Pressure& present, bool on) { present = on ? Pressure(0.0) : std::nullopt; }});
    SliderField& slider = form.slider({"Pressure", "Above that outside."}, {Unit::Pascals, -1e12, 1e12, 10},
                                      form.atPlayhead(ifPresent(pressure)));
    form.sheet().watch([&slider, body](Scene& scene) {
        if (body(scene) == nullptr) return;
        // A thick-walled balloon bursts at about this share of its modulus.
        const double most = 0.2 * body(scene)->design.material.young * body(scene)->settings.stiffnessScale;
        slider.setSpan(0, most);
        slider.setStep(std::pow(10, std::floor(std::log10(most / 100))));
    });
}

}  // namespace

void addMachineSections(Sheet& sheet, const Ref<BodySpec>& body, Guides& guides) {
    addAttachments(sheet.section("Attachments"), body, guides);
    addMuscles(sheet.section("Muscles"), body, guides);
    addPressure(sheet.section("Pressure"), body);
}

}  // namespace supple
