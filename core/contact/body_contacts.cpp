#include <algorithm>
#include <numbers>
#include <ranges>

#include "core/contact/pairing.hpp"
#include "core/contact/smoothing.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/winding.hpp"

namespace supple {

namespace {

/// Shows one skin's points the triangles of another, or its own. Boxes and planes in single precision rule most pairs
/// out, and an Encounter decides on the rest.
class SkinSearch {
public:
    SkinSearch(const Pairing& pairing, const Skin& skin, const Skin& target, const Tolerances& tolerances)
        : skin_(skin), target_(target), tolerances_(tolerances), toTarget_(toQuad(skin.centre - target.centre)) {
        const double motion = (skin.shift - target.shift).norm() + skin.stir + target.stir;
        const bool violatedOnly = pairing.leastViolation > 0 && !pairing.rolls;
        const double margin = std::min(tolerances.margin(), tolerances.nearMiss() + (violatedOnly ? 0 : motion));
        const Bounds course = Bounds(skin.centre - target.centre).extend(skin.origin() - target.origin());
        sweep_ = QuickBox::of(grown(course, margin + skin.proxy().largestRadius), Vec3::Zero());
        highest_ = static_cast<float>(margin + skin.proxy().largestRadius + motion);
        motion_ = static_cast<float>(motion);
        slack_ = static_cast<float>(2 * tolerances.seam());
    }

    /// Where the points in one of the skin's boxes can meet something, among the target's boxes.
    [[nodiscard]] QuickBox reach(const QuickBox& box) const { return box.plus(sweep_); }

    /// Shows the triangles to each point of a patch, where `mayMeet(point, triangle)` allows.
    void meet(int patch, NearTriangles& near, Findings& findings, const auto& mayMeet) const {
        if (near.empty()) return;
        const QuickBox all = near.bounds();
        const Proxy& proxy = skin_.proxy();
        for (int point = proxy.patches[patch].firstPoint; point < proxy.patches[patch].endPoint; ++point) {
            const int link = &skin_ == &target_ ? -1 : proxy.points[point].link;
            const Quad root = skin_.roots[point] + toTarget_;
            const Quad linked = link < 0 ? root : skin_.roots[link] + toTarget_;
            const QuickBox region = reach(skin_.paths[point]).with(root).with(linked);
            if (!overlap(region, all)) continue;
            Mover mover;
            std::optional<Encounter> encounter;
            for (const int triangle : near.within(region)) {
                if (!mayReach(point, root, linked, triangle) || !mayMeet(point, triangle)) continue;
                if (!encounter) {
                    mover = moverAt(skin_, point);
                    if (link < 0) mover.link.reset();
                    encounter.emplace(mover, tolerances_);
                }
                encounter->consider(facetAt(target_, triangle));
            }
            if (encounter && encounter->any()) findings.add(candidateAt(skin_, patch, point), *encounter);
        }
    }

private:
    /// Whether the triangle may cut the link, or the point may reach it from a side that it can be on.
    [[nodiscard]] bool mayReach(int point, Quad root, Quad linked, int triangle) const {
        const Triangle& points = target_.proxy().rest.triangles[triangle];
        const std::array corners{target_.offsets[points[0]], target_.offsets[points[1]], target_.offsets[points[2]]};
        const Quad normal = target_.faceNormals[triangle];
        const Quad position = skin_.offsets[point] + toTarget_;
        const float rootHeight = dot3(normal, root - corners[0]);
        const float linkHeight = dot3(normal, linked - corners[0]);
        if (rootHeight * linkHeight < 0 &&
            !beside(corners, normal, root + rootHeight / (rootHeight - linkHeight) * (linked - root), 0))
            return true;
        const float height = dot3(normal, position - corners[0]);
        if (target_.proxy().twoSided[triangle] != 0) return std::abs(height) < highest_ || height * rootHeight < 0;
        // A thin part's root is the point itself, which rounding may put on either side.
        if (height > highest_ || rootHeight < -slack_ || dot3(normal, skin_.normals[point]) > facingCosine)
            return false;
        const bool sunk = height < 0 && rootHeight > 0;
        return !beside(corners, normal, sunk ? root + rootHeight / (rootHeight - height) * (position - root) : position,
                       height < -slack_ ? 0 : motion_);
    }

    /// Whether a point lies beyond one of a triangle's sides, by clearly more than `distance`.
    [[nodiscard]] bool beside(const std::array<Quad, 3>& corners, Quad normal, Quad point, float distance) const {
        const float squared = (distance + slack_) * (distance + slack_);
        const auto beyond = [&](Quad from, Quad to) {
            const float outward = dot3(cross3(to - from, normal), point - from);
            return outward * std::abs(outward) - squared * dot3(to - from, to - from);
        };
        return std::max({beyond(corners[0], corners[1]), beyond(corners[1], corners[2]),
                         beyond(corners[2], corners[0])}) > 0;
    }

