#include "core/model/complete.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "core/cubature/fit.hpp"
#include "core/model/frame_functions.hpp"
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

void assignFreedom(Model& model, Mechanics& mechanics) {
    std::vector<Freedom>& freedom = mechanics.freedom;
    freedom.resize(model.functions());
    for (int function = 0; function < model.functions(); ++function) {
        freedom[function] = mechanics.exact.mass(function, function) > 0 ? Freedom::Free : Freedom::Held;
    }
    const Groundwork& groundwork = *mechanics.groundwork;
    for (int patch = 0; patch < count(groundwork.anchorFrames); ++patch) {
        const auto first = freedom.begin() + groundwork.anchorFrames[patch].firstFunction;
        if (groundwork.anchors.patches[patch].pinned) {
            std::fill_n(first, affineTerms, Freedom::Held);
        } else {
            std::fill_n(first + 1, 3, Freedom::Rigid);
        }
    }
    model.unknowns =
        static_cast<int>(3 * std::ranges::count(freedom, Freedom::Free) + std::ranges::count(freedom, Freedom::Rigid));
}

void deriveInertia(Model& model, Mechanics& mechanics) {
    const Matrix& mass = mechanics.exact.mass;
    const Matrix firstMoments = product(mechanics.unit, mass);
    model.mass = firstMoments.row(0).dot(mechanics.unit);
    mechanics.massShares = firstMoments / model.mass;
    model.centreOfMass = model.rest.lazyProduct(mechanics.massShares.transpose());
    const Coefficients centred = model.rest - model.centreOfMass.lazyProduct(mechanics.unit);
    mechanics.massMoments = product(centred, mass);
    const Mat3 spread = mechanics.massMoments.lazyProduct(centred.transpose());
    mechanics.inverseInertia = (spread.trace() * Mat3::Identity() - spread).inverse();
}

/// A little mass for a free body's rigid motions, and a heavy penalty on straining a rigid frame.
Matrix restraintOf(const Model& model, const Mechanics& mechanics) {
    const Matrix& stiffness = mechanics.exact.stiffness;
    Matrix restraint = Matrix::Zero(stiffness.rows(), stiffness.cols());
    const double shift = negligibleSquaredFrequency(model.grid()) * (model.pinned ? 1e-3 : 1);
    for (int axis = 0; axis < 3; ++axis) {
        const auto every = Eigen::seqN(axis, model.functions(), 3);
        restraint(every, every) = shift * mechanics.exact.mass;
    }
    for (int patch = 0; patch < mechanics.groundwork->anchors.rigidCount; ++patch) {
        const int first = 3 * (mechanics.groundwork->anchorFrames[patch].firstFunction + 1);
        const double penalty = 1e3 * stiffness.block(first, first, 9, 9).trace();
        for (int entry = 0; entry < 9; ++entry) {
            restraint(first + entry, first + entry) += penalty;
            restraint(first + entry, first + 3 * (entry % 3) + entry / 3) += penalty;
        }
    }
    return restraint;
}

/// For gravity, the loads and a pull at each local frame: a unit force along each axis.
Matrix trainingLoads(const Model& model, const Mechanics& mechanics, const Matrix& loads) {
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
    const Coefficients centred = model.rest - model.centreOfMass.lazyProduct(mechanics.unit);
    Matrix forces(3 * model.functions(), 3 * count(rows));
    for (int column = 0; column < forces.cols(); ++column) {
        const Vec3 direction = Vec3::Unit(column % 3);
        Coefficients force = direction.lazyProduct(rows[column / 3]);
        if (!model.pinned) {  // Held by its inertia.
            const Vec3 turn =
                mechanics.inverseInertia * Vec3(centred.lazyProduct(rows[column / 3].transpose())).cross(direction);
            force += mechanics.massMoments.colwise().cross(turn) - direction.lazyProduct(mechanics.massShares);
        }
        forces.col(column) = force.reshaped();
    }
    return forces;
}

/// Extends the mechanics' rule by points in `voxels`.
void chooseCubature(const Model& model, Mechanics& mechanics, std::vector<int> voxels, int addedPoints,
                    const Matrix& loads, const Progress& progress) {
    const MaterialGrid& grid = model.grid();
    const Groundwork& groundwork = *mechanics.groundwork;
    std::erase_if(voxels, [&](int voxel) { return !groundwork.anchors.deforms(grid.voxels[voxel]); });
    if (voxels.empty() || model.unknowns == 0) return;
    if (model.design.model.cubature == CubatureKind::Voxels || pointsPerVoxel * count(voxels) <= addedPoints) {
        if (model.parent == nullptr) mechanics.rule = voxelRule(groundwork.quadrature, voxels);
        if (model.parent == nullptr || model.design.model.cubature == CubatureKind::Voxels) return;
    }
    std::vector<bool> held(3 * mechanics.freedom.size());
    for (int row = 0; row < count(held); ++row) held[row] = mechanics.freedom[row / 3] == Freedom::Held;
    const Training training =
        makeTraining(mechanics.exact, restraintOf(model, mechanics), held, trainingLoads(model, mechanics, loads));
    const int budget = roundUpToLanes(count(mechanics.rule.points) + addedPoints);
    mechanics.rule =
        fitCubature(grid, groundwork.quadrature, *model.basis, training, voxels, mechanics.rule, budget, progress);
}

std::vector<std::pair<int, int>> tilePatternOf(const Mechanics& mechanics) {
    const int tiles = count(mechanics.freedom) / laneCount;
    Matrix overlaps(tiles, tiles);
    for (int i = 0; i < tiles * tiles; ++i) {
        overlaps(i / tiles, i % tiles) =
            mechanics.exact.mass.block<laneCount, laneCount>(i / tiles * laneCount, i % tiles * laneCount)
                .cwiseAbs()
                .sum();
    }
    for (const PointBlock& block : mechanics.blocks) {
        for (const int a : block.functions) {
            for (const int b : block.functions) overlaps(a / laneCount, b / laneCount) = 1;
        }
    }
    std::vector<std::pair<int, int>> pattern;
    for (int i = 0; i < tiles * tiles; ++i) {
        if (overlaps(i / tiles, i % tiles) > 0) pattern.emplace_back(i / tiles, i % tiles);
    }
    return pattern;
}

}  // namespace

std::shared_ptr<const Model> complete(Model model, Mechanics mechanics, std::vector<int> voxels, int addedPoints,
                                      const Progress& progress) {
    assignFreedom(model, mechanics);
    deriveInertia(model, mechanics);
    const Matrix loads = loadRows(model);
    mechanics.load = Coefficients::Zero(3, model.functions());
    for (int load = 0; load < loads.rows(); ++load)
        mechanics.load += model.design.loads[load].force.lazyProduct(loads.row(load));

    progress.report("Fitting cubature", 0.85);
    chooseCubature(model, mechanics, std::move(voxels), addedPoints, loads, progress);
    mechanics.blocks = makePointBlocks(model.grid(), mechanics.groundwork->quadrature, *model.basis, mechanics.rule);
    mechanics.tilePattern = tilePatternOf(mechanics);
    model.cubaturePoints = mechanics.rule.points;
    model.mechanics = std::make_shared<const Mechanics>(std::move(mechanics));
    return std::make_shared<const Model>(std::move(model));
}

}  // namespace supple
