#include "core/scene/variants.hpp"

#include <algorithm>

#include "core/base/error.hpp"

namespace supple {

std::string methodTitle(const ModelOptions& options) {
    switch (options.method) {
        case Method::Voxels:
            return "Voxel FEM";
        case Method::Tets:
            return "Tetrahedral FEM";
        case Method::Cage:
            return "Green cage";
        case Method::Frames:
            break;
    }
    if (options.kind == FrameKind::Rigid) {
        if (options.springs) return "Spring network";
        return options.blend == BlendKind::DualQuaternion ? "Dual quaternions" : "Rigid frames";
    }
    if (options.modes != 0) return "Frames and modes";
    return options.kind == FrameKind::Affine ? "Affine frames" : "Quadratic frames";
}

std::vector<ModelOptions> methodVariants(const ModelOptions& own, bool all) {
    ModelOptions base = own;
    base.method = Method::Frames;
    base.kind = FrameKind::Affine;
    base.blend = BlendKind::Linear;
    base.springs = false;
    if (base.modes == 0) base.modes.reset();
    std::vector<ModelOptions> variants{base};
    const auto add = [&](FrameKind kind) -> ModelOptions& {
        ModelOptions& added = variants.emplace_back(base);
        added.kind = kind;
        added.modes = 0;
        return added;
    };
    if (all) {
        for (const FrameKind kind : {FrameKind::Affine, FrameKind::Quadratic, FrameKind::Rigid}) add(kind);
    }
    add(FrameKind::Rigid).blend = BlendKind::DualQuaternion;
    ModelOptions& springs = add(FrameKind::Rigid);
    springs.blend = BlendKind::DualQuaternion;
    springs.springs = true;
    for (const Method method : {Method::Voxels, Method::Tets, Method::Cage})
        variants.emplace_back(base).method = method;
    return variants;
}

void addVariants(Scene& scene, int body, const Vec3& step) {
    if (scene.bodies[body].design.rig)
        throw InputError("a rig drives only frames, so there is nothing to compare it with");
    scene.bodies[body].link = scene.bodies[body].name;
    BodySpec copy = scene.bodies[body];
    const std::string ownTitle = methodTitle(copy.design.model);
    for (const ModelOptions& options : methodVariants(copy.design.model, false)) {
        if (methodTitle(options) == ownTitle) continue;
        copy.name = scene.unusedName(methodTitle(options));
        copy.design.model = options;
        copy.placement.translate += step;
        scene.bodies.push_back(copy);
    }
}

void removeVariants(Scene& scene, int body) {
    const std::string link = scene.bodies[body].link;
    if (link.empty()) return;
    const auto first = std::ranges::find(scene.bodies, link, &BodySpec::link);
    first->link.clear();
    std::erase_if(scene.bodies, [&](const BodySpec& other) { return other.link == link; });
}

}  // namespace supple
