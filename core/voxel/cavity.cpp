#include "core/voxel/cavity.hpp"

#include <map>
#include <queue>
#include <unordered_map>

#include "core/voxel/subcells.hpp"

namespace supple {
namespace {

/// Marks the subcells that are empty and cannot be reached from outside.
class Hollows {
public:
    explicit Hollows(const MaterialGrid& grid) {
        for (int axis = 0; axis < 3; ++axis) size_[axis] = subcellsPerSide * (count(grid.planes[axis]) - 1) + 2;
        hollow_.assign(indexOf(size_ - Vec3i::Constant(2)) + 1, true);
        for (const Voxel& voxel : grid.voxels) {
            forEachBit(voxel.occupancy,
                       [&](int bit) { hollow_[indexOf(subcellsPerSide * voxel.cell + subcellOffset(bit))] = false; });
        }
        // A step off one side lands in the margin of the other, which is outside too.
        const std::array<std::int64_t, 3> strides{1, size_.x(), std::int64_t{size_.x()} * size_.y()};
        std::queue<std::int64_t> front({0});
        for (hollow_[0] = false; !front.empty(); front.pop()) {
            for (int way = 0; way < 6; ++way) {
                const std::int64_t next = front.front() + (way < 3 ? strides[way] : -strides[way - 3]);
                if (next < 0 || next >= std::ssize(hollow_) || !hollow_[next]) continue;
                hollow_[next] = false;
                front.push(next);
            }
        }
    }

    [[nodiscard]] std::int64_t indexOf(const Vec3i& at) const {
        return (std::int64_t{at.z() + 1} * size_.y() + at.y() + 1) * size_.x() + at.x() + 1;
    }
    [[nodiscard]] bool contain(const Vec3i& subcell) const { return hollow_[indexOf(subcell)]; }

private:
    Vec3i size_;
    std::vector<bool> hollow_;
};

/// Merges the corners of the subcells' faces by their nearest node, which leaves the surface closed.
class Liner {
public:
    explicit Liner(const MaterialGrid& grid) : grid_(grid), hollows_(grid) {}

    Lining line() {
        for (int voxel = 0; voxel < count(grid_.voxels); ++voxel) {
            forEachBit(grid_.voxels[voxel].occupancy, [&](int bit) {
                for (int way = 0; way < 6; ++way) addFace(voxel, subcellOffset(bit), way % 3, way / 3);
            });
        }
        for (const Cluster& cluster : clusters_) {
            // Along an axis that some faces look along, they alone say where the wall is. That keeps edges sharp.
            const Vec3 at =
                (cluster.facing.array() > 0)
                    .select(cluster.levels.cwiseQuotient(cluster.facing), cluster.sum / cluster.facing.sum());
            const Voxel& voxel = grid_.voxels[cluster.voxel];
            const Vec3 local = (at - grid_.position(voxel.cell)).cwiseQuotient(grid_.size(voxel));
            lining_.points.push_back({cluster.voxel, local});
        }
        return std::move(lining_);
    }

private:
    struct Cluster {
        int voxel = 0;  ///< The fullest that has a face in it. A force would have a long lever on a sliver.
        Vec3 sum = Vec3::Zero();
        Vec3 facing = Vec3::Zero();  ///< How many corners belong to faces that look along each axis,
        Vec3 levels = Vec3::Zero();  ///< and the sum of their coordinates along it.
    };

    void addFace(int index, const Vec3i& subcell, int axis, int side) {
        const Voxel& voxel = grid_.voxels[index];
        const Vec3i first = subcellsPerSide * voxel.cell;
        if (!hollows_.contain(first + subcell + (2 * side - 1) * Vec3i::Unit(axis))) return;
        const Vec3i u = Vec3i::Unit((axis + 1 + side) % 3);
        const Vec3i v = Vec3i::Unit((axis + 2 - side) % 3);
        std::array<int, 4> quad{};
        for (int corner = 0; corner < 4; ++corner) {
            const Vec3i at = subcell + side * Vec3i::Unit(axis) + (corner + 1) / 2 % 2 * u + corner / 2 * v;
            const int node = voxel.nodes[Vec3i(1, 2, 4).dot((2 * at.array() >= subcellsPerSide).cast<int>().matrix())];
            const auto [known, isNew] = ofCorner_.try_emplace(hollows_.indexOf(first + at));
            if (isNew) known->second = ofNode_.try_emplace(node, count(clusters_)).first->second;
            if (known->second == count(clusters_)) clusters_.push_back({index});
            Cluster& cluster = clusters_[quad[corner] = known->second];
            const Vec3 position = grid_.restPosition({index, at.cast<double>() / subcellsPerSide});
            cluster.sum += position;
            cluster.facing[axis] += 1;
            cluster.levels[axis] += position[axis];
            if (voxel.fill() > grid_.voxels[cluster.voxel].fill()) cluster.voxel = index;
        }
        for (int last = 2; last < 4; ++last) {
            if (quad[0] != quad[last - 1] && quad[0] != quad[last] && quad[last - 1] != quad[last])
                lining_.triangles.push_back({quad[0], quad[last - 1], quad[last]});
        }
    }

    const MaterialGrid& grid_;
    Hollows hollows_;
    std::unordered_map<std::int64_t, int> ofCorner_;
    std::map<int, int> ofNode_;
    std::vector<Cluster> clusters_;
    Lining lining_;
};

}  // namespace

double Lining::volume(std::span<const Vec3> positions, std::span<Vec3> gradient) const {
    std::ranges::fill(gradient, Vec3::Zero());
    double sum = 0;
    for (const auto& [a, b, c] : triangles) {
        const Vec3 share = (positions[b] - positions[a]).cross(positions[c] - positions[a]) / 6;
        sum += share.dot(positions[a] - positions.front());
        for (const int point : {a, b, c}) gradient[point] += share;
    }
    return sum;
}

Lining lineCavities(const MaterialGrid& grid) {
    Lining lining = Liner(grid).line();
    std::vector<Vec3> positions;
    positions.reserve(lining.points.size());
    for (const GridPoint& point : lining.points) positions.push_back(grid.restPosition(point));
    std::vector<Vec3> gradient(positions.size());
    return lining.volume(positions, gradient) < std::pow(grid.spacing, 3) ? Lining() : lining;
}

}  // namespace supple
