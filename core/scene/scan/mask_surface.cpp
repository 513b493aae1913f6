#include <algorithm>
#include <array>
#include <unordered_map>

#include "core/geometry/measure.hpp"
#include "core/scene/scan/mask.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

using Quad = std::array<int, 4>;

/// Surface nets (Gibson 1998): a quad for each face between a solid cell and an empty one, whose corners move freely
/// between the centres of the eight cells around them. Positions are in the mask's indices.
class Net {
public:
    explicit Net(const Mask& mask) : mask_(mask) {
        std::size_t index = 0;
        for (int z = 0; z < mask.size.z(); ++z) {
            for (int y = 0; y < mask.size.y(); ++y) {
                for (int x = 0; x < mask.size.x(); ++x, ++index) {
                    if (mask.solid(index)) addFaces({x, y, z}, index);
                }
            }
        }
        for (const Corner& corner : corners_) {
            points_.push_back(corner.confined(corner.crossings[3] > 0 ? Vec3(corner.crossings.hnormalized())
                                                                      : Vec3(corner.room.center())));
        }
        linkCorners();
    }

    /// Taubin's filter takes out the steps without the shrinking of plain averaging.
    void smooth() {
        constexpr int rounds = 20;
        for (int pass = 0; pass < 2 * rounds; ++pass) {
            const std::vector<Vec3> means = neighbourMeans(points_);
            const double pull = pass % 2 == 0 ? 0.62 : -0.63;
            for (int at = 0; at < count(points_); ++at) {
                points_[at] = corners_[at].confined(points_[at] + pull * (means[at] - points_[at]));
            }
        }
    }

    /// Gives back what rounding the corners took, by moving the whole surface along its normals.
    void restoreVolume() {
        for (int round = 0; round < 4 && !sides_.empty(); ++round) {
            const std::vector<Vec3> areas = sideAreas();
            double area = 0;
            for (const Vec3& vector : areas) area += vector.norm();
            if (area == 0) return;
            const double lift = (volume_ - signedVolume(triangulated())) / area;
            for (int at = 0; at < count(points_); ++at) {
                points_[at] = corners_[at].confined(points_[at] + lift * areas[at].normalized());
            }
        }
    }

    [[nodiscard]] MaskSurface finish() const {
        MaskSurface result{.welded = triangulated()};
        for (Vec3& position : result.welded.positions) position = mask_.toSpace * position;
        if (mask_.toSpace.linear().determinant() < 0) {
            for (Triangle& triangle : result.welded.triangles) std::swap(triangle[1], triangle[2]);
        }
        const Mat3 turn = mask_.toSpace.linear().inverse().transpose();
        std::vector<Vec3> normals = sideAreas();
        for (int pass = 0; pass < 3; ++pass) {
            const std::vector<Vec3> means = neighbourMeans(normals);
            for (int at = 0; at < count(normals); ++at) normals[at] = 0.3 * normals[at] + 0.7 * means[at];
        }

        // A corner has one vertex for the smooth sides, and one for each flat end that it lies on.
        Surface& surface = result.surface;
        std::vector<std::array<int, 7>> vertices(points_.size(), {-1, -1, -1, -1, -1, -1, -1});
        for (int index = 0; index < count(result.welded.triangles); ++index) {
            const int end = index / 2 - count(sides_);
            const int facing = end < 0 ? 6 : endFacings_[end];
            Triangle triangle = result.welded.triangles[index];
            for (int& corner : triangle) {
                int& vertex = vertices[corner][facing];
                if (vertex < 0) {
                    vertex = count(surface.normals);
                    Vec3 normal = end < 0 ? normals[corner] : Vec3((facing < 3 ? -1 : 1) * Vec3::Unit(facing % 3));
                    if (normal.isZero(0)) normal = Vec3::UnitZ();
                    surface.normals.emplace_back((turn * normal).normalized().cast<float>());
                    surface.mesh.positions.push_back(result.welded.positions[corner]);
                }
                corner = vertex;
            }
            surface.mesh.triangles.push_back(triangle);
            if (end < 0) result.smoothVertices = count(surface.normals);
        }
        surface.parts = {{.triangleCount = count(surface.mesh.triangles)}};
        return result;
    }

private:
    struct Corner {
        Bounds room;        ///< Where it may go; flat along the axes in `held`.
        unsigned held = 0;  ///< A bit for each axis along which it lies on a side of the block.
        Eigen::Vector4d crossings = Eigen::Vector4d::Zero();

        [[nodiscard]] Vec3 confined(const Vec3& point) const { return point.cwiseMax(room.min()).cwiseMin(room.max()); }
    };

