#include <algorithm>
#include <numbers>
#include <ranges>

#include "core/contact/pairing.hpp"
#include "core/contact/smoothing.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/winding.hpp"

namespace supple {

namespace {

/// The box in which a patch's points can meet something, as seen from `target`. A point's radius is under a margin.
Bounds patchReach(const Skin& skin, const Bounds& box, const Skin& target, const Tolerances& tolerances) {
    return grown(skin.seenFrom(box, target.shift), tolerances.margin() + (Tolerances{skin.proxy().size}.margin() / 2));
}

/// Shows the triangles to each point of a patch, where `mayMeet(point, triangle)` allows.
template <class MayMeet>
void meetFacets(const Skin& skin, int patch, const Skin& target, const std::vector<int>& triangles,
                const Tolerances& tolerances, Findings& findings, MayMeet mayMeet) {
    if (triangles.empty()) return;
    Bounds all;
    for (const int triangle : triangles) all.extend(target.facetBoxes[triangle]);
    const Proxy::Patch& points = skin.proxy().patches[patch];
    for (int point = points.firstPoint; point < points.endPoint; ++point) {
        Mover mover = moverAt(skin, point);
        if (&skin == &target) mover.link.reset();
        Encounter encounter(mover, target.shift, tolerances);
        const Bounds& reach = encounter.reach();
        if (!overlap(reach, all)) continue;
        for (const int triangle : triangles) {
            if (overlap(reach, target.facetBoxes[triangle]) && mayMeet(point, triangle)) {
                encounter.consider(facetAt(target, triangle));
            }
        }
        if (encounter.any()) findings.add(candidateAt(skin, patch, point), encounter);
    }
}

void meetBody(const Skin& skin, const Skin& target, const Tolerances& tolerances, Scratch& scratch,
              Findings& findings) {
    findings.clear();
    const Bounds whole = patchReach(skin, skin.bounds, target, tolerances);
    scratch.patches.clear();
    for (int patch = 0; patch < count(target.triangleBoxes); ++patch) {
        if (overlap(whole, target.triangleBoxes[patch])) scratch.patches.push_back(patch);
    }
    for (int patch = 0; patch < count(skin.pointBoxes) && !scratch.patches.empty(); ++patch) {
        const Bounds reach = patchReach(skin, skin.pointBoxes[patch], target, tolerances);
        if (!overlap(reach, target.bounds)) continue;
        scratch.triangles.clear();
        for (const int other : scratch.patches) {
            if (overlap(reach, target.triangleBoxes[other])) gatherTriangles(target, other, reach, scratch.triangles);
        }
        meetFacets(skin, patch, target, scratch.triangles, tolerances, findings, [](int, int) { return true; });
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
        return witness.side * skin.faceNormals[witness.triangle].dot(offset) < witness.alarm;
    });
}

}  // namespace

void findBodyContacts(const Pairing& pairing, const Skin& skin, const Skin& other, Scratch& scratch,
                      std::vector<Contact>& contacts) {
    const Tolerances tolerances{std::min(skin.proxy().size, other.proxy().size)};
    meetBody(skin, other, tolerances, scratch, scratch.own);
    meetBody(other, skin, tolerances, scratch, scratch.other);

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
    emit(terms, skin, other, scratch.own.touches, tolerances, contacts);
    emit(reversed, other, skin, scratch.other.touches, tolerances, contacts);
}

void findSelfContacts(const Pairing& pairing, const Skin& skin, Scratch& scratch, std::vector<Contact>& contacts) {
    const Tolerances tolerances{skin.proxy().size};
    const Folds& folds = skin.basis->hull->folds;
    scratch.own.clear();
    for (int patch = 0; patch < count(skin.pointBoxes); ++patch) {
        const Bounds reach = grown(skin.pointBoxes[patch], tolerances.margin());
        scratch.triangles.clear();
        for (const int other : folds.far[patch]) {
            if (overlap(reach, skin.triangleBoxes[other])) gatherTriangles(skin, other, reach, scratch.triangles);
        }
        for (const Folds::Neighbour& neighbour : folds.near[patch]) {
            if (overlap(reach, skin.triangleBoxes[neighbour.patch]) && closing(skin, neighbour)) {
                gatherTriangles(skin, neighbour.patch, reach, scratch.triangles);
            }
        }
        meetFacets(skin, patch, skin, scratch.triangles, tolerances, scratch.own, [&](int point, int triangle) {
            const bool opposed = skin.faceNormals[triangle].dot(skin.normals[point]) <= facingCosine;
            return (opposed || skin.proxy().twoSided[triangle] != 0) && folds.mayMeet(point, triangle);
        });
    }
    markNeeded(pairing, ContactKind::PointOnBody, tolerances, scratch.own.touches);
    if (pairing.dents) allowDents(skin, &skin, false, scratch.own.touches);
    thinOut(scratch.own.touches, tolerances);
    emit(pairing, skin, skin, scratch.own.touches, tolerances, contacts);
}

}  // namespace supple
