#pragma once

#include <cstdint>
#include <vector>

#include "core/numerics/sparse.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// Distances through the material by fast marching (Sethian 1996). Unlike shortest paths over a graph, they have no
/// creases along the lattice's directions, which would make a model lock.
class Eikonal {
public:
    enum class Metric : std::uint8_t {
        Length,
        Compliance,  ///< Length over Young's modulus, up to a factor.
    };
    struct Seed {
        int node = 0;
        double distance = 0;
    };

    Eikonal(const MaterialGrid& grid, Metric metric);

    /// The distance to each node; infinite where there is no way.
    [[nodiscard]] Eigen::VectorXd from(const std::vector<Seed>& seeds) const;
    [[nodiscard]] Eigen::VectorXd fromPoint(const GridPoint& point) const;
    [[nodiscard]] Eigen::VectorXd fromNodes(const std::vector<int>& nodes) const;
    /// From the surface on which a nodal field takes a value.
    [[nodiscard]] Eigen::VectorXd fromLevel(const Eigen::VectorXd& field, double level) const;

private:
    [[nodiscard]] double speed(const Voxel& voxel) const;
    [[nodiscard]] double arrival(int node, const Eigen::VectorXd& settled) const;

    const MaterialGrid& grid_;
    Metric metric_;
    SparseMatrix edges_;  ///< The cost of each voxel edge, from both of its ends.
};

}  // namespace supple
