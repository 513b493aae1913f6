#include "core/contact/smoothing.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "core/geometry/curved_surface.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// Of the angle by which a normal may be corrected. A larger one means a crumpled triangle, or one that turns fast.
constexpr double leastCosine = 0.95;

/// Of the body's size. A body whose footing is this broad both ways stands rather than rolls.
constexpr double broadFooting = 0.15;

bool stands(const std::vector<Candidate>& candidates, const Tolerances& tolerances) {
    auto footing = candidates |
                   std::views::filter([&](const Candidate& one) { return one.meeting.startGap < tolerances.touch(); }) |
                   std::views::transform(&Candidate::start);
    if (footing.empty()) return false;
    const Vec3 some = footing.front();
    const Vec3 from = std::ranges::max(footing, {}, [&](const Vec3& point) { return (point - some).squaredNorm(); });
    const Vec3 to = std::ranges::max(footing, {}, [&](const Vec3& point) { return (point - from).squaredNorm(); });
    const Vec3 along = unit(to - from);
    return std::ranges::any_of(
        footing, [&](const Vec3& point) { return along.cross(point - from).norm() > broadFooting * tolerances.size; });
}

int nearestCorner(const Skin& skin, const Meeting& meeting) {
    int corner = 0;
    meeting.barycentric.maxCoeff(&corner);
    return skin.proxy().rest.triangles[meeting.triangle][corner];
}

GridPoint materialOf(const Skin& skin, const SurfacePoint& at) {
    const Mesh& rest = skin.proxy().rest;
    const Triangle& triangle = rest.triangles[at.triangle];
    const Mat3 axes = triangleAxes(rest.positions, triangle);
    return locate(skin.basis->model->grid(),
                  pointOn(rest, triangle, at.weights) + axes * bulgeAt(skin.proxy().bulges[at.triangle], at.weights),
                  axes.col(2));
}

/// Puts a meeting at a place of a skin's smooth surface. Its gaps follow, for a mover that stays where it is.
void moveMeeting(Meeting& meeting, const Skin& skin, const CurvedPatch& atEnd, const SurfacePoint& place,
                 const Vec3& moverStart) {
    const Vec3 start = CurvedPatch(skin.proxy(), skin.start, nearestCorner(skin, meeting)).position(place);
    const Vec3 normal = atEnd.normal(place);
    const double cosine = normal.dot(meeting.normal);
    const Vec3 oldNormal = meeting.normal;
    if (std::abs(cosine) > leastCosine) meeting.normal = cosine > 0 ? normal : Vec3(-normal);
    meeting.startGap += meeting.normal.dot(moverStart - start) - oldNormal.dot(moverStart - meeting.start);
    meeting.barycentric = place.weights;
    meeting.start = start;
    meeting.end = atEnd.position(place);
}

/// The side that a skin's points meet, near one meeting.
class OtherSide {
public:
    OtherSide(const Skin* target, const std::optional<Capsule>& round, const Meeting& meeting)
        : target_(target), round_(round) {
        if (target != nullptr) patch_.emplace(target->proxy(), target->end, nearestCorner(*target, meeting));
    }

    [[nodiscard]] double curvature() const {
        return patch_ ? std::max(0.0, patch_->curvature()) : round_ ? 1 / round_->radius : 0;
    }

    /// Moves the meeting beneath where the mover ends.
    void follow(Meeting& meeting, const Vec3& moverStart, const Vec3& moverEnd) const {
        if (patch_) {
            const SurfacePoint place = patch_->beneath(meeting.triangle, moverEnd);
            if (place.weights.minCoeff() > -1) moveMeeting(meeting, *target_, *patch_, place, moverStart);
        } else if (round_) {
            const Vec3 foot = closestOnSegment(moverEnd, round_->from, round_->to);
            const Vec3 motion = meeting.end - meeting.start;
            meeting.normal = unit(moverEnd - foot);
            meeting.end = foot + round_->radius * meeting.normal;
            meeting.start = meeting.end - motion;
            meeting.startGap = meeting.normal.dot(moverStart - meeting.start);
        }
    }

private:
    const Skin* target_;
    const std::optional<Capsule>& round_;
    std::optional<CurvedPatch> patch_;
};

}  // namespace

void smoothMeetings(const Skin& skin, std::vector<Candidate>& candidates) {
    for (Candidate& candidate : candidates) {
        Meeting& meeting = candidate.meeting;
        const int corner = nearestCorner(skin, meeting);
        if (candidate.parting || !skin.proxy().points[corner].curved) continue;
        moveMeeting(meeting, skin, CurvedPatch(skin.proxy(), skin.end, corner), {meeting.triangle, meeting.barycentric},
                    candidate.start);
    }
}

void addCrests(const Skin& skin, const Skin* target, const std::optional<Capsule>& round,
               std::vector<Candidate>& candidates) {
    if (stands(candidates, {skin.proxy().size})) return;
    for (int index = count(candidates) - 1; index >= 0; --index) {
        Candidate crest = candidates[index];
        Meeting& meeting = crest.meeting;
        if (crest.parting || !skin.proxy().points[crest.feature].curved) continue;
        const CurvedPatch patch(skin.proxy(), skin.end, crest.feature);
        crest.crest = patch.farthest(-meeting.normal);
        if (!crest.crest) continue;
        const OtherSide other(target, round, meeting);
        if (other.curvature() > 0 && patch.curvature() > 0) {
            // Following the other side's normal overshoots by the ratio of the radii. For two balls this lands on the
            // line between their centres.
            const Vec3 before = meeting.normal;
            other.follow(meeting, crest.start, patch.position(*crest.crest));
            const Vec3 normal = other.curvature() * before + patch.curvature() * meeting.normal;
            crest.crest = patch.farthest(-unit(normal)).value_or(*crest.crest);
        }
        const Vec3 start = skin.basis->model->positionAt(skin.startCoefficients(), materialOf(skin, *crest.crest));
        meeting.startGap += meeting.normal.dot(start - crest.start);
        crest.start = start;
        other.follow(meeting, start, patch.position(*crest.crest));
        candidates.push_back(crest);
    }
}

GridPoint moverMaterial(const Skin& skin, const Candidate& candidate) {
    return candidate.crest ? materialOf(skin, *candidate.crest) : skin.proxy().points[candidate.feature].place;
}

GridPoint materialAt(const Skin& skin, Meeting& meeting, bool exactly, Vec3& offset) {
    const GridPoint place = materialOf(skin, {meeting.triangle, meeting.barycentric});
    offset = meeting.start - skin.basis->model->positionAt(skin.startCoefficients(), place);
    if (exactly) meeting.startGap += meeting.normal.dot(std::exchange(offset, Vec3::Zero()));
    return place;
}

}  // namespace supple
