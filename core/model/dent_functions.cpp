#include "core/model/dent_functions.hpp"

#include <algorithm>

#include "core/fem/assembly.hpp"
#include "core/model/complete.hpp"
#include "core/model/surface_nodes.hpp"
#include "core/modes/enrichment.hpp"
#include "core/weights/local_weight.hpp"

namespace supple {
namespace {

/// Radii of the frame: the standard deviations of the loads, and where the functions end.
constexpr double narrowLoad = 0.12;
constexpr double wideLoad = 0.3;
constexpr double functionReach = 2.2;
constexpr double fewestVoxelsInLoad = 0.7;
constexpr double fadeWeight = 0.15;  ///< Of Wendland's function: the functions fade where it is less.

/// Each node's share of a Gaussian load: on the surface if that is near, and else in the volume.
Eigen::VectorXd loadShares(const MaterialGrid& grid, const Quadrature& quadrature,
                           const std::vector<SurfaceNode>& surface, const Eigen::VectorXf& weights, const Vec3& centre,
                           double deviation, Vec3& outward) {
    Eigen::VectorXd shares = lumpToNodes(grid, quadrature, false);
    const auto nearest = std::ranges::min_element(
        surface, {}, [&](const SurfaceNode& node) { return (node.at - centre).squaredNorm(); });
    const bool onSurface = (nearest->at - centre).norm() < 2 * grid.spacing;
    if (onSurface) shares.setZero();
    outward.setZero();
    for (int index = 0; index < count(surface) && onSurface; ++index) {
        const SurfaceNode& node = surface[index];
        shares[node.node] = node.area.norm();
        outward += std::pow(weights[node.node], 4) * node.area;
    }
    outward = outward.isZero(0) ? Vec3::UnitY() : outward.normalized();
    for (int node = 0; node < shares.size(); ++node) {
        const double farness = (grid.nodePosition(node) - centre).squaredNorm() / (2 * deviation * deviation);
        shares[node] *= weights[node] > 0 ? std::exp(-farness) : 0;
    }
    return shares;
}

/// A narrow and a wide load along each axis, and a press that is off the centre in each of two ways.
Matrix likelyLoads(const Model& model, const Frame& frame) {
    const MaterialGrid& grid = model.grid();
    const Discretisation& discretisation = *model.mechanics->discretisation;
    const std::vector<SurfaceNode> surface = surfaceNodes(grid, discretisation.quadrature, discretisation.anchors);
    const Vec3 centre = grid.restPosition(frame.point);
    Vec3 outward;
    const auto sharesOf = [&](double width) {
        return loadShares(grid, discretisation.quadrature, surface, *frame.weights, centre,
                          width * std::max(frame.radius, fewestVoxelsInLoad * grid.spacing / narrowLoad), outward);
    };
    const Eigen::VectorXd narrow = sharesOf(narrowLoad);
    const Eigen::VectorXd wide = sharesOf(wideLoad);
    const Eigen::VectorXd middling = sharesOf((narrowLoad + wideLoad) / 2);
    Mat3 axes;
    axes << outward, outward.unitOrthogonal(), outward.cross(outward.unitOrthogonal());
    Matrix forces(3 * count(grid.nodes), laneCount);
    for (int node = 0; node < count(grid.nodes); ++node) {
        const Vec3 offset = axes.transpose() * (grid.nodePosition(node) - centre);
        forces.block<3, laneCount>(3 * node, 0) << narrow[node] * axes, wide[node] * axes,
            middling[node] * offset[1] * outward, middling[node] * offset[2] * outward;
    }
    return forces;
}

}  // namespace

FunctionSet dentFunctions(const Model& parent, const Frame& frame, const FunctionSet& affine, int wanted,
                          const Progress& progress) {
    // Presses are likelier than drags along the surface, and than misses.
    const Eigen::Array<double, 1, laneCount> importance{1, 0.25, 0.25, 1, 0.25, 0.25, 0.25, 0.25};
    const MaterialGrid& grid = parent.grid();
    const auto& [quadrature, anchors, anchorFrames, rigidFrames, clamps] = *parent.mechanics->discretisation;
    ElasticGrid elastic(grid, quadrature, anchors);
    Matrix fields = lackingResponses(parent, *parent.mechanics, elastic, likelyLoads(parent, frame), progress);

    const Eigen::VectorXd reach = localWeight(grid, anchors, frame.point, functionReach * frame.radius);
    for (int node = 0; node < reach.size(); ++node) {
        const double part = std::min(1.0, std::sqrt(reach[node] / fadeWeight));
        fields.middleRows<3>(3 * node) *= part * (2 - part);
    }
    const Eigen::Array<double, 1, laneCount> energies = elastic.energies(fields);
    fields.array().rowwise() *= (energies > 0).select(importance / energies, 0).sqrt();
    Matrix inner = recoverInnerModes(grid, quadrature, fields);
    const EnergyNorm norm(grid, quadrature);
    return norm.complement(affine, norm.gram(affine), {{std::move(fields), std::move(inner)}}, {wanted, wanted});
}

}  // namespace supple
