#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/progress.hpp"
#include "core/scene/embody.hpp"

namespace supple {

class Basis;
struct Mechanics;

enum class FrameRole : std::uint8_t { Elastic, Rigid, Local };

struct Frame {
    FrameRole role = FrameRole::Elastic;
    GridPoint point;
    double radius = 0;                               ///< Roughly how far its weight reaches, in metres.
    std::shared_ptr<const Eigen::VectorXf> weights;  ///< One for each grid node.
};

/// The basis functions that are not zero at each grid node: node n is at the sum of Q.col(function) * value over the
/// entries from starts[n] to starts[n + 1].
struct NodeTable {
    struct Entry {
        std::int32_t function = 0;
        float value = 0;
    };
    std::vector<int> starts;
    std::vector<Entry> entries;
};

/// A body's unknowns and what they mean: x = Q b(X), where each function of b is trilinear in every voxel. Immutable.
struct Model {
    BodyDesign design;
    std::shared_ptr<const Embodiment> matter;
    std::vector<Frame> frames;  ///< The local frames come last, in the design's order.
    std::vector<GridPoint> cubaturePoints;
    Coefficients rest;  ///< The Q that gives x = X.
    int unknowns = 0;
    double mass = 0;                   ///< kg
    double volume = 0;                 ///< m³
    Vec3 centreOfMass = Vec3::Zero();  ///< In rest space.
    bool pinned = false;               ///< Whether any material is.

    std::shared_ptr<const Basis> basis;
    std::shared_ptr<const Mechanics> mechanics;
    std::shared_ptr<const Model> parent;  ///< This model without its last local frame, if it has one.

    [[nodiscard]] const MaterialGrid& grid() const { return matter->grid; }
    /// The number of columns of Q.
    [[nodiscard]] int functions() const { return static_cast<int>(rest.cols()); }

    /// Writes b at `point` into `values`, which has `functions()` entries. Does not allocate.
    void valuesAt(const GridPoint& point, Eigen::Ref<Eigen::VectorXd> values) const;
    /// Q b at `point`: a position, or a velocity if `q` is a rate.
    [[nodiscard]] Vec3 positionAt(const Coefficients& q, const GridPoint& point) const;
    /// The derivative of `positionAt` by the rest position.
    [[nodiscard]] Mat3 gradientAt(const Coefficients& q, const GridPoint& point) const;
    /// Q b at every grid node.
    [[nodiscard]] std::vector<Vec3> nodePositions(const Coefficients& q) const;
    [[nodiscard]] Vec3 centreOfMassAt(const Coefficients& q) const;
    [[nodiscard]] NodeTable nodeTable() const;
};

/// Builds the model of a design whose meshes are loaded. The result depends on the design alone. If `previous` differs
/// only in its local frames, just the supports of the new ones are worked on.
std::shared_ptr<const Model> buildModel(const BodyDesign& design, const Progress& progress = {},
                                        const std::shared_ptr<const Model>& previous = nullptr);

}  // namespace supple
