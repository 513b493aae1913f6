#pragma once

#include "core/model/dent.hpp"
#include "core/model/model.hpp"

namespace supple {

/// How the material at a point is turned from rest space.
Mat3 materialTurn(const Model& model, const Coefficients& q, const GridPoint& point);

/// A dent as it lies in the world, turned with the material of a model in one pose.
class DentField {
public:
    DentField(const Model& model, const Coefficients& q, const Dimples& dent);

    /// How far it moves the material at a rest point.
    [[nodiscard]] Vec3 at(const Vec3& rest) const;
    /// The same for every node of the grid.
    [[nodiscard]] std::vector<Vec3> atNodes() const;

private:
    struct Cluster {
        Dimples dimples;
        Dimple whole;
        Mat3 turn = Mat3::Identity();
    };
    struct Place {
        Vec3 rest = Vec3::Zero();
        double room = 0;  ///< m, to hard material.
    };
    /// Places that lie up to about `straightening` outside the surface go on with the slope inside it.
    [[nodiscard]] std::vector<Vec3> movesOf(const std::vector<Place>& places, double straightening) const;

    const Model& model_;
    std::vector<Cluster> clusters_;
};

/// Where every node of the grid is.
std::vector<Vec3> dentedNodes(const Model& model, const Coefficients& q, const Dimples& dent);

/// The position of a material point, and its derivative by the rest position, from those of the nodes.
Vec3 interpolate(const MaterialGrid& grid, const std::vector<Vec3>& nodes, const GridPoint& point);
Mat3 differentiate(const MaterialGrid& grid, const std::vector<Vec3>& nodes, const GridPoint& point);

}  // namespace supple
