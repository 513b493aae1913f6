// Tetrahedral FEM, on the tetrahedra of a file or on those of the coarse cells.
#include <Eigen/LU>
#include <algorithm>
#include <bit>
#include <limits>

#include "core/geometry/box_tree.hpp"
#include "core/geometry/tet_mesh.hpp"
#include "core/model/complete.hpp"
#include "core/model/elements/cells.hpp"
#include "core/model/elements/tet_elasticity.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {
namespace {

/// A cell is cut into a tetrahedron at each of four corners and one between those. Neighbours use the other four
/// corners, so that their faces match.
bool isCutOff(const Cell& cell, int corner) {
    return (std::popcount(static_cast<unsigned>(corner)) + cell.at.sum()) % 2 == 1;
}

/// Zero at a corner, and one on the plane through its three neighbours.
double depthFrom(int corner, const Vec3& local) {
    return (local - cornerOffset(corner).cast<double>()).cwiseAbs().sum();
}

/// The corner whose tetrahedron holds a point, or 8 for the middle one.
int holderOf(const Cell& cell, const Vec3& local) {
    int corner = 0;
    while (corner < 8 && !(isCutOff(cell, corner) && depthFrom(corner, local) <= 1)) ++corner;
    return corner;
}

std::array<double, 8> barycentric(const Cell& cell, const Vec3& local) {
    std::array<double, 8> shares{};
    if (const int corner = holderOf(cell, local); corner < 8) {
        shares[corner] = 1 - depthFrom(corner, local);
        for (int axis = 0; axis < 3; ++axis)
            shares[corner ^ (1 << axis)] = std::abs(local[axis] - cornerOffset(corner)[axis]);
        return shares;
    }
    for (int corner = 0; corner < 8; ++corner)
        shares[corner] = isCutOff(cell, corner) ? 0 : (depthFrom(corner ^ 7, local) - 1) / 2;
    return shares;
}

/// In the order of `holderOf`. Subcells tell only roughly how much of a tetrahedron is filled, so a full cell's are
/// given their true volumes.
std::array<Filling, 9> fillingsOf(const Cell& cell, const MaterialGrid& grid, const Eigen::VectorXd& moduli) {
    std::array<Filling, 9> fillings;
    Filling whole;
    for (const int index : cell.voxels) {
        const Voxel& voxel = grid.voxels[index];
        const Material material{.young = moduli[index], .poisson = voxel.material.poisson};
        whole.add(material, grid.volume(voxel));
        forEachBit(voxel.occupancy, [&](int bit) {
            const Vec3 local = (subcellOffset(bit).cast<double>().array() + 0.5) / subcellsPerSide;
            fillings[holderOf(cell, cell.local(grid.restPosition({index, local})))].add(material,
                                                                                        grid.size(voxel).prod() / 64);
        });
    }
    const bool full = whole.volume > 0.999 * cell.box.volume();
    for (int holder = 0; holder < 9; ++holder) {
        const double room = cell.box.volume() / (holder == 8 ? 3 : 6);
        const double volume = full ? room : std::clamp(fillings[holder].volume, leastFill * room, room);
        const Filling mix = fillings[holder].volume > 0 ? fillings[holder] : whole;
        fillings[holder] = {volume, mix.mu * volume / mix.volume, mix.lambda * volume / mix.volume};
    }
    return fillings;
}

NodalMesh splitCells(const MaterialGrid& grid, const ModelOptions& options, const Eigen::VectorXd& moduli,
                     std::vector<Filling>& fillings) {
    Cells cells = makeCells(grid, options);
    weighCorners(cells, grid, &barycentric);
    NodalMesh mesh{.nodes = cells.mesh.nodes, .corners = 4, .weights = std::move(cells.mesh.weights)};
    for (int index = 0; index < count(cells.cells); ++index) {
        const Cell& cell = cells.cells[index];
        const int* nodes = cells.mesh.element(index);
        const auto filled = fillingsOf(cell, grid, moduli);
        std::vector<int> middle;
        for (int corner = 0; corner < 8; ++corner) {
            if (!isCutOff(cell, corner)) {
                middle.push_back(nodes[corner]);
                continue;
            }
            for (const int step : {0, 1, 2, 4}) mesh.elements.push_back(nodes[corner ^ step]);
            mesh.volumes.push_back(cell.box.volume() / 6);
            fillings.push_back(filled[corner]);
        }
        mesh.elements.insert(mesh.elements.end(), middle.begin(), middle.end());
        mesh.volumes.push_back(cell.box.volume() / 3);
        fillings.push_back(filled[8]);
    }
    return mesh;
}

/// A grid node outside the mesh follows the nearby tetrahedron that has to be extended least to reach it.
SparseMatrix weighTets(const MaterialGrid& grid, const TetMesh& mesh) {
    std::vector<Bounds> boxes(mesh.tets.size());
    for (int index = 0; index < count(boxes); ++index) {
        for (const int node : mesh.tets[index]) boxes[index].extend(mesh.positions[node]);
    }
    const BoxTree tree(boxes);
    SparseMatrix weights;
    for (int node = 0; node < count(grid.nodes); ++node) {
        const Vec3 point = grid.nodePosition(node);
        Eigen::Vector4d best = Eigen::Vector4d::Constant(-std::numeric_limits<double>::infinity());
        int holder = -1;
        for (int doubling = 0; holder < 0; ++doubling) {
            const auto near = [&](const Bounds& box) {
                return box.exteriorDistance(point) <= std::ldexp(grid.spacing, doubling);
            };
            tree.search(near, [&](int index) {
                const Tet& tet = mesh.tets[index];
                const Vec3 local = mesh.edges(tet).inverse() * (point - mesh.positions[tet[0]]);
                const Eigen::Vector4d shares(1 - local.sum(), local.x(), local.y(), local.z());
                if (shares.minCoeff() <= best.minCoeff()) return;
                best = shares;
                holder = index;
            });
        }
        for (int corner = 0; corner < 4; ++corner) {
            if (std::abs(best[corner]) > 1e-13) weights.append(mesh.tets[holder][corner], best[corner]);
        }
        weights.endRow();
    }
    return weights;
}

NodalMesh adoptTets(const MeshShape& shape, const MaterialGrid& grid, const Eigen::VectorXd& moduli,
                    std::vector<Filling>& fillings) {
    TetMesh scaled = *shape.tets;
    for (Vec3& position : scaled.positions) position *= shape.scale;
    NodalMesh mesh{.nodes = scaled.positions, .corners = 4, .weights = weighTets(grid, scaled)};
    for (const Tet& tet : scaled.tets) {
        mesh.elements.insert(mesh.elements.end(), tet.begin(), tet.end());
        const Mat3 edges = scaled.edges(tet);
        const int voxel = locate(grid, scaled.positions[tet[0]] + edges.rowwise().sum() / 4).voxel;
        mesh.volumes.push_back(edges.determinant() / 6);
        fillings.emplace_back().add({.young = moduli[voxel], .poisson = grid.voxels[voxel].material.poisson},
                                    mesh.volumes.back());
    }
    return mesh;
}

}  // namespace

std::shared_ptr<const Model> buildTetModel(const BodyDesign& design, const Progress& progress) {
    ModelBase base = makeBaseForCells(design, progress);
    const MaterialGrid& grid = base.model.grid();
    progress.report("Making tetrahedra", 0.4);
    const Eigen::VectorXd moduli = stiffenedModuli(grid, base.discretisation.anchors);
    const auto* file = std::get_if<MeshShape>(&design.shape.form);
    std::vector<Filling> fillings;
    NodalMesh mesh = file != nullptr && file->tets && !design.model.cells
                         ? adoptTets(*file, grid, moduli, fillings)
                         : splitCells(grid, design.model, moduli, fillings);
    progress.report("Integrating", 0.7);
    useNodes(base, mesh);
    useTetElasticity(base.mechanics, mesh, fillings);
    return seal(std::move(base.model), std::move(base.mechanics));
}

}  // namespace supple
