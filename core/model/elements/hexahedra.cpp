// Voxel FEM (Nesme, Payan and Faure 2006).
#include <Eigen/LU>

#include "core/base/parallel.hpp"
#include "core/fem/element.hpp"
#include "core/model/complete.hpp"
#include "core/model/elements/cells.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

using Corners = Eigen::Matrix<double, 3, 8>;
using CornerVector = Eigen::Matrix<double, cornerUnknowns, 1>;

/// `nearestRotation`, by Newton's iteration (Higham 1986) unless the cell is crushed, which is several times faster.
Mat3 rotationOf(const Mat3& gradient) {
    if (!(gradient.determinant() > 0.1)) return nearestRotation(gradient);
    Mat3 rotation = gradient;
    for (double change = 1; change > 1e-8;) {
        const Mat3 next = (rotation + rotation.inverse().transpose()) / 2;
        change = (next - rotation).norm();
        rotation = next;
    }
    return rotation;
}

struct Hexahedron {
    std::array<int, 8> nodes{};
    Corners rest;    ///< From the centre.
    Corners slopes;  ///< The corners times its transpose are the mean edges, each over its rest length.
    CornerMatrix stiffness;
};

/// Hooke's law in axes that turn with each cell's averaged edges (section 4.1). The paper makes those edges
/// orthogonal one after another; the nearest rotation favours none of them, and also sees an inverted cell as crushed.
class Hexahedra : public Elasticity {
public:
    explicit Hexahedra(std::shared_ptr<const std::vector<Hexahedron>> cells)
        : cells_(std::move(cells)), references_(cells_->size(), Corners::Zero()) {}

    void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override {
        for (int index = 0; index < count(references_); ++index) {
            const Hexahedron& cell = (*cells_)[index];
            references_[index] = (1 + extrapolation) * Turned(cell, response.law, position).corners - cell.rest;
            if (extrapolation != 0) references_[index] -= extrapolation * Turned(cell, response.law, earlier).corners;
        }
    }

    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) override {
        double energy = 0;
        for (int index = 0; index < count(references_); ++index) {
            const Hexahedron& cell = (*cells_)[index];
            const Turned turned(cell, response.law, position);
            Corners forces = Corners::Zero();
            const auto resist = [&](const Corners& displacement, double scale) {
                const CornerVector force =
                    scale * CornerVector(cell.stiffness.lazyProduct(CornerVector::Map(displacement.data())));
                energy += force.dot(CornerVector::Map(displacement.data())) / 2;
                forces += Corners::Map(force.data());
            };
            resist(turned.corners - cell.rest, response.scale);
            if (response.viscosity > 0)
                resist(turned.corners - cell.rest - references_[index], response.scale * response.viscosity);
            if (gradient == nullptr) continue;
            if (response.law != Law::Linear) turned.addTurning(cell, forces);
            for (int corner = 0; corner < 8; ++corner)
                gradient->col(cell.nodes[corner]) += turned.rotation * forces.col(corner);
        }
        return energy;
    }

    void addHessian(const Response& response, const Coefficients& position, Curvature /*curvature*/,
                    TileMatrix& matrix) override {
        for (const Hexahedron& cell : *cells_) {
            const Mat3 rotation = Turned(cell, response.law, position).rotation;
            const Mat3 back = response.scale * (1 + response.viscosity) * rotation.transpose();
            for (int pair = 0; pair < 64; ++pair) {
                const Mat3 block = cell.stiffness.block<3, 3>(pair / 8 * 3, pair % 8 * 3);
                addBlock(matrix, cell.nodes[pair / 8], cell.nodes[pair % 8], Mat3(rotation * block) * back);
            }
        }
    }

    [[nodiscard]] Cost cost() const override { return {6e4 * count(*cells_), 4e3 * count(*cells_)}; }

private:
    struct Turned {
        Mat3 rotation = Mat3::Identity();
        Corners corners;  ///< From their centre, in the cell's axes.

        Turned(const Hexahedron& cell, Law law, const Coefficients& q) {
            for (int corner = 0; corner < 8; ++corner) corners.col(corner) = q.col(cell.nodes[corner]);
            corners.colwise() -= Vec3(corners.rowwise().mean());
            if (law == Law::Linear) return;
            rotation = rotationOf(corners.lazyProduct(cell.slopes.transpose()));
            corners = Corners(rotation.transpose().lazyProduct(corners));
        }

        /// The axes follow the corners. The paper leaves that out of the forces, which then have a net torque.
        void addTurning(const Hexahedron& cell, Corners& forces) const {
            const Mat3 stretch = corners.lazyProduct(cell.slopes.transpose());
            const Mat3 resistance = stretch.trace() * Mat3::Identity() - stretch;
            if (resistance.determinant() < 1e-3) return;  // Crushed to a line or mirrored, it has no one rotation.
            Vec3 torque = Vec3::Zero();
            for (int corner = 0; corner < 8; ++corner) torque += corners.col(corner).cross(forces.col(corner));
            const Vec3 turn = resistance.inverse() * torque;
            for (int corner = 0; corner < 8; ++corner) forces.col(corner) -= turn.cross(cell.slopes.col(corner));
        }
    };

    std::shared_ptr<const std::vector<Hexahedron>> cells_;
    std::vector<Corners> references_;
};

