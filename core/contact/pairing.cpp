#include "core/contact/pairing.hpp"

#include <algorithm>

#include "core/geometry/measure.hpp"

namespace supple {
namespace {

std::uint64_t contactKey(const Pairing& pairing, ContactKind kind, const Candidate& candidate) {
    std::uint64_t key = 0;
    const auto append = [&](int value, unsigned bits) {
        key = (key << bits) | (static_cast<std::uint64_t>(value) & ((std::uint64_t{1} << bits) - 1));
    };
    append(pairing.body, 16);
    append(static_cast<int>(kind), 2);
    append(pairing.other, 16);
    append(candidate.parting ? 2 : candidate.crest ? 3 : static_cast<int>(candidate.second), 2);
    append(candidate.feature, 28);
    return key;
}

Easing easingFor(const Pairing& pairing, const Tolerances& tolerances) {
    return {tolerances.slop(pairing.snug), tolerances.partingSpeed() * pairing.timeStep};
}

}  // namespace

void allowDents(const Skin& skin, const Skin* target, bool uneven, std::vector<Candidate>& candidates) {
    for (Candidate& candidate : candidates) {
        const Proxy::Point& point = skin.proxy().points[candidate.feature];
        const auto curved = [&](int corner) {
            return target->proxy().points[corner].curved && target->proxy().points[corner].core > 0;
        };
        if (point.curved || uneven ||
            (target != nullptr &&
             std::ranges::any_of(target->proxy().rest.triangles[candidate.meeting.triangle], curved)))
            candidate.core = point.core;
    }
}

Vec3 inwardOf(const Skin& skin, int triangle) {
    return -unit(areaVector(skin.proxy().rest, skin.proxy().rest.triangles[triangle]));
}

void markNeeded(const Pairing& pairing, ContactKind kind, const Tolerances& tolerances,
                std::vector<Candidate>& candidates) {
    for (Candidate& candidate : candidates)
        candidate.needed = std::ranges::binary_search(pairing.needed, contactKey(pairing, kind, candidate));
    if (!pairing.snug) return;
    std::array<Candidate*, Proxy::maxPatches> deepest{};
    for (Candidate& candidate : candidates) {
        Candidate*& known = deepest[candidate.patch];
        if (candidate.meeting.startGap < (known != nullptr ? known->meeting.startGap : -tolerances.slop(true)))
            known = &candidate;
    }
    for (Candidate* candidate : deepest) {
        if (candidate != nullptr) candidate->needed = true;
    }
}

Contact contactFor(const Pairing& pairing, ContactKind kind, const Candidate& candidate, const Tolerances& tolerances) {
    const double startGap = candidate.meeting.startGap;
    const Easing easing = easingFor(pairing, tolerances);
    const double gap = candidate.parting ? startGap + easing.stride : easing.allowedGap(startGap);
    return {.key = contactKey(pairing, kind, candidate),
            .body = pairing.body,
            .normal = candidate.meeting.normal,
            .clearance = candidate.radius + gap,
            .overlap = candidate.parting ? 0 : std::max(0.0, -startGap),
            .friction = candidate.parting ? 0 : pairing.friction,
            .collider = kind == ContactKind::PointOnBody ? -1 : pairing.other,
            .parting = candidate.parting,
            .core = candidate.parting || pairing.timeStep == 0 ? 0 : candidate.core,
            .deepestDent = candidate.deepestDent > 0 ? candidate.deepestDent : tolerances.deepestDent(),
            .easing = easing,
            .snug = pairing.snug};
}

Pairing holdOverlap(Pairing pairing, Scratch& scratch, const Tolerances& tolerances) {
    for (Findings* findings : {&scratch.own, &scratch.other}) {
        std::erase_if(findings->touches,
                      [&](const Candidate& touch) { return touch.meeting.startGap < -tolerances.margin(); });
    }
    pairing.timeStep = 0;  // No time in which to ease apart.
    return pairing;
}

void dropSatisfied(const Pairing& pairing, const Skin& skin, const Tolerances& tolerances,
                   std::vector<Candidate>& candidates) {
    if (pairing.leastViolation == 0) return;
    const Easing easing = easingFor(pairing, tolerances);
    std::erase_if(candidates, [&](const Candidate& one) {
        if (one.core > 0 || one.parting || one.crest) return false;  // Their gaps are not known yet.
        const double gap = one.meeting.normal.dot(skin.end[one.feature] - one.meeting.end) - one.radius;
        return easing.allowedGap(one.meeting.startGap) - gap <
               violationShare * pairing.leastViolation * tolerances.size;
    });
}

Mover moverAt(const Skin& skin, int point) {
    const Proxy::Point& about = skin.proxy().points[point];
    Mover mover{.start = skin.start[point],
                .end = skin.end[point],
                .root = skin.root(point),
                .normal = skin.normal(point),
                .radius = about.radius};
    if (about.link >= 0) mover.link = skin.root(about.link);
    return mover;
}

Candidate candidateAt(const Skin& skin, int patch, int point) {
    const Proxy::Point& about = skin.proxy().points[point];
    return {.patch = patch,
            .feature = point,
            .prominence = about.prominence,
            .radius = about.radius,
            .start = skin.start[point]};
}

void NearTriangles::gather(const Skin& skin, int patch, const QuickBox& region) {
    const Proxy& proxy = skin.proxy();
    const int first = proxy.patches[patch].firstTriangle;
    const int end = proxy.patches[patch].endTriangle;
    int size = size_;
    if (const int room = size + end - first; count(boxes_) < room) {
        boxes_.resize(room);
        triangles_.resize(room);
        chosen_.resize(room);
    }
    for (int triangle = first; triangle < end; ++triangle) {  // With no branch, which would be hard to predict.
        const QuickBox box = skin.facetBox(proxy.rest.triangles[triangle]);
        boxes_[size] = box;
        triangles_[size] = triangle;
        size += static_cast<int>(overlap(box, region));
    }
    size_ = size;
}

QuickBox NearTriangles::bounds() const {
    QuickBox box;
    for (int index = 0; index < size_; ++index) box = box.with(boxes_[index]);
    return box;
}

std::span<const int> NearTriangles::within(const QuickBox& region) {
    int chosen = 0;
    for (int index = 0, size = size_; index < size; ++index) {
        chosen_[chosen] = triangles_[index];
        chosen += static_cast<int>(overlap(boxes_[index], region));
    }
    return std::span(chosen_).first(chosen);
}

Facet facetAt(const Skin& skin, int triangle) {
    const auto [a, b, c] = skin.proxy().rest.triangles[triangle];
    return {.start = {skin.start[a], skin.start[b], skin.start[c]},
            .end = {skin.end[a], skin.end[b], skin.end[c]},
            .startNormal = unit((skin.start[b] - skin.start[a]).cross(skin.start[c] - skin.start[a])),
            .triangle = triangle,
            .twoSided = skin.proxy().twoSided[triangle] != 0};
}

}  // namespace supple
