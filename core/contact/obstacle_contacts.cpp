#include <algorithm>
#include <cmath>

#include "core/contact/obstacle.hpp"
#include "core/contact/pairing.hpp"
#include "core/contact/smoothing.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"

namespace supple {

namespace {

/// Of the body's size. A curve of larger radius cannot reach far between the body's own points.
constexpr double bluntRadius = 0.25;
constexpr double bluntMeshRadius = 0.1;
/// The lattice on a pressing ball has this many rings, and reaches no farther than that many radii. Its spacing is the
/// least of a ladder that covers the contact.
constexpr int pressRings = 4;
constexpr double widestPress = 0.92;
constexpr double finestPress = 0.008;  ///< Sizes.
constexpr double pressLadder = 1.2;
/// Radii. The ball's centre must stay above the surface that detection sees, and by a margin if it can.
constexpr double shallowestPress = 0.3;
constexpr double deepestPress = 0.85;
constexpr double evenCosine = 0.999;  ///< Faces of a collider whose normals agree this well are one plane.

/// The part of the edge, as fractions, that lies in the box; empty if the first exceeds the second.
std::pair<double, double> clip(const Obstacle::Edge& edge, const Bounds& box) {
    double enter = 0;
    double leave = 1;
    for (int axis = 0; axis < 3; ++axis) {
        const double span = edge.to[axis] - edge.from[axis];
        if (span == 0) continue;
        const double low = (box.min()[axis] - edge.from[axis]) / span;
        const double high = (box.max()[axis] - edge.from[axis]) / span;
        enter = std::max(enter, std::min(low, high));
        leave = std::min(leave, std::max(low, high));
    }
    return {enter, leave};
}

/// Tests a body's points against an obstacle in the obstacle's coordinates, where it stands still, and the obstacle's
/// edges against the body's triangles in the world.
class ObstacleTest {
public:
    ObstacleTest(const Skin& skin, const Obstacle& obstacle, const Pose& start, const Pose& end, const Pairing& pairing,
                 Scratch& scratch)
        : skin_(&skin),
          press_(pairing.press),
          dent_(pairing.dent),
          obstacle_(&obstacle),
          scratch_(&scratch),
          start_(start),
          end_(end),
          fromStart_(start.inverse()),
          fromEnd_(end.inverse()),
          tolerances_{skin.proxy().size} {
        scratch.own.clear();
        scratch.other.clear();
    }

    void meetPlane(const Plane& plane) {
        const Vec3 normal = plane.normal.normalized();
        // The plane at each end of the step, as the skin's boxes see it.
        const std::array<Vec3, 2> normals{start_.linear() * normal, end_.linear() * normal};
        const std::array heights{normals[0].dot(skin_->centre - start_ * plane.point),
                                 normals[1].dot(skin_->origin() - end_ * plane.point)};
        const std::array directions{toQuad(normals[0]), toQuad(normals[1])};
        const auto nears = [&](const QuickBox& box) {
            const auto lowest = [&](int end) {
                return heights[end] + dot3(directions[end], directions[end] > 0 ? box.low : box.high);
            };
            return std::min(lowest(0), lowest(1)) < tolerances_.margin();
        };
        if (!nears(QuickBox::of(skin_->bounds, skin_->origin()))) return;
        const Proxy& proxy = skin_->proxy();
        for (int patch = 0; patch < count(skin_->pointBoxes); ++patch) {
            if (!nears(skin_->pointBoxes[patch])) continue;
            for (int point = proxy.patches[patch].firstPoint; point < proxy.patches[patch].endPoint; ++point) {
                const double startGap = heights[0] + normals[0].dot(skin_->start[point] - skin_->centre);
                const double endGap = heights[1] + normals[1].dot(skin_->end[point] - skin_->origin());
                if (std::min(startGap, endGap) < tolerances_.margin() && mayClose(startGap, endGap, tolerances_) &&
                    !skin_->pinned(point))
                    addTouch(patch, point, fromEnd_ * skin_->end[point] - endGap * normal, normal, startGap, endGap);
            }
        }
    }

