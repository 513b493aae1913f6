#include <algorithm>
#include <cmath>

#include "core/base/parallel.hpp"
#include "core/geometry/distance.hpp"
#include "core/scene/dressing.hpp"
#include "core/scene/scan/tissue_field.hpp"
#include "core/voxel/brush.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

namespace {

constexpr int subcells = 64;
using Values = Eigen::Array<double, subcells, 1>;

Vec3 subcellCentre(const MaterialGrid& grid, const Voxel& voxel, int bit) {
    const Vec3 local = (subcellOffset(bit).cast<double>().array() + 0.5) / subcellsPerSide;
    return grid.position(voxel.cell) + grid.size(voxel).cwiseProduct(local);
}

/// The subcells of a voxel whose centres are in a zone.
std::uint64_t covered(const MaterialGrid& grid, const Voxel& voxel, const Zone& zone) {
    const Vec3 low = grid.position(voxel.cell);
    const Vec3 size = grid.size(voxel);
    const double outside = signedDistance(zone, low + size / 2);
    if (std::abs(outside) > size.norm() / 2) return outside < 0 ? voxel.occupancy : 0;
    std::uint64_t mask = 0;
    forEachBit(voxel.occupancy, [&](int bit) {
        if (signedDistance(zone, subcellCentre(grid, voxel, bit)) <= 0) mask |= std::uint64_t{1} << bit;
    });
    return mask;
}

bool isMajority(std::uint64_t mask, const Voxel& voxel) {
    return 2 * std::popcount(mask & voxel.occupancy) > std::popcount(voxel.occupancy);
}

/// The voxel that a rigid region takes whole because it has the majority of none, or -1.
int voxelOwedTo(const MaterialGrid& grid, const Region& region) {
    if (!region.rigid) return -1;
    int best = -1;
    int most = 0;
    for (const int index : voxelsWithin(grid, boundsOf(region.where))) {
        const std::uint64_t mask = covered(grid, grid.voxels[index], region.where);
        if (isMajority(mask, grid.voxels[index])) return -1;
        if (std::popcount(mask) > most) {
            most = std::popcount(mask);
            best = index;
        }
    }
    if (best >= 0) return best;
    const Bounds bounds = boundsOf(region.where);
    const int nearest = locate(grid, bounds.center()).voxel;
    return distanceToMaterial(grid, nearest, bounds.center()) <= bounds.sizes().minCoeff() / 2 ? nearest : -1;
}

/// The materials of one voxel's subcells.
struct Mixture {
    Values logYoung;
    Values poisson;
    Values density;
    std::uint64_t rigid = 0;

    explicit Mixture(const Material& material)
        : logYoung(Values::Constant(std::log(material.young))),
          poisson(Values::Constant(material.poisson)),
          density(Values::Constant(material.density)) {}
};

/// The modulus E with Σ (Eᵢ − E) / (Eᵢ + E) = 0, where each phase sits in the mix itself (Bruggeman 1935). Unlike the
/// mean, it does not let a sliver of bone stiffen a voxel of fat.
double selfConsistentModulus(const Values& logYoung, std::uint64_t occupancy) {
    Eigen::Array<double, Eigen::Dynamic, 1, 0, subcells> young(std::popcount(occupancy));
    int phase = 0;
    forEachBit(occupancy, [&](int bit) { young[phase++] = logYoung[bit]; });
    if (young.minCoeff() == young.maxCoeff()) return std::exp(young[0]);
    young = young.exp();
    double low = young.minCoeff();
    double high = young.maxCoeff();
    for (int halving = 0; halving < 30; ++halving) {
        const double middle = std::sqrt(low * high);
        (((young - middle) / (young + middle)).sum() > 0 ? low : high) = middle;
    }
    return std::sqrt(low * high);
}

double meanOver(const Values& values, std::uint64_t occupancy) {
    // Summing differences keeps a uniform value exact.
    const double first = values[std::countr_zero(occupancy)];
    double sum = 0;
    forEachBit(occupancy, [&](int bit) { sum += values[bit] - first; });
    return first + (sum / std::popcount(occupancy));
}

class Painter {
public:
    Painter(const MaterialGrid& grid, const BodyDesign& design, const TissueField& tissues)
        : grid_(&grid), design_(&design), tissues_(&tissues), plain_(design.material) {
        for (const Region& region : design.regions) owed_.push_back(voxelOwedTo(grid, region));
        for (const Stroke& stroke : design.strokes) brushes_.emplace_back(grid, stroke);
    }

