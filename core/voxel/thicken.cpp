#include <array>
#include <cmath>

#include "core/geometry/distance.hpp"
#include "core/voxel/fill.hpp"

namespace supple {

namespace {

/// In subcells: how far a surface may be from the middle of a full block and still count as having material.
constexpr int reach = 2;

/// Marks the lowest corner of the 2×2×2 block around each point of a surface, leaving no gaps.
class SurfaceMarker {
public:
    SurfaceMarker(const Lattice& lattice, const Mesh& mesh) : lattice_(&lattice), marks_(lattice.cells()) {
        std::vector<Sample> samples;
        samples.reserve(mesh.positions.size());
        for (const Vec3& position : mesh.positions) samples.push_back(sample(position));
        for (const auto& [a, b, c] : mesh.triangles) markTriangle({samples[a], samples[b], samples[c]});
    }

    Subcells take() { return std::move(marks_); }

private:
    struct Sample {
        Vec3 position;
        Vec3 subcells;

        [[nodiscard]] double stepsTo(const Sample& other) const {
            return (subcells - other.subcells).lpNorm<Eigen::Infinity>();
        }
    };

    [[nodiscard]] Sample sample(const Vec3& position) const {
        return {.position = position, .subcells = lattice_->toSubcells(position)};
    }

    void mark(const Vec3& subcells) {
        const Vec3i corner = (subcells.array() - 0.5).cast<int>();
        marks_.set(corner.cwiseMax(0).cwiseMin(marks_.size() - Vec3i::Constant(2)));
    }

    void markBetween(const Sample& from, const Sample& to) {
        if (from.stepsTo(to) <= 2) {
            mark(from.subcells);
            mark((from.subcells + to.subcells) / 2);
            mark(to.subcells);
            return;
        }
        const Sample middle = sample((from.position + to.position) / 2);
        markBetween(from, middle);
        markBetween(middle, to);
    }

    /// Hatches the triangle with lines along its longest side, so that a sliver costs no more than its length.
    void markTriangle(const std::array<Sample, 3>& corners) {
        Vec3 steps;
        for (int side = 0; side < 3; ++side) {
            steps[side] = corners[side].stepsTo(corners[(side + 1) % 3]);
            markBetween(corners[side], corners[(side + 1) % 3]);
        }
        int longest = 0;
        if (steps.maxCoeff(&longest) <= 2) return;
        const Sample& a = corners[longest];
        const Sample& b = corners[(longest + 1) % 3];
        const Sample& apex = corners[(longest + 2) % 3];
        const double height = (apex.subcells - closestOnSegment(apex.subcells, a.subcells, b.subcells)).norm();
        const auto lines = static_cast<int>(std::ceil(height / 0.7));
        for (int line = 1; line < lines; ++line) {
            const double along = static_cast<double>(line) / lines;
            markBetween(sample(a.position + along * (apex.position - a.position)),
                        sample(b.position + along * (apex.position - b.position)));
        }
    }

    const Lattice* lattice_;
    Subcells marks_;
};

int solidInBlock(const Subcells& solid, const Vec3i& corner) {
    if (corner.minCoeff() < 0 || (solid.size() - corner).minCoeff() < 2) return 0;
    int sum = 0;
    for (int offset = 0; offset < 8; ++offset) sum += solid[corner + cornerOffset(offset)] ? 1 : 0;
    return sum;
}

/// Moves a block by one step if it then holds clearly more material, so that both sides of a plate choose the same.
Vec3i settle(const Subcells& solid, const Vec3i& corner) {
    Vec3i best = corner;
    int most = std::max(solidInBlock(solid, corner), 3);
    for (int direction = 0; direction < 6; ++direction) {
        const Vec3i moved = corner + (direction < 3 ? 1 : -1) * Vec3i::Unit(direction % 3);
        const int held = solidInBlock(solid, moved);
        if (held > most) {
            most = held;
            best = moved;
        }
    }
    return best;
}

}  // namespace

void thicken(Subcells& solid, const Lattice& lattice, const Mesh& skin) {
    if (skin.triangles.empty()) return;
    const Subcells marks = SurfaceMarker(lattice, skin).take();
    Subcells served = solid;
    served.shrinkToBlocks();
    served.grow(reach);
    Subcells thin = marks;
    thin.remove(served);
    if (!thin.any()) return;

    // A fin must reach all the way back to the body that carries it.
    thin.grow(reach);
    thin.keep(marks);
    const Subcells sampled = solid;
    thin.forEach([&](const Vec3i& corner) { solid.setBlock(settle(sampled, corner)); });
}

}  // namespace supple
