#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/scene/scene.hpp"
#include "core/simulation/pointer_path.hpp"

namespace supple {

/// Turns the mouse's drags and collider moves into at most one command of each for every step.
class Gestures {
public:
    /// Takes a command that was sent at `time` (s), and returns those to apply at once.
    std::vector<Command> add(const Command& command, double time);
    /// The commands for the step that is due at `time`.
    std::vector<Command> due(double time);
    /// The commands that take every gesture to its end, for when no steps are taken.
    std::vector<Command> finish();

    /// Puts the colliders of `scene` that are under way back to where `running` has them.
    void holdColliders(Scene& scene, const Scene& running) const;
    void dropColliders() { pushes_.clear(); }
    [[nodiscard]] bool empty() const { return pulls_.empty() && pushes_.empty(); }

private:
    struct Pull {
        PointerPath path;
        std::optional<Turn> turn;
        std::optional<double> releasedAt;
        std::optional<Vec3> sent;
        double movedAt = 0;
    };
    struct Push {
        PointerPath path;
        Placement placement;
    };

    std::map<int, Pull> pulls_;   ///< By handle.
    std::map<int, Push> pushes_;  ///< By collider.
};

}  // namespace supple
