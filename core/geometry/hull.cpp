#include "core/geometry/hull.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

#include "core/geometry/measure.hpp"

namespace supple {
namespace {

class Collapser {
public:
    Collapser(Mesh mesh, double slack)
        : mesh_(std::move(mesh)),
          faces_(mesh_.positions.size()),
          versions_(faces_.size()),
          slack_(faces_.size(), slack) {
        for (int face = 0; face < count(mesh_.triangles); ++face) {
            for (const int vertex : mesh_.triangles[face]) faces_[vertex].push_back(face);
        }
    }

    Mesh reduceTo(int vertices) {
        int left = count(faces_);
        // An edge that could not go may do so once its surroundings have changed, so all are offered again.
        for (int before = 0; left > vertices && left != before;) {
            before = left;
            for (int vertex = 0; vertex < count(faces_); ++vertex) offer(vertex, vertex);
            for (; left > vertices && !queue_.empty();) {
                const auto [cost, a, b, version] = queue_.top();
                queue_.pop();
                if (version != versions_[a] + versions_[b]) continue;
                const auto found = plan(a, b);
                if (!found) continue;
                if (found->cost > 1.1 * cost) {
                    queue_.emplace(found->cost, a, b, version);
                    continue;
                }
                collapse(a, b, *found);
                --left;
            }
        }
        return compacted();
    }

private:
    struct Plan {
        Vec3 position;
        double cost = 0;  ///< m³
        double slack = 0;
    };

    [[nodiscard]] bool has(int face, int vertex) const { return std::ranges::count(mesh_.triangles[face], vertex) > 0; }

    [[nodiscard]] std::vector<int> neighbours(int vertex) const {
        std::vector<int> result;
        for (const int face : faces_[vertex]) {
            const Triangle& triangle = mesh_.triangles[face];
            result.push_back(triangle[(std::ranges::find(triangle, vertex) - triangle.begin() + 1) % 3]);
        }
        return result;
    }

    /// The new vertex rises from the edge's middle until it is above all the faces around it.
    [[nodiscard]] std::optional<Plan> plan(int a, int b) const {
        constexpr double evenness = 0.02;  // The weight of a short edge against a small volume.
        const std::vector<int> around = neighbours(a);
        const std::vector<int> others = neighbours(b);
        const auto shared =
            std::ranges::count_if(others, [&](int other) { return std::ranges::count(around, other) > 0; });
        if (shared != 2 || around.size() + others.size() <= 6) return std::nullopt;  // It would pinch the surface.
        std::vector<int> ring = faces_[a];
        std::ranges::copy_if(faces_[b], std::back_inserter(ring), [&](int face) { return !has(face, a); });
        const Vec3 middle = (mesh_.positions[a] + mesh_.positions[b]) / 2;
        const double length = (mesh_.positions[a] - mesh_.positions[b]).norm();
        Vec3 up = Vec3::Zero();
        for (const int face : ring) up += areaVector(mesh_, mesh_.triangles[face]);
        up.normalize();

        const double slack = std::min(slack_[a], slack_[b]);
        double rise = 0;
        for (const int face : ring) {
            const Vec3 normal = areaVector(mesh_, mesh_.triangles[face]).normalized();
            const double depth = normal.dot(mesh_.positions[mesh_.triangles[face][0]] - middle) - slack / 4;
            if (depth > 0) rise = std::max(rise, depth / std::max(normal.dot(up), 1e-9));
        }
        Plan result{middle + rise * up, evenness * length * length * length, slack};
        double reach = 0;
        for (const int face : ring) {
            const Triangle& triangle = mesh_.triangles[face];
            const Vec3 area = areaVector(mesh_, triangle);
            const double height = area.normalized().dot(result.position - mesh_.positions[triangle[0]]);
            result.cost += std::abs(height) * area.norm() / 3;
            result.slack = std::min(result.slack, slack + height);
            reach = std::max(reach, (centroid(mesh_, triangle) - middle).norm());
            if (has(face, a) && has(face, b)) continue;
            const auto corner = [&](int k) {
                return triangle[k] == a || triangle[k] == b ? result.position : mesh_.positions[triangle[k]];
            };
            const Vec3 after = (corner(1) - corner(0)).cross(corner(2) - corner(0));
            const double squares = (corner(1) - corner(0)).squaredNorm() + (corner(2) - corner(1)).squaredNorm() +
                                   (corner(0) - corner(2)).squaredNorm();
            if (after.dot(area) <= 0) return std::nullopt;
            result.cost += 5e-4 * std::pow(squares, 1.5) * squares / (30 * after.norm());  // Slivers cost more.
        }
        if (rise > 2 * reach || result.slack < 0) return std::nullopt;
        return result;
    }

    void offer(int vertex, int above) {
        for (const int other : neighbours(vertex)) {
            if (other <= above) continue;
            if (const auto found = plan(vertex, other))
                queue_.emplace(found->cost, vertex, other, versions_[vertex] + versions_[other]);
        }
    }

    void collapse(int a, int b, const Plan& chosen) {
        for (const int face : std::exchange(faces_[b], {})) {
            Triangle& triangle = mesh_.triangles[face];
            if (has(face, a)) {
                for (const int vertex : triangle) std::erase(faces_[vertex], face);
                triangle.fill(-1);
            } else {
                std::ranges::replace(triangle, b, a);
                faces_[a].push_back(face);
            }
        }
        mesh_.positions[a] = chosen.position;
        slack_[a] = chosen.slack;
        ++versions_[a];
        ++versions_[b];
        offer(a, -1);
    }

    [[nodiscard]] Mesh compacted() const {
        Mesh result;
        std::vector<int> places;
        for (int vertex = 0; vertex < count(faces_); ++vertex) {
            places.push_back(count(result.positions));
            if (!faces_[vertex].empty()) result.positions.push_back(mesh_.positions[vertex]);
        }
        for (const auto& [a, b, c] : mesh_.triangles) {
            if (a >= 0) result.triangles.push_back({places[a], places[b], places[c]});
        }
        return result;
    }

    using Offer = std::tuple<double, int, int, int>;  ///< The cost, the edge, and the sum of its ends' versions.

    Mesh mesh_;
    std::vector<std::vector<int>> faces_;  ///< Around each vertex.
    std::vector<int> versions_;
    std::vector<double> slack_;  ///< How much farther the surface may sink at each vertex.
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
};

}  // namespace

Mesh coarseHull(Mesh mesh, int vertices, double slack) {
    return Collapser(std::move(mesh), slack).reduceTo(vertices);
}

}  // namespace supple
