#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/contact/candidates.hpp"
#include "core/contact/contact.hpp"
#include "core/contact/skin.hpp"

namespace supple {

struct Obstacle;

/// Some triangles of a skin, with their boxes.
class NearTriangles {
public:
    void clear() { size_ = 0; }
    /// Adds those of a patch that come into `region`, a box that travels with the skin.
    void gather(const Skin& skin, int patch, const QuickBox& region);
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const int> all() const { return std::span(triangles_).first(size_); }
    [[nodiscard]] QuickBox bounds() const;
    /// Valid until the next call.
    std::span<const int> within(const QuickBox& region);

private:
    std::vector<int> triangles_, chosen_;
    std::vector<QuickBox> boxes_;
    int size_ = 0;
};

/// Buffers that one thread reuses from pair to pair.
struct Scratch {
    std::vector<std::pair<Bounds, Facet>> facets;  ///< A collider's.
    std::vector<int> patches;
    NearTriangles near;
    std::vector<Quad> drifts;
    Findings own;
    Findings other;
};

/// A body and what it may touch: another body, itself or a collider.
struct Pairing {
    int body = 0;
    int other = 0;  ///< The index of a body or of a collider.
    double friction = 0;
    double timeStep = 0;
    std::span<const std::uint64_t> needed;  ///< As in Detector::recall.
    bool rolls = true;                      ///< Whether they have room to roll on each other.
    bool dents = false;                     ///< These two are as in BodySweep.
    double dent = 0;
    bool snug = false;  ///< As in Contact.
    const Press* press = nullptr;
    double leastViolation = 0;  ///< As in Detector::find.
};

/// For two things that pins hold in each other, and that any push would tear: what is buried is ignored, and what
/// touches is only kept from sinking further. Returns the pairing to emit contacts with.
Pairing holdOverlap(Pairing pairing, Scratch& scratch, const Tolerances& tolerances);

// Each of these appends the contacts of one pairing.

void findBodyContacts(const Pairing& pairing, const Skin& skin, const Skin& other, Scratch& scratch,
                      std::vector<Contact>& contacts);
void findSelfContacts(const Pairing& pairing, const Skin& skin, Scratch& scratch, std::vector<Contact>& contacts);
void findObstacleContacts(const Pairing& pairing, const Skin& skin, const Obstacle& obstacle, const Pose& start,
                          const Pose& end, Scratch& scratch, std::vector<Contact>& contacts);

// What they have in common.

enum class ContactKind : std::uint8_t { PointOnBody, PointOnCollider, ColliderOnBody };

/// The key, normal, clearance and friction of a contact between `pairing.body` and the other side. The candidate's
/// normal is in the world.
Contact contactFor(const Pairing& pairing, ContactKind kind, const Candidate& candidate, const Tolerances& tolerances);

/// Lets the candidates of a skin's points dent, where they or the other side are curved. Two flat faces press each
/// other evenly, which a basis gets right by itself. The other side is `target`, or else a collider that is `uneven` or
/// flat.
void allowDents(const Skin& skin, const Skin* target, bool uneven, std::vector<Candidate>& candidates);

/// At rest.
Vec3 inwardOf(const Skin& skin, int triangle);

/// Those that were needed before and, for a snug fit, the deepest of each patch.
void markNeeded(const Pairing& pairing, ContactKind kind, const Tolerances& tolerances,
                std::vector<Candidate>& candidates);

/// Drops the candidates of a skin's points that its end does not violate by enough for the pairing.
void dropSatisfied(const Pairing& pairing, const Skin& skin, const Tolerances& tolerances,
                   std::vector<Candidate>& candidates);

Mover moverAt(const Skin& skin, int point);
Candidate candidateAt(const Skin& skin, int patch, int point);

Facet facetAt(const Skin& skin, int triangle);

}  // namespace supple
