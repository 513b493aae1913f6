#include "core/solver/presses.hpp"

#include <algorithm>

#include "core/contact/tolerances.hpp"
#include "core/solver/limits.hpp"

namespace supple {

void Presses::begin(std::span<const char> accepted) {
    accepted_ = accepted;
    balances_.assign(accepted.size(), {});
    tallies_.clear();
}

void Presses::add(const Contact& contact, const Vec3& force, const Vec3& position) {
    if (contact.otherBody == contact.body) return;
    balances_[contact.body].net += force;
    balances_[contact.body].summed += force.norm();
    if (contact.otherBody != Contact::noBody) {
        balances_[contact.otherBody].net -= force;
        balances_[contact.otherBody].summed += force.norm();
        return;
    }
    const double depth = contact.normal.dot(contact.anchor - position);
    if (force.isZero(0) && depth < 0) return;
    const auto same = [&](const Tally& one) {
        return one.press.body == contact.body && one.press.collider == contact.collider;
    };
    const auto known = std::ranges::find_if(tallies_.rbegin(), tallies_.rend(), same);
    Tally& tally = known != tallies_.rend()
                       ? *known
                       : tallies_.emplace_back(Tally{{contact.body, contact.collider, Vec3::Zero()}});
    tally.press.normal += contact.normal;
    tally.press.depth = std::max(tally.press.depth, depth);
    tally.parting = tally.parting || contact.parting;
    ++tally.contacts;
}

void Presses::end(const BodyList& bodies, std::span<const double> shortfalls) {
    std::erase_if(tallies_, [&](const Tally& tally) {
        const Press& press = tally.press;
        const Model& model = *bodies[press.body]->model;
        const bool squeezed =
            model.pinned || balances_[press.body].net.norm() < limits::squeezedBalance * balances_[press.body].summed;
        const bool stillIn = press.depth > Tolerances{model.mechanics->size}.touch() &&
                             std::ranges::any_of(presses_, [&](const Press& before) {
                                 return before.body == press.body && before.collider == press.collider;
                             });
        return tally.parting || press.normal.norm() < pressingCosine * tally.contacts || !(squeezed || stillIn);
    });
    std::erase_if(presses_, [&](const Press& press) { return accepted_[press.body] != 0; });
    for (const Tally& tally : tallies_) {
        Press& press = presses_.emplace_back(tally.press);
        press.normal.normalize();
        press.depth += shortfalls[press.body] * bodies[press.body]->model->mechanics->size;
    }
}

}  // namespace supple