    /// Returns the direction in which to part, if the two overlap deeply.
    std::optional<Vec3> meetSolid() {
        const Bounds whole = localReach(skin_->bounds);
        if (!overlap(whole, obstacle_->bounds)) return std::nullopt;
        for (int patch = 0; patch < count(skin_->pointBoxes); ++patch) {
            const Bounds reach = localReach(skin_->pointBoxes[patch].placedAt(skin_->origin()));
            if (!overlap(reach, obstacle_->bounds)) continue;
            if (obstacle_->round) meetRound(patch, *obstacle_->round);
            if (obstacle_->tree) meetTriangles(patch, *obstacle_->tree, reach);
        }
        meetEdges(whole);
        return obstacle_->round ? partFromRound(*obstacle_->round) : partFromTriangles();
    }

    /// Whether pinned material lies in or against the obstacle, as the end of a beam does in a wall.
    [[nodiscard]] bool holdsPins() const {
        const Proxy& proxy = skin_->proxy();
        for (int point = 0; skin_->basis->model->pinned && point < count(proxy.points); ++point) {
            if (skin_->pinned(point) && reaches(fromStart_ * skin_->start[point])) return true;
        }
        return false;
    }

    /// A body's points are too few to take the shape of a ball that presses into it. This lays a lattice of points on
    /// the ball, around the deepest meeting of its axis.
    void spreadPress(const Capsule& capsule) {
        std::vector<Candidate>& touches = scratch_->other.touches;
        if (touches.empty()) return;
        const Candidate middle = std::ranges::min(touches, {}, [](const Candidate& one) { return one.meeting.endGap; });
        const double depth =
            std::max(0.0, tolerances_.touch() - std::min(middle.meeting.startGap, middle.meeting.endGap));
        // A ball that is sunk by d cuts the surface at √(2dR). It touches only to √(dR), as in Hertz's contact, unless
        // the basis has made the dent already.
        const double reach = std::min(std::sqrt(2 * depth * capsule.radius), widestPress * capsule.radius);
        double spacing = widestPress * capsule.radius / pressRings;
        while (spacing / pressLadder > std::max(reach / pressRings, finestPress * tolerances_.size))
            spacing /= pressLadder;
        const Candidate pressing{
            .core = latticeCoreShare * spacing,
            .deepestDent = std::clamp(capsule.radius - tolerances_.margin(), shallowestPress * capsule.radius,
                                      deepestPress * capsule.radius)};
        const Vec3 down = -middle.meeting.normal;
        std::erase_if(scratch_->own.touches, [&](const Candidate& touch) {
            const Vec3 offset = touch.start - middle.start;
            return touch.core > 0 && offset.dot(down) > 0 && offset.cross(down).norm() < reach &&
                   skin_->normal(touch.feature).dot(down) < -pressingCosine;
        });
        for (Findings* findings : {&scratch_->own, &scratch_->other}) {
            for (Candidate& touch : findings->touches) {
                touch.core = pressing.core;  // One that stayed hard would take all the load.
                touch.deepestDent = pressing.deepestDent;
            }
        }
        const Vec3 first = unit(down.cross(Vec3(0.31, 0.57, 0.76)));
        const Vec3 second = (first + std::sqrt(3.0) * down.cross(first)) / 2;
        constexpr int side = 2 * pressRings + 1;
        for (int index = 0; index < side * side; ++index) {
            const int row = index / side - pressRings;
            const int column = index % side - pressRings;
            const Vec3 across = spacing * (row * first + column * second);
            if (across.isZero(0) || across.norm() > reach + tolerances_.seam() || std::abs(row + column) > pressRings)
                continue;
            const Vec3 arm = across + std::sqrt(capsule.radius * capsule.radius - across.squaredNorm()) * down;
            const Mover mover{.start = middle.start + arm, .end = middle.end + arm, .root = middle.start + across};
            Candidate candidate = pressing;
            candidate.feature = (1 << 28) - 1 - index;
            meetSkin(mover, candidate);
        }
    }

