#include "core/scene/scan/extraction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

#include "core/base/parallel.hpp"
#include "core/scene/scan/mask.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

/// A large volume is averaged down until it is within both.
constexpr double cellBudget = 5e6;
constexpr std::int64_t faceBudget = 100'000;

/// Shares of the largest piece. Smaller ones are noise, or with `dropDebris` are not the subject.
constexpr double speck = 5e-5;
constexpr double debris = 0.2;

/// How full a voxel is, for each code.
using Fullness = std::vector<std::uint8_t>;

/// All that decides a shape.
struct Recipe {
    std::shared_ptr<const Volume> volume;
    Fullness shown;
    Fullness simulated;
    bool fillHoles = false;
    bool dropDebris = false;
    std::optional<double> gap;
    bool operator==(const Recipe&) const = default;
};

/// Fullness rises through one half at a threshold, which places the surface between the voxels.
Fullness greyFullness(const Volume& volume, const Tissues& tissues) {
    const std::vector<Volume::Level> sorted = sortedLevels(volume);
    const double width = std::max(0.4 * (quantile(sorted, 0.99) - quantile(sorted, 0.01)), 1e-30);
    Fullness fullness;
    for (const Volume::Level& level : volume.levels) {
        const double depth = std::min(level.value - tissues.low, tissues.high - level.value);
        const double ramp = std::floor(Mask::half + 255 * std::clamp(depth, -width, width) / width);
        fullness.push_back(static_cast<std::uint8_t>(std::clamp(ramp, 0.0, depth < 0 ? 127.0 : 255.0)));
    }
    return fullness;
}

Recipe recipeFor(const std::shared_ptr<const Volume>& volume, const Tissues& tissues) {
    Recipe recipe{
        .volume = volume, .fillHoles = tissues.fillHoles, .dropDebris = tissues.dropDebris, .gap = tissues.gap};
    if (tissues.grey) {
        recipe.shown = recipe.simulated = greyFullness(*volume, tissues);
        return recipe;
    }
    for (const Volume::Level& level : volume->levels) {
        const Presence presence = tissues.presenceOf(level.value);
        recipe.shown.push_back(presence == Presence::Shown ? Mask::full : 0);
        recipe.simulated.push_back(presence != Presence::Omitted ? Mask::full : 0);
    }
    return recipe;
}

Eigen::AlignedBox3i solidVoxels(const Volume& volume, const Fullness& fullness) {
    std::vector<Eigen::AlignedBox3i> slices(volume.size.z());
    parallelFor(volume.size.z(), [&](int z) {
        for (int y = 0; y < volume.size.y(); ++y) {
            const std::uint16_t* row = &volume.codes[indexIn(volume.size, {0, y, z})];
            int first = 0;
            int last = volume.size.x() - 1;
            while (first <= last && fullness[row[first]] < Mask::half) ++first;
            while (first < last && fullness[row[last]] < Mask::half) --last;
            if (first <= last) slices[z].extend(Vec3i(first, y, z)).extend(Vec3i(last, y, z));
        }
    });
    Eigen::AlignedBox3i all;
    for (const Eigen::AlignedBox3i& slice : slices) all.extend(slice);
    return all;
}

/// Which voxels go into each cell of a mask. The last cell along each axis takes those that are left over.
struct Binning {
    Vec3i first;
    Vec3i voxels;
    Vec3i stride;

    /// Cells of about `step` metres, with a layer of empty ones around `solid` wherever the volume has room.
    Binning(const Volume& volume, const Eigen::AlignedBox3i& solid, double step) {
        stride =
            (step / volume.spacing().array()).round().max(1).min(solid.sizes().cast<double>().array() + 1).cast<int>();
        first = (solid.min() - stride).cwiseMax(0);
        voxels = (solid.max() + 2 * stride).cwiseMin(volume.size) - first;
    }
    [[nodiscard]] Vec3i cells() const { return voxels.cwiseQuotient(stride); }
    [[nodiscard]] int start(int axis, int cell) const {
        return first[axis] + (cell < voxels[axis] / stride[axis] ? cell * stride[axis] : voxels[axis]);
    }
};

Mask averaged(const Volume& volume, const Fullness& fullness, const Binning& bins) {
    const Vec3 stride = bins.stride.cast<double>();
    Mask mask{.size = bins.cells(), .end = bins.voxels.cast<double>().cwiseQuotient(stride).array() - 0.5};
    mask.toSpace = volume.toSpace * Eigen::Translation3d(bins.first.cast<double>() + (stride - Vec3::Ones()) / 2) *
                   Eigen::Scaling(stride);
    mask.cells.resize(mask.size.prod());
    std::vector<int> starts;
    for (int x = 0; x <= mask.size.x(); ++x) starts.push_back(bins.start(0, x));
    parallelFor(mask.size.y() * mask.size.z(), [&](int line) {
        const int y = line % mask.size.y();
        const int z = line / mask.size.y();
        std::vector<std::int64_t> sums(mask.size.x());
        std::int64_t rows = 0;
        for (int k = bins.start(2, z); k < bins.start(2, z + 1); ++k) {
            for (int j = bins.start(1, y); j < bins.start(1, y + 1); ++j, ++rows) {
                const std::uint16_t* row = &volume.codes[indexIn(volume.size, {0, j, k})];
                for (int x = 0; x < count(sums); ++x) {
                    for (int i = starts[x]; i < starts[x + 1]; ++i) sums[x] += fullness[row[i]];
                }
            }
        }
        std::uint8_t* cells = &mask.cells[indexIn(mask.size, {0, y, z})];
        for (int x = 0; x < count(sums); ++x) {
            // Cells that are exactly half full go up and down by turns, so that the volume has no bias.
            const std::int64_t voxels = rows * (starts[x + 1] - starts[x]);
            if (sums[x] > 0) cells[x] = static_cast<std::uint8_t>((sums[x] + (voxels - z % 2) / 2) / voxels);
        }
    });
    // Threads that are all too fine for the cells are better too thick than gone.
    if (const int fullest = std::ranges::max(mask.cells); fullest > 0 && fullest < Mask::half) {
        for (std::uint8_t& cell : mask.cells) cell = static_cast<std::uint8_t>(cell * Mask::full / fullest);
    }
    return mask;
}

