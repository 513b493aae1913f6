#include "core/voxel/voxelize.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <string>
#include <tuple>

#include "core/geometry/enclosure.hpp"
#include "core/geometry/measure.hpp"
#include "core/voxel/fill.hpp"
#include "core/voxel/topology.hpp"

namespace supple {

namespace {

/// Of a mesh's area: smaller flat faces get no plane.
constexpr double largeFace = 0.015;
/// A budget never asks for a lattice with more cells than this, however little of it the shape fills.
constexpr double budgetCells = 6e6;

/// Whether the mesh faces mostly one way, and so encloses nothing.
bool isSheet(const Mesh& mesh) {
    Vec3 net = Vec3::Zero();
    for (const Triangle& triangle : mesh.triangles) net += areaVector(mesh, triangle);
    return net.norm() >= sheetFacing * area(mesh);
}

/// What the choice of a lattice needs to know about a solid.
class Survey {
public:
    Survey(const Solid& solid, const GridRequest& request) : bounds_(solid.bounds), skinArea_(area(solid.skin)) {
        for (const Box& box : solid.boxes) volume_ += (box.max - box.min).prod();
        for (const Sphere& sphere : solid.spheres) volume_ += 4 * std::numbers::pi / 3 * std::pow(sphere.radius, 3);
        addFaces(solid.boxes, FlatFace::Source::Shape);
        addFaces(request.regions, FlatFace::Source::Region);
        addFaces(request.pins, FlatFace::Source::Pin);
        for (const Mesh& mesh : solid.meshes) {
            if (isSheet(mesh)) continue;
            enclosures_.push_back(&mesh);
            volume_ += std::abs(signedVolume(mesh));
            addFaces(mesh);
        }
        volume_ = std::min(volume_, bounds_.volume());
    }

    [[nodiscard]] const std::vector<const Mesh*>& enclosures() const { return enclosures_; }
    [[nodiscard]] double longest() const { return bounds_.sizes().maxCoeff(); }

    [[nodiscard]] double expectedCells(double spacing) const { return (bounds_.sizes() / spacing).cwiseMax(1).prod(); }

    /// A slanting surface cuts about 0.6 cells per unit of area more than the volume behind it fills.
    [[nodiscard]] double expectedVoxels(double spacing) const {
        const double cut = 0.6 * std::max(0.0, skinArea_ - flatArea_);
        const double layer = std::max(boxFootprint_, skinArea_ / 2);
        const double voxels = std::max((volume_ / spacing) + cut, layer) / (spacing * spacing);
        return std::min(voxels, expectedCells(spacing));
    }

    /// The finest spacing that is expected to stay within both numbers.
    [[nodiscard]] double spacingFor(double voxels, double cells) const {
        double spacing = longest() / maxResolution;
        while (spacing < longest() && (expectedVoxels(spacing) > voxels || expectedCells(spacing) > cells)) {
            spacing *= 1.002;
        }
        return spacing;
    }

    /// A flat shape gets one whole layer of cells.
    [[nodiscard]] Lattice lattice(double spacing) const {
        const bool flat = volume_ <= 1e-9 * bounds_.volume() || bounds_.sizes().minCoeff() < 1e-6 * longest();
        const Vec3 padding = (Vec3::Constant(flat ? spacing : 0) - bounds_.sizes()).cwiseMax(0) / 2;
        const Bounds padded(bounds_.min() - padding, bounds_.max() + padding);
        std::vector<FlatFace> faces = faces_;
        std::erase_if(faces, [&](const FlatFace& face) { return padding[face.axis] > 0; });
        return layLattice(padded, faces, spacing);
    }

private:
    void addFaces(const std::vector<Box>& boxes, FlatFace::Source source) {
        for (const Box& box : boxes) {
            if (!bounds_.intersects(Bounds(box.min, box.max))) continue;
            const Vec3 size = box.max - box.min;
            if (source == FlatFace::Source::Shape && size.minCoeff() > 0)
                boxFootprint_ += size.prod() / size.minCoeff();
            ++owners_;
            for (int axis = 0; axis < 3; ++axis) {
                faces_.push_back(
                    {.axis = axis, .at = box.min[axis], .upper = false, .source = source, .owner = owners_});
                faces_.push_back(
                    {.axis = axis, .at = box.max[axis], .upper = true, .source = source, .owner = owners_});
            }
        }
    }

