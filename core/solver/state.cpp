#include "core/solver/state.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/freedom.hpp"
#include "core/solver/projection.hpp"
#include "core/solver/rig_drive.hpp"
#include "core/solver/rigid_motion.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// A state's four fields side by side: a row for each function, and three columns for each field.
constexpr int fieldColumns = 2 * laneCount;

std::array<Coefficients BodyState::*, 4> fields() {
    return {&BodyState::position, &BodyState::previousPosition, &BodyState::velocity, &BodyState::previousVelocity};
}

bool sameTopology(const MaterialGrid& a, const MaterialGrid& b) {
    return a.planes == b.planes && std::ranges::equal(a.voxels, b.voxels, {}, &Voxel::nodes, &Voxel::nodes);
}

/// The old fields at the nodes of the new grid.
Matrix resample(const Model& from, const BodyState& state, const Model& to) {
    Matrix packed = Matrix::Zero(from.functions(), fieldColumns);
    for (int field = 0; field < 4; ++field) packed.middleCols<3>(3 * field) = (state.*fields()[field]).transpose();
    Matrix old = Matrix::Zero(count(from.grid().nodes), fieldColumns);
    parallelParts(static_cast<int>(old.rows()), [&](int, int begin, int end) {
        for (int node = begin; node < end; ++node) {
            from.basis->visitNode(node, [&](int function, double value) {
                old.row(node).head<12>() += value * packed.row(function).head<12>();
            });
        }
    });
    if (from.dualBlend) {
        old.leftCols<3>() = Matrix::Map(from.nodePositions(state.position).front().data(), old.rows(), 3);
        old.middleCols<3>(3) = Matrix::Map(from.nodePositions(state.previousPosition).front().data(), old.rows(), 3);
    }
    const MaterialGrid& grid = to.grid();
    if (sameTopology(from.grid(), grid)) return old;

    // A corner is read through the old voxel that holds its own voxel's material, which is on the right side of any
    // gap.
    Matrix result = Matrix::Zero(count(grid.nodes), fieldColumns);
    Eigen::VectorXd readings = Eigen::VectorXd::Zero(result.rows());
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Vec3 centroid = grid.restPosition({index, to.mechanics->discretisation->quadrature[index].centroid});
        const Voxel& holder = from.grid().voxels[locate(from.grid(), centroid).voxel];
        for (const int node : grid.voxels[index].nodes) {
            const Vec3 local =
                (grid.nodePosition(node) - from.grid().position(holder.cell)).cwiseQuotient(from.grid().size(holder));
            const auto weights = GridPoint{0, local}.weights();
            for (int corner = 0; corner < 8; ++corner)
                result.row(node).head<12>() += weights[corner] * old.row(holder.nodes[corner]).head<12>();
            readings[node] += 1;
        }
    }
    return readings.cwiseInverse().asDiagonal() * result;
}

/// ∫ ρ b fᵀ for the nodal fields f.
Matrix momentsOf(const Model& model, const Matrix& nodal) {
    const MaterialGrid& grid = model.grid();
    Matrix momenta = Matrix::Zero(nodal.rows(), fieldColumns);
    Eigen::Matrix<double, 8, 8, Eigen::RowMajor> shapes;
    Eigen::Matrix<double, 8, fieldColumns, Eigen::RowMajor> corners;
    Eigen::Matrix<double, 8, fieldColumns, Eigen::RowMajor> samples;
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        const VoxelRule& rule = model.mechanics->discretisation->quadrature[index];
        for (int i = 0; i < 8; ++i) {
            shapes.row(i) = Eigen::Matrix<double, 1, 8>(GridPoint{0, rule.point(i)}.weights().data());
            corners.row(i) = nodal.row(voxel.nodes[i]);
        }
        multiply(samples, shapes, corners);
        multiply(corners, shapes.transpose(), samples);
        for (int i = 0; i < 8; ++i)
            momenta.row(voxel.nodes[i]).head<12>() +=
                rule.volume * voxel.material.density / pointsPerVoxel * corners.row(i).head<12>();
    }
    Matrix moments = Matrix::Zero(model.functions(), fieldColumns);
    for (int node = 0; node < nodal.rows(); ++node) {
        model.basis->visitNode(node, [&](int function, double value) {
            moments.row(function).head<12>() += value * momenta.row(node).head<12>();
        });
    }
    return moments;
}

/// The rigid motion that takes a patch nearest to three columns of `nodal`. The turn of the body as a whole settles
/// what a patch of one node or one line leaves open.
Pose fitPose(const MaterialGrid& grid, const Anchor& patch, const Matrix& nodal, int column, const Mat3& bodyTurn) {
    Vec3 restCentre = Vec3::Zero();
    Vec3 centre = Vec3::Zero();
    for (const int node : patch.nodes) {
        restCentre += grid.nodePosition(node) / count(patch.nodes);
        centre += nodal.row(node).segment<3>(column).transpose() / count(patch.nodes);
    }
    Mat3 covariance = 1e-9 * grid.spacing * grid.spacing * bodyTurn;
    for (const int node : patch.nodes) {
        covariance += (nodal.row(node).segment<3>(column).transpose() - centre) *
                      (grid.nodePosition(node) - restCentre).transpose();
    }
    Pose pose(nearestRotation(covariance));
    pose.translation() = centre - pose.linear() * restCentre;
    return pose;
}

