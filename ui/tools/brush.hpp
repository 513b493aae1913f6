#pragma once

#include <optional>
#include <vector>

#include "core/simulation/picking.hpp"

// The geometry of painting, in a body's rest space.

namespace supple {

/// A plane across one axis of rest space.
struct Mirror {
    int axis = 0;
    double at = 0;

    [[nodiscard]] Capsule reflect(Capsule capsule) const;
};

/// The plane through the middle of the body across `axis`, or else across the axis about which it is most symmetric.
Mirror mirrorOf(const Model& model, std::optional<int> axis = {});

/// What the brush covers at `hit`: a ball or, given the direction of the line of sight, all that lies behind it too.
Capsule dabAt(const BodySnapshot& body, const BodyHit& hit, double radius, const std::optional<Vec3>& through = {});

/// The dabs of a stroke that is being made.
class DabTrail {
public:
    /// Skips a dab that would add next to nothing. Neighbouring balls are joined into a capsule, to leave no gap.
    void add(const Capsule& dab);
    /// The brush has left the body, so the next dab is not joined to the last.
    void lift() { last_.reset(); }
    [[nodiscard]] const std::vector<Capsule>& dabs() const { return dabs_; }

private:
    std::vector<Capsule> dabs_;
    std::optional<Capsule> last_;
};

/// `dabs`, followed by their images if there is a mirror.
std::vector<Capsule> withTwins(std::vector<Capsule> dabs, const std::optional<Mirror>& mirror);

}  // namespace supple
