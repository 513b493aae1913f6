// Green-coordinate cages (Martin, Huber, Kaufmann and Gross 2009).
#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/cubature/moments.hpp"
#include "core/fem/assembly.hpp"
#include "core/fem/spatial_order.hpp"
#include "core/geometry/edges.hpp"
#include "core/geometry/green.hpp"
#include "core/geometry/triangle_tree.hpp"
#include "core/model/cage/cage.hpp"
#include "core/model/cage/cage_elasticity.hpp"
#include "core/model/cage/cage_normals.hpp"
#include "core/model/complete.hpp"
#include "core/model/methods.hpp"

namespace supple {
namespace {

/// Green coordinates for all of a grid. They exist only inside the cage, and the corners of cut voxels may stick out of
/// it. There they are continued linearly from the nearest material.
class Coordinates {
public:
    Coordinates(const Mesh& cage, const MaterialGrid& grid, const Quadrature& quadrature)
        : tree_(cage), margin_(0.01 * grid.spacing) {
        for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
            const Vec3 centroid = grid.restPosition({voxel, quadrature[voxel].centroid});
            if (grid.voxels[voxel].fill() == 1 || inside(centroid)) material_.push_back(centroid);
        }
        if (material_.empty()) throw InputError("the cage lies too close around the model for its voxels");
    }

    [[nodiscard]] Eigen::Matrix4Xd at(const Vec3& point) const {
        if (auto found = inside(point)) return *found;
        const Vec3 source =
            std::ranges::min(material_, {}, [&](const Vec3& other) { return (other - point).squaredNorm(); });
        Eigen::Matrix4Xd values = inside(source).value_or(greenCoordinates(tree_.mesh(), source));
        values.row(3) += Vec3(point - source).transpose().lazyProduct(values.topRows<3>());
        return values;
    }

private:
    /// Where a cage overlaps itself, each of its layers gives the point once.
    [[nodiscard]] std::optional<Eigen::Matrix4Xd> inside(const Vec3& point) const {
        if (tree_.closest(point, margin_)) return std::nullopt;
        const Eigen::Matrix4Xd values = greenCoordinates(tree_.mesh(), point);
        const double layers = values.row(3).head(count(tree_.mesh().positions)).sum();
        if (!(layers > 0.5)) return std::nullopt;
        return values / layers;
    }

    TriangleTree tree_;
    double margin_;
    std::vector<Vec3> material_;
};

/// The vertices' and normals' functions, and then four that are zero: their columns keep the pose of the pins.
void makeCageFunctions(ModelBase& base, const Mesh& cage, const Coordinates& coordinates) {
    auto& [model, mechanics, discretisation] = base;
    const MaterialGrid& grid = model.grid();
    const int vertices = count(cage.positions);
    const int own = vertices + count(cage.triangles);
    FunctionSet set{.size = own + 4, .global = Matrix::Zero(count(grid.nodes), roundUpToLanes(own + 4))};
    parallelFor(count(grid.nodes),
                [&](int node) { set.global.row(node).head(own) = coordinates.at(grid.nodePosition(node)).row(3); });

    Matrix weighed = set.global;
    assembleMass(grid, discretisation.quadrature).apply(set.global, weighed);
    mechanics.exact.mass = product(set.global.transpose(), weighed);
    // A trace of the mass lies on the vertices, since some motions of a cage move hardly any material.
    constexpr double trace = 1e-4;
    const double mass = mechanics.exact.mass.topLeftCorner(vertices, vertices).sum();
    mechanics.exact.mass *= 1 - trace;
    mechanics.exact.mass.diagonal().head(vertices).array() += trace * mass / vertices;

    Basis basis;
    basis.append(std::move(set));
    model.basis = std::make_shared<const Basis>(std::move(basis));
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    for (int vertex = 0; vertex < vertices; ++vertex) model.rest.col(vertex) = cage.positions[vertex];
    model.rest.middleCols<4>(own) << cage.bounds().center(), Mat3::Identity();
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    mechanics.unit.head(vertices).setOnes();
    mechanics.unit[own] = 1;
    mechanics.freedom.assign(vertices, Freedom::Free);
    mechanics.freedom.resize(own, Freedom::Dependent);
    mechanics.freedom.resize(model.functions(), Freedom::Held);
    mechanics.dependence = std::make_shared<const CageNormals>(cage);
    mechanics.dependence->update(model.rest);
}

/// A cage's functions are not zero on the pins, so a penalty holds those (section 5.4).
Matrix pinPenalty(const Model& model, const Mechanics& mechanics, int poseColumn) {
    constexpr double firmness = 60;  // Against a bar of the material that is as long as the pins are wide.
    const MaterialGrid& grid = model.grid();
    std::vector<int> pinned;
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (mechanics.discretisation->anchors.pinned[node]) pinned.push_back(node);
    }
    if (pinned.empty()) return {};
    Matrix gaps = Matrix::Zero(count(pinned), model.functions());
    for (int row = 0; row < count(pinned); ++row) {
        model.basis->visitNode(pinned[row], [&](int function, double value) { gaps(row, function) = value; });
        gaps.row(row).segment<4>(poseColumn) << -1,
            (model.rest.col(poseColumn) - grid.nodePosition(pinned[row])).transpose();
    }
    return firmness * mechanics.storableEnergy / model.volume * grid.spacing / std::sqrt(count(pinned)) *
           product(gaps.transpose(), gaps);
}

