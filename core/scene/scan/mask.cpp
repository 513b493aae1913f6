#include "core/scene/scan/mask.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/parallel.hpp"
#include "core/geometry/disjoint_sets.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

/// The sets of solid or of empty cells that are joined through faces, as runs along x.
class Patches {
public:
    struct Run {
        int row = 0;
        int begin = 0;
        int end = 0;
    };

    Patches(const Mask& mask, bool solid, bool acrossSlices) {
        const int rows = mask.size.y() * mask.size.z();
        for (int row = 0; row < rows; ++row) {
            starts_.push_back(count(runs));
            const std::size_t first = static_cast<std::size_t>(row) * mask.size.x();
            for (int x = 0; x < mask.size.x(); ++x) {
                if (mask.solid(first + x) != solid) continue;
                if (x == 0 || mask.solid(first + x - 1) != solid) runs.push_back({row, x, x});
                ++runs.back().end;
            }
        }
        starts_.push_back(count(runs));
        sets.reset(count(runs));
        for (int row = 0; row < rows; ++row) {
            if (row % mask.size.y() > 0) joinRows(row - 1, row);
            if (acrossSlices && row >= mask.size.y()) joinRows(row - mask.size.y(), row);
        }
    }

    static void set(Mask& mask, const Run& run, std::uint8_t value) {
        const auto row = mask.cells.begin() + static_cast<std::ptrdiff_t>(run.row) * mask.size.x();
        std::fill(row + run.begin, row + run.end, value);
    }

    std::vector<Run> runs;
    DisjointSets sets;

private:
    void joinRows(int first, int second) {
        for (int a = starts_[first], b = starts_[second]; a < starts_[first + 1] && b < starts_[second + 1];) {
            if (runs[a].begin < runs[b].end && runs[b].begin < runs[a].end) sets.join(a, b);
            ++(runs[a].end < runs[b].end ? a : b);
        }
    }

    std::vector<int> starts_;
};

constexpr float distant = 1e30F;

/// Replaces each value by the least of value + distance² along its line: the lower envelope of parabolas
/// (Felzenszwalb and Huttenlocher 2012).
class Envelope {
public:
    void apply(float* line, std::size_t stride, int length, double step) {
        parabolas_.clear();
        for (int index = 0; index < length; ++index) {
            if (line[index * stride] < distant) add({index * step, line[index * stride]});
        }
        if (parabolas_.empty()) return;
        for (int index = 0, lowest = 0; index < length; ++index) {
            while (lowest + 1 < count(parabolas_) && parabolas_[lowest + 1].from < index * step) ++lowest;
            const double apart = index * step - parabolas_[lowest].apex;
            line[index * stride] = static_cast<float>(parabolas_[lowest].height + apart * apart);
        }
    }

private:
    struct Parabola {
        double apex = 0;
        double height = 0;
        double from = -std::numeric_limits<double>::infinity();  ///< Where it becomes the lowest.
    };

    void add(Parabola next) {
        for (; !parabolas_.empty(); parabolas_.pop_back()) {
            const Parabola& last = parabolas_.back();
            next.from = ((next.height - last.height) / (next.apex - last.apex) + next.apex + last.apex) / 2;
            if (next.from > last.from) break;
        }
        parabolas_.push_back(next);
    }

    std::vector<Parabola> parabolas_;
};

/// Turns zeros and `distant`s into the squared distance to the nearest zero.
void squareDistances(std::vector<float>& field, const Vec3i& size, const Vec3& spacing) {
    for (int axis = 0; axis < 3; ++axis) {
        const int inner = axis == 0 ? 1 : 0;
        const int outer = axis == 2 ? 1 : 2;
        parallelFor(size[outer], [&](int sheet) {
            Envelope envelope;
            for (int line = 0; line < size[inner]; ++line) {
                float* first = &field[indexIn(size, sheet * Vec3i::Unit(outer) + line * Vec3i::Unit(inner))];
                envelope.apply(first, indexIn(size, Vec3i::Unit(axis)), size[axis], spacing[axis]);
            }
        });
    }
}

template <class Visit>
void forEachCell(const Vec3i& size, const Visit& visit) {
    std::size_t index = 0;
    for (int z = 0; z < size.z(); ++z) {
        for (int y = 0; y < size.y(); ++y) {
            for (int x = 0; x < size.x(); ++x) visit(Vec3i(x, y, z), index++);
        }
    }
}

/// Gives `value` to every cell that shares a face with one that has it.
void spread(std::vector<std::uint8_t>& cells, const Vec3i& size, std::uint8_t value) {
    const std::vector<std::uint8_t> before = cells;
    forEachCell(size, [&](const Vec3i& cell, std::size_t index) {
        for (int axis = 0; axis < 3; ++axis) {
            const std::size_t lower = index - indexIn(size, Vec3i::Unit(axis));
            if (cell[axis] > 0 && before[lower] != before[index]) cells[lower] = cells[index] = value;
        }
    });
}

}  // namespace

