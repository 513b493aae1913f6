#include "core/voxel/fill.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "core/base/parallel.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/geometry/winding.hpp"
#include "core/voxel/crossings.hpp"

namespace supple {

namespace {

/// In subcells. Anything narrower is a crack between parts that are meant to touch.
constexpr double narrowestGap = 0.02;

/// Calls `visit(y, z)` for the rows of subcells that pass through `bounds`.
template <class Visit>
void forEachRow(const Lattice& lattice, const Bounds& bounds, Visit visit) {
    const int firstY = lattice.firstFrom(1, bounds.min().y());
    const int endY = lattice.firstFrom(1, bounds.max().y());
    const int endZ = lattice.firstFrom(2, bounds.max().z());
    for (int z = lattice.firstFrom(2, bounds.min().z()); z < endZ; ++z) {
        for (int y = firstY; y < endY; ++y) visit(y, z);
    }
}

int subcellAfter(const Crossing& crossing, int size) {
    return std::clamp(static_cast<int>(std::ceil(crossing.at - 0.5)), 0, size);
}

/// The rounded winding number of the caps along a row. The mesh's own is that of the capped mesh, which crossings
/// give exactly, less this one. It is smooth except across the caps, so a few samples settle most of a row.
class CapWinding {
public:
    CapWinding(const Lattice& lattice, const Mesh& caps)
        : lattice_(&lattice),
          field_(caps),
          // Further off, the caps cannot fill half of the view.
          reach_(grown(caps.bounds(), std::sqrt(area(caps) / (2 * std::numbers::pi)))),
          stride_(std::clamp(lattice.cells().maxCoeff() / 2, 1, 16)) {}

    /// `jumps` are the subcells that follow a crossing of a cap.
    void subtractFrom(std::vector<int>& winding, int y, int z, const std::vector<int>& jumps) const {
        const Vec3 row(reach_.min().x(), lattice_->centre(1, y), lattice_->centre(2, z));
        if (!reach_.contains(row)) return;
        int from = lattice_->firstFrom(0, reach_.min().x());
        const int last = lattice_->firstFrom(0, reach_.max().x()) - 1;
        if (last < from) return;
        double before = sample(row, from);
        winding[from] -= rounded(before);
        while (from < last) {
            const auto jump = std::ranges::upper_bound(jumps, from);
            const int to = std::min({last, from + stride_, jump == jumps.end() ? last : std::max(*jump - 1, from + 1)});
            const double after = sample(row, to);
            refine(winding, row, from, before, to, after);
            from = to;
            before = after;
        }
    }

private:
    /// Leans towards zero: right next to a flat cap the exact value is just under a half.
    static int rounded(double value) { return static_cast<int>(value + std::copysign(0.45, value)); }

    [[nodiscard]] double sample(const Vec3& row, int x) const {
        return field_.at({lattice_->centre(0, x), row.y(), row.z()});
    }

    /// Settles the subcells after `from`, up to and with `to`.
    void refine(std::vector<int>& winding, const Vec3& row, int from, double before, int to, double after) const {
        const int whole = rounded(after);
        if (to - from == 1 || (std::abs(before - whole) < 0.35 && std::abs(after - whole) < 0.35)) {
            for (int x = from + 1; x <= to; ++x) winding[x] -= whole;
            return;
        }
        const int middle = (from + to) / 2;
        const double between = sample(row, middle);
        refine(winding, row, from, before, middle, between);
        refine(winding, row, middle, between, to, after);
    }

