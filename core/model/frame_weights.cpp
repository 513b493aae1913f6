#include "core/model/frame_weights.hpp"

#include <algorithm>

#include "core/model/frame_functions.hpp"
#include "core/model/presets.hpp"
#include "core/voxel/locate.hpp"
#include "core/weights/local_weight.hpp"
#include "core/weights/smooth_weights.hpp"

namespace supple {
namespace {

/// Past this, a step takes seconds and the set-up minutes.
constexpr int mostUnknowns = 4000;

void requireFewEnough(const ModelOptions& options, int elastic, const Anchors& anchors) {
    const int unknowns = 3 * (elastic * (options.kind == FrameKind::Quadratic ? quadraticTerms : affineTerms) +
                              anchors.rigidCount * affineTerms + 3 * options.modes.value_or(0));
    if (unknowns <= mostUnknowns) return;
    throw InputError(std::to_string(elastic) + " frames, " + std::to_string(anchors.rigidCount) +
                     " separate rigid parts and the modes make " + std::to_string(unknowns) +
                     " unknowns; the limit is " + std::to_string(mostUnknowns));
}

/// A rigid patch is a frame, and counts among those that were asked for.
int framesWanted(const ModelOptions& options, const Anchors& anchors) {
    return options.frameCount ? std::max(1, *options.frameCount - anchors.rigidCount)
                              : presetFor(options.quality).frames;
}

/// From end to end of the longest side.
std::vector<Vec3> evenChain(const Bounds& bounds, int frames) {
    int axis = 0;
    const double length = bounds.sizes().maxCoeff(&axis);
    std::vector<Vec3> points(frames, bounds.center());
    for (int frame = 0; frame < frames && frames > 1; ++frame)
        points[frame][axis] += length * (frame / (frames - 1.0) - 0.5);
    return points;
}

/// The anchor that a point lies in or on, or -1.
int anchorAt(const MaterialGrid& grid, const Anchors& anchors, const GridPoint& point) {
    const auto weights = point.weights();
    const Voxel& voxel = grid.voxels[point.voxel];
    double anchored = 0;
    for (int corner = 0; corner < 8; ++corner) anchored += anchors.anchored[voxel.nodes[corner]] ? weights[corner] : 0;
    if (anchored < 0.99) return -1;
    const int node = voxel.nodes[std::ranges::max_element(weights) - weights.begin()];
    for (int patch = 0; patch < count(anchors.patches); ++patch) {
        if (std::ranges::count(anchors.patches[patch].nodes, node) > 0) return patch;
    }
    return -1;
}

/// Where weights are one at their frame, a frame on a pin is held whole, as in the papers. A quadratic one in a chain
/// is not, since that would keep the section from changing its shape all the way to the next frame.
bool pinsHoldFrames(const ModelOptions& options) {
    return options.weights != WeightKind::Smooth &&
           (options.weights != WeightKind::Chain || options.kind != FrameKind::Quadratic);
}

/// A frame in a rigid part is that part's own.
FrameLayout layOutGiven(const std::vector<Vec3>& given, const ModelOptions& options, const MaterialGrid& grid,
                        const Quadrature& quadrature, const Anchors& anchors, std::vector<ChainLink>& links) {
    std::vector<GridPoint> points;
    for (const Vec3& at : given) {
        const GridPoint point = locate(grid, at);
        const int patch = anchorAt(grid, anchors, point);
        const bool absorbed = patch >= 0 && (pinsHoldFrames(options) || grid.voxels[point.voxel].rigid);
        links.push_back({at, absorbed ? patch : count(anchors.patches) + count(points)});
        if (!absorbed) points.push_back(point);
    }
    return layOutFrames(grid, quadrature, anchors, std::move(points));
}

}  // namespace

Bounds boundsOf(const MaterialGrid& grid, const std::vector<int>& nodes) {
    Bounds bounds;
    for (const int node : nodes) bounds.extend(grid.nodePosition(node));
    return bounds;
}

void checkFrameCounts(const BodyDesign& design) {
    constexpr int mostLocalFrames = 200;
    if (count(design.localFrames) > mostLocalFrames) {
        throw InputError("there are " + std::to_string(design.localFrames.size()) + " inserted frames; the limit is " +
                         std::to_string(mostLocalFrames));
    }
    const ModelOptions& options = design.model;
    if (options.method != Method::Frames) return;
    requireFewEnough(options, options.framePoints.empty() ? options.frameCount.value_or(0) : count(options.framePoints),
                     {});
}

void checkUnknowns(const ModelOptions& options, const Anchors& anchors) {
    requireFewEnough(options, options.framePoints.empty() ? framesWanted(options, anchors) : count(options.framePoints),
                     anchors);
}

FrameWeights weighFrames(const ModelOptions& options, const VoxelBody& matter, const Quadrature& quadrature,
                         const Anchors& anchors, const Progress& progress) {
    const MaterialGrid& grid = matter.grid;
    progress.report("Placing frames", 0.2);
    checkUnknowns(options, anchors);
    const int wanted = framesWanted(options, anchors);
    std::vector<Vec3> given = options.framePoints;
    if (given.empty() && options.weights == WeightKind::Chain) given = evenChain(matter.surface->mesh.bounds(), wanted);
    std::vector<ChainLink> links;
    const FrameLayout layout = given.empty() ? placeFrames(grid, quadrature, anchors, wanted, progress)
                                             : layOutGiven(given, options, grid, quadrature, anchors, links);

    progress.report("Finding weights", 0.25);
    switch (options.weights) {
        case WeightKind::Harmonic:
            return {layout, harmonicWeights(grid, quadrature, anchors, layout, progress)};
        case WeightKind::Compliance:
            return {layout, complianceWeights(grid, anchors, layout, progress)};
        case WeightKind::Geodesic:
            return {layout, geodesicWeights(grid, anchors, layout, progress)};
        case WeightKind::Chain:
            return {layout, chainWeights(grid, anchors, layout, links), links};
        case WeightKind::Smooth:
            break;
    }
    return {layout, smoothWeights(grid, quadrature, anchors, layout, progress)};
}

std::vector<Frame> describeFrames(const MaterialGrid& grid, const Anchors& anchors, const FrameWeights& weighed) {
    const FrameLayout& layout = weighed.layout;
    const int patches = count(anchors.patches);
    const SparseMatrix supports = weighed.weights.transposed(patches + count(layout.frames));
    const auto field = [&](int column) {
        auto values = std::make_shared<Eigen::VectorXf>(Eigen::VectorXf::Zero(count(grid.nodes)));
        for (int entry = supports.starts[column]; entry < supports.starts[column + 1]; ++entry) {
            (*values)[supports.indices[entry]] = static_cast<float>(supports.values[entry]);
        }
        return values;
    };
    std::vector<Frame> frames;
    for (int patch = 0; patch < anchors.rigidCount; ++patch) {
        const std::vector<int>& nodes = anchors.patches[patch].nodes;
        const Bounds bounds = boundsOf(grid, nodes);
        const int middle = std::ranges::min(
            nodes, {}, [&](int node) { return (grid.nodePosition(node) - bounds.center()).squaredNorm(); });
        frames.push_back({FrameRole::Rigid, pointAtNode(grid, middle), bounds.diagonal().norm() / 2, field(patch)});
    }
    for (int frame = 0; frame < count(layout.frames); ++frame) {
        frames.push_back({FrameRole::Elastic, layout.frames[frame], 2 * layout.cellRadius, field(patches + frame)});
    }
    return frames;
}

Frame makeLocalFrame(const MaterialGrid& grid, const Anchors& anchors, const LocalFrame& frame) {
    constexpr double smallestRadius = 2.5;  // Voxels: any less, and the grid cannot hold the weight.
    const GridPoint centre = locate(grid, frame.at);
    const double radius = std::max(frame.radius, smallestRadius * grid.spacing);
    return {FrameRole::Local, centre, radius,
            std::make_shared<const Eigen::VectorXf>(localWeight(grid, anchors, centre, radius).cast<float>())};
}

}  // namespace supple
