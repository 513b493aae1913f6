#include "core/model/rig/rig_build.hpp"

#include <algorithm>

#include "core/model/methods.hpp"
#include "core/model/presets.hpp"
#include "core/model/rig/cores.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/retarget.hpp"
#include "core/model/rig/skin_weights.hpp"
#include "core/numerics/decompose.hpp"
#include "core/weights/node_graph.hpp"

namespace supple {
namespace {

constexpr int mostJoints = 1000;

const MeshShape& skinnedShape(const BodyDesign& design) {
    const auto* shape = std::get_if<MeshShape>(&design.shape.form);
    if (shape == nullptr) throw InputError(R"("rig" needs a shape that is a single skinned mesh)");
    if (!shape->rig) throw InputError(shape->path.string() + R"(: "rig" needs a skeleton, and this file has none)");
    if (count(shape->rig->joints) > mostJoints) {
        throw InputError(shape->path.string() + ": it has " + std::to_string(count(shape->rig->joints)) +
                         " bones, and the limit is " + std::to_string(mostJoints));
    }
    return *shape;
}

void refuseOptions(const ModelOptions& options) {
    const auto require = [](bool holds, const std::string& what) {
        if (!holds) throw InputError(R"("rig" works only with )" + what);
    };
    require(options.method == Method::Frames, R"("model.method": "frames")");
    require(options.kind != FrameKind::Rigid, R"("model.kind": "affine" or "quadratic")");
    require(options.blend == BlendKind::Linear, R"("model.blend": "linear")");
    require(options.weights == WeightKind::Smooth, R"("model.weights": "smooth")");
    require(options.cubature != CubatureKind::Regions, R"("model.cubature": "fitted" or "voxels")");
    require(!options.springs, R"("model.springs": false)");
}

template <class Named>
[[noreturn]] void refuseName(const MeshShape& shape, const std::string& kind, const std::string& name,
                             const std::vector<Named>& known) {
    constexpr int mostListed = 80;
    std::string list;
    for (int index = 0; index < std::min(count(known), mostListed); ++index)
        list += (index > 0 ? ", \"" : "\"") + known[index].name + "\"";
    if (count(known) > mostListed) list += " and more";
    throw InputError(shape.path.string() + ": no " + kind + " is called \"" + name + "\"; it has " +
                     (known.empty() ? "none" : list));
}

Clip chooseClip(const MeshShape& shape, const RigSpec& spec, const Progress& progress) {
    const std::vector<Clip>& clips = shape.rig->clips;
    if (spec.motion) {
        try {
            return retarget(*spec.motion, *shape.rig, progress);
        } catch (const InputError& error) {
            throw InputError(spec.motionPath.string() + ": " + error.what());
        }
    }
    if (spec.clip.empty()) return clips.empty() ? Clip() : clips.front();
    const int clip = shape.rig->findClip(spec.clip);
    if (clip < 0) refuseName(shape, "clip", spec.clip, clips);
    return clips[clip];
}

RigBinding bindSkeleton(const MeshShape& shape, const RigSpec& spec, const Progress& progress) {
    const Rig& rig = *shape.rig;
    std::vector<bool> released(rig.joints.size());
    for (const std::string& name : spec.released) {
        if (rig.findJoint(name) < 0) refuseName(shape, "bone", name, rig.joints);
        released[rig.findJoint(name)] = true;
    }
    RigBinding binding;
    for (const Rig::Joint& joint : rig.joints) {
        const int index = count(binding.joints);
        if (joint.parent >= 0 && released[joint.parent]) released[index] = true;
        Affine bind(Stance::of(joint.bind).rotation);
        bind.translation() = shape.scale * joint.bind.translation();
        binding.joints.push_back({joint.name, joint.parent, bind, released[index]});
    }
    binding.performance =
        std::make_shared<const Performance>(shape.rig, chooseClip(shape, spec, progress), spec, shape.scale, released);
    return binding;
}

/// One pinned patch: the cores, the pins, and any rigid material that touches them. Other rigid material becomes very
/// stiff, since a rigid frame would fight the skinning.
Anchors anchorCores(MaterialGrid& grid, const std::vector<bool>& cores) {
    constexpr double rigidity = 1e3;
    MaterialGrid marked = grid;
    for (int node = 0; node < count(cores); ++node) marked.nodes[node].pinned = grid.nodes[node].pinned || cores[node];
    Anchors anchors = findAnchors(marked);
    if (!anchors.anyPinned())
        throw InputError("every bone that moves the skin is released, so none is left to drive it");
    for (Voxel& voxel : grid.voxels) {
        if (!voxel.rigid || anchors.pinned[voxel.nodes[0]]) continue;
        voxel.rigid = false;
        voxel.material.young *= rigidity;
    }
    Anchor patch{.pinned = true};
    for (int node = 0; node < count(cores); ++node) {
        if (anchors.pinned[node]) patch.nodes.push_back(node);
    }
    return {.patches = {std::move(patch)}, .anchored = anchors.pinned, .pinned = anchors.pinned};
}

std::vector<float> depthsFrom(const MaterialGrid& grid, const std::vector<int>& cores) {
    std::vector<NodeGraph::Source> sources;
    for (const int node : cores) sources.push_back({node});
    Territories territories(count(grid.nodes));
    NodeGraph(grid, Eigen::VectorXd::Ones(count(grid.nodes))).spread(territories, sources);
    return {territories.distances.begin(), territories.distances.end()};
}

RigBinding bindRig(const BodyDesign& design, const Progress& progress) {
    const MeshShape& shape = skinnedShape(design);
    refuseOptions(design.model);
    RigBinding rig = bindSkeleton(shape, *design.rig, progress);

    BodyDesign flesh = design;
    flesh.localFrames.clear();
    std::get<MeshShape>(flesh.shape.form).surface = std::make_shared<const Surface>(withTrianglesAsParts(*shape.rig));
    // The bones cut the flesh into many parts that wobble on their own.
    if (!flesh.model.frameCount) flesh.model.frameCount = 2 * presetFor(design.model.quality).frames;
    ModelBase base = makeModelBase(flesh, progress);
    base.model.design.shape = design.shape;

    progress.report("Binding the skeleton", 0.18);
    VoxelBody matter = *base.model.matter;
    Surface surface = *matter.surface;
    rig.vertexWeights = weighVertices(*shape.rig, surface);
    matter.surface = std::make_shared<const Surface>(std::move(surface));
    Discretisation& discretisation = base.discretisation;
    rig.nodeWeights = weighNodes(matter, discretisation.quadrature, rig.vertexWeights, count(rig.joints), progress);
    discretisation.anchors = anchorCores(matter.grid, findCores(matter, rig, design.rig->boneThickness));
    rig.depths = depthsFrom(matter.grid, discretisation.anchors.patches.front().nodes);
    placeMarkers(matter, rig);
    base.model.matter = std::make_shared<const VoxelBody>(std::move(matter));
    base.model.pinned = true;
    rig.flesh = buildFrames(std::move(base), progress);
    return rig;
}

/// Whether `design` follows from the model's by adding local frames.
bool leadsTo(const Model& model, BodyDesign design) {
    if (!model.rig || design.localFrames.size() < model.design.localFrames.size()) return false;
    design.localFrames.resize(model.design.localFrames.size());
    return design == model.design;
}

}  // namespace

std::shared_ptr<const Model> buildRigged(const BodyDesign& design, const Progress& progress,
                                         const std::shared_ptr<const Model>& previous) {
    RigBinding rig = previous && leadsTo(*previous, design) ? *previous->rig : bindRig(design, progress);
    for (int frame = count(rig.flesh->design.localFrames); frame < count(design.localFrames); ++frame)
        rig.flesh = withLocalFrame(rig.flesh, design.localFrames[frame], progress);
    return addSkeleton(design, std::move(rig));
}

}  // namespace supple
