#include "core/simulation/fastenings.hpp"

#include "core/format/attachments.hpp"
#include "core/simulation/bond.hpp"

namespace supple {
namespace {

std::string keyOfAttachment(int index) {
    return "attachments." + std::to_string(index);
}

/// Whether one is the other after an edit that leaves its hold as it is. What it joins may have been renamed.
bool continues(const Fastening& before, const Fastening& after) {
    const Attachment& a = before.attachment;
    const Attachment& b = after.attachment;
    const auto same = [](const std::string& name, const std::string& newName, int index, int newIndex) {
        return name == newName || (index >= 0 && index == newIndex);
    };
    return a.where == b.where && a.toBone == b.toBone && a.from == b.from &&
           same(a.body, b.body, before.body, after.body) && same(a.toBody, b.toBody, before.toBody, after.toBody) &&
           same(a.toCollider, b.toCollider, before.toCollider, after.toCollider);
}

}  // namespace

void Fastenings::checkZones() const {
    const Scene& scene = *world_.scene;
    for (int index = 0; index < count(scene.environment.attachments); ++index) {
        const Attachment& attachment = scene.environment.attachments[index];
        const int body = scene.find(attachment.body);
        if (body >= 0 && nodesHeldBy(*bodies_.model(body).matter, attachment.where).empty())
            throw InputError(keyOfAttachment(index) + ".where: the zone meets no material of \"" + attachment.body +
                             '"');
    }
}

void Fastenings::matchAttachments() {
    const Scene& scene = *world_.scene;
    std::vector<Fastening> before = std::exchange(world_.fastenings, {});
    for (const Attachment& attachment : scene.environment.attachments) {
        const bool toCollider = !attachment.toCollider.empty();
        Fastening next{attachment, scene.find(attachment.body), toCollider ? -1 : scene.find(attachment.toBody),
                       toCollider ? scene.environment.findCollider(attachment.toCollider) : -1};
        const auto earlier = std::ranges::find_if(before, [&](const Fastening& one) { return continues(one, next); });
        if (earlier != before.end()) {
            next.bond = earlier->bond;
            next.load = earlier->load;
            next.broken = earlier->broken;
            next.refused = earlier->refused;
            before.erase(earlier);
        }
        world_.fastenings.push_back(std::move(next));
    }
}

void Fastenings::takeHold(Fastening& fastening, int index) try {
    const Attachment& attachment = fastening.attachment;
    if (const std::string fault = faultOf(attachment, *world_.scene); !fault.empty()) throw InputError(fault);
    const Lying own{bodies_.model(fastening.body), bodies_.position(fastening.body)};
    Bond bond(own.model, attachment.where);
    if (fastening.toCollider >= 0) {
        const ColliderSpec& collider = world_.scene->environment.colliders[fastening.toCollider];
        bond.holdTo(own, collider.keys.empty() ? world_.colliders[fastening.toCollider].pose()
                                               : collider.poseAt(world_.clock.time()));
    } else {
        bond.holdTo(own, {bodies_.model(fastening.toBody), bodies_.position(fastening.toBody)}, attachment.toBone);
    }
    fastening.bond = std::make_shared<const Bond>(std::move(bond));
} catch (const InputError& error) {
    if (!std::exchange(fastening.refused, true))
        bodies_.progress().warn(keyOfAttachment(index) + " holds nothing: " + error.what());
}

void Fastenings::letGo(Fastening& fastening) {
    if (!std::exchange(fastening.bond, nullptr)) return;
    for (const int body : {fastening.body, fastening.toBody}) {
        if (body >= 0) bodies_.solver().forgetStep(body);
    }
}

void Fastenings::retie(int index) {
    const Fastening& fastening = world_.fastenings[index];
    const Solver& solver = bodies_.solver();
    const std::shared_ptr<const Model>& model = solver.model(fastening.body);
    const std::shared_ptr<const Model> target = fastening.toBody >= 0 ? solver.model(fastening.toBody) : nullptr;
    const Tie* old = ties_[index].get();
    const Made& made = made_[index];
    if (old != nullptr && made.bond == fastening.bond && made.models[0].lock() == model &&
        made.models[1].lock() == target && old->stiffness == fastening.attachment.stiffness &&
        std::tie(old->body, old->otherBody, old->collider) ==
            std::tie(fastening.body, fastening.toBody, fastening.toCollider))
        return;
    if (const std::string fault = faultOf(fastening.attachment, *world_.scene); !fault.empty())
        throw InputError(keyOfAttachment(index) + '.' + fault);
    Tie tie = fastening.bond->tie(fastening.attachment, *model, target.get());
    std::tie(tie.body, tie.otherBody, tie.collider) = std::tie(fastening.body, fastening.toBody, fastening.toCollider);
    ties_[index] = std::make_shared<const Tie>(std::move(tie));
    made_[index] = {fastening.bond, {model, target}};
}

void Fastenings::update() {
    ties_.resize(world_.fastenings.size());
    made_.resize(ties_.size());
    for (int index = 0; index < count(ties_); ++index) {
        Fastening& fastening = world_.fastenings[index];
        const Attachment& attachment = fastening.attachment;
        const bool due = !fastening.broken && world_.clock.reached(attachment.from) &&
                         !(attachment.until && world_.clock.reached(*attachment.until));
        // What it joined may have been removed, which needs no warning.
        const bool orphaned =
            fastening.bond && (fastening.body < 0 || std::max(fastening.toBody, fastening.toCollider) < 0);
        fastening.refused = fastening.refused || orphaned;
        if (!due || orphaned) letGo(fastening);
        if (due && !fastening.bond) takeHold(fastening, index);
        if (fastening.bond) {
            retie(index);
        } else {
            ties_[index].reset();
        }
    }
    bodies_.solver().setTies(ties_);
}

bool Fastenings::breakOverloaded() {
    bool broke = false;
    for (Fastening& fastening : world_.fastenings) {
        const std::optional<double>& limit = fastening.attachment.breaksAt;
        if (!fastening.bond || !limit || fastening.load.force.norm() <= *limit) continue;
        fastening.broken = broke = true;
        letGo(fastening);
    }
    return broke;
}

void Fastenings::loosenBody(const std::string& name) {
    for (Fastening& fastening : world_.fastenings) {
        if (fastening.attachment.body == name || fastening.attachment.toBody == name) fastening.bond.reset();
    }
}

void Fastenings::forgetBody(const std::string& name) {
    loosenBody(name);
    for (Fastening& fastening : world_.fastenings)
        fastening.refused =
            fastening.refused || fastening.attachment.body == name || fastening.attachment.toBody == name;
}

void Fastenings::loosenCollider(const std::string& name) {
    for (Fastening& fastening : world_.fastenings) {
        if (!name.empty() && fastening.attachment.toCollider == name) fastening.bond.reset();
    }
}

}  // namespace supple
