#include "core/solver/verify.hpp"

#include "core/fem/full_statics.hpp"
#include "core/model/declared.hpp"
#include "core/model/dent_field.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/modes/elastic_grid.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/freedom.hpp"
#include "core/solver/inverse_hessian.hpp"
#include "core/solver/rigid_motion.hpp"
#include "core/solver/touch_loads.hpp"

// Both solves are made in the body's rest axes.
namespace supple {
namespace {

/// The forces with which the ground would carry the weight, through the lowest material.
Matrix groundForces(const MaterialGrid& grid, const Eigen::VectorXd& masses, const Vec3& gravity) {
    Eigen::VectorXd depths(masses.size());
    for (int node = 0; node < depths.size(); ++node) depths[node] = gravity.normalized().dot(grid.nodePosition(node));
    const double sole = std::max(2 * grid.spacing, 0.05 * (depths.maxCoeff() - depths.minCoeff()));
    const Eigen::VectorXd shares = (depths.array() >= depths.maxCoeff() - sole).select(masses, 0);
    return -(masses.sum() / shares.sum()) * shares.lazyProduct(gravity.transpose());
}

Matrix nodalForces(const Model& model, const Eigen::VectorXd& masses, const Mat3& toRest, const Vec3& gravity,
                   const Matrix& touching, const Exertions& exertions) {
    Matrix forces = masses.lazyProduct(Vec3(toRest * gravity).transpose()) + touching;
    for (int load = 0; load < count(model.design.loads); ++load) {
        forces += model.matter->loadShares[load].lazyProduct(
            Vec3(toRest * exertions.drives->loads[load].at(exertions.time)).transpose());
    }
    if (model.pinned) return forces;
    if (model.design.loads.empty() && touching.isZero(0))
        forces += groundForces(model.grid(), masses, toRest * gravity);
    Matrix column = Matrix::Zero(forces.size(), laneCount);
    column.col(0) = withColumns(forces, 1);
    RigidMotions(model.nodePositions(model.rest), masses).balance(column);
    Eigen::VectorXd::Map(forces.data(), forces.size()) = column.col(0);
    return forces;
}

Coefficients reducedForce(const Model& model, const Matrix& forces) {
    Coefficients force = 0 * model.rest;
    for (int node = 0; node < forces.rows(); ++node)
        model.basis->visitNode(node,
                               [&](int function, double value) { force.col(function) += value * forces.row(node); });
    return force;
}

/// The forces of contacts and attachments, which are in rest axes, and that of `touches` already.
Matrix supportForces(const Model& model, const Mat3& toRest, std::span<const Touch> touches,
                     const Exertions& exertions) {
    Matrix forces = touchForces(model, touches);
    for (const auto& [where, wrench] : exertions.tugs) {
        Eigen::Matrix<double, 6, 1> amounts;
        amounts << toRest * wrench.force, toRest * wrench.torque;
        Eigen::VectorXd::Map(forces.data(), forces.size()) +=
            unitWrenches(*model.matter, model.mechanics->discretisation->quadrature, where).lazyProduct(amounts);
    }
    return forces;
}

/// At small strain, so one solve at rest is enough. Rigid frames and a cage's normals then move along their tangents.
Coefficients freeEquilibrium(const Model& model, const FullProblem& full, std::string& failure) {
    Objective objective(model);
    objective.response = full.response;
    objective.inertia = full.tether;
    InverseHessian inverse(model, objective.elasticity().cost());
    if (!inverse.factorise(objective, model.rest, Curvature::Exact)) {
        failure = "its stiffness matrix cannot be factorised";
        return model.rest;
    }
    Coefficients move = reducedForce(model, full.forces);
    reduceForce(model, model.rest, move);
    inverse.apply(move.data());
    keepAllowed(model, model.rest, move);
    return model.rest + move;
}

/// At any strain, and in rest axes. The problem's forces include the loads, and the weight under `gravity`.
Coefficients largeEquilibrium(const std::shared_ptr<const Model>& model, BodySettings settings, const FullProblem& full,
                              const Vec3& gravity, std::string& failure, const Progress& progress) {
    settings.selfContact = false;
    Solver solver;
    solver.setEnvironment({.gravity = gravity});
    solver.addBody(model, settings, startingState(*model, Pose::Identity()));
    solver.setStandingForces(
        0, reducedForce(*model, full.forces) - Vec3(model->mass * gravity).lazyProduct(model->mechanics->massShares));
    Drives drives{.loads = std::vector<Keyed<Vec3>>(model->design.loads.size()), .pressure = full.pressure};
    drives.contractions.assign(full.contractions.begin(), full.contractions.end());
    solver.setDrives(0, drives);
    failure = solver.solveStatic(0, {}, progress).failure;
    const Coefficients& position = solver.state(0).position;
    const Pose back = overallPose(*model, position, Pose::Identity()).inverse();
    return back.linear().lazyProduct(position) + Vec3(back.translation()).lazyProduct(model->mechanics->unit);
}

/// Takes out the rigid motion by which two poses of a free body differ.
void alignTo(const Matrix& reference, const Eigen::VectorXd& masses, Matrix& nodes) {
    const auto centreOf = [&](const Matrix& points) {
        return Eigen::RowVector3d(masses.transpose().lazyProduct(points) / masses.sum());
    };
    const Matrix centred = nodes.rowwise() - centreOf(nodes);
    const Mat3 turn = nearestRotation(Matrix(masses.asDiagonal() * reference).transpose().lazyProduct(centred));
    nodes = centred.lazyProduct(turn.transpose()).rowwise() + centreOf(reference);
}

Matrix withoutRigidMotion(const Model& model, const Eigen::VectorXd& masses, Matrix moves) {
    Matrix column = Matrix::Zero(moves.size(), laneCount);
    column.col(0) = withColumns(moves, 1);
    RigidMotions(model.nodePositions(model.rest), masses).removeFrom(column);
    Eigen::VectorXd::Map(moves.data(), moves.size()) = column.col(0);
    return moves;
}

GridPose gridPoseOf(const Model& model, const Coefficients& q) {
    const MaterialGrid& grid = model.grid();
    Model linear = model;
    if (!model.pinned) linear.dualBlend = nullptr;  // As `freeEquilibrium` has it.
    GridPose pose{Matrix::Map(linear.nodePositions(q).front().data(), count(grid.nodes), 3),
                  Matrix(3 * count(grid.voxels), 3)};
    Matrix amplitudes;
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        model.basis->amplitudes(grid, voxel, amplitudes);
        pose.inner.middleRows<3>(3 * voxel) = amplitudes.bottomRows<3>().lazyProduct(q.transpose());
    }
    return pose;
}

void compare(const Model& model, const Eigen::VectorXd& masses, const Matrix& reduced, const Matrix& full,
             Verification& result) {
    const MaterialGrid& grid = model.grid();
    const Matrix difference = reduced - full;
    const Matrix displacement = full - gridPoseOf(model, model.rest).nodes;
    result.errors = difference.rowwise().norm().cast<float>();
    result.relativeError = std::sqrt(masses.dot(difference.rowwise().squaredNorm()) /
                                     (masses.dot(displacement.rowwise().squaredNorm()) + 1e-300));
    for (const GridPoint& vertex : model.matter->vertices) {
        const Eigen::Matrix<double, 1, 8> weights(vertex.weights().data());
        const auto lengthOf = [&](const Matrix& field) {
            return weights.lazyProduct(field(grid.voxels[vertex.voxel].nodes, Eigen::all)).norm();
        };
        result.largestDisplacement = std::max(result.largestDisplacement, lengthOf(displacement));
        if (lengthOf(difference) <= result.largestError) continue;
        result.largestError = lengthOf(difference);
        result.worstPoint = grid.restPosition(vertex);
    }
}

}  // namespace

