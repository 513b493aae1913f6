#include "core/format/attachments.hpp"

#include "core/base/error.hpp"
#include "core/geometry/distance.hpp"
#include "core/io/default_scene.hpp"
#include "core/scene/rig.hpp"

namespace supple {
namespace {

template <class Addition, class Spec>
std::vector<const Spec*> withAdded(const std::vector<Spec>& present, const Scene& scene) {
    std::vector<const Spec*> all;
    all.reserve(present.size());
    for (const Spec& spec : present) all.push_back(&spec);
    for (const Event& event : scene.events) {
        if (const auto* add = std::get_if<Addition>(&event.command)) all.push_back(&*add->spec);
    }
    return all;
}

template <class Spec>
const Spec& named(const std::vector<const Spec*>& all, const std::string& name, const std::string& kind) {
    std::vector<std::string> names;
    for (const Spec* spec : all) {
        if (spec->name == name) return *spec;
        if (!spec->name.empty()) names.push_back(spec->name);
    }
    refuseName(kind, name, names);
}

void requireLinearBlend(const BodySpec& body) {
    const ModelOptions& model = body.design.model;
    if (model.method == Method::Frames && model.kind == FrameKind::Rigid && model.blend == BlendKind::DualQuaternion)
        throw InputError('"' + body.name + R"(" cannot be attached with "model.blend": "dual-quaternion")");
}

void requireBone(const BodySpec& body, const std::string& bone) {
    const auto* mesh = std::get_if<MeshShape>(&body.design.shape.form);
    if (!body.design.rig || mesh == nullptr || !mesh->rig) throw InputError('"' + body.name + R"(" has no "rig")");
    if (mesh->rig->findJoint(bone) < 0) refuseName("bone", bone, namesOf(mesh->rig->joints));
}

Bounds shapeBounds(const BodySpec& body) {
    return startingBounds({.design = {.shape = body.design.shape}});
}

void addHold(BodySpec& body, const Hold& hold) {
    std::vector<Hold>& holds = body.design.expects.holds;
    // Each brings functions, so past a few they would cost more than they gain.
    constexpr int mostHolds = 8;
    if (count(holds) < mostHolds && std::ranges::count(holds, hold) == 0) holds.push_back(hold);
}

void expectAttachment(Scene& scene, const Attachment& attachment) {
    constexpr double smallShare = 0.2;  // Of a body's volume: so little may stay clamped after it is let go.
    constexpr double narrow = 0.35;     // Of the target's size: it hardly bends across so short a zone.
    constexpr double muchStiffer = 20;
    if (scene.find(attachment.body) < 0) return;
    BodySpec& body = scene.bodies[scene.find(attachment.body)];
    const Bounds whole = shapeBounds(body);
    const Bounds zone = boundsOf(attachment.where).intersection(grown(whole, 1e-6 * whole.sizes().norm()));
    if (zone.isEmpty()) return;
    const bool lasts = attachment.from == 0 && !attachment.until && !attachment.breaksAt;
    bool clamped = !attachment.stiffness && (lasts || zone.volume() < smallShare * whole.volume());
    if (const int index = scene.find(attachment.toBody); index >= 0 && attachment.toBone.empty()) {
        BodySpec& target = scene.bodies[index];
        const auto modulus = [](const BodySpec& of) { return of.design.material.young * of.settings.stiffnessScale; };
        const bool yields = modulus(target) < muchStiffer * modulus(body);
        const bool stiff = modulus(body) > muchStiffer * modulus(target);
        if (yields && !stiff && zone.sizes().norm() > narrow * shapeBounds(target).sizes().norm()) clamped = false;
        const Bounds there =
            zone.transformed(Eigen::Affine3d(target.placement.pose().inverse() * body.placement.pose()));
        if (yields && attachment.from == 0) addHold(target, {Box{there.min(), there.max()}});
    }
    addHold(body, {attachment.where, clamped});
}

}  // namespace

std::string faultOf(const Attachment& attachment, const Scene& scene) {
    const auto bodies = withAdded<AddBody>(scene.bodies, scene);
    std::string key = "body";
    try {
        requireLinearBlend(named(bodies, attachment.body, "body"));
        if (!attachment.toCollider.empty()) {
            key = "to.collider";
            named(withAdded<AddCollider>(scene.environment.colliders, scene), attachment.toCollider, "collider");
            if (std::ranges::count(scene.environment.colliders, attachment.toCollider, &ColliderSpec::name) > 1)
                throw InputError("several colliders are called \"" + attachment.toCollider + '"');
            return {};
        }
        key = "to.body";
        if (attachment.toBody == attachment.body) throw InputError("a body cannot be attached to itself");
        const BodySpec& target = named(bodies, attachment.toBody, "body");
        requireLinearBlend(target);
        key = "to.bone";
        if (!attachment.toBone.empty()) requireBone(target, attachment.toBone);
    } catch (const InputError& error) {
        return key + ": " + error.what();
    }
    return {};
}

void checkAttachments(const Scene& scene) {
    for (int index = 0; index < count(scene.environment.attachments); ++index) {
        if (const std::string fault = faultOf(scene.environment.attachments[index], scene); !fault.empty())
            throw InputError("attachments." + std::to_string(index) + '.' + fault);
    }
}

void fillExpectations(Scene& scene) {
    for (BodySpec& body : scene.bodies) {
        // Only the ratio to the material counts, and only roughly, so a slider need not rebuild at every touch.
        Fibre fibre = body.settings.lawOptions.fibre;
        fibre.young = std::exp2(std::round(4 * std::log2(fibre.young)) / 4);
        body.design.expects = {.fibre = fibre.young > 0 ? fibre : Fibre()};
    }
    for (const Attachment& attachment : scene.environment.attachments) expectAttachment(scene, attachment);
    for (const Event& event : scene.events) {
        const auto* set = std::get_if<SetWorld>(&event.command);
        if (set == nullptr) continue;
        for (Attachment later : set->values->attachments) {
            later.from = std::max(later.from, event.time);
            expectAttachment(scene, later);
        }
    }
}

void renameInAttachments(Scene& scene, const std::string& from, const std::string& to) {
    for (Attachment& attachment : scene.environment.attachments) {
        if (attachment.body == from) attachment.body = to;
        if (attachment.toBody == from && !from.empty()) attachment.toBody = to;
    }
}

}  // namespace supple