    void toWorld(std::vector<Candidate>& candidates) const {
        for (Candidate& candidate : candidates) {
            Meeting& meeting = candidate.meeting;
            meeting.start = start_ * meeting.start;
            meeting.end = end_ * meeting.end;
            meeting.normal = end_.linear() * meeting.normal;
        }
    }

private:
    [[nodiscard]] Bounds localReach(const Bounds& box) const {
        const Bounds before = box.translated(-skin_->shift).transformed(fromStart_);
        return grown(before.merged(box.transformed(fromEnd_)),
                     1.5 * tolerances_.margin() + (press_ != nullptr ? press_->depth : 0));
    }

    [[nodiscard]] bool reaches(const Vec3& point) const {
        const double margin = tolerances_.margin();
        if (const auto* plane = std::get_if<Plane>(&obstacle_->form))
            return plane->normal.normalized().dot(point - plane->point) < margin;
        if (obstacle_->round) return signedDistance(*obstacle_->round, point) < margin;
        return grown(obstacle_->bounds, margin).contains(point) &&
               (obstacle_->tree->closest(point, margin) || (obstacle_->inside && obstacle_->inside->at(point) > 0.5));
    }

    template <class Visit>
    void forEachPoint(int patch, Visit visit) const {
        const Proxy& proxy = skin_->proxy();
        for (int point = proxy.patches[patch].firstPoint; point < proxy.patches[patch].endPoint; ++point) {
            if (skin_->pinned(point)) continue;
            Mover mover = obstacle_->tree ? moverAt(*skin_, point) : Mover{skin_->start[point], skin_->end[point]};
            mover.start = fromStart_ * mover.start;
            mover.end = fromEnd_ * mover.end;
            if (obstacle_->tree) {
                mover.root = fromStart_ * mover.root;
                mover.normal = fromStart_.linear() * mover.normal;
                if (mover.link) mover.link = fromStart_ * *mover.link;
            }
            visit(point, mover);
        }
    }

    void addTouch(int patch, int point, const Vec3& at, const Vec3& normal, double startGap, double endGap) {
        Candidate candidate = candidateAt(*skin_, patch, point);
        candidate.radius = 0;
        candidate.meeting = {.start = at, .end = at, .normal = normal, .startGap = startGap, .endGap = endGap};
        scratch_->own.touches.push_back(candidate);
    }

    /// Advances each point to the tangent plane nearest to it, which never steps over a convex shape, until it has
    /// hit or is sure to miss.
    void meetRound(int patch, const Capsule& capsule) {
        forEachPoint(patch, [&](int point, const Mover& mover) {
            const double startGap = signedDistance(capsule, mover.start);
            Vec3 at = mover.start;
            for (int step = 0;; ++step) {
                const Vec3 foot = closestOnSegment(at, capsule.from, capsule.to);
                const Vec3 normal = at == foot ? Vec3::UnitY() : unit(at - foot);
                const double gap = normal.dot(at - foot) - capsule.radius;
                const double endGap = normal.dot(mover.end - foot) - capsule.radius;
                if (endGap < 0 && gap > tolerances_.seam() / 10 && step < 30) {
                    at += (mover.end - at) * gap / (gap - endGap);
                    continue;
                }
                if (std::min(startGap, endGap) >= tolerances_.margin()) return;
                addTouch(patch, point, foot + capsule.radius * normal, normal, startGap, endGap);
                const bool behind = (start_.linear() * normal).dot(skin_->normal(point)) > facingCosine;
                if (startGap < -(behind ? tolerances_.margin() : tolerances_.rootDepth() + 2 * dent_)) {
                    scratch_->own.cuts.push_back(scratch_->own.touches.back());
                }
                return;
            }
        });
    }