    /// The corner at the low end of cell `at`.
    int cornerAt(const Vec3i& at) {
        const auto [entry, isNew] = known_.try_emplace(indexIn(mask_.size + Vec3i::Ones(), at), count(corners_));
        if (!isNew) return entry->second;
        // A little short of the cells' centres, so that no two corners ever meet.
        Corner corner{.room = {Vec3(at.cast<double>().array() - 0.95), Vec3(at.cast<double>().array() - 0.05)}};
        for (int axis = 0; axis < 3; ++axis) {
            if (at[axis] > 0 && at[axis] < mask_.size[axis]) continue;
            corner.room.min()[axis] = corner.room.max()[axis] = at[axis] == 0 ? -0.5 : mask_.end[axis];
            corner.held |= 1U << axis;
        }
        corners_.push_back(corner);
        return entry->second;
    }

    void addFaces(const Vec3i& cell, std::size_t index) {
        double volume = 1;
        for (int axis = 0; axis < 3; ++axis) {
            const bool last = cell[axis] + 1 == mask_.size[axis];
            if (last) volume *= mask_.end[axis] - cell[axis] + 0.5;
            const std::size_t step = indexIn(mask_.size, Vec3i::Unit(axis));
            for (const bool upper : {false, true}) {
                const bool atEnd = upper ? last : cell[axis] == 0;
                const int beyond = atEnd ? 0 : mask_.cells[upper ? index + step : index - step];
                if (beyond >= Mask::half) continue;
                const Quad quad = face(cell, axis, upper);
                (atEnd ? ends_ : sides_).push_back(quad);
                if (atEnd) {
                    endFacings_.push_back(upper ? axis + 3 : axis);
                    continue;
                }
                Vec3 crossing = cell.cast<double>();
                crossing[axis] += (upper ? 1 : -1) * (mask_.cells[index] - 127.5) / (mask_.cells[index] - beyond);
                for (const int corner : quad) corners_[corner].crossings += crossing.homogeneous();
            }
        }
        volume_ += volume;
    }

    Quad face(const Vec3i& cell, int axis, bool upper) {
        const Vec3i base = upper ? Vec3i(cell + Vec3i::Unit(axis)) : cell;
        const Vec3i u = Vec3i::Unit((axis + (upper ? 1 : 2)) % 3);
        const Vec3i v = Vec3i::Unit((axis + (upper ? 2 : 1)) % 3);
        return {cornerAt(base), cornerAt(base + u), cornerAt(base + u + v), cornerAt(base + v)};
    }

    /// A corner on the rim of a flat end follows only the rim, which keeps that edge sharp.
    void linkCorners() {
        for (const Quad& quad : sides_) {
            for (int side = 0; side < 4; ++side) {
                const int from = quad[side];
                const int to = quad[(side + 1) % 4];
                if ((corners_[from].held & ~corners_[to].held) == 0) links_.emplace_back(from, to);
                if (corners_[to].held != 0 && (corners_[to].held & ~corners_[from].held) == 0) {
                    links_.emplace_back(to, from);
                }
            }
        }
    }

    [[nodiscard]] std::vector<Vec3> neighbourMeans(const std::vector<Vec3>& values) const {
        std::vector<Vec3> means(values.size(), Vec3::Zero());
        std::vector<int> neighbours(values.size());
        for (const auto& [from, to] : links_) {
            means[from] += values[to];
            ++neighbours[from];
        }
        for (int at = 0; at < count(values); ++at) {
            means[at] = neighbours[at] > 0 ? Vec3(means[at] / neighbours[at]) : values[at];
        }
        return means;
    }

    /// Each corner's share of the area of the smooth sides, along its normal.
    [[nodiscard]] std::vector<Vec3> sideAreas() const {
        std::vector<Vec3> areas(points_.size(), Vec3::Zero());
        for (const Quad& quad : sides_) {
            const Vec3 share = (points_[quad[2]] - points_[quad[0]]).cross(points_[quad[3]] - points_[quad[1]]) / 8;
            for (const int corner : quad) areas[corner] += share;
        }
        return areas;
    }

    /// Two triangles for each side and then for each end, cut along the shorter diagonal.
    [[nodiscard]] Mesh triangulated() const {
        Mesh mesh{.positions = points_};
        for (const std::vector<Quad>* quads : {&sides_, &ends_}) {
            for (const auto& [a, b, c, d] : *quads) {
                const bool first = (points_[a] - points_[c]).squaredNorm() <= (points_[b] - points_[d]).squaredNorm();
                mesh.triangles.push_back({a, b, first ? c : d});
                mesh.triangles.push_back({first ? a : b, c, d});
            }
        }
        return mesh;
    }

    const Mask& mask_;
    std::unordered_map<std::size_t, int> known_;
    std::vector<Corner> corners_;
    std::vector<Vec3> points_;
    std::vector<Quad> sides_;
    std::vector<Quad> ends_;
    std::vector<int> endFacings_;  ///< The axis of each end, plus 3 if it faces up it.
    std::vector<std::pair<int, int>> links_;
    double volume_ = 0;  ///< Of the solid cells.
};

}  // namespace

MaskSurface surfaceOf(const Mask& mask) {
    Net net(mask);
    net.smooth();
    net.restoreVolume();
    return net.finish();
}

}  // namespace supple