    /// Sets the material of `voxel`, the grid's `index`-th, and returns the corners that paint pins as a mask.
    unsigned paint(int index, Voxel& voxel) const {
        Mixture under = plain_;
        if (!tissues_->empty()) applyTissues(voxel, under);
        for (int region = 0; region < count(owed_); ++region) {
            const Region& spec = design_->regions[region];
            apply(spec, covered(*grid_, voxel, spec.where), under);
            if (owed_[region] == index) under.rigid = voxel.occupancy;
        }
        Mixture mixture = under;
        unsigned pinned = 0;
        Brush::Strengths strengths;
        for (int stroke = 0; stroke < count(brushes_); ++stroke) {
            if (!brushes_[stroke].sample(index, strengths)) continue;
            const Stroke& spec = design_->strokes[stroke];
            apply(spec, strengths.head<subcells>().cast<double>(), under, mixture);
            if (spec.paint == Paint::Pinned && touches(strengths, voxel)) pinned |= heldCorners(strengths);
            if (spec.paint == Paint::Erase) pinned &= ~heldCorners(strengths);
        }
        voxel.material = {.young = exactly(selfConsistentModulus(mixture.logYoung, voxel.occupancy)),
                          .poisson = meanOver(mixture.poisson, voxel.occupancy),
                          .density = meanOver(mixture.density, voxel.occupancy)};
        voxel.rigid = isMajority(mixture.rigid, voxel);
        return pinned;
    }

private:
    void applyTissues(const Voxel& voxel, Mixture& mixture) const {
        forEachBit(voxel.occupancy, [&](int bit) {
            const Substance* substance = tissues_->at(subcellCentre(*grid_, voxel, bit));
            if (substance == nullptr) return;
            mixture.logYoung[bit] = substance->logYoung;
            mixture.poisson[bit] = substance->material.poisson;
            mixture.density[bit] = substance->material.density;
            if (substance->rigid) mixture.rigid |= std::uint64_t{1} << bit;
        });
    }

    static void apply(const Region& region, std::uint64_t mask, Mixture& mixture) {
        if (mask == 0) return;
        const double logYoung = std::log(region.young.value_or(1));
        forEachBit(mask, [&](int bit) {
            if (region.young) mixture.logYoung[bit] = logYoung;
            if (region.poisson) mixture.poisson[bit] = *region.poisson;
            if (region.density) mixture.density[bit] = *region.density;
        });
        if (region.young) mixture.rigid &= ~mask;
        if (region.rigid) mixture.rigid |= mask;
    }

    static void apply(const Stroke& stroke, const Values& strength, const Mixture& under, Mixture& mixture) {
        std::uint64_t held = 0;
        for (int bit = 0; bit < subcells; ++bit) held |= static_cast<std::uint64_t>(strength[bit] >= 0.5) << bit;
        const auto blend = [&](Values& values, const auto& target) {
            values = (1 - strength) * values + strength * target;
        };
        switch (stroke.paint) {
            case Paint::Stiffness:
                blend(mixture.logYoung, std::log(stroke.value));
                mixture.rigid &= ~held;
                break;
            case Paint::Density:
                blend(mixture.density, stroke.value);
                break;
            case Paint::Rigid:
                mixture.rigid |= held;
                break;
            case Paint::Erase:
                blend(mixture.logYoung, under.logYoung);
                blend(mixture.density, under.density);
                mixture.rigid = (mixture.rigid & ~held) | (under.rigid & held);
                break;
            case Paint::Pinned:
                break;
        }
    }

    static bool touches(const Brush::Strengths& strengths, const Voxel& voxel) {
        bool any = false;
        forEachBit(voxel.occupancy, [&](int bit) { any = any || strengths[bit] > 0; });
        return any;
    }

    static unsigned heldCorners(const Brush::Strengths& strengths) {
        unsigned mask = 0;
        for (int corner = 0; corner < 8; ++corner) mask |= strengths[subcells + corner] >= 0.5F ? 1U << corner : 0;
        return mask;
    }

    /// A modulus that the design names, without the rounding of its trip through the logarithm.
    [[nodiscard]] double exactly(double young) const {
        const auto same = [&](double named) { return std::abs(named - young) < 1e-12 * young; };
        if (same(design_->material.young)) return design_->material.young;
        for (const Region& region : design_->regions) {
            if (region.young && same(*region.young)) return *region.young;
        }
        const auto stroke = std::ranges::find_if(design_->strokes, same, &Stroke::value);
        return stroke == design_->strokes.end() ? young : stroke->value;
    }

    const MaterialGrid* grid_;
    const BodyDesign* design_;
    const TissueField* tissues_;
    Mixture plain_;
    std::vector<int> owed_;
    std::vector<Brush> brushes_;
};

/// A map that misses its body was most likely made in other units or axes.
void checkStiffnessMap(const MaterialGrid& grid, const MeshShape& map, const TissueField& tissues,
                       const Progress& progress) {
    const auto isMapped = [&](const Voxel& voxel) {
        bool any = false;
        forEachBit(voxel.occupancy, [&](int bit) { any = any || tissues.isMapped(subcellCentre(grid, voxel, bit)); });
        return any;
    };
    if (std::ranges::any_of(grid.voxels, isMapped)) return;
    progress.warn(
        map.path.string() +
        ": no tissue of this stiffness map lies in its body; check the scale of both, and the map's placement");
}

}  // namespace

void applyMaterials(MaterialGrid& grid, const BodyDesign& design, const Progress& progress) {
    const TissueField tissues(design);
    if (design.stiffnessMap) checkStiffnessMap(grid, *design.stiffnessMap, tissues, progress);
    if (design.regions.empty() && design.strokes.empty() && tissues.empty()) {
        for (Voxel& voxel : grid.voxels) voxel.material = design.material;
        return;
    }
    const Painter painter(grid, design, tissues);
    std::vector<unsigned> pinned(grid.voxels.size());
    parallelFor(count(pinned), 256, [&](int index) {
        if (!progress.stop.stop_requested()) pinned[index] = painter.paint(index, grid.voxels[index]);
    });
    progress.check();
    for (int index = 0; index < count(pinned); ++index) {
        forEachBit(pinned[index], [&](int corner) { grid.nodes[grid.voxels[index].nodes[corner]].pinned = true; });
    }
}

}  // namespace supple