void tidy(Mask& mask, const Recipe& recipe) {
    dropSmallPieces(mask, recipe.dropDebris ? debris : speck);
    if (recipe.fillHoles) fillSliceHoles(mask);
    if (!recipe.dropDebris) return;
    // A table or a blanket that touches the subject is thin, and the subject is not.
    shaveSheets(mask, 0.05);
    dropSmallPieces(mask, debris);
}

/// Fills gaps of `wanted` metres, or else of about the least width that makes one piece of nearly everything. Returns
/// the width.
double holdTogether(Mask& mask, std::optional<double> wanted, double longest) {
    constexpr double nearlyAll = 0.99;
    if (wanted) {
        if (*wanted > 0) closeGaps(mask, std::min(*wanted, 2 * longest));
        return *wanted;
    }
    double gap = 0;
    for (const double share : {0.08, 0.16, 0.32}) {
        if (dropSmallPieces(mask, 0) >= nearlyAll) break;
        gap = std::max(share * longest, 2.5 * mask.spacing().minCoeff());
        closeGaps(mask, gap);
    }
    return gap;
}

Extraction extractAfresh(const Recipe& recipe, const Progress& progress) {
    const Volume& volume = *recipe.volume;
    progress.report("Finding the surface", 0);
    const Eigen::AlignedBox3i box = solidVoxels(volume, recipe.simulated);
    Mask shown;
    Mask simulated;
    Vec3i tried = Vec3i::Zero();
    for (double step = volume.spacing().minCoeff();; step *= 1.1) {
        const Binning bins(volume, box, step);
        if (bins.stride == tried || bins.cells().cast<double>().prod() > cellBudget) continue;
        tried = bins.stride;
        progress.check();
        simulated = averaged(volume, recipe.simulated, bins);
        tidy(simulated, recipe);
        shown = recipe.shown == recipe.simulated ? simulated : averaged(volume, recipe.shown, bins);
        for (std::size_t cell = 0; cell < shown.cells.size(); ++cell) {
            shown.cells[cell] = std::min(shown.cells[cell], simulated.cells[cell]);
        }
        if (boundaryFaces(shown) <= faceBudget) break;
    }
    MaskSurface seen = surfaceOf(shown);
    if (seen.welded.triangles.empty()) throw InputError("what is shown is too small to have a surface");
    progress.check();
    const double longest = volume.spacing().cwiseProduct((box.sizes() + Vec3i::Ones()).cast<double>()).maxCoeff();
    const double gap = holdTogether(simulated, recipe.gap, longest);
    progress.check();
    return {.surface = std::move(seen.surface),
            .smoothVertices = seen.smoothVertices,
            .solid = simulated.cells == shown.cells ? std::move(seen.welded) : surfaceOf(simulated).welded,
            .gap = gap,
            .cell = shown.toSpace.linear()};
}

/// The extractions that are still in use. Shapes are compared by the address of their surface, so equal recipes must
/// give the very same one.
class Registry {
public:
    struct Entry {
        Recipe recipe;
        Extraction extraction;
    };

    /// The one that has this recipe. If there is none, that is now `fresh`.
    std::shared_ptr<const Entry> find(const Recipe& recipe, const std::shared_ptr<const Entry>& fresh = nullptr) {
        const std::scoped_lock lock(mutex_);
        std::erase_if(entries_, [](const auto& entry) { return entry.expired(); });
        for (const auto& known : entries_) {
            if (auto entry = known.lock(); entry && entry->recipe == recipe) return entry;
        }
        if (fresh) entries_.push_back(fresh);
        return fresh;
    }

private:
    std::mutex mutex_;
    std::vector<std::weak_ptr<const Entry>> entries_;
};

}  // namespace

std::shared_ptr<const Extraction> extract(const std::shared_ptr<const Volume>& volume, const Tissues& tissues,
                                          const Progress& progress) {
    const auto isShown = [&](const Volume::Level& level) {
        return level.voxels > 0 && tissues.presenceOf(level.value) == Presence::Shown;
    };
    if (std::ranges::none_of(volume->levels, isShown)) {
        if (tissues.grey) throw InputError("no voxel lies between the thresholds");
        throw InputError(tissues.rows.empty() ? "every voxel is zero" : "every label is hidden or left out");
    }
    static Registry registry;
    const Recipe recipe = recipeFor(volume, tissues);
    auto entry = registry.find(recipe);
    if (!entry) {
        Registry::Entry fresh{recipe, extractAfresh(recipe, progress)};
        entry = registry.find(recipe, std::make_shared<const Registry::Entry>(std::move(fresh)));
    }
    return {entry, &entry->extraction};
}

MeshShape withTissues(MeshShape shape, Tissues tissues, const Progress& progress) {
    const std::shared_ptr<const Extraction> extraction = extract(shape.volume, tissues, progress);
    shape.source = Source::Volume;
    shape.surface = {extraction, &extraction->surface};
    shape.tissues = Opaque<Tissues>::of(std::move(tissues));
    return shape;
}

}  // namespace supple
