#include "core/geometry/subdivide.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace supple {

namespace {

/// Whether an edge is halved depends on its two ends alone, so the triangles on both sides always agree.
class Bisector {
public:
    Bisector(const Surface& surface, double maxEdge, int maxNewTriangles)
        : result_(surface), maxEdge_(maxEdge), allowance_(maxNewTriangles) {
        result_.mesh.triangles.clear();
        std::vector<int> starts;
        for (const Triangle& triangle : surface.mesh.triangles) {
            starts.push_back(count(result_.mesh.triangles));
            split(triangle);
        }
        starts.push_back(count(result_.mesh.triangles));
        for (SurfacePart& part : result_.parts) {
            const int end = starts[part.firstTriangle + part.triangleCount];
            part.firstTriangle = starts[part.firstTriangle];
            part.triangleCount = end - part.firstTriangle;
        }
    }

    [[nodiscard]] bool finished() const { return allowance_ >= 0; }
    Surface take() { return std::move(result_); }

private:
    void split(const Triangle& triangle) {
        const std::vector<Vec3>& positions = result_.mesh.positions;
        Vec3 lengths;
        for (int side = 0; side < 3; ++side) {
            lengths[side] = (positions[triangle[side]] - positions[triangle[(side + 1) % 3]]).squaredNorm();
        }
        int side = 0;
        if (lengths.maxCoeff(&side) <= maxEdge_ * maxEdge_ || --allowance_ < 0) {
            result_.mesh.triangles.push_back(triangle);
            return;
        }
        const int from = triangle[side];
        const int to = triangle[(side + 1) % 3];
        const int apex = triangle[(side + 2) % 3];
        const int middle = midpoint(from, to);
        split({from, middle, apex});
        split({middle, to, apex});
    }

    int midpoint(int from, int to) {
        const std::uint64_t key =
            (static_cast<std::uint64_t>(std::min(from, to)) << 32U) | static_cast<std::uint64_t>(std::max(from, to));
        const auto [entry, added] = midpoints_.try_emplace(key, count(result_.mesh.positions));
        if (!added) return entry->second;
        const auto addMean = [&](auto& values) {
            if (!values.empty()) values.push_back(((values[from] + values[to]) / 2).eval());
        };
        result_.midpoints.push_back({from, to});
        addMean(result_.mesh.positions);
        addMean(result_.uvs);
        addMean(result_.colours);
        if (!result_.normals.empty()) {
            const Vec3f sum = result_.normals[from] + result_.normals[to];
            result_.normals.push_back(sum.norm() > 1e-4F ? sum.normalized() : result_.normals[from]);
        }
        return entry->second;
    }

    Surface result_;
    double maxEdge_;
    int allowance_;
    std::unordered_map<std::uint64_t, int> midpoints_;
};

template <class Value>
void appendAttribute(std::vector<Value>& values, int size, const std::vector<Value>& others, int otherSize,
                     const Value& neutral) {
    if (values.empty() && others.empty()) return;
    values.resize(size, neutral);
    values.insert(values.end(), others.begin(), others.end());
    values.resize(size + otherSize, neutral);
}

}  // namespace

Surface subdivided(const Surface& surface, double maxEdge, int maxNewTriangles) {
    while (true) {
        Bisector bisector(surface, maxEdge, maxNewTriangles);
        if (bisector.finished()) return bisector.take();
        maxEdge *= 1.6;
    }
}

void append(Mesh& mesh, const Mesh& other) {
    const int offset = count(mesh.positions);
    mesh.positions.insert(mesh.positions.end(), other.positions.begin(), other.positions.end());
    for (const auto& [a, b, c] : other.triangles) mesh.triangles.push_back({a + offset, b + offset, c + offset});
}

void append(Surface& surface, const Surface& other) {
    const int vertices = count(surface.mesh.positions);
    const int added = count(other.mesh.positions);
    appendAttribute<Vec3f>(surface.normals, vertices, other.normals, added, Vec3f::UnitY());
    appendAttribute<Eigen::Vector2f>(surface.uvs, vertices, other.uvs, added, Eigen::Vector2f::Zero());
    appendAttribute<Eigen::Vector4f>(surface.colours, vertices, other.colours, added, Eigen::Vector4f::Ones());
    surface.midpoints.clear();
    if (vertices == 0) surface.midpoints = other.midpoints;
    for (SurfacePart part : other.parts) {
        part.firstTriangle += count(surface.mesh.triangles);
        surface.parts.push_back(std::move(part));
    }
    append(surface.mesh, other.mesh);
}

}  // namespace supple
