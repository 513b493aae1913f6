#include "core/io/rig/motion_reader.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/fbx/fbx_skeleton.hpp"
#include "core/io/gltf/gltf_reader.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/rig/bvh_reader.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

bool movesNodes(const Clip& clip) {
    const auto varies = [](const auto& keys) {
        return std::ranges::any_of(keys.values,
                                   [&](const auto& value) { return !value.isApprox(keys.values.front(), 1e-6); });
    };
    return std::ranges::any_of(
        clip.tracks, [&](const NodeTrack& track) { return varies(track.translation) || varies(track.rotation); });
}

const Clip& clipOf(const SourceScene& scene, const std::string& name) {
    if (scene.clips.empty()) throw InputError("it holds no animation");
    if (name.empty()) {
        const auto moving = std::ranges::find_if(scene.clips, movesNodes);
        return moving != scene.clips.end() ? *moving : scene.clips.front();
    }
    const int index = findClip(scene.clips, name);
    if (index < 0) refuseName("clip", name, namesOf(scene.clips));
    return scene.clips[index];
}

/// Each node in its parent. A parent's scale goes into the lengths below it.
std::vector<Pose> rigidLocals(const SourceScene& scene, const std::vector<Affine>& places) {
    std::vector<Pose> poses;
    std::vector<Pose> locals;
    for (const Affine& place : places) {
        if (!place.matrix().allFinite()) throw InputError("a node's transform is not finite");
        const int parent = scene.nodes[poses.size()].parent;
        poses.emplace_back(Eigen::Translation3d(place.translation()) * Stance::of(place).rotation.normalized());
        locals.push_back(parent < 0 ? poses.back() : poses[parent].inverse() * poses.back());
    }
    return locals;
}

Capture captureOf(const SourceScene& scene, const Clip& clip, const Progress& progress) {
    constexpr double framesPerSecond = 60;
    const double start = clip.firstKey();
    const double gaps = std::ceil((clip.duration - start) * framesPerSecond - 1e-3);
    if ((gaps + 1) * count(scene.nodes) > mostCapturedPoses)
        throw InputError("the clip is too long for its number of joints");
    Capture capture{.frameTime = gaps > 0 ? (clip.duration - start) / gaps : 1 / framesPerSecond,
                    .up = directionOf(scene.up)};
    for (const Pose& rest : rigidLocals(scene, scene.places())) {
        const SourceNode& node = scene.nodes[capture.joints.size()];
        capture.joints.push_back({unusedName(capture.joints, node.name), node.parent, rest.translation(),
                                  Eigen::Quaterniond(rest.linear()), node.role});
    }
    for (int frame = 0; frame <= std::max(gaps, 0.0); ++frame) {
        progress.check();
        for (const Pose& local : rigidLocals(scene, scene.places(&clip, start + frame * capture.frameTime))) {
            capture.translations.emplace_back(local.translation());
            capture.rotations.emplace_back(local.linear());
        }
    }
    return capture;
}

Capture parseMotion(const std::filesystem::path& path, std::string bytes, const std::string& clip,
                    const Progress& progress) {
    constexpr std::size_t headerBytes = 4096;
    const std::string extension = extensionByContent(std::string_view(bytes).substr(0, headerBytes), extensionOf(path));
    bytes = prepareMeshFile(std::move(bytes), extension);
    SourceScene scene;
    if (extension == ".fbx") {
        scene = FbxSkeleton(parseFbx(bytes), path, progress).scene();
    } else if (extension == ".glb" || extension == ".gltf") {
        GltfDocument document(path, bytes);
        if (document.isVersionOne()) throw InputError("motion cannot be read from glTF 1.0");
        scene = readGltfSkeleton(document, progress);
    } else {
        if (!clip.empty()) throw InputError(R"(a BVH file has no clips, so leave out "clip")");
        return parseBvh(decodeText(std::move(bytes)));
    }
    return captureOf(scene, clipOf(scene, clip), progress);
}

}  // namespace

Capture readMotion(const std::filesystem::path& path, const std::string& clip, const Progress& progress) {
    std::string bytes = readBytes(path);
    try {
        return parseMotion(path, std::move(bytes), clip, progress);
    } catch (const InputError& error) {
        throw InputError(path.string() + ": " + error.what());
    } catch (const std::bad_alloc&) {
        throw InputError(path.string() + ": there is not enough memory to read it");
    }
}

}  // namespace supple