/// A first guess at `to`'s state: the body as a whole, or its pins, where they were, and each rigid frame with its own
/// material or as it was.
BodyState roughly(const Model& from, const BodyState& state, const Model& to, const Matrix& nodal,
                  const Mat3& bodyTurn) {
    const Discretisation& discretisation = *to.mechanics->discretisation;
    Anchor whole{.nodes = std::vector<int>(nodal.rows())};
    std::iota(whole.nodes.begin(), whole.nodes.end(), 0);
    const Pose pose =
        fitPose(to.grid(), to.pinned ? discretisation.anchors.patches[discretisation.anchors.rigidCount] : whole, nodal,
                0, bodyTurn);
    BodyState guess = startingState(to, pose);
    if (!to.pinned) guess.placement = state.placement;

    const auto place = [&](const AnchorFrame& frame, const Pose& motion) {
        guess.position.middleCols<4>(frame.firstFunction) << motion * frame.origin, motion.linear();
    };
    for (int patch = 0; patch < count(discretisation.anchorFrames); ++patch)
        place(discretisation.anchorFrames[patch],
              fitPose(to.grid(), discretisation.anchors.patches[patch], nodal, 0, bodyTurn));
    const std::vector<AnchorFrame>& before = from.mechanics->discretisation->rigidFrames;
    for (const AnchorFrame& frame : discretisation.rigidFrames) {
        if (const auto same = std::ranges::find(before, frame.origin, &AnchorFrame::origin); same != before.end()) {
            guess.position.middleCols<4>(frame.firstFunction) = state.position.middleCols<4>(same->firstFunction);
            continue;
        }
        const auto& corners = to.grid().voxels[locate(to.grid(), frame.origin).voxel].nodes;
        place(frame, fitPose(to.grid(), {.nodes = {corners.begin(), corners.end()}}, nodal, 0, bodyTurn));
    }
    restoreAllowed(to, guess.position);
    return guess;
}

/// Whether `to` is `from` with more local frames.
bool extends(const Model& from, const Model* to) {
    while (to != nullptr && to->basis != from.basis) to = to->parent.get();
    return to != nullptr;
}

}  // namespace

BodyState startingState(const Model& model, const Pose& placement, const Vec3& velocity, const Vec3& spin) {
    const Mechanics& mechanics = *model.mechanics;
    BodyState state{.placement = placement};
    state.position =
        placement.linear().lazyProduct(model.rest) + Vec3(placement.translation()).lazyProduct(mechanics.unit);
    state.velocity = crossMatrix(spin).lazyProduct(state.position) +
                     Vec3(velocity - spin.cross(placement * model.centreOfMass)).lazyProduct(mechanics.unit);
    if (model.pinned && !state.velocity.isZero(0) && !mechanics.ownElasticity) {
        // The nearest velocity, by mass, that leaves the pins still.
        std::vector<int> free;
        for (int function = 0; function < model.functions(); ++function) {
            if (mechanics.freedom[function] != Freedom::Held) free.push_back(function);
        }
        const Matrix momentum = product(state.velocity, mechanics.exact.mass).transpose();
        state.velocity.setZero();
        state.velocity(Eigen::all, free) =
            solveSymmetric(mechanics.exact.mass(free, free), momentum(free, Eigen::all)).transpose();
    }
    if (model.pinned) keepAllowed(model, state.position, state.velocity);
    state.previousPosition = state.position;
    state.previousVelocity = state.velocity;
    return state;
}

BodyState carryOver(const Model& from, const BodyState& state, const Model& to) {
    if (from.rig && to.rig) return carryFleshOver(from, state, to);
    BodyState result = state;
    if (extends(from, &to)) {
        for (const auto field : fields()) (result.*field).conservativeResizeLike(Coefficients::Zero(3, to.functions()));
        return result;
    }
    const Mechanics& mechanics = *to.mechanics;
    const Discretisation& discretisation = *mechanics.discretisation;
    const Matrix nodal = resample(from, state, to);
    const Mat3 bodyTurn = from.pinned ? Mat3(state.placement.linear()) : bodyRotation(from, state.position);

    if (to.design.model.method != Method::Frames || to.design.model.kind == FrameKind::Rigid)
        return projectState(to, roughly(from, state, to, nodal, bodyTurn), nodal.leftCols<3>(), nodal.middleCols<3>(6));

    // Anchors take the pose of their own material, so that what is newly pinned is held where it is.
    Matrix packed = Matrix::Zero(to.functions(), fieldColumns);
    for (int function = 0; function < to.functions(); ++function)
        packed.row(function).head<6>() = to.rest.col(function).transpose().replicate<1, 2>();
    std::vector<bool> placed(to.functions());
    for (int patch = 0; patch < count(discretisation.anchorFrames); ++patch) {
        const auto [first, origin] = discretisation.anchorFrames[patch];
        const Anchor& anchor = discretisation.anchors.patches[patch];
        for (const int column : {3, 0}) {
            const Pose pose = fitPose(to.grid(), anchor, nodal, anchor.pinned ? 0 : column, bodyTurn);
            packed.block<4, 3>(first, column) << (pose * origin).transpose(), pose.linear().transpose();
            if (patch == discretisation.anchors.rigidCount) result.placement = pose;
        }
        std::fill_n(placed.begin() + first, 4, true);
    }

    const Matrix remainder = momentsOf(to, nodal) - product(mechanics.exact.mass, packed);
    for (const int column : {0, 6}) {  // Positions, and then velocities, which rigid frames take by projection too.
        std::vector<int> free;
        for (int function = 0; function < to.functions(); ++function) {
            if (mechanics.freedom[function] != Freedom::Held && (column > 0 || !placed[function]))
                free.push_back(function);
        }
        const auto columns = Eigen::seqN(column, 6);
        packed(free, columns) += solveSymmetric(mechanics.exact.mass(free, free), remainder(free, columns));
    }
    for (int field = 0; field < 4; ++field) result.*fields()[field] = packed.middleCols<3>(3 * field).transpose();
    return result;
}

}  // namespace supple
