#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/model/complete.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/rig/flesh_elasticity.hpp"
#include "core/model/rig/rig_build.hpp"

namespace supple {
namespace {

/// The joints' functions, after `padding` that are zero.
FunctionSet jointFunctions(const MaterialGrid& grid, const RigBinding& rig, int padding) {
    SparseMatrix weights;
    for (int node = 0; node < rig.nodeWeights.size(); ++node) {
        for (const auto [joint, weight] : rig.nodeWeights[node]) weights.append(joint, weight);
        weights.endRow();
    }
    std::vector<FrameTerms> frames;
    for (const RigBinding::Joint& joint : rig.joints) frames.push_back({count(frames), joint.bind.translation()});
    FunctionSet functions = frameFunctions(grid, weights, frames);
    functions.size += padding;
    for (int& function : functions.local.indices) function += padding;
    return functions;
}

SparseMatrix nodalMass(const MaterialGrid& grid, const Quadrature& quadrature) {
    SparseMatrix mass = nodePattern(grid, 1);
    Eigen::Matrix<double, 8, 8, Eigen::RowMajor> shapes;
    Eigen::Matrix<double, 8, 8, Eigen::RowMajor> element;
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        for (int point = 0; point < pointsPerVoxel; ++point)
            shapes.row(point) =
                Eigen::Matrix<double, 1, 8>(GridPoint{0, quadrature[voxel].point(point)}.weights().data());
        multiply(element, shapes.transpose(), shapes);
        addElement(mass, grid.voxels[voxel], element.data(),
                   quadrature[voxel].volume * grid.voxels[voxel].material.density / pointsPerVoxel);
    }
    return mass;
}

/// The flesh's mass matrix, with rows and columns for the joints. They need no stiffness, which would cost far more.
Matrix massWithJoints(const Model& model, const Mechanics& flesh, int firstJointFunction) {
    const SparseMatrix nodal = nodalMass(model.grid(), flesh.discretisation->quadrature);
    const int added = model.functions() - firstJointFunction;
    std::vector<Matrix> sums(partCount, Matrix::Zero(added, model.functions()));
    parallelParts(nodal.rows(), [&](int part, int begin, int end) {
        Eigen::RowVectorXd weighed(model.functions());
        for (int node = begin; node < end; ++node) {
            weighed.setZero();
            for (int entry = nodal.starts[node]; entry < nodal.starts[node + 1]; ++entry) {
                model.basis->visitNode(nodal.indices[entry],
                                       [&weighed, mass = nodal.values[entry]](int function, double value) {
                                           weighed[function] += mass * value;
                                       });
            }
            model.basis->visitNode(node, [&](int function, double value) {
                if (function >= firstJointFunction) sums[part].row(function - firstJointFunction) += value * weighed;
            });
        }
    });
    Matrix mass = Matrix::Zero(model.functions(), model.functions());
    for (const Matrix& sum : sums) mass.bottomRows(added) += sum;
    mass.topLeftCorner(firstJointFunction, firstJointFunction) = flesh.exact.mass;
    mass.topRightCorner(firstJointFunction, added) = mass.bottomLeftCorner(added, firstJointFunction).transpose();
    return mass;
}

}  // namespace

std::shared_ptr<const Model> addSkeleton(const BodyDesign& design, RigBinding rig) {
    const std::shared_ptr<const Model> flesh = rig.flesh;
    const AnchorFrame& carrier = flesh->mechanics->discretisation->anchorFrames.front();
    rig.carrier = carrier.firstFunction;
    rig.carrierOrigin = carrier.origin;
    rig.firstFunction = flesh->functions();
    rig.pointWeights = weighPoints(*flesh, rig.nodeWeights);

    Model model = *flesh;
    model.design = design;
    model.parent = nullptr;
    Basis basis = *flesh->basis;
    basis.append(jointFunctions(model.grid(), rig, basis.paddedSize() - basis.size()));
    model.rest.conservativeResizeLike(Coefficients::Zero(3, basis.paddedSize()));
    model.basis = std::make_shared<const Basis>(std::move(basis));
    model.rig = std::make_shared<const RigBinding>(std::move(rig));

    Mechanics mechanics = *flesh->mechanics;
    mechanics.exact = {.mass = massWithJoints(model, *flesh->mechanics, flesh->functions())};
    mechanics.unit.conservativeResizeLike(Eigen::RowVectorXd::Zero(model.functions()));
    mechanics.freedom.resize(model.functions(), Freedom::Held);
    mechanics.ownElasticity = [binding = model.rig](const Mechanics& /*mechanics*/) {
        return std::make_unique<FleshElasticity>(*binding);
    };
    deriveDynamics(model, mechanics);
    // Held columns couple to nothing, so the joints cost the factor next to nothing.
    for (int tile = flesh->functions() / laneCount; tile < model.functions() / laneCount; ++tile)
        mechanics.tilePattern.emplace_back(tile, tile);
    model.mechanics = std::make_shared<const Mechanics>(std::move(mechanics));
    return std::make_shared<const Model>(std::move(model));
}

}  // namespace supple