Pose overallPose(const Model& model, const Coefficients& position, const Pose& placement) {
    if (model.pinned) return placement;
    Pose pose(bodyRotation(model, position));
    pose.translation() = model.centreOfMassAt(position) - pose.linear() * model.centreOfMass;
    return pose;
}

std::vector<Touch> touchesOn(int body, std::vector<Touch> touches) {
    std::erase_if(touches, [body](const Touch& touch) { return touch.body != body; });
    return touches;
}

Verification verify(const std::shared_ptr<const Model>& model, const BodySettings& settings, const Pose& placement,
                    const Vec3& gravity, const Progress& progress, std::vector<Touch> touches,
                    const Exertions& exertions) {
    // A rig's contacts are those of some pose of its clip, and its flesh is verified in the bind pose.
    if (model->rig)
        return verify(model->rig->flesh, settings, placement, gravity, progress, {},
                      {exertions.drives, exertions.time});
    Exertions acting = exertions;
    if (!acting.drives) acting.drives = Drives::of(model->design);
    const Mechanics& mechanics = *model->mechanics;
    const Discretisation& discretisation = *mechanics.discretisation;
    Verification result{.actuated = acting.drives->actuateAt(acting.time)};
    result.fullUnknowns = 3 * static_cast<int>(std::ranges::count(discretisation.anchors.pinned, false));
    // Forces that keep their directions would topple a free body that deforms far.
    const bool floats = result.actuated && !model->pinned;
    if (floats) touches.clear();
    result.touched = !touches.empty() || (!floats && !acting.tugs.empty());
    if (gravity.isZero(0) && model->design.loads.empty() && !result.touched && !result.actuated)
        throw InputError(
            "there is nothing to verify: the body has no loads, nothing touches it, and there is no gravity");
    const Mat3 toRest = placement.linear().transpose();
    for (Touch& touch : touches) {
        touch.force = toRest * touch.force;
        touch.normal = toRest * touch.normal;
        // The grid cannot judge a load that is under two voxels in radius.
        if (touch.core > 0) touch.core = std::max(touch.core, 2 * model->grid().spacing / discRadius);
    }
    const Eigen::VectorXd masses = lumpToNodes(model->grid(), discretisation.quadrature, true);
    const bool large = model->pinned || floats;
    const double pressure = acting.drives->pressure.at(acting.time);
    const FullProblem problem{
        model->grid(),
        discretisation.quadrature,
        discretisation.anchors,
        {large ? settings.law : Law::Linear, settings.stiffnessScale, 0, settings.lawOptions},
        floats ? Matrix::Zero(masses.size(), 3)
               : nodalForces(*model, masses, toRest, gravity, supportForces(*model, toRest, touches, acting), acting),
        settings.stiffnessScale * negligibleSquaredFrequency(model->grid()) * (model->pinned ? 1e-5 : 1e-2),
        mechanics.muscles.get(),
        acting.drives->contractionsAt(acting.time),
        pressure != 0 ? mechanics.cavities.get() : nullptr,
        pressure};

    progress.report("Solving the model", 0);
    const Coefficients reduced =
        large ? largeEquilibrium(model, settings, problem, floats ? Vec3::Zero() : Vec3(toRest * gravity),
                                 result.failure, progress)
              : freeEquilibrium(*model, problem, result.failure);
    result.reduced =
        placement.linear().lazyProduct(reduced) + Vec3(placement.translation()).lazyProduct(model->mechanics->unit);
    if (!result.failure.empty()) return result;

    GridPose start = gridPoseOf(*model, reduced);
    result.dent = dentUnder(*model, settings, touches, !model->pinned);
    const std::vector<Vec3> dented = DentField(*model, model->pinned ? reduced : model->rest, result.dent).atNodes();
    Matrix moves = Matrix::Map(dented.front().data(), count(dented), 3);
    // The grid has no rigid motion, by mass. A dent has a little.
    if (!model->pinned) moves = withoutRigidMotion(*model, masses, moves);
    start.nodes += moves;
    std::optional<GridPose> full = solveFullStatics(problem, start, progress);
    if (!full) {
        result.failure = "the full grid found no equilibrium; the material may be crushed or buckling under this load";
        return result;
    }
    if (floats) alignTo(start.nodes, masses, full->nodes);
    compare(*model, masses, start.nodes, full->nodes, result);
    for (int node = 0; node < full->nodes.rows(); ++node)
        result.full.push_back(placement * Vec3(full->nodes.row(node)));
    return result;
}

}  // namespace supple
