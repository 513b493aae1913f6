#include "core/geometry/winding.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"

namespace supple {

namespace {

/// A node counts as distant beyond this many of its radii.
constexpr double dipoleRange = 2.5;

}  // namespace

// Van Oosterom and Strackee 1983.
double solidAngle(const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 lengths(a.norm(), b.norm(), c.norm());
    return 2 * std::atan2(a.dot(b.cross(c)), lengths.prod() + lengths.dot(Vec3(b.dot(c), c.dot(a), a.dot(b))));
}

WindingField::WindingField(Mesh mesh) : tree_(std::move(mesh)), dipoles_(tree_.boxes().nodes.size()) {
    const BoxTree& boxes = tree_.boxes();
    std::vector<double> weights(dipoles_.size(), 0);
    for (int index = count(dipoles_) - 1; index >= 0; --index) {
        const BoxTree::Node& node = boxes.nodes[index];
        Dipole& dipole = dipoles_[index];
        const auto add = [&](const Vec3& centre, const Vec3& vector, double weight) {
            dipole.centre += weight * centre;
            dipole.area += vector;
            weights[index] += weight;
        };
        if (node.leaf()) {
            for (int slot = node.first; slot < node.last; ++slot) {
                const Triangle& triangle = tree_.mesh().triangles[boxes.items[slot]];
                const Vec3 vector = areaVector(tree_.mesh(), triangle);
                add(centroid(tree_.mesh(), triangle), vector, vector.norm());
            }
        } else {
            for (const int child : {index + 1, node.second}) {
                add(dipoles_[child].centre, dipoles_[child].area, weights[child]);
            }
        }
        dipole.centre = weights[index] > 0 ? Vec3(dipole.centre / weights[index]) : Vec3(node.bounds.center());
        const Vec3 farthest = (node.bounds.max() - dipole.centre).cwiseMax(dipole.centre - node.bounds.min());
        dipole.squaredRange = dipoleRange * dipoleRange * farthest.squaredNorm();
    }
}

double WindingField::at(const Vec3& point) const {
    const BoxTree& boxes = tree_.boxes();
    const std::vector<Vec3>& positions = tree_.mesh().positions;
    double angle = 0;
    boxes.descend([&](int index) {
        const Vec3 offset = dipoles_[index].centre - point;
        const double squared = offset.squaredNorm();
        if (squared > dipoles_[index].squaredRange) {
            angle += offset.dot(dipoles_[index].area) / (squared * std::sqrt(squared));
            return false;
        }
        const BoxTree::Node& node = boxes.nodes[index];
        for (int slot = node.first; node.leaf() && slot < node.last; ++slot) {
            const auto [a, b, c] = tree_.mesh().triangles[boxes.items[slot]];
            angle += solidAngle(positions[a] - point, positions[b] - point, positions[c] - point);
        }
        return true;
    });
    return angle / (4 * std::numbers::pi);
}

Mesh holeCaps(const Mesh& mesh) {
    std::vector<std::pair<int, int>> rims;
    DisjointSets holes(count(mesh.positions));
    Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
        int net = 0;
        for (const EdgeUse& use : uses) net += use.direction;
        if (net != 0) holes.join(uses[0].low, uses[0].high);
        for (; net > 0; --net) rims.emplace_back(uses[0].high, uses[0].low);
        for (; net < 0; ++net) rims.emplace_back(uses[0].low, uses[0].high);
    });

    // Each hole gets a fan around the mean of its rim.
    std::vector<Eigen::Vector4d> sums(mesh.positions.size(), Eigen::Vector4d::Zero());
    for (const auto& [from, to] : rims) sums[holes.find(from)] += mesh.positions[from].homogeneous();
    Mesh caps;
    for (const auto& [from, to] : rims) {
        const int first = count(caps.positions);
        caps.positions.push_back(mesh.positions[from]);
        caps.positions.push_back(mesh.positions[to]);
        caps.positions.emplace_back(sums[holes.find(from)].hnormalized());
        caps.triangles.push_back({first, first + 1, first + 2});
    }
    return caps;
}

}  // namespace supple
