#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "core/base/vector.hpp"
#include "core/contact/tolerances.hpp"

namespace supple {

/// `intersects` with a single branch: the outcomes of the six comparisons are hard to predict.
[[gnu::always_inline]] inline bool overlap(const Bounds& a, const Bounds& b) {
    const auto apart = [&](int axis) { return std::max(a.min()[axis] - b.max()[axis], b.min()[axis] - a.max()[axis]); };
    return std::max(apart(0), std::max(apart(1), apart(2))) <= 0;
}

/// A point that moves in a straight line during the step.
struct Mover {
    Vec3 start = Vec3::Zero();
    Vec3 end = Vec3::Zero();
    Vec3 root = Vec3::Zero();    ///< At the start, like the normal and the link.
    Vec3 normal = Vec3::Zero();  ///< Zero if it faces every way.
    std::optional<Vec3> link;    ///< A neighbour's root.
    double radius = 0;

    /// Only facets that overlap this box can meet it, if their boxes travel by `shift` during the step.
    [[nodiscard]] Bounds reach(const Vec3& shift, const Tolerances& tolerances) const;
};

/// A triangle whose corners move in straight lines during the step.
struct Facet {
    std::array<Vec3, 3> start;
    std::array<Vec3, 3> end;
    Vec3 startNormal = Vec3::Zero();
    int triangle = 0;
    bool twoSided = false;
};

/// Where a mover meets a surface.
struct Meeting {
    int triangle = -1;
    Vec3 barycentric = Vec3::Zero();
    Vec3 start = Vec3::Zero();   ///< That point of the surface at the start of the step,
    Vec3 end = Vec3::Zero();     ///< and at its end.
    Vec3 normal = Vec3::Zero();  ///< The surface's, on the mover's side.
    double startGap = 0;         ///< m, negative for an overlap.
    double endGap = 0;
};

/// Gathers what one mover does to the facets that it is shown.
class Encounter {
public:
    Encounter(const Mover& mover, const Tolerances& tolerances) : mover_(&mover), tolerances_(tolerances) {}

    void consider(const Facet& facet);
    [[nodiscard]] bool any() const { return resting || ahead || cut; }

    /// The facet that it starts on, or has sunk deepest into.
    std::optional<Meeting> resting;
    /// The first other facet that it hits or ends close to. Its path really leads there, so a near miss is no hit.
    std::optional<Meeting> ahead;
    /// A facet that cuts its link. The normal is the facet's own.
    std::optional<Meeting> cut;
    /// Whether the link passes through a wall, so that this normal does not show the way out.
    bool cutThrough = false;

private:
    [[nodiscard]] std::optional<Meeting> meetAt(const Facet& facet, double time, const Vec3& point,
                                                const Vec3& normal) const;
    void considerCut(const Facet& facet, double rootHeight, const Vec3& link);
    void considerAhead(const Facet& facet, double side, double startGap);

    const Mover* mover_;
    Tolerances tolerances_;
    double aheadTime_ = 0;
};

}  // namespace supple
