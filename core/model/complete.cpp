#include "core/model/complete.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "core/base/alongside.hpp"
#include "core/cubature/fit.hpp"
#include "core/cubature/limits.hpp"
#include "core/cubature/regions.hpp"
#include "core/cubature/repair.hpp"
#include "core/fem/footing.hpp"
#include "core/model/declared.hpp"
#include "core/model/flexibility.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/presets.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {
namespace {

/// A row for each load: its share on each function.
Matrix loadRows(const Model& model) {
    const std::vector<Eigen::VectorXd>& shares = model.matter->loadShares;
    Matrix rows = Matrix::Zero(count(shares), model.functions());
    for (int load = 0; load < count(shares); ++load) {
        for (int node = 0; node < shares[load].size(); ++node) {
            if (shares[load][node] == 0) continue;
            model.basis->visitNode(
                node, [&](int function, double value) { rows(load, function) += shares[load][node] * value; });
        }
    }
    return rows;
}

void assignFreedom(const Model& model, Mechanics& mechanics) {
    std::vector<Freedom>& freedom = mechanics.freedom;
    freedom.resize(model.functions());
    for (int function = 0; function < model.functions(); ++function) {
        freedom[function] = mechanics.exact.mass(function, function) > 0 ? Freedom::Free : Freedom::Held;
    }
    const Discretisation& discretisation = *mechanics.discretisation;
    for (int patch = 0; patch < count(discretisation.anchorFrames); ++patch) {
        const auto first = freedom.begin() + discretisation.anchorFrames[patch].firstFunction;
        if (discretisation.anchors.patches[patch].pinned) {
            std::fill_n(first, affineTerms, Freedom::Held);
        } else {
            std::fill_n(first + 1, 3, Freedom::Rigid);
        }
    }
    for (const AnchorFrame& frame : discretisation.rigidFrames) {
        if (freedom[frame.firstFunction] == Freedom::Free)
            std::fill_n(freedom.begin() + frame.firstFunction + 1, 3, Freedom::Rigid);
    }
    if (mechanics.dependence) {  // Its columns follow the frames'.
        const int frames = count(discretisation.anchorFrames) + count(discretisation.rigidFrames);
        std::fill(freedom.begin() + affineTerms * frames, freedom.end(), Freedom::Dependent);
    }
}

void deriveInertia(Model& model, Mechanics& mechanics) {
    Coefficients momenta = model.rest;
    mechanics.applyMass(mechanics.unit.replicate<3, 1>(), momenta);
    model.mass = momenta.row(0).dot(mechanics.unit);
    mechanics.massShares = momenta.row(0) / model.mass;
    model.centreOfMass = model.rest.lazyProduct(mechanics.massShares.transpose());
    const Coefficients centred = model.rest - model.centreOfMass.lazyProduct(mechanics.unit);
    mechanics.applyMass(centred, momenta);
    mechanics.massMoments = momenta;
    const Mat3 spread = mechanics.massMoments.lazyProduct(centred.transpose());
    mechanics.inverseInertia = (spread.trace() * Mat3::Identity() - spread).inverse();
}

/// A little mass for a free body's rigid motions, and a heavy penalty on straining a rigid frame.
Matrix restraintOf(const Model& model, const Mechanics& mechanics) {
    const Matrix& stiffness = mechanics.exact.stiffness;
    Matrix restraint = Matrix::Zero(stiffness.rows(), stiffness.cols());
    const double shift = negligibleSquaredFrequency(model.grid()) * (model.pinned ? cubature_limits::pinnedShift : 1);
    for (int axis = 0; axis < 3; ++axis) {
        const auto every = Eigen::seqN(axis, model.functions(), 3);
        restraint(every, every) = shift * mechanics.exact.mass;
    }
    for (int function = 1; function < model.functions(); ++function) {
        if (mechanics.freedom[function] != Freedom::Rigid || mechanics.freedom[function - 1] == Freedom::Rigid)
            continue;
        const int first = 3 * function;
        const double penalty = cubature_limits::rigidPenalty * stiffness.block(first, first, 9, 9).trace();
        for (int entry = 0; entry < 9; ++entry) {
            restraint(first + entry, first + entry) += penalty;
            restraint(first + entry, first + 3 * (entry % 3) + entry / 3) += penalty;
        }
    }
    return restraint;
}

std::vector<bool> heldRows(const Mechanics& mechanics) {
    std::vector<bool> held(3 * mechanics.freedom.size());
    for (int row = 0; row < count(held); ++row)
        held[row] = mechanics.freedom[row / 3] == Freedom::Held || mechanics.freedom[row / 3] == Freedom::Dependent;
    return held;
}

/// How the model moves the grid's nodes under forces on them, at small strain.
Matrix restResponse(const Model& model, const Mechanics& mechanics, const Matrix& forces) {
    const int nodes = count(model.grid().nodes);
    const auto blockOf = [](auto& matrix, int index) { return matrix.template block<3, laneCount>(3 * index, 0); };
    Matrix reduced = Matrix::Zero(3 * model.functions(), laneCount);
    for (int node = 0; node < nodes; ++node)
        model.basis->visitNode(
            node, [&](int function, double value) { blockOf(reduced, function) += value * blockOf(forces, node); });
    solveHeld(mechanics.exact.stiffness + restraintOf(model, mechanics), heldRows(mechanics), reduced);
    Matrix moves = Matrix::Zero(forces.rows(), laneCount);
    for (int node = 0; node < nodes; ++node)
        model.basis->visitNode(
            node, [&](int function, double value) { blockOf(moves, node) += value * blockOf(reduced, function); });
    return moves;
}

/// What is left of a force on a free body that is held by its inertia.
Coefficients heldByInertia(const Model& model, const Mechanics& mechanics, Coefficients force) {
    if (model.pinned) return force;
    const Coefficients centred = model.rest - model.centreOfMass.lazyProduct(mechanics.unit);
    const Mat3 moments = centred.lazyProduct(force.transpose());
    const Vec3 torque(moments(1, 2) - moments(2, 1), moments(2, 0) - moments(0, 2), moments(0, 1) - moments(1, 0));
    const Vec3 net = force.lazyProduct(mechanics.unit.transpose());
    force += mechanics.massMoments.colwise().cross(Vec3(mechanics.inverseInertia * torque)) -
             net.lazyProduct(mechanics.massShares);
    return force;
}

/// The declared forces; then for gravity, the loads, the footings and a pull at each local frame, a unit force along
/// each axis.
Matrix trainingLoads(const Model& model, const Mechanics& mechanics, const Matrix& declared, bool withFootings) {
    const Matrix& loads = mechanics.loadRows;
    constexpr int mostRows = 8;
    std::vector<Eigen::RowVectorXd> rows;
    if (model.pinned) rows.push_back(mechanics.massShares);
    for (int load = 0; load < std::min<Eigen::Index>(loads.rows(), mostRows); ++load)
        rows.emplace_back(loads.row(load));
    for (int frame = count(model.frames) - 1; frame >= 0 && count(rows) < mostRows; --frame) {
        if (model.frames[frame].role != FrameRole::Local) break;
        Eigen::VectorXd values(model.functions());
        model.valuesAt(model.frames[frame].point, values);
        rows.emplace_back(values.transpose());
    }
    if (withFootings && !model.pinned) {
        for (const Footing& footing :
             footingsOf(model.grid(), mechanics.discretisation->quadrature, model.matter->vertices)) {
            Eigen::RowVectorXd& row = rows.emplace_back(Eigen::RowVectorXd::Zero(model.functions()));
            for (int node = 0; node < footing.shares.size(); ++node) {
                const double share = footing.shares[node];
                if (share > 0)
                    model.basis->visitNode(node, [&](int function, double value) { row[function] += share * value; });
            }
        }
    }
    Matrix forces = Matrix::Zero(3 * model.functions(), declared.cols() + 3 * count(rows));
    for (int node = 0; 3 * node < declared.rows(); ++node) {
        model.basis->visitNode(node, [&](int function, double value) {
            forces.block(3 * function, 0, 3, declared.cols()) += value * declared.middleRows<3>(3 * node);
        });
    }
    for (int column = 0; column < forces.cols(); ++column) {
        const auto row = static_cast<int>(column - declared.cols());
        const Coefficients force =
            row < 0 ? Coefficients(Eigen::VectorXd(forces.col(column)).reshaped(3, model.functions()))
                    : Coefficients(Vec3::Unit(row % 3).lazyProduct(rows[row / 3]));
        forces.col(column) = heldByInertia(model, mechanics, force).reshaped();
    }
    return forces;
}

void correctMuscles(const Model& model, Mechanics& mechanics) {
    const int muscles = mechanics.muscles->muscles;
    mechanics.missedByRule.assign(muscles, 0 * model.rest);
    if (model.design.model.cubature == CubatureKind::Voxels || mechanics.rule.points.empty()) return;
    const Quadrature& quadrature = mechanics.discretisation->quadrature;
    SampledMuscles sampled = sampleMuscles(model.grid(), quadrature, *model.basis, mechanics.rule, *mechanics.muscles);
    Matrix exact = 0 * sampled.forces;
    exact.leftCols(muscles) =
        trainingLoads(model, mechanics, declaredForces(model, mechanics, quadrature).forces, false).leftCols(muscles);
    const Matrix restraint = restraintOf(model, mechanics);
    solveHeld(mechanics.exact.stiffness + restraint, heldRows(mechanics), exact);
    solveHeld(sampled.stiffness + restraint, heldRows(mechanics), sampled.forces);
    exact -= sampled.forces;
    for (int muscle = 0; muscle < muscles; ++muscle)
        mechanics.missedByRule[muscle] = Eigen::VectorXd(exact.col(muscle)).reshaped(3, model.functions());
}

/// What the mass and the points couple, besides any tiles that the mechanics list already.
std::vector<std::pair<int, int>> tilePatternOf(const Mechanics& mechanics) {
    const int tiles = count(mechanics.freedom) / laneCount;
    std::vector<bool> overlaps(static_cast<std::size_t>(tiles) * tiles);
    const auto join = [&](int a, int b) { overlaps[a / laneCount * tiles + b / laneCount] = true; };
    const Matrix& dense = mechanics.exact.mass;
    for (int row = 0; row < dense.rows(); ++row) {
        for (int column = 0; column < dense.cols(); ++column) {
            if (dense(row, column) != 0) join(row, column);
        }
    }
    const SparseMatrix& sparse = mechanics.sparseMass;
    for (int row = 0; row < sparse.rows(); ++row) {
        for (int entry = sparse.starts[row]; entry < sparse.starts[row + 1]; ++entry) join(row, sparse.indices[entry]);
    }
    for (const PointBlock& block : mechanics.blocks) {
        for (const int a : block.functions) {
            for (const int b : block.functions) join(a, b);
        }
    }
    std::vector<std::pair<int, int>> pattern = mechanics.tilePattern;
    for (int i = 0; i < tiles * tiles; ++i) {
        if (overlaps[i]) pattern.emplace_back(i / tiles, i % tiles);
    }
    return pattern;
}

}  // namespace

