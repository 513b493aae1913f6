#include "core/export/clips.hpp"

#include <algorithm>

#include "core/export/stages.hpp"
#include "core/io/mesh/source.hpp"
#include "core/io/rig/fit_to_rig.hpp"
#include "core/io/rig/motion_reader.hpp"
#include "core/model/rig/rig_build.hpp"
#include "core/simulation/world.hpp"

namespace supple {
namespace {

const Rig* skeletonIn(const BodySpec& body) {
    const auto* shape = std::get_if<MeshShape>(&body.design.shape.form);
    return shape != nullptr ? shape->rig.get() : nullptr;
}

/// The body's own settings, from the start of one clip. Returns the clip's name.
std::string playClip(RigSpec& rig, const Rig& skeleton, const std::string& clip, const Progress& progress) {
    rig.start = 0;
    if (rig.speed == 0) rig.speed = 1;
    if (const int index = skeleton.findClip(clip); index >= 0) {
        rig.clip = skeleton.clips[index].name;
        rig.motion = {};
        return rig.clip;
    }
    rig.clip.clear();
    rig.motionPath = std::filesystem::absolute(clip);
    rig.motion = Opaque<Capture>::of(readMotion(rig.motionPath, {}, progress));
    return rig.motionPath.stem().string();
}

Reel perform(BodySpec body, RigSpec rig, const Environment& environment, const Progress& progress) {
    const Progress quiet{.stop = progress.stop, .onWarning = progress.onWarning};
    const Performance plain = performanceOf(body.design, rig, {.stop = progress.stop});
    rig.seamless = plain.cycle(environment.timeStep) > 0;
    const double seconds = rig.seamless
                               ? performanceOf(body.design, rig, {.stop = progress.stop}).cycle(environment.timeStep)
                               : plain.duration();
    const bool wasRigged = body.design.rig.has_value();
    body.design.rig = std::move(rig);
    if (!wasRigged) fitToRig(body);
    body.link.clear();
    progress.report("Rehearsing a clip", 0);
    World world({.environment = environment, .bodies = {std::move(body)}}, quiet);
    Reel reel(true, false);
    for (reel.add(world.snapshot()); !world.reached(seconds); reel.add(world.snapshot())) {
        progress.report("Playing a clip", world.time() / seconds);
        world.step();
    }
    return reel;
}

}  // namespace

int firstCharacter(const Scene& scene) {
    const auto found =
        std::ranges::find_if(scene.bodies, [](const BodySpec& body) { return skeletonIn(body) != nullptr; });
    return found == scene.bodies.end() ? -1 : static_cast<int>(found - scene.bodies.begin());
}

std::vector<std::string> clipsOf(const BodySpec& body) {
    return skeletonIn(body) != nullptr ? namesOf(skeletonIn(body)->clips) : std::vector<std::string>();
}

void checkClips(const BodySpec& body, const std::vector<std::string>& clips) {
    const Rig* skeleton = skeletonIn(body);
    if (skeleton == nullptr || clips.empty()) throw InputError("the body \"" + body.name + "\" has no clips");
    for (const std::string& clip : clips) {
        if (std::error_code absent; skeleton->findClip(clip) < 0 && !std::filesystem::is_regular_file(clip, absent))
            refuseName("clip of \"" + body.name + "\", and no file,", clip, clipsOf(body));
    }
}

Reel reelOfClips(const Scene& scene, int body, const std::vector<std::string>& clips, const Progress& progress) {
    const BodySpec& spec = scene.bodies[body];
    checkClips(spec, clips);
    Reel reel;
    for (int index = 0; index < count(clips); ++index) {
        RigSpec rig = spec.design.rig.value_or(RigSpec());
        std::string name = playClip(rig, *skeletonIn(spec), clips[index], progress);
        if (index > 0) name = unusedName(reel.sections(), name);
        reel.addSection(name, perform(spec, rig, scene.environment,
                                      partOf(progress, 1.0 * index / count(clips), (index + 1.0) / count(clips))));
    }
    return reel;
}

}  // namespace supple
