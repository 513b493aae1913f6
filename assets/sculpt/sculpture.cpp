#include "assets/sculpt/sculpture.hpp"

#include <map>
#include <unordered_map>

#include "assets/sculpt/shapes.hpp"
#include "core/base/parallel.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/io/colour.hpp"

namespace supple::sculpt {
namespace {

Vec3 gradientAt(const Distance& distance, const Vec3& point) {
    constexpr double step = 1e-4;
    Vec3 gradient;
    for (int axis = 0; axis < 3; ++axis) {
        gradient[axis] = distance(point + step * Vec3::Unit(axis)) - distance(point - step * Vec3::Unit(axis));
    }
    return gradient / (2 * step);
}

/// Newton's method, with steps of at most `reach`.
Vec3 ontoSurface(const Distance& distance, Vec3 point, double reach) {
    for (int iteration = 0; iteration < 8; ++iteration) {
        const double height = distance(point);
        if (std::abs(height) < 1e-5) break;
        const Vec3 gradient = gradientAt(distance, point);
        point -= std::clamp(height / std::max(gradient.norm(), 0.1), -reach, reach) * gradient.normalized();
    }
    return point;
}

/// Surface nets (Gibson 1998): a vertex in each cell that the surface crosses, and a quad across each edge that it
/// cuts.
class SurfaceNet {
public:
    SurfaceNet(const Sculpture& sculpture, double spacing)
        : distance_(sculpture.distance),
          spacing_(spacing),
          size_((sculpture.bounds.sizes() / spacing).cast<int>() + Vec3i::Constant(5)),
          origin_(sculpture.bounds.center() - spacing / 2 * (size_ - Vec3i::Ones()).cast<double>()),
          solid_(size_.cast<std::size_t>().prod()) {
        for (int z = 0; z < size_.z(); ++z) {
            for (int y = 0; y < size_.y(); ++y) sampleRow(y, z);
        }
        for (bool changed = true; changed;) {
            changed = false;
            forInnerNodes([&](const Vec3i& node) { changed = fillPinches(node) || changed; });
        }
        forInnerNodes([&](const Vec3i& node) { addQuads(node); });
    }

    [[nodiscard]] int triangles() const { return 2 * count(quads_); }

    /// Evens the vertices out over the true surface, and cuts each quad along its shorter diagonal.
    Mesh mesh() && {
        relax();
        relax();
        Mesh result{std::move(positions_)};
        const auto apart = [&](int i, int j) { return (result.positions[i] - result.positions[j]).norm(); };
        for (auto quad : quads_) {
            if (apart(quad[0], quad[2]) > apart(quad[1], quad[3])) std::ranges::rotate(quad, quad.begin() + 1);
            result.triangles.push_back({quad[0], quad[1], quad[2]});
            result.triangles.push_back({quad[0], quad[2], quad[3]});
        }
        return result;
    }

private:
    [[nodiscard]] std::size_t indexOf(const Vec3i& node) const {
        return (static_cast<std::size_t>(node.z()) * size_.y() + node.y()) * size_.x() + node.x();
    }

    /// The distance at one node gives the sign of the next few.
    void sampleRow(int y, int z) {
        for (int x = 0; x < size_.x();) {
            const double height = distance_(origin_ + spacing_ * Vec3(x, y, z));
            const int end = std::min(size_.x(), x + 1 + static_cast<int>(std::abs(height) / (2 * spacing_)));
            for (; x < end; ++x) solid_[indexOf({x, y, z})] = height < 0;
        }
    }

    template <class Visit>
    void forInnerNodes(const Visit& visit) const {
        for (int z = 1; z + 1 < size_.z(); ++z) {
            for (int y = 1; y + 1 < size_.y(); ++y) {
                for (int x = 1; x + 1 < size_.x(); ++x) visit({x, y, z});
            }
        }
    }

    /// A square whose solid corners meet only along its diagonal would put four quads on one edge, so it is filled in.
    bool fillPinches(const Vec3i& node) {
        const std::size_t at = indexOf(node);
        bool filled = false;
        for (int axis = 0; axis < 3; ++axis) {
            const std::size_t u = indexOf(Vec3i::Unit(axis));
            const std::size_t v = indexOf(Vec3i::Unit((axis + 1) % 3));
            const bool solid = solid_[at];
            if (solid_[at + u] == solid || solid_[at + v] == solid || solid_[at + u + v] != solid) continue;
            solid_[solid ? at + u : at] = true;
            filled = true;
        }
        return filled;
    }

    int vertexIn(const Vec3i& cell) {
        const auto [entry, isNew] = vertices_.try_emplace(indexOf(cell), count(positions_));
        if (isNew) positions_.emplace_back(origin_ + spacing_ * (cell.cast<double>() + Vec3::Constant(0.5)));
        return entry->second;
    }

    void addQuads(const Vec3i& node) {
        const bool solid = solid_[indexOf(node)];
        for (int axis = 0; axis < 3; ++axis) {
            if (solid == solid_[indexOf(node + Vec3i::Unit(axis))]) continue;
            const Vec3i u = Vec3i::Unit((axis + 1) % 3);
            const Vec3i v = Vec3i::Unit((axis + 2) % 3);
            std::array quad{vertexIn(node - u - v), vertexIn(node - v), vertexIn(node), vertexIn(node - u)};
            if (!solid) std::ranges::reverse(quad);
            quads_.push_back(quad);
        }
    }