Matrix lackingResponses(const Model& model, const Mechanics& mechanics, ElasticGrid& elastic, Matrix forces,
                        const Progress& progress) {
    constexpr double tolerance = 0.03;
    elastic.balance(forces);
    return elastic.staticResponses(forces - elastic.forcesOf(restResponse(model, mechanics, forces)), progress,
                                   tolerance);
}

void deriveDynamics(Model& model, Mechanics& mechanics) {
    if (mechanics.freedom.empty() || model.parent != nullptr) assignFreedom(model, mechanics);
    model.unknowns = static_cast<int>(3 * std::ranges::count(mechanics.freedom, Freedom::Free) +
                                      std::ranges::count(mechanics.freedom, Freedom::Rigid));
    deriveInertia(model, mechanics);
    mechanics.loadRows = loadRows(model);
    if (!mechanics.cavities) return;
    mechanics.cavityRows.resize(count(mechanics.cavities->points), model.functions());
    for (int point = 0; point < mechanics.cavityRows.rows(); ++point)
        model.valuesAt(mechanics.cavities->points[point],
                       Eigen::VectorXd::Map(&mechanics.cavityRows(point, 0), model.functions()));
}

void chooseCubature(const Model& model, Mechanics& mechanics, std::vector<int> voxels, int addedPoints,
                    const Progress& progress, bool withFootings) {
    progress.report("Fitting cubature", 0.85);
    const MaterialGrid& grid = model.grid();
    const Discretisation& discretisation = *mechanics.discretisation;
    const CubatureKind kind = model.design.model.cubature;
    std::erase_if(voxels, [&](int voxel) { return !discretisation.anchors.deforms(grid.voxels[voxel]); });
    if (voxels.empty() || model.unknowns == 0) return;
    if (kind == CubatureKind::Voxels || pointsPerVoxel * count(voxels) <= addedPoints) {
        if (model.parent == nullptr) mechanics.rule = voxelRule(discretisation.quadrature, voxels);
        if (model.parent == nullptr || kind == CubatureKind::Voxels) return;
    }
    if (kind == CubatureKind::Regions && model.parent == nullptr) {
        WeightFields weights;
        for (const Frame& frame : model.frames) weights.push_back(frame.weights.get());
        mechanics.rule = regionRule(grid, discretisation.quadrature, weights, voxels);
        return;
    }
    const Matrix declared = declaredForces(model, mechanics, discretisation.quadrature).forces;
    Training training = makeTraining(mechanics.exact, restraintOf(model, mechanics), heldRows(mechanics),
                                     trainingLoads(model, mechanics, declared, withFootings));
    const int budget = roundUpToLanes(count(mechanics.rule.points) + addedPoints);
    mechanics.rule =
        fitCubature(grid, discretisation.quadrature, *model.basis, training, voxels, mechanics.rule, budget, progress);

    if (model.parent == nullptr && model.functions() <= cubature_limits::largestChecked) {
        mechanics.rule = repairCubature(grid, discretisation.quadrature, *model.basis, std::move(training),
                                        mechanics.exact.stiffness, voxels, mechanics.rule, progress);
    }
}

