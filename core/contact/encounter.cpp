#include "core/contact/encounter.hpp"

#include <algorithm>
#include <tuple>

#include "core/contact/proxy.hpp"
#include "core/geometry/distance.hpp"

namespace supple {

namespace {

Vec3 between(const Vec3& from, const Vec3& to, double time) {
    return from + time * (to - from);
}

std::array<Vec3, 3> cornersAt(const Facet& facet, double time) {
    return {between(facet.start[0], facet.end[0], time), between(facet.start[1], facet.end[1], time),
            between(facet.start[2], facet.end[2], time)};
}

Vec3 pointOn(const std::array<Vec3, 3>& corners, const Vec3& weights) {
    return weights[0] * corners[0] + weights[1] * corners[1] + weights[2] * corners[2];
}

/// The weights of the triangle's point beneath `point`, if that is no further than `seam` beside it.
std::optional<Vec3> beneath(const std::array<Vec3, 3>& corners, const Vec3& point, double seam) {
    const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    const double scale = normal.squaredNorm();
    if (scale == 0) return std::nullopt;
    Vec3 weights;
    for (int corner = 0; corner < 3; ++corner) {
        const Vec3& from = corners[(corner + 1) % 3];
        const Vec3 side = corners[(corner + 2) % 3] - from;
        const double weight = normal.dot(side.cross(point - from));
        if (weight < 0 && weight * weight > seam * seam * scale * side.squaredNorm()) return std::nullopt;
        weights[corner] = weight;
    }
    weights /= scale;
    if (weights.minCoeff() >= 0) return weights;
    const Vec3 nearest = closestOnTriangle(point, corners[0], corners[1], corners[2]);
    if ((pointOn(corners, nearest) - pointOn(corners, weights)).norm() > seam) return std::nullopt;
    return nearest;
}

}  // namespace

Bounds Mover::reach(const Vec3& shift, const Tolerances& tolerances) const {
    Bounds box = grown(Bounds(start + shift).extend(end), tolerances.margin() + radius).extend(root + shift);
    return link ? box.extend(*link + shift) : box;
}

[[gnu::flatten]] void Encounter::consider(const Facet& facet) {
    const Mover& mover = *mover_;
    const double rootHeight = facet.startNormal.dot(mover.root - facet.start[0]);
    if (mover.link) considerCut(facet, rootHeight, *mover.link);
    if (rootHeight < 0 && !facet.twoSided) return;
    const double side = rootHeight < 0 ? -1 : 1;
    const Vec3 normal = side * facet.startNormal;
    if (normal.dot(mover.normal) > facingCosine) return;

    const double height = normal.dot(mover.start - facet.start[0]);
    const double gap = height - mover.radius;
    if (gap <= tolerances_.touch()) {
        // A point that has sunk in belongs to the facet through which it is still joined to its root.
        const double depth = std::abs(rootHeight);
        const Vec3 entry = height < 0 ? between(mover.root, mover.start, depth / (depth - height)) : mover.start;
        if (const std::optional<Meeting> meeting = meetAt(facet, 0, entry, normal)) {
            if (!resting || meeting->startGap < resting->startGap) resting = meeting;
            return;
        }
    }
    if (height >= 0) considerAhead(facet, side, gap);
}

void Encounter::considerCut(const Facet& facet, double rootHeight, const Vec3& link) {
    const double linkHeight = facet.startNormal.dot(link - facet.start[0]);
    if (rootHeight * linkHeight >= 0) return;
    const Vec3 crossing = between(mover_->root, link, rootHeight / (rootHeight - linkHeight));
    if (const std::optional<Meeting> meeting = meetAt(facet, 0, crossing, facet.startNormal)) {
        cutThrough = cutThrough || facet.twoSided || (cut && cut->normal.dot(meeting->normal) < 0);
        cut = meeting;
    }
}

void Encounter::considerAhead(const Facet& facet, double side, double startGap) {
    const Mover& mover = *mover_;
    const Vec3 endNormal = unit((facet.end[1] - facet.end[0]).cross(facet.end[2] - facet.end[0]));
    const double endGap = (side * endNormal.dot(mover.end - facet.end[0])) - mover.radius;
    if (endGap >= tolerances_.margin()) return;
    double time = 1;
    if (endGap < 0 && startGap > 0) {
        time = startGap / (startGap - endGap);
        // The gap is not quite linear in time if the facet turns, so one secant step follows.
        const std::array<Vec3, 3> corners = cornersAt(facet, time);
        const Vec3 normal = side * unit((corners[1] - corners[0]).cross(corners[2] - corners[0]));
        const double gap = normal.dot(between(mover.start, mover.end, time) - corners[0]) - mover.radius;
        time = gap > 0 ? time + ((1 - time) * gap / (gap - endGap)) : time * startGap / (startGap - gap);
    }
    if (ahead && std::tie(aheadTime_, ahead->endGap) <= std::tie(time, endGap)) return;
    const Vec3 normal = side * unit(between(facet.startNormal, endNormal, time));
    if (normal.isZero()) return;
    if (std::optional<Meeting> meeting = meetAt(facet, time, between(mover.start, mover.end, time), normal)) {
        // Staying put must satisfy the contact, in case the guess at how the facet turns is wrong.
        if (meeting->startGap < std::min(startGap, 0.0) - tolerances_.touch()) {
            meeting->normal = side * facet.startNormal;
            meeting->endGap = meeting->normal.dot(mover.end - meeting->end) - mover.radius;
        }
        meeting->startGap = startGap;
        ahead = meeting;
        aheadTime_ = time;
    }
}

std::optional<Meeting> Encounter::meetAt(const Facet& facet, double time, const Vec3& point, const Vec3& normal) const {
    const std::optional<Vec3> weights =
        beneath(time == 0 ? facet.start : cornersAt(facet, time), point, tolerances_.seam());
    if (!weights) return std::nullopt;
    Meeting meeting{.triangle = facet.triangle,
                    .barycentric = *weights,
                    .start = pointOn(facet.start, *weights),
                    .end = pointOn(facet.end, *weights),
                    .normal = normal};
    meeting.startGap = normal.dot(mover_->start - meeting.start) - mover_->radius;
    meeting.endGap = normal.dot(mover_->end - meeting.end) - mover_->radius;
    return meeting;
}

}  // namespace supple
