#include "core/model/elements/cells.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/geometry/disjoint_sets.hpp"
#include "core/model/presets.hpp"

namespace supple {
namespace {

/// The lattice planes that bound a grid's voxels.
Eigen::AlignedBox3i extentOf(const MaterialGrid& grid) {
    Eigen::AlignedBox3i extent;
    for (const Voxel& voxel : grid.voxels) extent.extend(voxel.cell).extend(voxel.cell + Vec3i::Ones());
    return extent;
}

/// The coarse lattice: some of the grid's planes, as evenly spaced as they can be.
class Coarse {
public:
    Coarse(const MaterialGrid& grid, int alongLongest) : grid_(grid) {
        const Eigen::AlignedBox3i extent = extentOf(grid);
        const Vec3 low = grid.position(extent.min());
        const Vec3 sizes = grid.position(extent.max()) - low;
        for (int axis = 0; axis < 3; ++axis) {
            const int parts = std::max(1, static_cast<int>(std::lround(alongLongest * sizes[axis] / sizes.maxCoeff())));
            std::vector<int>& chosen = planes_[axis];
            chosen = {extent.min()[axis]};
            for (int part = 1, plane = chosen[0]; part <= parts; ++part) {
                const auto distance = [&](int index) {
                    return std::abs(grid.planes[axis][index] - low[axis] - sizes[axis] * part / parts);
                };
                while (plane < extent.max()[axis] && distance(plane + 1) < distance(plane)) ++plane;
                if (plane > chosen.back()) chosen.push_back(plane);
            }
        }
    }

    [[nodiscard]] std::array<int, 3> cellOf(const Voxel& voxel) const {
        std::array<int, 3> cell{};
        for (int axis = 0; axis < 3; ++axis)
            cell[axis] =
                static_cast<int>(std::ranges::upper_bound(planes_[axis], voxel.cell[axis]) - planes_[axis].begin()) - 1;
        return cell;
    }
    [[nodiscard]] Vec3 position(const Vec3i& at) const {
        return grid_.position({planes_[0][at.x()], planes_[1][at.y()], planes_[2][at.z()]});
    }
    [[nodiscard]] int occupied() const {
        std::set<std::array<int, 3>> cells;
        for (const Voxel& voxel : grid_.voxels) cells.insert(cellOf(voxel));
        return count(cells);
    }

private:
    const MaterialGrid& grid_;
    std::array<std::vector<int>, 3> planes_;
};

int cellsAlongLongest(const MaterialGrid& grid, const ModelOptions& options) {
    if (options.cells) return *options.cells;
    const int voxels = extentOf(grid).sizes().maxCoeff();
    int factor = 1;
    while (2 * factor < voxels && Coarse(grid, voxels / factor).occupied() > 1.5 * presetFor(options.quality).cells)
        ++factor;
    return voxels / factor;
}

std::vector<Cell> connectedPieces(const MaterialGrid& grid, const Coarse& coarse) {
    DisjointSets pieces(count(grid.voxels));
    std::map<std::pair<int, std::array<int, 3>>, int> firstAtNode;
    for (int index = 0; index < count(grid.voxels); ++index) {
        const auto cell = coarse.cellOf(grid.voxels[index]);
        for (const int node : grid.voxels[index].nodes)
            pieces.join(index, firstAtNode.try_emplace({node, cell}, index).first->second);
    }
    std::vector<Cell> cells;
    std::vector<int> places(grid.voxels.size());
    for (int index = 0; index < count(grid.voxels); ++index) {
        if (pieces.find(index) == index) {
            places[index] = count(cells);
            const Vec3i at(coarse.cellOf(grid.voxels[index]).data());
            cells.push_back({at, {coarse.position(at), coarse.position(at + Vec3i::Ones())}});
        }
        cells[places[pieces.find(index)]].voxels.push_back(index);
    }
    return cells;
}

/// Two cells share the corners that bear on a grid node of both.
NodalMesh joinCorners(const MaterialGrid& grid, const std::vector<Cell>& cells) {
    DisjointSets corners(8 * count(cells));
    std::vector<int> firstCell(grid.nodes.size(), -1);
    for (int index = 0; index < count(cells); ++index) {
        const Cell& cell = cells[index];
        for (const int voxel : cell.voxels) {
            for (const int node : grid.voxels[voxel].nodes) {
                if (firstCell[node] < 0) firstCell[node] = index;
                if (firstCell[node] == index) continue;
                const auto shares = GridPoint{0, cell.local(grid.nodePosition(node))}.weights();
                for (int corner = 0; corner < 8; ++corner) {
                    const Vec3i there = cell.at + cornerOffset(corner) - cells[firstCell[node]].at;
                    if (shares[corner] > 0)
                        corners.join(8 * index + corner, 8 * firstCell[node] + there.dot(Vec3i(1, 2, 4)));
                }
            }
        }
    }
    NodalMesh mesh;
    for (int corner = 0; corner < 8 * count(cells); ++corner) {
        const Bounds& box = cells[corner / 8].box;
        const int first = corners.find(corner);
        mesh.elements.push_back(first == corner ? count(mesh.nodes) : mesh.elements[first]);
        if (first == corner) mesh.nodes.push_back(box.corner(static_cast<Bounds::CornerType>(corner % 8)));
        if (corner % 8 == 0) mesh.volumes.push_back(box.volume());
    }
    return mesh;
}

}  // namespace

ModelBase makeBaseForCells(const BodyDesign& design, const Progress& progress) {
    constexpr int plenty = 4;  // With this many voxels across a cell, one more or less hardly matters.
    ModelBase base = makeModelBase(design, progress);
    const int voxels = extentOf(base.model.grid()).sizes().maxCoeff();
    const int cells = design.model.cells.value_or(voxels);
    if (design.model.resolution || voxels % cells == 0 || voxels > plenty * cells) return base;
    return makeModelBase(design, progress, cells * std::max(1, (voxels + cells / 2) / cells));
}

Cells makeCells(const MaterialGrid& grid, const ModelOptions& options) {
    Cells result{connectedPieces(grid, Coarse(grid, cellsAlongLongest(grid, options)))};
    result.mesh = joinCorners(grid, result.cells);
    weighCorners(result, grid, [](const Cell&, const Vec3& local) { return GridPoint{0, local}.weights(); });
    return result;
}

void weighCorners(Cells& cells, const MaterialGrid& grid,
                  std::array<double, 8> (*shares)(const Cell&, const Vec3& local)) {
    std::vector<int> holders(grid.nodes.size());
    for (int index = 0; index < count(cells.cells); ++index) {
        for (const int voxel : cells.cells[index].voxels) {
            for (const int node : grid.voxels[voxel].nodes) holders[node] = index;
        }
    }
    SparseMatrix& weights = cells.mesh.weights;
    weights = {};
    for (int node = 0; node < count(holders); ++node) {
        const Cell& cell = cells.cells[holders[node]];
        const auto values = shares(cell, cell.local(grid.nodePosition(node)));
        for (int corner = 0; corner < 8; ++corner) {
            if (values[corner] > 1e-13) weights.append(cells.mesh.element(holders[node])[corner], values[corner]);
        }
        weights.endRow();
    }
}

}  // namespace supple