std::shared_ptr<const Model> seal(Model model, Mechanics mechanics) {
    mechanics.tilePattern = tilePatternOf(mechanics);
    if (!mechanics.rule.points.empty()) model.cubaturePoints = mechanics.rule.points;
    model.mechanics = std::make_shared<const Mechanics>(std::move(mechanics));
    return std::make_shared<const Model>(std::move(model));
}

std::shared_ptr<const Model> complete(Model model, Mechanics mechanics, std::vector<int> voxels, int addedPoints,
                                      const Progress& progress, ElasticGrid* elastic) {
    deriveDynamics(model, mechanics);
    auto flexibility = alongside([&]() -> std::shared_ptr<const Flexibility> {
        if (elastic == nullptr) return mechanics.flexibility;
        const Discretisation& discretisation = *mechanics.discretisation;
        return std::make_shared<const Flexibility>(
            model.grid(), discretisation.quadrature, discretisation.anchors, mechanics.size,
            presetFor(model.design.model.quality).dentSolves, [&](Matrix forces) {
                return lackingResponses(model, mechanics, *elastic, std::move(forces), progress.silent());
            });
    });
    chooseCubature(model, mechanics, std::move(voxels), addedPoints, progress, elastic != nullptr);
    mechanics.flexibility = flexibility.get();
    if (mechanics.muscles) correctMuscles(model, mechanics);
    mechanics.blocks =
        makePointBlocks(model.grid(), mechanics.discretisation->quadrature, *model.basis, mechanics.rule);
    return seal(std::move(model), std::move(mechanics));
}

}  // namespace supple
