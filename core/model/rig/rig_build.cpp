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

Clip chooseClip(const Rig& rig, const RigSpec& spec, const Progress& progress) {
    if (spec.motion) return retarget(*spec.motion, rig, spec.boneMap, progress);
    if (spec.clip.empty()) return rig.clips.empty() ? Clip() : rig.clips.front();
    const int clip = rig.findClip(spec.clip);
    if (clip < 0) refuseName("clip", spec.clip, namesOf(rig.clips));
    return rig.clips[clip];
}

std::vector<bool> releasedJoints(const Rig& rig, const RigSpec& spec) {
    std::vector<bool> released(rig.joints.size());
    for (const std::string& name : spec.released) {
        if (rig.findJoint(name) < 0) refuseName("bone", name, namesOf(rig.joints));
        released[rig.findJoint(name)] = true;
    }
    for (int index = 0; index < count(released); ++index) {
        const Rig::Joint& joint = rig.joints[index];
        if ((joint.parent >= 0 && released[joint.parent]) || (spec.releaseSprings && joint.springy))
            released[index] = true;
    }
    return released;
}

/// Runs `work`, and starts its complaints with the file's name.
auto aboutFile(const std::filesystem::path& path, const auto& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(path.string() + ": " + error.what());
    }
}

RigBinding bindSkeleton(const BodyDesign& design, const RigSpec& spec, const Progress& progress) {
    const MeshShape& shape = skinnedShape(design);
    RigBinding binding{.performance = std::make_shared<const Performance>(performanceOf(design, spec, progress))};
    const std::vector<bool> released = releasedJoints(*shape.rig, spec);
    for (const Rig::Joint& joint : shape.rig->joints) {
        Affine bind(Stance::of(joint.bind).rotation);
        bind.translation() = shape.scale * joint.bind.translation();
        binding.joints.push_back({joint.name, joint.parent, bind, released[binding.joints.size()]});
    }
    if ((spec.motion || !shape.rig->clips.empty()) && binding.performance->movesNothing()) {
        const std::string clip = !spec.clip.empty() ? spec.clip : spec.motion ? "" : shape.rig->clips.front().name;
        progress.warn((spec.motion ? spec.motionPath : shape.path).string() +
                      (clip.empty() ? ": the motion" : ": the clip \"" + clip + '"') +
                      " moves nothing: it holds one pose, or animates only bones that are released or carry no vertex");
    }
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
    RigBinding rig = bindSkeleton(design, *design.rig, progress);

    BodyDesign flesh = design;
    flesh.localFrames.clear();
    std::get<MeshShape>(flesh.shape.form).surface = shape.rig->surface;
    // The bones cut the flesh into many parts that wobble on their own.
    if (!flesh.model.frameCount) flesh.model.frameCount = 2 * presetFor(design.model.quality).frames;
    ModelBase base = makeModelBase(flesh, progress);
    base.model.design.shape = design.shape;

    progress.report("Binding the skeleton", 0.18);
    VoxelBody matter = *base.model.matter;
    rig.vertexWeights = weighVertices(*shape.rig, *matter.surface);
    rig.morphs = std::make_shared<const std::vector<Morph>>(morphsOn(shape.rig->morphs, *matter.surface, shape.scale));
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

Performance performanceOf(const BodyDesign& design, const RigSpec& spec, const Progress& progress) {
    const MeshShape& shape = skinnedShape(design);
    Clip clip =
        aboutFile(spec.motion ? spec.motionPath : shape.path, [&] { return chooseClip(*shape.rig, spec, progress); });
    return {shape.rig, std::move(clip), spec, shape.scale,
            aboutFile(shape.path, [&] { return releasedJoints(*shape.rig, spec); })};
}

std::shared_ptr<const Model> buildRigged(const BodyDesign& design, const Progress& progress,
                                         const std::shared_ptr<const Model>& previous) {
    RigBinding rig = previous && leadsTo(*previous, design) ? *previous->rig : bindRig(design, progress);
    for (int frame = count(rig.flesh->design.localFrames); frame < count(design.localFrames); ++frame)
        rig.flesh = withLocalFrame(rig.flesh, design.localFrames[frame], progress);
    return addSkeleton(design, std::move(rig));
}

}  // namespace supple