/// The coordinates are smooth, so compact groups of voxels are each integrated by their moments up to degree two.
CubatureRule cageRule(const MaterialGrid& grid, const Discretisation& discretisation, int groups) {
    std::vector<Vec3> centres;
    for (const int voxel : allVoxels(grid)) centres.push_back(grid.restPosition({voxel, Vec3::Constant(0.5)}));
    const int length = (count(centres) + groups - 1) / groups;
    const std::vector<int> order = spatialOrder(centres, length);
    CubatureRule rule;
    for (int first = 0; first < count(order); first += length) {
        std::array<std::vector<int>, 2> kinds;  // Rigid material is far stiffer than it says, and is kept apart.
        for (int place = first; place < std::min(count(order), first + length); ++place)
            kinds[grid.voxels[order[place]].rigid ? 1 : 0].push_back(order[place]);
        for (const std::vector<int>& voxels : kinds) addMomentRule(rule, grid, discretisation.quadrature, voxels, 2);
    }
    const Eigen::VectorXd moduli = stiffenedModuli(grid, discretisation.anchors);
    for (int point = 0; point < count(rule.points); ++point)
        rule.volumes[point] *= moduli[rule.points[point].voxel] / grid.voxels[rule.points[point].voxel].material.young;
    return rule;
}

}  // namespace

std::shared_ptr<const Model> buildCageModel(const BodyDesign& design, const Progress& progress) {
    ModelBase base = makeModelBase(design, progress);
    auto& [model, mechanics, discretisation] = base;
    const MaterialGrid& grid = model.grid();
    progress.report("Fitting the cage", 0.2);
    const Mesh cage = cageFor(design, model.matter->surface->mesh, progress);
    std::vector<std::array<int, 2>>& struts = model.struts;
    Edges(cage).forEach([&](auto uses) { struts.push_back({uses[0].low, uses[0].high}); });

    progress.report("Finding Green coordinates", 0.5);
    const Coordinates coordinates(cage, grid, discretisation.quadrature);
    makeCageFunctions(base, cage, coordinates);
    mechanics.discretisation = std::make_shared<const Discretisation>(std::move(discretisation));
    deriveDynamics(model, mechanics);

    progress.report("Integrating", 0.85);
    const int own = count(cage.positions) + count(cage.triangles);
    mechanics.rule = cageRule(grid, *mechanics.discretisation, count(cage.positions));
    mechanics.blocks = makePointBlocks(grid, mechanics.rule, [&](const std::vector<GridPoint>& points) {
        Matrix gradients(3 * count(points), own);
        for (int index = 0; index < count(points); ++index)
            gradients.middleRows<3>(3 * index) = coordinates.at(grid.restPosition(points[index])).topRows<3>();
        return gradients;
    });
    useCageElasticity(mechanics, model, cage, pinPenalty(model, mechanics, own));
    return seal(std::move(model), std::move(mechanics));
}

}  // namespace supple