    const Skin& skin_;
    const Skin& target_;
    Tolerances tolerances_;
    Quad toTarget_;   ///< From the target's centre to the skin's, at the start.
    QuickBox sweep_;  ///< The same throughout the step, with a margin.
    float highest_;   ///< m: a point that starts farther from a plane cannot come near it.
    float motion_;    ///< m: the most that two points move past each other.
    float slack_;     ///< m: a seam, and as much again for rounding.
};

void meetBody(const Pairing& pairing, const Skin& skin, const Skin& target, const Tolerances& tolerances,
              Scratch& scratch, Findings& findings) {
    findings.clear();
    const SkinSearch search(pairing, skin, target, tolerances);
    const QuickBox whole = search.reach(QuickBox::of(skin.bounds, skin.origin()));
    QuickBox exposed;
    scratch.patches.clear();
    for (int patch = 0; patch < count(target.triangleBoxes); ++patch) {
        if (!overlap(whole, target.triangleBoxes[patch])) continue;
        scratch.patches.push_back(patch);
        exposed = exposed.with(target.triangleBoxes[patch]);
    }
    for (int patch = 0; patch < count(skin.pointBoxes) && !scratch.patches.empty(); ++patch) {
        const QuickBox reach = search.reach(skin.pointBoxes[patch]);
        if (!overlap(reach, exposed)) continue;
        scratch.near.clear();
        for (const int other : scratch.patches) {
            if (overlap(reach, target.triangleBoxes[other])) scratch.near.gather(target, other, reach);
        }
        search.meet(patch, scratch.near, findings, [](int, int) { return true; });
    }
}

/// One body wholly within another cuts none of its surface.
bool swallowed(const Skin& skin, const Skin& target) {
    const Bounds around = grown(target.bounds.translated(-target.shift), 2 * Tolerances{skin.proxy().size}.rootDepth());
    if (!around.contains(skin.bounds.translated(-skin.shift))) return false;
    const Vec3 core = skin.root(skin.proxy().core);
    double angle = 0;
    for (int triangle = 0; triangle < count(target.faceNormals); ++triangle) {
        const auto [a, b, c] = target.proxy().rest.triangles[triangle];
        angle += solidAngle(target.start[a] - core, target.start[b] - core, target.start[c] - core);
    }
    return angle > 0.85 * 4 * std::numbers::pi;
}

/// Pairs some points of a swallowed body with the nearest triangles around it.
void addSwallowedCuts(const Skin& skin, const Skin& target, Findings& findings) {
    const std::vector<Triangle>& triangles = target.proxy().rest.triangles;
    for (int patch = 0; patch < count(skin.pointBoxes); patch += 3) {
        Candidate cut = candidateAt(skin, patch, skin.proxy().patches[patch].firstPoint);
        const auto nearest = std::ranges::min_element(triangles, {}, [&](const Triangle& triangle) {
            return (target.start[triangle[0]] - cut.start).squaredNorm();
        });
        cut.meeting = {.triangle = static_cast<int>(nearest - triangles.begin()),
                       .barycentric = Vec3::UnitX(),
                       .start = target.start[(*nearest)[0]]};
        findings.cuts.push_back(cut);
    }
}

/// The two sides of a crease within one voxel's reach move as one, and only a huge force could part them.
bool adjoin(const MaterialGrid& grid, const GridPoint& a, const GridPoint& b) {
    const std::array<int, 8>& nodes = grid.voxels[a.voxel].nodes;
    return std::ranges::find_first_of(nodes, grid.voxels[b.voxel].nodes) != nodes.end();
}

void emit(const Pairing& pairing, const Skin& skin, const Skin& target, const std::vector<Candidate>& candidates,
          const Tolerances& tolerances, std::vector<Contact>& contacts) {
    for (Candidate candidate : candidates) {
        Vec3 bulge;
        const bool exactly = candidate.core > 0 && !candidate.parting && &skin != &target;
        const GridPoint otherPoint = materialAt(target, candidate.meeting, exactly, bulge);
        Contact contact = contactFor(pairing, ContactKind::PointOnBody, candidate, tolerances);
        contact.point = moverMaterial(skin, candidate);
        contact.otherBody = pairing.other;
        if (contact.core > 0)
            contact.inward = {skin.proxy().points[candidate.feature].inward,
                              inwardOf(target, candidate.meeting.triangle)};
        contact.otherPoint = otherPoint;
        contact.clearance += contact.normal.dot(bulge);
        if (&skin == &target && adjoin(skin.basis->model->grid(), contact.point, contact.otherPoint)) continue;
        contacts.push_back(contact);
    }
}

/// Whether any point has lost half of its height above the triangle that it faces at rest.
bool closing(const Skin& skin, const Folds::Neighbour& neighbour) {
    return std::ranges::any_of(neighbour.witnesses, [&](const Folds::Witness& witness) {
        const Vec3 offset = skin.end[witness.point] - skin.end[witness.corner];
        return witness.side * toVec3(skin.faceNormals[witness.triangle]).dot(offset) < witness.alarm;
    });
}

}  // namespace

void findBodyContacts(const Pairing& pairing, const Skin& skin, const Skin& other, Scratch& scratch,
                      std::vector<Contact>& contacts) {
    const Tolerances tolerances{std::min(skin.proxy().size, other.proxy().size)};
    meetBody(pairing, skin, other, tolerances, scratch, scratch.own);
    meetBody(pairing, other, skin, tolerances, scratch, scratch.other);

    std::optional<Vec3> parting;
    Pairing terms = pairing;
    if (skin.basis->model->pinned && other.basis->model->pinned) {
        terms = holdOverlap(pairing, scratch, tolerances);
    } else if (overlapDeeply(scratch.own, scratch.other)) {
        parting = partingDirection(scratch.own, scratch.other, skin.centre);
    } else if (const bool first = swallowed(skin, other); first || swallowed(other, skin)) {
        addSwallowedCuts(first ? skin : other, first ? other : skin, first ? scratch.own : scratch.other);
        parting = (skin.centre - other.centre - tolerances.slop() * Vec3::UnitY()).normalized();
    }
    Pairing reversed = terms;
    std::swap(reversed.body, reversed.other);
    markNeeded(terms, ContactKind::PointOnBody, tolerances, scratch.own.touches);
    markNeeded(reversed, ContactKind::PointOnBody, tolerances, scratch.other.touches);
    if (pairing.dents) {
        allowDents(skin, &other, false, scratch.own.touches);
        allowDents(other, &skin, false, scratch.other.touches);
    }
    choose(scratch.own, parting, tolerances);
    choose(scratch.other, opposite(parting), tolerances);
    smoothMeetings(other, scratch.own.touches);
    smoothMeetings(skin, scratch.other.touches);
    if (pairing.rolls) {
        addCrests(skin, &other, {}, scratch.own.touches);
        addCrests(other, &skin, {}, scratch.other.touches);
    }
    dropSatisfied(terms, skin, tolerances, scratch.own.touches);
    dropSatisfied(terms, other, tolerances, scratch.other.touches);
    emit(terms, skin, other, scratch.own.touches, tolerances, contacts);
    emit(reversed, other, skin, scratch.other.touches, tolerances, contacts);
}

void findSelfContacts(const Pairing& pairing, const Skin& skin, Scratch& scratch, std::vector<Contact>& contacts) {
    const Tolerances tolerances{skin.proxy().size};
    const Folds& folds = skin.basis->hull->folds;
    scratch.own.clear();
    const SkinSearch search(pairing, skin, skin, tolerances);
    const Folds::Drift drift = folds.driftAt(skin.end, scratch.drifts);
    for (int patch = 0; patch < count(skin.pointBoxes); ++patch) {
        const QuickBox reach = search.reach(skin.pointBoxes[patch]);
        const float farthest = drift.patches[patch].squaredSpan(drift.whole);
        scratch.near.clear();
        for (const auto& [other, squaredGap] : folds.far[patch]) {
            if (squaredGap > farthest) break;
            if (squaredGap <= drift.patches[patch].squaredSpan(drift.patches[other]) &&
                overlap(reach, skin.triangleBoxes[other]))
                scratch.near.gather(skin, other, reach);
        }
        for (const Folds::Neighbour& neighbour : folds.near[patch]) {
            if (overlap(reach, skin.triangleBoxes[neighbour.patch]) && closing(skin, neighbour))
                scratch.near.gather(skin, neighbour.patch, reach);
        }
        search.meet(patch, scratch.near, scratch.own, [&](int point, int triangle) {
            const bool opposed = dot3(skin.faceNormals[triangle], skin.normals[point]) <= facingCosine;
            return (opposed || skin.proxy().twoSided[triangle] != 0) && folds.mayMeet(point, triangle);
        });
    }
    markNeeded(pairing, ContactKind::PointOnBody, tolerances, scratch.own.touches);
    if (pairing.dents) allowDents(skin, &skin, false, scratch.own.touches);
    thinOut(scratch.own.touches, tolerances);
    dropSatisfied(pairing, skin, tolerances, scratch.own.touches);
    emit(pairing, skin, skin, scratch.own.touches, tolerances, contacts);
}

}  // namespace supple
