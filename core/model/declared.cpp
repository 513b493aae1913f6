#include "core/model/declared.hpp"

#include "core/fem/assembly.hpp"
#include "core/geometry/distance.hpp"
#include "core/model/muscle_layout.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

Eigen::VectorXd unitPressureForces(const MaterialGrid& grid, const Lining& cavities) {
    std::vector<Vec3> positions(cavities.points.size());
    std::ranges::transform(cavities.points, positions.begin(),
                           [&](const GridPoint& at) { return grid.restPosition(at); });
    std::vector<Vec3> areas(positions.size());
    cavities.volume(positions, areas);
    Eigen::VectorXd forces = Eigen::VectorXd::Zero(3 * count(grid.nodes));
    for (int point = 0; point < count(areas); ++point) {
        const GridPoint& at = cavities.points[point];
        for (int corner = 0; corner < 8; ++corner)
            forces.segment<3>(3 * grid.voxels[at.voxel].nodes[corner]) += at.weights()[corner] * areas[point];
    }
    return forces;
}

/// Those in a zone, or else those about the material that is nearest to it.
std::vector<int> nodesNear(const VoxelBody& matter, const Zone& zone) {
    if (std::vector<int> held = nodesHeldBy(matter, zone); !held.empty()) return held;
    const MaterialGrid& grid = matter.grid;
    double nearest = std::numeric_limits<double>::infinity();
    for (int node = 0; node < count(grid.nodes); ++node)
        nearest = std::min(nearest, signedDistance(zone, grid.nodePosition(node)));
    std::vector<int> nodes;
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (signedDistance(zone, grid.nodePosition(node)) < nearest + grid.spacing) nodes.push_back(node);
    }
    return nodes;
}

}  // namespace

void prepareActuators(ModelBase& base, const Progress& progress) {
    const BodyDesign& design = base.model.design;
    if (!design.muscles.empty()) {
        if (!hasElasticFrames(design.model))
            throw InputError(
                R"("muscles" work only with "model.method": "frames", of the affine or the quadratic kind)");
        base.mechanics.muscles = std::make_shared<const Musculature>(
            layMuscles(design.muscles, *base.model.matter, base.discretisation.quadrature, progress));
    }
    if (!design.pressure) return;
    if (design.model.method == Method::Frames && design.model.kind == FrameKind::Rigid)
        throw InputError(R"("pressure" does not work with "model.kind": "rigid", whose frames cannot swell)");
    base.mechanics.cavities = std::make_shared<const Lining>(lineCavities(base.model.grid()));
    if (base.mechanics.cavities->triangles.empty()) {
        throw InputError(
            R"("pressure" needs a closed cavity, and it has none; a wall or a space that is thinner than a voxel needs a higher "model.resolution")");
    }
}

Clamping clampHolds(const Model& model, const Discretisation& discretisation) {
    Clamping result{discretisation.anchors};
    if (model.design.rig || std::ranges::none_of(model.design.expects.holds, &Hold::clamped)) return result;
    MaterialGrid grid = model.grid();
    for (const Hold& hold : model.design.expects.holds) {
        const std::vector<int> nodes = hold.clamped ? nodesHeldBy(*model.matter, hold.where) : std::vector<int>();
        if (nodes.empty()) continue;
        std::vector<bool> inside(grid.nodes.size());
        for (const int node : nodes) inside[node] = true;
        // It would become one patch with rigid or pinned material beside it, and that has its own frame already.
        const bool adjoins = std::ranges::any_of(grid.voxels, [&](const Voxel& voxel) {
            return std::ranges::any_of(voxel.nodes, [&](int node) { return inside[node]; }) &&
                   std::ranges::any_of(voxel.nodes, [&](int node) { return discretisation.anchors.anchored[node]; });
        });
        if (adjoins || count(result.anchors.patches) - result.anchors.rigidCount >= Anchors::mostPinnedPatches)
            continue;
        for (const int node : nodes) grid.nodes[node].pinned = true;
        result.anchors = findAnchors(grid);
        result.clamps.push_back(hold.where);
    }
    return result;
}

Matrix unitWrenches(const VoxelBody& matter, const Quadrature& quadrature, const Zone& zone) {
    const MaterialGrid& grid = matter.grid;
    const std::vector<int> nodes = nodesNear(matter, zone);
    Eigen::VectorXd shares = lumpToNodes(grid, quadrature, false);
    shares /= shares(nodes).sum();
    Vec3 centre = Vec3::Zero();
    for (const int node : nodes) centre += shares[node] * grid.nodePosition(node);
    Matrix wrenches = Matrix::Zero(3 * count(grid.nodes), 6);
    Mat3 inertia = 1e-9 * grid.spacing * grid.spacing * Mat3::Identity();
    for (const int node : nodes) {
        const Vec3 arm = grid.nodePosition(node) - centre;
        wrenches.block<3, 3>(3 * node, 0) = shares[node] * Mat3::Identity();
        wrenches.block<3, 3>(3 * node, 3) = shares[node] * Mat3::Identity().colwise().cross(arm);
        inertia += shares[node] * (arm.squaredNorm() * Mat3::Identity() - arm * arm.transpose());
    }
    const Mat3 inverse = inertia.inverse();
    for (const int node : nodes) wrenches.block<3, 3>(3 * node, 3) *= inverse;
    return wrenches;
}

DeclaredForces declaredForces(const Model& model, const Mechanics& mechanics, const Quadrature& quadrature,
                              const std::vector<Zone>& passedOver) {
    const MaterialGrid& grid = model.grid();
    DeclaredForces declared;
    for (int muscle = 0; muscle < count(model.design.muscles); ++muscle) {
        declared.add(strainVoxels(grid, quadrature, [&](int voxel, int corner) -> Vec3 {
                         return mechanics.muscles->freeStrain(voxel, muscle) *
                                quadrature[voxel].size.cwiseProduct(cornerOffset(corner).cast<double>());
                     }).forces);
    }
    if (mechanics.cavities) declared.add(unitPressureForces(grid, *mechanics.cavities));
    declared.actuators = count(declared.guessed);
    for (const Hold& hold : model.design.expects.holds) {
        if (std::ranges::count(passedOver, hold.where) > 0) continue;
        const Matrix wrenches = unitWrenches(*model.matter, quadrature, hold.where);
        for (int column = 0; column < wrenches.cols(); ++column) declared.add(wrenches.col(column));
    }
    return declared;
}

void addPatchMotions(DeclaredForces& declared, const MaterialGrid& grid, const Quadrature& quadrature,
                     const Anchors& anchors, const SparseMatrix& weights) {
    // The first moves with the whole body.
    for (int patch = anchors.rigidCount + 1; patch < count(anchors.patches); ++patch) {
        Eigen::VectorXd weight = Eigen::VectorXd::Zero(count(grid.nodes));
        for (int node = 0; node < weights.rows(); ++node) {
            for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
                if (weights.indices[entry] == patch) weight[node] = weights.values[entry];
            }
        }
        Bounds bounds;
        for (const int node : anchors.patches[patch].nodes) bounds.extend(grid.nodePosition(node));
        for (int motion = 0; motion < 6; ++motion) {
            const Straining guess = strainVoxels(grid, quadrature, [&](int voxel, int corner) -> Vec3 {
                const int node = grid.voxels[voxel].nodes[corner];
                const Vec3 axis = weight[node] * Vec3::Unit(motion % 3);
                return motion < 3 ? axis : axis.cross(grid.nodePosition(node) - bounds.center());
            });
            declared.add(-guess.forces, guess.energy);
        }
    }
}

}  // namespace supple
