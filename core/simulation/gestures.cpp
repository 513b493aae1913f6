#include "core/simulation/gestures.hpp"

#include <utility>

namespace supple {
namespace {

/// A pull that has not moved for this long is forgotten, until the mouse moves again.
constexpr double stillSeconds = 2 * PointerPath::delay;

}  // namespace

std::vector<Command> Gestures::add(const Command& command, double time) {
    if (const auto* drag = std::get_if<Drag>(&command); drag != nullptr && drag->seconds == 0) {
        Pull& pull = pulls_[drag->handle];
        pull.path.add(time, drag->to);
        pull.turn = drag->turn;
        return {};
    }
    if (const auto* move = std::get_if<MoveCollider>(&command)) {
        Push& push = pushes_[move->collider];
        push.path.add(time, move->placement.translate);
        push.placement = move->placement;
        return {};
    }
    if (const auto* release = std::get_if<Release>(&command)) {
        // The path runs behind the mouse, so the release must wait as long.
        if (const auto pull = pulls_.find(release->handle); pull != pulls_.end()) {
            pull->second.releasedAt = time;
            return {};
        }
        if (release->handle == Release::all) pulls_.clear();
    }
    if (const auto* grab = std::get_if<Grab>(&command)) pulls_.erase(grab->handle);
    if (const auto* glide = std::get_if<Drag>(&command)) pulls_.erase(glide->handle);
    return {command};
}

std::vector<Command> Gestures::due(double time) {
    std::vector<Command> commands;
    for (auto entry = pulls_.begin(); entry != pulls_.end();) {
        auto& [handle, pull] = *entry;
        // A step that had only the tail of the motion would slow the throw.
        const bool released = pull.releasedAt && pull.sent && time - PointerPath::delay >= *pull.releasedAt;
        const Vec3 target = pull.path.read(time);
        if (released) {
            commands.emplace_back(Release{.handle = handle});
        } else if (pull.sent != target || pull.turn) {
            commands.emplace_back(Drag{.handle = handle, .to = target, .turn = std::exchange(pull.turn, std::nullopt)});
            pull.sent = target;
            pull.movedAt = time;
        }
        const bool still = pull.path.finished() && !pull.releasedAt && time - pull.movedAt > stillSeconds;
        entry = released || still ? pulls_.erase(entry) : std::next(entry);
    }
    for (auto entry = pushes_.begin(); entry != pushes_.end();) {
        auto& [collider, push] = *entry;
        Placement placement = push.placement;
        placement.translate = push.path.read(time);
        commands.emplace_back(MoveCollider{.collider = collider, .placement = placement});
        entry = push.path.finished() ? pushes_.erase(entry) : std::next(entry);
    }
    return commands;
}

std::vector<Command> Gestures::finish() {
    std::vector<Command> commands;
    for (const auto& [handle, pull] : std::exchange(pulls_, {})) {
        commands.emplace_back(Drag{.handle = handle, .to = pull.path.end(), .turn = pull.turn});
        if (pull.releasedAt) commands.emplace_back(Release{.handle = handle});
    }
    // With time standing still a collider is placed, not swept, which the scene's differences see to.
    pushes_.clear();
    return commands;
}

void Gestures::holdColliders(Scene& scene, const Scene& running) const {
    std::vector<ColliderSpec>& colliders = scene.environment.colliders;
    if (colliders.size() != running.environment.colliders.size()) return;
    for (const auto& entry : pushes_) {
        colliders[entry.first].placement = running.environment.colliders[entry.first].placement;
    }
}

}  // namespace supple