    const Lattice* lattice_;
    WindingField field_;
    Bounds reach_;
    int stride_;  ///< The most subcells between two samples.
};

void setRuns(Subcells& solid, const std::vector<int>& winding, int y, int z) {
    for (int from = 0, to = 0; from < solid.size().x(); from = to + 1) {
        for (to = from; to < solid.size().x() && winding[to] != 0;) ++to;
        solid.setRun({from, y, z}, to);
    }
}

/// Where a row leaves the solid and comes back between two centres, clears the subcell that holds the gap.
/// Triangles from `firstCap` on are no real surface, and bound no gap.
void openGaps(Subcells& solid, const std::vector<Crossing>& crossings, int axis, int firstCap) {
    int winding = 0;  // Each row of a closed mesh ends at zero.
    for (int index = 0; index + 1 < count(crossings); ++index) {
        const Crossing& exit = crossings[index];
        const Crossing& entry = crossings[index + 1];
        winding += exit.change;
        if (winding != 0 || exit.u != entry.u || exit.v != entry.v || entry.at - exit.at < narrowestGap) continue;
        if (std::max(exit.triangle, entry.triangle) >= firstCap) continue;
        const int size = solid.size()[axis];
        const int after = subcellAfter(exit, size);
        if (after != subcellAfter(entry, size) || after == 0 || after == size) continue;
        Vec3i at;
        at[axis] = after;
        at[(axis + 1) % 3] = exit.u;
        at[(axis + 2) % 3] = exit.v;
        const Vec3i before = at - Vec3i::Unit(axis);
        if (solid[at] && solid[before]) solid.clear(exit.at + entry.at < 2 * after ? before : at);
    }
}

}  // namespace

void fill(Subcells& solid, const Lattice& lattice, const Box& box) {
    const int first = lattice.firstFrom(0, box.min.x());
    const int end = lattice.firstFrom(0, box.max.x());
    forEachRow(lattice, boundsOf(box), [&](int y, int z) { solid.setRun({first, y, z}, end); });
}

void fill(Subcells& solid, const Lattice& lattice, const Sphere& sphere) {
    forEachRow(lattice, boundsOf(sphere), [&](int y, int z) {
        const Vec3 offset = lattice.centre({0, y, z}) - sphere.centre;
        const double half = std::sqrt(std::max(0.0, (sphere.radius * sphere.radius) - offset.tail<2>().squaredNorm()));
        solid.setRun({lattice.firstFrom(0, sphere.centre.x() - half), y, z},
                     lattice.firstFrom(0, sphere.centre.x() + half));
    });
}

void fill(Subcells& solid, const Lattice& lattice, const Mesh& mesh, const Progress& progress) {
    const Mesh caps = holeCaps(mesh);
    Mesh closed = mesh;
    append(closed, caps);
    std::array<std::vector<Crossing>, 3> crossings;
    parallelFor(3, [&](int axis) { crossings[axis] = findCrossings(lattice, closed, axis); });
    const CapWinding capWinding(lattice, caps);

    Subcells own(lattice.cells());
    const int length = own.size().x();
    const auto fillPlane = [&](int z) {
        std::vector<int> winding;
        std::vector<int> jumps;
        const auto inPlane = std::ranges::equal_range(crossings[0], z, {}, &Crossing::v);
        auto next = inPlane.begin();
        for (int y = 0; y < own.size().y(); ++y) {
            if (caps.triangles.empty() && (next == inPlane.end() || next->u != y)) continue;
            winding.assign(length + 1, 0);
            jumps.clear();
            for (; next != inPlane.end() && next->u == y; ++next) {
                winding[subcellAfter(*next, length)] += next->change;
                if (next->triangle >= count(mesh.triangles)) jumps.push_back(subcellAfter(*next, length));
            }
            std::partial_sum(winding.begin(), winding.end(), winding.begin());
            if (!caps.triangles.empty()) capWinding.subtractFrom(winding, y, z, jumps);
            setRuns(own, winding, y, z);
        }
    };
    constexpr int planesBetweenChecks = 64;
    for (int first = 0; first < own.size().z(); first += planesBetweenChecks) {
        progress.check();
        parallelFor(std::min(planesBetweenChecks, own.size().z() - first), [&](int z) { fillPlane(first + z); });
    }
    for (int axis = 0; axis < 3; ++axis) openGaps(own, crossings[axis], axis, count(mesh.triangles));
    solid.add(own);
}

}  // namespace supple