    void meetTriangles(int patch, const TriangleTree& tree, const Bounds& reach) {
        auto& facets = scratch_->facets;
        facets.clear();
        const Mesh& mesh = tree.mesh();
        tree.boxes().search([&](const Bounds& box) { return overlap(box, reach); },
                            [&](int triangle) {
                                const auto [a, b, c] = mesh.triangles[triangle];
                                const Bounds bounds = boundsOf(mesh, mesh.triangles[triangle]);
                                if (!overlap(bounds, reach)) return;
                                const std::array corners{mesh.positions[a], mesh.positions[b], mesh.positions[c]};
                                const Vec3& normal = obstacle_->normals[triangle];
                                facets.emplace_back(bounds,
                                                    Facet{corners, corners, normal, triangle, !obstacle_->inside});
                            });
        if (facets.empty()) return;
        forEachPoint(patch, [&](int point, const Mover& mover) {
            Encounter encounter(mover, tolerances_);
            const Bounds region = mover.reach(Vec3::Zero(), tolerances_);
            for (const auto& [bounds, facet] : facets) {
                if (overlap(region, bounds)) encounter.consider(facet);
            }
            if (encounter.any()) scratch_->own.add(candidateAt(*skin_, patch, point), encounter);
            if (press_ != nullptr && !encounter.resting && !encounter.ahead) meetPress(patch, point, mover);
        });
    }

    /// Tests a point against the faces that press, as if its root lay on their near side.
    void meetPress(int patch, int point, const Mover& crushed) {
        const Vec3 normal = fromStart_.linear() * press_->normal;
        const Mover mover{.start = crushed.start,
                          .end = crushed.end,
                          .root = crushed.start + (press_->depth + tolerances_.margin()) * normal,
                          .radius = crushed.radius};
        Encounter encounter(mover, tolerances_);
        const Bounds region = mover.reach(Vec3::Zero(), tolerances_);
        for (const auto& [bounds, facet] : scratch_->facets) {
            const double cosine = facet.startNormal.dot(normal);
            if ((facet.twoSided ? std::abs(cosine) : cosine) > pressingCosine && overlap(region, bounds))
                encounter.consider(facet);
        }
        if (encounter.any()) scratch_->own.add(candidateAt(*skin_, patch, point), encounter);
    }

    /// Where edges are much smaller than the spacing of their points, one stands for all in its box.
    void meetEdges(const Bounds& region) {
        const BoxTree& tree = obstacle_->edgeTree;
        tree.descend([&](int index) {
            const BoxTree::Node& node = tree.nodes[index];
            if (!overlap(node.bounds, region)) return false;
            if (!node.leaf() && node.bounds.sizes().norm() > tolerances_.edgeSpacing()) return true;
            const auto items = std::span(tree.items).subspan(node.first, node.last - node.first);
            meetEdge(std::ranges::min(items, {}, [&](int edge) { return obstacle_->edges[edge].roundness; }), region);
            return false;
        });
    }

