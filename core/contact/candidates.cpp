#include "core/contact/candidates.hpp"

#include <algorithm>
#include <bitset>
#include <span>
#include <tuple>
#include <utility>

#include "core/contact/proxy.hpp"

namespace supple {

namespace {

/// With few patches in touch, each keeps several candidates: a ball needs three to come to rest.
constexpr int candidateAim = 12;
constexpr double sameDirection = 0.8;

int countPatches(const std::vector<Candidate>& candidates) {
    std::bitset<Proxy::maxPatches> used;
    for (const Candidate& candidate : candidates) used.set(candidate.patch);
    return static_cast<int>(used.count());
}

/// The most prominent candidate that touches at the start. It does not depend on the guess at the end of the step.
const Candidate* bearer(std::span<const Candidate> patch, const Tolerances& tolerances) {
    const Candidate* best = nullptr;
    const auto merit = [&](const Candidate& one) {
        return (one.prominence * tolerances.touch()) - std::max(one.meeting.startGap, 0.0);
    };
    for (const Candidate& candidate : patch) {
        if (candidate.meeting.startGap > tolerances.touch()) continue;
        if (best == nullptr || merit(candidate) > merit(*best)) best = &candidate;
    }
    return best;
}

}  // namespace

void Findings::add(Candidate mover, const Encounter& encounter) {
    const auto put = [&](std::vector<Candidate>& list, const Meeting& meeting) {
        mover.meeting = meeting;
        list.push_back(mover);
    };
    mover.cutThrough = encounter.cutThrough;
    if (encounter.cut) put(cuts, *encounter.cut);
    if (encounter.resting) put(touches, *encounter.resting);
    if (!encounter.ahead) return;
    mover.second = encounter.resting.has_value();
    if (!encounter.resting || encounter.resting->normal.dot(encounter.ahead->normal) < 0.995) {
        put(touches, *encounter.ahead);
    }
}

void thinOut(std::vector<Candidate>& candidates, const Tolerances& tolerances) {
    std::erase_if(candidates, [&](const Candidate& one) {
        return !mayClose(one.meeting.startGap, one.meeting.endGap, tolerances);
    });
    if (candidates.size() < 2) return;
    const auto order = [&](const Candidate& one) {
        return std::tuple(one.patch, one.meeting.endGap - (one.prominence * tolerances.touch()), one.feature,
                          one.second);
    };
    // Two neighbouring patches serve as one where a broad face is in touch.
    if (countPatches(candidates) > candidateAim) {
        for (Candidate& candidate : candidates) candidate.patch /= 2;
    }
    const int patches = countPatches(candidates);
    std::ranges::sort(candidates, {}, order);

    int kept = 0;
    for (int first = 0, end = 0; first < count(candidates); first = end) {
        while (end < count(candidates) && candidates[end].patch == candidates[first].patch) ++end;
        const Candidate* steady = bearer(std::span(candidates).subspan(first, end - first), tolerances);
        const int firstKept = kept;
        for (int index = first; index < end; ++index) {
            const Candidate& candidate = candidates[index];
            const auto covers = [&](const Candidate& other) {
                return other.meeting.normal.dot(candidate.meeting.normal) > sameDirection;
            };
            if (index - first < candidateAim / patches || &candidate == steady || candidate.needed ||
                (candidate.core > 0 && candidate.meeting.startGap < tolerances.slop()) ||
                std::none_of(candidates.begin() + firstKept, candidates.begin() + kept, covers)) {
                candidates[kept++] = candidate;
            }
        }
    }
    candidates.resize(kept);
}

Vec3 partingDirection(const Findings& own, const Findings& other, const Vec3& centre) {
    Vec3 outwards = Vec3::Zero();
    Vec3 towardsCentre = Vec3::Zero();
    Vec3 fromCuts = Vec3::Zero();
    for (const Findings* side : {&own, &other}) {
        for (const Candidate& cut : side->cuts) {
            const Vec3& normal = cut.meeting.normal;
            const Vec3 offset = (centre - cut.meeting.start).normalized();
            if (!cut.cutThrough) outwards += side == &own ? normal : Vec3(-normal);
            towardsCentre += normal.dot(offset) < 0 ? Vec3(-normal) : normal;
            fromCuts += offset;
        }
    }
    // The normals cancel where a plate or a rod goes right through.
    const auto cuts = static_cast<double>(own.cuts.size() + other.cuts.size());
    if (outwards.norm() > 0.25 * cuts) return outwards.normalized();
    if (towardsCentre.norm() > 0.25 * cuts) return towardsCentre.normalized();
    return (fromCuts + 1e-3 * cuts * Vec3(0.2, 1, 0.3)).normalized();
}

void choose(Findings& findings, const std::optional<Vec3>& parting, const Tolerances& tolerances) {
    // The rest of the surface must still hold while, say, an ear is drawn out.
    std::erase_if(findings.touches, [&](const Candidate& touch) {
        return parting && (touch.meeting.startGap < -tolerances.margin() || touch.meeting.normal.dot(*parting) < 0.3);
    });
    thinOut(findings.touches, tolerances);
    if (!parting) return;
    std::ranges::sort(findings.cuts, {}, [](const Candidate& cut) { return std::pair(cut.patch, cut.feature); });
    int patch = -1;
    for (Candidate cut : findings.cuts) {
        if (std::exchange(patch, cut.patch) == cut.patch) continue;
        cut.parting = true;
        cut.meeting.normal = *parting;
        cut.meeting.startGap = parting->dot(cut.start - cut.meeting.start) - cut.radius;
        findings.touches.push_back(cut);
    }
}

}  // namespace supple