/// Sums a cell's stiffness from points of its material.
class StiffnessSum {
public:
    explicit StiffnessSum(const Cell& cell) : size_(cell.box.sizes()) {}

    void add(const Vec3& local, double mu, double lambda) {
        const Corners slopes = cornerGradients(local, size_);
        const CornerVector flat = CornerVector::Map(slopes.data());
        shear_ += flat.lazyProduct(mu * flat.transpose());
        dilation_ += flat.lazyProduct(lambda * flat.transpose());
    }
    /// Spreads moduli evenly over the whole cell, at Gauss's points.
    void addEvenly(double mu, double lambda) {
        const VoxelRule gauss{.spread = Mat3::Identity() / std::sqrt(12.0)};
        for (int point = 0; point < pointsPerVoxel; ++point)
            add(gauss.point(point), mu / pointsPerVoxel, lambda / pointsPerVoxel);
    }
    [[nodiscard]] CornerMatrix total() const {
        CornerMatrix result = dilation_;
        for (int pair = 0; pair < 64; ++pair) {
            const Mat3 moment = shear_.block<3, 3>(pair / 8 * 3, pair % 8 * 3);
            result.block<3, 3>(pair / 8 * 3, pair % 8 * 3) += moment.transpose() + moment.trace() * Mat3::Identity();
        }
        return result;
    }

private:
    Vec3 size_;
    CornerMatrix shear_ = CornerMatrix::Zero();
    CornerMatrix dilation_ = CornerMatrix::Zero();
};

/// Integrating the cell's functions over its voxels gives what Σ Lᵀ K L gives through any levels of an octree between
/// them (section 5.3), and lets a cell be any number of voxels wide.
CornerMatrix stiffnessOf(const Cell& cell, const MaterialGrid& grid, const Quadrature& quadrature,
                         const Eigen::VectorXd& moduli, Coarsening coarsening) {
    StiffnessSum sum(cell);
    double mu = 0;
    double lambda = 0;
    double volume = 0;
    for (const int voxel : cell.voxels) {
        const VoxelRule& rule = quadrature[voxel];
        const Material share{.young = moduli[voxel] * rule.volume, .poisson = grid.voxels[voxel].material.poisson};
        mu += share.mu();
        lambda += share.lambda();
        volume += rule.volume;
        for (int point = 0; point < pointsPerVoxel && coarsening == Coarsening::Inherited; ++point) {
            sum.add(cell.local(grid.restPosition({voxel, rule.point(point)})), share.mu() / pointsPerVoxel,
                    share.lambda() / pointsPerVoxel);
        }
    }
    const double even = coarsening == Coarsening::FillRatio ? 1 : leastFill * (cell.box.volume() / volume - 1);
    sum.addEvenly(even * mu, even * lambda);
    return sum.total();
}

}  // namespace

std::shared_ptr<const Model> buildVoxelModel(const BodyDesign& design, const Progress& progress) {
    ModelBase base = makeBaseForCells(design, progress);
    Model& model = base.model;
    progress.report("Coarsening", 0.4);
    Cells cells = makeCells(model.grid(), design.model);
    useNodes(base, cells.mesh);

    progress.report("Integrating", 0.7);
    const Discretisation& discretisation = *base.mechanics.discretisation;
    const Eigen::VectorXd moduli = stiffenedModuli(model.grid(), discretisation.anchors);
    const auto hexahedra = std::make_shared<std::vector<Hexahedron>>(cells.cells.size());
    parallelFor(count(*hexahedra), [&](int index) {
        const Cell& cell = cells.cells[index];
        Hexahedron& made = (*hexahedra)[index];
        for (int corner = 0; corner < 8; ++corner) {
            made.nodes[corner] = cells.mesh.element(index)[corner];
            made.rest.col(corner) = cells.mesh.nodes[made.nodes[corner]] - cell.box.center();
        }
        made.slopes = cornerGradients(Vec3::Constant(0.5), cell.box.sizes());
        made.stiffness = stiffnessOf(cell, model.grid(), discretisation.quadrature, moduli, design.model.coarsening);
    });
    base.mechanics.ownElasticity = [hexahedra](const Mechanics&) { return std::make_unique<Hexahedra>(hexahedra); };
    return seal(std::move(model), std::move(base.mechanics));
}

}  // namespace supple
