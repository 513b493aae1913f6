#pragma once

#include <optional>
#include <vector>

#include "core/contact/curved_patch.hpp"
#include "core/contact/encounter.hpp"

namespace supple {

/// A meeting that may become a contact.
struct Candidate {
    int patch = 0;        ///< Candidates in one patch can stand in for each other.
    int feature = 0;      ///< Names the mover from step to step.
    bool second = false;  ///< Whether this is the same mover's other meeting.
    bool cutThrough = false;
    bool parting = false;               ///< Whether it eases a deep overlap apart.
    bool needed = false;                ///< Whether no other can stand in for it.
    std::optional<SurfacePoint> crest;  ///< If set, this place near the mover stands in for it.
    double prominence = 0;
    double radius = 0;
    double core = 0;         ///< As in Contact. A dent takes its shape from all the points that press it.
    double deepestDent = 0;  ///< m, or zero for the usual depth.
    Meeting meeting;
    Vec3 start = Vec3::Zero();  ///< Of the mover.
    Vec3 end = Vec3::Zero();
};

/// What the movers of one side did to the surface of the other.
struct Findings {
    std::vector<Candidate> touches;
    std::vector<Candidate> cuts;

    void clear() {
        touches.clear();
        cuts.clear();
    }
    /// Adds the meetings of an encounter, as copies of `mover`.
    void add(Candidate mover, const Encounter& encounter);
};

/// The guess at a gap is taken to be wrong by no more than the gap changes.
inline bool mayClose(double startGap, double endGap, const Tolerances& tolerances) {
    return std::min(startGap, endGap) - std::abs(endGap - startGap) <= tolerances.nearMiss();
}

/// Keeps some tens of the candidates, and in each patch at least the deepest, one that has carried the load so far,
/// and one for each further direction.
void thinOut(std::vector<Candidate>& candidates, const Tolerances& tolerances);

/// Whether two sides cut so far into each other that their normals would push every way at once.
inline bool overlapDeeply(const Findings& own, const Findings& other) {
    return own.cuts.size() + other.cuts.size() >= 2;
}

/// The one direction in which the side with the findings `own`, whose centre is `centre`, gets free soonest.
Vec3 partingDirection(const Findings& own, const Findings& other, const Vec3& centre);

/// Thins the touches out. With a direction to part in, those that would hinder it go, and one cut in each patch joins
/// them, turned that way.
void choose(Findings& findings, const std::optional<Vec3>& parting, const Tolerances& tolerances);

/// The other side's direction.
inline std::optional<Vec3> opposite(const std::optional<Vec3>& parting) {
    return parting ? std::optional<Vec3>(-*parting) : std::nullopt;
}

}  // namespace supple
