#include "core/model/elements/nodal_mesh.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "core/fem/assembly.hpp"
#include "core/model/complete.hpp"

namespace supple {
namespace {

/// Past this, the factor takes gigabytes.
constexpr int mostNodes = 12'000;

SparseMatrix sparseProduct(const SparseMatrix& a, const SparseMatrix& b, int columns) {
    SparseMatrix result;
    std::vector<int> places(columns, -1);
    for (int row = 0; row < a.rows(); ++row) {
        for (int first = a.starts[row]; first < a.starts[row + 1]; ++first) {
            for (int second = b.starts[a.indices[first]]; second < b.starts[a.indices[first] + 1]; ++second) {
                int& place = places[b.indices[second]];
                if (place < result.starts.back()) {
                    place = count(result.indices);
                    result.append(b.indices[second], 0);
                }
                result.values[place] += a.values[first] * b.values[second];
            }
        }
        result.endRow();
    }
    return result;
}

/// The grid's mass matrix as the nodes see it. Each element also has a trace of mass of its own, so that no node is
/// without any.
SparseMatrix inheritedMass(const NodalMesh& mesh, SparseMatrix gridMass) {
    constexpr double trace = 1e-6;
    const double density = std::reduce(gridMass.values.begin(), gridMass.values.end()) /
                           std::reduce(mesh.volumes.begin(), mesh.volumes.end());
    for (double& value : gridMass.values) value *= 1 - trace;
    SparseMatrix samples = mesh.weights;
    for (int index = 0; index < mesh.size(); ++index) {
        const int first = gridMass.rows();
        for (int corner = 0; corner < mesh.corners; ++corner) {
            samples.append(mesh.element(index)[corner], 1);
            samples.endRow();
            for (int other = 0; other < mesh.corners; ++other)
                gridMass.append(first + other, trace * density * mesh.volumes[index] * (other == corner ? 2 : 1) /
                                                   (mesh.corners * (mesh.corners + 1)));
            gridMass.endRow();
        }
    }
    const int functions = roundUpToLanes(count(mesh.nodes));
    return sparseProduct(samples.transposed(functions), sparseProduct(gridMass, samples, functions), functions);
}

/// Nested dissection: two halves, and then the nodes that part them.
void dissect(std::span<int> order, const NodalMesh& mesh, const SparseMatrix& links, std::vector<bool>& upper) {
    if (count(order) <= 2 * laneCount) return;
    Bounds bounds;
    for (const int node : order) bounds.extend(mesh.nodes[node]);
    int axis = 0;
    bounds.sizes().maxCoeff(&axis);
    std::ranges::sort(order, {}, [&](int node) { return std::pair(mesh.nodes[node][axis], node); });
    int half = count(order) / 2;
    while (half < count(order) - 1 && mesh.nodes[order[half]][axis] == mesh.nodes[order[half - 1]][axis]) ++half;
    for (const int node : order.subspan(half)) upper[node] = true;
    const auto separator = std::ranges::stable_partition(order.first(half), [&](int node) {
        return std::none_of(&links.indices[links.starts[node]], links.indices.data() + links.starts[node + 1],
                            [&](int other) { return upper[other]; });
    });
    for (const int node : order.subspan(half)) upper[node] = false;
    std::rotate(separator.begin(), separator.end(), order.end());
    dissect(order.first(half - count(separator)), mesh, links, upper);
    dissect(order.subspan(half - count(separator), count(order) - half), mesh, links, upper);
}

void renumber(NodalMesh& mesh, const SparseMatrix& links) {
    std::vector<int> order(mesh.nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<bool> upper(order.size());
    dissect(order, mesh, links, upper);
    std::vector<int> places(order.size());
    const std::vector<Vec3> nodes = mesh.nodes;
    for (int place = 0; place < count(order); ++place) {
        places[order[place]] = place;
        mesh.nodes[place] = nodes[order[place]];
    }
    for (int& node : mesh.elements) node = places[node];
    for (int& node : mesh.weights.indices) node = places[node];
}

/// Every node that bears on pinned material is held, so that material stays put exactly.
std::vector<Freedom> freedomsOf(const NodalMesh& mesh, const MaterialGrid& grid) {
    std::vector<Freedom> freedom(mesh.nodes.size(), Freedom::Free);
    for (int node = 0; node < count(grid.nodes); ++node) {
        for (int entry = mesh.weights.starts[node]; grid.nodes[node].pinned && entry < mesh.weights.starts[node + 1];
             ++entry)
            freedom[mesh.weights.indices[entry]] = Freedom::Held;
    }
    freedom.resize(roundUpToLanes(count(freedom)), Freedom::Held);
    return freedom;
}

std::vector<std::array<int, 2>> edgesOf(const NodalMesh& mesh) {
    std::vector<std::array<int, 2>> edges;
    for (int index = 0; index < mesh.size(); ++index) {
        for (int a = 0; a < mesh.corners; ++a) {
            for (int b = a + 1; b < mesh.corners; ++b) {
                const auto [low, high] = std::minmax(mesh.element(index)[a], mesh.element(index)[b]);
                if (mesh.corners == 4 || std::has_single_bit(static_cast<unsigned>(a ^ b)))
                    edges.push_back({low, high});
            }
        }
    }
    std::ranges::sort(edges);
    edges.erase(std::ranges::unique(edges).begin(), edges.end());
    return edges;
}

}  // namespace

void useNodes(ModelBase& base, NodalMesh& mesh) {
    auto& [model, mechanics, discretisation] = base;
    if (count(mesh.nodes) > mostNodes) {
        throw InputError("the elements have " + std::to_string(mesh.nodes.size()) + " nodes; the limit is " +
                         std::to_string(mostNodes) + R"(, so ask for fewer "cells")");
    }
    const SparseMatrix gridMass = assembleMass(model.grid(), discretisation.quadrature);
    renumber(mesh, inheritedMass(mesh, gridMass));
    mechanics.sparseMass = inheritedMass(mesh, gridMass);
    mechanics.freedom = freedomsOf(mesh, model.grid());
    mechanics.discretisation = std::make_shared<const Discretisation>(std::move(discretisation));

    Basis basis;
    basis.append({.size = count(mesh.nodes), .local = mesh.weights});
    model.basis = std::make_shared<const Basis>(std::move(basis));
    model.struts = edgesOf(mesh);
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    for (int node = 0; node < count(mesh.nodes); ++node) {
        model.rest.col(node) = mesh.nodes[node];
        mechanics.unit[node] = 1;
    }
    deriveDynamics(model, mechanics);
}

}  // namespace supple