double dropSmallPieces(Mask& mask, double share) {
    Patches pieces(mask, true, true);
    if (pieces.runs.empty()) return 1;
    std::vector<int> sizes(pieces.runs.size());
    for (int run = 0; run < count(sizes); ++run) {
        sizes[pieces.sets.find(run)] += pieces.runs[run].end - pieces.runs[run].begin;
    }
    const int largest = std::ranges::max(sizes);
    double kept = 0;
    for (int run = 0; run < count(sizes); ++run) {
        if (sizes[pieces.sets.find(run)] < share * largest) {
            Patches::set(mask, pieces.runs[run], 0);
        } else {
            kept += sizes[run];
        }
    }
    return largest / kept;
}

void shaveSheets(Mask& mask, double share) {
    std::vector<std::uint8_t> bulk(mask.cells.size());
    for (std::size_t cell = 0; cell < bulk.size(); ++cell) bulk[cell] = mask.solid(cell) ? 1 : 0;
    const auto all = std::ranges::count(bulk, 1);
    // Growing back twice restores the corners too.
    for (const std::uint8_t value : {0, 1, 1}) spread(bulk, mask.size, value);
    std::vector<std::size_t> thin;
    for (std::size_t cell = 0; cell < bulk.size(); ++cell) {
        if (mask.solid(cell) && bulk[cell] == 0) thin.push_back(cell);
    }
    if (count(thin) > share * all) return;
    for (const std::size_t cell : thin) mask.cells[cell] = 0;
}

void fillSliceHoles(Mask& mask) {
    Patches spaces(mask, false, false);
    std::vector<bool> open(spaces.runs.size());
    for (int index = 0; index < count(open); ++index) {
        const Patches::Run& run = spaces.runs[index];
        const int y = run.row % mask.size.y();
        if (run.begin == 0 || run.end == mask.size.x() || y == 0 || y + 1 == mask.size.y()) {
            open[spaces.sets.find(index)] = true;
        }
    }
    for (int index = 0; index < count(open); ++index) {
        if (!open[spaces.sets.find(index)]) Patches::set(mask, spaces.runs[index], Mask::full);
    }
}

void closeGaps(Mask& mask, double gap) {
    // What fills a gap is not seen, so it can be found on a coarser block, with room for the ball all round.
    constexpr double budget = 1.5e6;
    Vec3i stride;
    Vec3i margin;
    Vec3i size;
    Vec3 spacing;
    for (double step = mask.spacing().minCoeff();; step *= 1.1) {
        stride = (step / mask.spacing().array()).round().max(1).min(1e6).cast<int>();
        spacing = mask.spacing().cwiseProduct(stride.cast<double>());
        margin = (gap / 2 / spacing.array() + 2).min(1e6).cast<int>();
        size = (mask.size + stride - Vec3i::Ones()).cwiseQuotient(stride) + 2 * margin;
        if (size.cast<double>().prod() <= budget) break;
    }
    const auto coarse = [&](const Vec3i& cell) { return indexIn(size, cell.cwiseQuotient(stride) + margin); };
    std::vector<float> toSolid(size.prod(), distant);
    forEachCell(mask.size, [&](const Vec3i& cell, std::size_t index) {
        if (mask.solid(index)) toSolid[coarse(cell)] = 0;
    });
    squareDistances(toSolid, size, spacing);
    const auto reach = static_cast<float>(gap * gap / 4);
    std::vector<float> toBall(toSolid.size());
    std::ranges::transform(toSolid, toBall.begin(), [&](float squared) { return squared > reach ? 0 : distant; });
    squareDistances(toBall, size, spacing);

    // A coarse cell on the outside of a structure is only partly solid, and must not swell it.
    const auto isBuried = [&](std::size_t cell) {
        for (int axis = 0; axis < 3; ++axis) {
            const std::size_t step = indexIn(size, Vec3i::Unit(axis));
            if (toBall[cell - step] <= reach || toBall[cell + step] <= reach) return false;
        }
        return true;
    };
    forEachCell(mask.size, [&](const Vec3i& cell, std::size_t index) {
        const std::size_t at = coarse(cell);
        if (toBall[at] > reach && (toSolid[at] > 0 || isBuried(at))) mask.cells[index] = Mask::full;
    });
}

std::int64_t boundaryFaces(const Mask& mask) {
    std::int64_t faces = 0;
    forEachCell(mask.size, [&](const Vec3i& cell, std::size_t index) {
        for (int axis = 0; axis < 3; ++axis) {
            if (cell[axis] > 0 && mask.solid(index) != mask.solid(index - indexIn(mask.size, Vec3i::Unit(axis)))) {
                ++faces;
            }
        }
    });
    return faces;
}

}  // namespace supple