    void addFaces(const Mesh& mesh) {
        const double rounding = 1e-6 * longest();
        std::map<std::tuple<int, double, bool>, std::pair<double, double>> found;  // To area and exact position.
        for (const Triangle& triangle : mesh.triangles) {
            int axis = 0;
            if (boundsOf(mesh, triangle).sizes().minCoeff(&axis) > rounding) continue;
            const double facing = areaVector(mesh, triangle)[axis];
            const double at = mesh.positions[triangle[0]][axis];
            auto& [sum, position] = found[{axis, std::round(at / (10 * rounding)), facing > 0}];
            sum += std::abs(facing);
            position = at;
        }
        const double least = largeFace * area(mesh);
        ++owners_;
        for (const auto& [key, face] : found) {
            if (face.first < least) continue;
            faces_.push_back(
                {.axis = std::get<0>(key), .at = face.second, .upper = std::get<2>(key), .owner = owners_});
            flatArea_ += face.first;
        }
    }

    Bounds bounds_;
    std::vector<FlatFace> faces_;
    std::vector<const Mesh*> enclosures_;
    int owners_ = 0;
    double volume_ = 0;
    double skinArea_;
    double flatArea_ = 0;
    double boxFootprint_ = 0;
};

struct Trial {
    Lattice lattice;
    Subcells solid;
    double cellsUsed = 0;
};

Trial sample(const Solid& solid, const Survey& survey, double spacing, const Progress& progress) {
    const Lattice lattice = survey.lattice(spacing);
    if (lattice.cells().cast<double>().prod() > 1.2 * maxCells) {
        throw InputError("the boxes of the shape, its regions and its pins cut it into more than " +
                         std::to_string(maxCells) + " cells; use fewer of them or a lower resolution");
    }
    Trial trial{.lattice = lattice, .solid = Subcells(lattice.cells())};
    for (const Box& box : solid.boxes) fill(trial.solid, lattice, box);
    for (const Sphere& sphere : solid.spheres) fill(trial.solid, lattice, sphere);
    for (const Mesh* mesh : survey.enclosures()) fill(trial.solid, lattice, *mesh, progress);
    progress.check();
    thicken(trial.solid, lattice, solid.skin);
    trial.solid.forEachCell([&](const Vec3i&, std::uint64_t) { ++trial.cellsUsed; });
    return trial;
}

Trial sampleAtResolution(const Solid& solid, const Survey& survey, int resolution, const Progress& progress) {
    const auto limit = static_cast<int>(std::lround(survey.longest() / survey.spacingFor(maxVoxels, maxCells)));
    if (resolution < 1 || resolution > limit) {
        throw InputError("resolution " + std::to_string(resolution) + " is out of range: this shape allows 1 to " +
                         std::to_string(limit) + " (at most " + std::to_string(maxVoxels) + " voxels)");
    }
    return sample(solid, survey, survey.longest() / resolution, progress);
}

Trial sampleToBudget(const Solid& solid, const Survey& survey, int budget, const Progress& progress) {
    const auto miss = [&](const Trial& trial) { return std::abs(std::log(trial.cellsUsed / budget)); };
    double aim = budget;
    Trial best = sample(solid, survey, survey.spacingFor(aim, budgetCells), progress);
    double used = best.cellsUsed;
    for (int attempt = 0; attempt < 3 && miss(best) > 0.18; ++attempt) {
        aim *= std::pow(budget / std::max(used, 1.0), attempt == 0 ? 1.0 : 0.6);
        const double spacing = survey.spacingFor(aim, budgetCells);
        if (spacing == best.lattice.spacing) break;
        Trial next = sample(solid, survey, spacing, progress);
        used = next.cellsUsed;
        if (miss(next) < miss(best)) best = std::move(next);
    }
    return best;
}

}  // namespace

MaterialGrid voxelize(const Solid& solid, const GridRequest& request, const Progress& progress) {
    const Survey survey(solid, request);
    Trial trial = request.resolution ? sampleAtResolution(solid, survey, *request.resolution, progress)
                                     : sampleToBudget(solid, survey, request.voxelBudget, progress);
    if (trial.cellsUsed == 0) throw InputError("the shape holds no material");
    if (trial.cellsUsed > 1.5 * maxVoxels) {
        throw InputError("the shape needs more than " + std::to_string(maxVoxels) + " voxels; lower its resolution");
    }
    progress.check();
    Pieces pieces(trial.solid);
    if (joinParts(trial.solid, trial.lattice, pieces) > 0.1 * survey.longest() + trial.lattice.spacing) {
        progress.warn("the shape has parts that lie far apart; thin unseen struts hold them together as one body");
    }
    return makeGrid(std::move(trial.lattice), std::move(pieces));
}

}  // namespace supple