    void meetEdge(int index, const Bounds& region) {
        const Obstacle::Edge& edge = obstacle_->edges[index];
        if (edge.roundness > (obstacle_->round ? bluntRadius : bluntMeshRadius) * tolerances_.size) return;
        const Vec3 span = edge.to - edge.from;
        const double pieces = std::ceil(span.norm() / tolerances_.edgeSpacing());
        const Vec3 step = span / std::max(pieces, 1.0);
        const double depth = std::min(tolerances_.rootDepth(), edge.roundness > 0 ? edge.roundness : tolerances_.size);
        const auto [enter, leave] = clip(edge, grown(region, edge.radius));
        if (enter > leave) return;
        for (auto piece = std::llround(std::floor(enter * pieces)); static_cast<double>(piece) <= leave * pieces;
             ++piece) {
            const Vec3 at = edge.from + static_cast<double>(piece) * step;
            const bool last = static_cast<double>(piece) == pieces;
            Mover mover{.start = start_ * at,
                        .end = end_ * at,
                        .root = start_ * (at - depth * edge.outward),
                        .normal = start_.linear() * edge.outward,
                        .radius = edge.radius};
            if (!last && (obstacle_->round || depth > tolerances_.margin())) {
                mover.link = mover.root + start_.linear() * step;
            }
            const auto name = static_cast<std::uint32_t>((static_cast<std::int64_t>(index) * 40503) + piece);
            const double prominence = piece == 0 || last ? 1 : 0.2 * tieBreak(name);
            meetSkin(mover, {.feature = static_cast<int>(name % (1U << 28U)),
                             .prominence = prominence,
                             .deepestDent = std::min(tolerances_.deepestDent(), deepestPress * depth)});
        }
    }

    void meetSkin(const Mover& mover, Candidate candidate) {
        const Bounds region = mover.reach(skin_->shift, tolerances_);
        if (!overlap(region, skin_->bounds)) return;
        const QuickBox reach = QuickBox::of(region, skin_->origin());
        scratch_->near.clear();
        for (int patch = 0; patch < count(skin_->triangleBoxes); ++patch) {
            if (overlap(reach, skin_->triangleBoxes[patch])) scratch_->near.gather(*skin_, patch, reach);
        }
        Encounter encounter(mover, tolerances_);
        const Proxy& proxy = skin_->proxy();
        for (const int triangle : scratch_->near.all()) {
            const auto pinned = [&](int point) { return skin_->pinned(point); };
            if (!std::ranges::all_of(proxy.rest.triangles[triangle], pinned))
                encounter.consider(facetAt(*skin_, triangle));
        }
        for (const auto* meeting : {&encounter.cut, &encounter.ahead, &encounter.resting}) {
            if (*meeting) candidate.patch = proxy.patchOfTriangle[(*meeting)->triangle];
        }
        candidate.radius = mover.radius;
        candidate.start = mover.start;
        candidate.end = mover.end;
        scratch_->other.add(candidate, encounter);
    }

    std::optional<Vec3> partFromRound(const Capsule& capsule) {
        toWorld(scratch_->own.touches);
        toWorld(scratch_->own.cuts);
        if (scratch_->own.cuts.empty() && scratch_->other.cuts.empty()) return std::nullopt;
        const Vec3 axis = start_ * closestOnSegment(fromStart_ * skin_->centre, capsule.from, capsule.to);
        return unit(skin_->centre - axis + tolerances_.slop() * Vec3(0.2, 1, 0.3));
    }

    std::optional<Vec3> partFromTriangles() {
        toWorld(scratch_->own.touches);
        toWorld(scratch_->own.cuts);
        if (overlapDeeply(scratch_->own, scratch_->other)) {
            return partingDirection(scratch_->own, scratch_->other, skin_->centre);
        }
        // A body wholly within a solid cuts none of its surface.
        const Vec3 core = fromStart_ * skin_->root(skin_->proxy().core);
        if (!obstacle_->inside || !obstacle_->bounds.contains(core) || obstacle_->inside->at(core) < 0.5) {
            return std::nullopt;
        }
        const std::optional<MeshHit> exit = obstacle_->tree->closest(fromStart_ * skin_->centre);
        for (int patch = 0; exit && patch < count(skin_->pointBoxes); patch += 3) {
            Candidate cut = candidateAt(*skin_, patch, skin_->proxy().patches[patch].firstPoint);
            cut.meeting = {.start = cut.start, .end = end_ * (fromStart_ * cut.start)};
            if (!skin_->pinned(cut.feature)) scratch_->own.cuts.push_back(cut);
        }
        return exit ? std::optional<Vec3>(start_.linear() * obstacle_->normals[exit->triangle]) : std::nullopt;
    }

