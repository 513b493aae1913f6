#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/progress.hpp"
#include "core/scene/voxel_body.hpp"

namespace supple {

class Basis;
class DualBlend;
struct Mechanics;
struct RigBinding;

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
    std::shared_ptr<const VoxelBody> matter;
    std::vector<Frame> frames;  ///< The local frames come last, in the design's order.
    std::vector<GridPoint> cubaturePoints;
    std::vector<std::array<int, 2>> struts;  ///< The edges of a cage or of elements, as pairs of columns of Q.
    Coefficients rest;                       ///< The Q that gives x = X.
    int unknowns = 0;
    double mass = 0;                   ///< kg
    double volume = 0;                 ///< m³
    Vec3 centreOfMass = Vec3::Zero();  ///< In rest space.
    bool pinned = false;               ///< Whether any material is.

    std::shared_ptr<const Basis> basis;
    std::shared_ptr<const Mechanics> mechanics;
    std::shared_ptr<const DualBlend> dualBlend;  ///< If set, it places the nodes from Q, and Q b only comes near.
    std::shared_ptr<const RigBinding> rig;       ///< If set, a skeleton moves some columns of Q.
    std::shared_ptr<const Model> parent;         ///< This model without its last local frame, if it has one.

    [[nodiscard]] const MaterialGrid& grid() const { return matter->grid; }
    /// The number of columns of Q.
    [[nodiscard]] int functions() const { return static_cast<int>(rest.cols()); }

    /// Writes b at `point` into `values`, which has `functions()` entries. Does not allocate.
    void valuesAt(const GridPoint& point, Eigen::Ref<Eigen::VectorXd> values) const;
    /// Writes the row r with which Q r is the sum of a voxel's corners times `weights`, at and near the position `q`.
    void linearise(const Coefficients& q, int voxel, const std::array<double, 8>& weights, double* row) const;
    /// Where `point` is.
    [[nodiscard]] Vec3 positionAt(const Coefficients& q, const GridPoint& point) const;
    /// The derivative of `positionAt` by the rest position.
    [[nodiscard]] Mat3 gradientAt(const Coefficients& q, const GridPoint& point) const;
    /// Where every grid node is.
    [[nodiscard]] std::vector<Vec3> nodePositions(const Coefficients& q) const;
    [[nodiscard]] Vec3 centreOfMassAt(const Coefficients& q) const;
    /// m³: what the material takes up with the grid's nodes at these places.
    [[nodiscard]] double volumeOf(const std::vector<Vec3>& nodes) const;
    [[nodiscard]] NodeTable nodeTable() const;
};

/// Builds the model of a design whose meshes are loaded. The result depends on the design alone. If `previous` differs
/// only in its local frames, just the supports of the new ones are worked on.
std::shared_ptr<const Model> buildModel(const BodyDesign& design, const Progress& progress = {},
                                        const std::shared_ptr<const Model>& previous = nullptr);

/// The first stage of `buildModel`, which finds it again while it is held. Null if it depends on later stages.
std::shared_ptr<const Casting> castAhead(const BodyDesign& design, const Progress& progress);

}  // namespace supple