    void relax() {
        std::vector<Eigen::Vector4d> sums(positions_.size(), Eigen::Vector4d::Zero());
        for (const auto& quad : quads_) {
            Eigen::Vector4d corners = Eigen::Vector4d::Zero();
            for (const int vertex : quad) corners += positions_[vertex].homogeneous();
            for (const int vertex : quad) sums[vertex] += corners;
        }
        parallelFor(count(sums), 256, [&](int vertex) {
            positions_[vertex] = ontoSurface(distance_, sums[vertex].hnormalized(), spacing_ / 2);
        });
    }

    const Distance& distance_;
    double spacing_;
    Vec3i size_;
    Vec3 origin_;
    std::vector<bool> solid_;
    std::unordered_map<std::size_t, int> vertices_;  ///< By cell.
    std::vector<Vec3> positions_;
    std::vector<std::array<int, 4>> quads_;
};

using Midpoints = std::map<std::pair<int, int>, int>;

/// Cuts the triangle at the longest of its edges that have a midpoint, and then its halves likewise.
void addSplit(Mesh& mesh, const Midpoints& midpoints, const Triangle& triangle) {
    int corner = -1;
    double longest = 0;
    for (int from = 0; from < 3; ++from) {
        const std::pair<int, int> edge = std::minmax(triangle[from], triangle[(from + 1) % 3]);
        const double length = (mesh.positions[edge.first] - mesh.positions[edge.second]).norm();
        if (length < longest || !midpoints.contains(edge)) continue;
        longest = length;
        corner = from;
    }
    if (corner < 0) {
        mesh.triangles.push_back(triangle);
        return;
    }
    const int a = triangle[corner];
    const int b = triangle[(corner + 1) % 3];
    const int middle = midpoints.at(std::minmax(a, b));
    addSplit(mesh, midpoints, {a, middle, triangle[(corner + 2) % 3]});
    addSplit(mesh, midpoints, {middle, b, triangle[(corner + 2) % 3]});
}

void sharpenColours(Mesh& mesh, const Sculpture& sculpture) {
    constexpr float visibleStep = 0.12F;
    std::vector<Vec3f> colours;
    for (const Vec3& position : mesh.positions) colours.push_back(sculpture.colour(position));
    Midpoints midpoints;
    for (const Triangle& triangle : mesh.triangles) {
        for (int corner = 0; corner < 3; ++corner) {
            const int a = triangle[corner];
            const int b = triangle[(corner + 1) % 3];
            if (a > b) continue;
            const Vec3 middle = (mesh.positions[a] + mesh.positions[b]) / 2;
            const Vec3f between = sculpture.colour(middle);
            if ((colours[a] - between).norm() + (between - colours[b]).norm() < visibleStep) continue;
            midpoints[{a, b}] = count(mesh.positions);
            mesh.positions.push_back(ontoSurface(sculpture.distance, middle, (middle - mesh.positions[a]).norm() / 8));
        }
    }
    std::vector<Triangle> coarse;
    coarse.swap(mesh.triangles);
    for (const Triangle& triangle : coarse) addSplit(mesh, midpoints, triangle);
}

}  // namespace

Surface mesh(const Sculpture& sculpture, int triangles, int sharpening) {
    // The count grows with the inverse square of the spacing, so one coarse trial gives the spacing to use.
    const double trialSpacing = std::cbrt(sculpture.bounds.volume()) / 40;
    const double spacing = trialSpacing * std::sqrt(1.0 * SurfaceNet(sculpture, trialSpacing).triangles() / triangles);
    Surface surface{.mesh = SurfaceNet(sculpture, spacing).mesh()};
    for (int round = 0; round < sharpening; ++round) sharpenColours(surface.mesh, sculpture);
    for (const Vec3& position : surface.mesh.positions) {
        surface.normals.emplace_back(gradientAt(sculpture.distance, position).normalized().cast<float>());
        if (!sculpture.colour) continue;
        const Vec3f linear = sculpture.colour(position).unaryExpr(&linearFromSrgb);
        surface.colours.emplace_back(linear.homogeneous());
    }
    surface.parts.push_back({.triangleCount = count(surface.mesh.triangles), .roughness = sculpture.roughness});
    return surface;
}

void addBeads(Surface& surface, const Distance& skin, const Bead& bead) {
    for (const double side : {1, -1}) {
        const Vec3 seat = ontoSurface(skin, {side * bead.near.x(), bead.near.y(), bead.near.z()}, 0.02);
        const Vec3 normal = gradientAt(skin, seat).normalized();
        const Vec3 across = Vec3::UnitY().cross(normal).normalized();
        Mat3 stretch;
        stretch << across, normal.cross(across), normal;
        stretch *= bead.radii.asDiagonal();

        Surface shape = tessellate(Sphere(), bead.radii.maxCoeff() > 0.008 ? 24 : 12);
        for (Vec3& position : shape.mesh.positions) position = seat + bead.lift * normal + stretch * position;
        for (Vec3f& n : shape.normals) n = (stretch.inverse().transpose().cast<float>() * n).normalized();
        shape.parts.front().colour = rgb(bead.colour).unaryExpr(&linearFromSrgb);
        shape.parts.front().roughness = bead.roughness;
        append(surface, shape);
        if (bead.near.x() == 0) break;
    }
}

}  // namespace supple::sculpt