    const Skin* skin_;
    const Press* press_;
    double dent_;
    const Obstacle* obstacle_;
    Scratch* scratch_;
    Pose start_;
    Pose end_;
    Pose fromStart_;
    Pose fromEnd_;
    Tolerances tolerances_;
};

/// Whether a collider meets a body with an edge or with several faces.
bool uneven(const Scratch& scratch) {
    const std::vector<Candidate>& touches = scratch.own.touches;
    return !scratch.other.touches.empty() || std::ranges::any_of(touches, [&](const Candidate& touch) {
        return touch.meeting.normal.dot(touches.front().meeting.normal) < evenCosine;
    });
}

}  // namespace

void findObstacleContacts(const Pairing& pairing, const Skin& skin, const Obstacle& obstacle, const Pose& start,
                          const Pose& end, Scratch& scratch, std::vector<Contact>& contacts) {
    const Tolerances tolerances{skin.proxy().size};
    ObstacleTest test(skin, obstacle, start, end, pairing, scratch);
    std::optional<Vec3> parting;
    if (const auto* plane = std::get_if<Plane>(&obstacle.form)) {
        test.meetPlane(*plane);
        test.toWorld(scratch.own.touches);
    } else {
        parting = test.meetSolid();
    }
    if (!parting && scratch.own.touches.empty() && scratch.other.touches.empty()) return;
    if (pairing.press != nullptr) parting.reset();
    Pairing terms = pairing;
    if ((parting || !scratch.own.touches.empty() || !scratch.other.touches.empty()) && test.holdsPins()) {
        terms = holdOverlap(pairing, scratch, tolerances);
        parting.reset();
    }
    markNeeded(terms, ContactKind::PointOnCollider, tolerances, scratch.own.touches);
    markNeeded(terms, ContactKind::ColliderOnBody, tolerances, scratch.other.touches);
    if (pairing.dents) {
        allowDents(skin, nullptr, obstacle.round || uneven(scratch), scratch.own.touches);
        for (Candidate& edge : scratch.other.touches) edge.core = coreShare * tolerances.edgeSpacing();
    }
    choose(scratch.own, parting, tolerances);
    choose(scratch.other, opposite(parting), tolerances);
    if (obstacle.round && !parting && pairing.dents) test.spreadPress(*obstacle.round);
    std::optional<Capsule> round = obstacle.round;
    if (round) round = {end * round->from, end * round->to, round->radius};
    addCrests(skin, nullptr, round, scratch.own.touches);
    smoothMeetings(skin, scratch.other.touches);
    dropSatisfied(terms, skin, tolerances, scratch.own.touches);

    for (const Candidate& candidate : scratch.own.touches) {
        Contact contact = contactFor(terms, ContactKind::PointOnCollider, candidate, tolerances);
        contact.point = moverMaterial(skin, candidate);
        contact.inward[0] = skin.proxy().points[candidate.feature].inward;
        contact.anchor = candidate.meeting.end;
        contact.anchorMotion = candidate.meeting.end - candidate.meeting.start;
        contacts.push_back(contact);
    }
    for (Candidate& candidate : scratch.other.touches) {
        Vec3 bulge;
        const GridPoint point = materialAt(skin, candidate.meeting, candidate.core > 0 && !candidate.parting, bulge);
        Contact contact = contactFor(terms, ContactKind::ColliderOnBody, candidate, tolerances);
        contact.point = point;
        // The anchor moves from the axis to the surface of a rod, whose turning then drags the body along.
        contact.anchor = candidate.end - candidate.radius * contact.normal;
        contact.anchorMotion = contact.anchor - start * (end.inverse() * contact.anchor);
        contact.clearance += contact.normal.dot(bulge) - candidate.radius;
        contact.normal = -contact.normal;
        contact.inward[0] = inwardOf(skin, candidate.meeting.triangle);
        contacts.push_back(contact);
    }
}

}  // namespace supple
