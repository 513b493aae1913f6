#include "core/simulation/rebuilds.hpp"

#include <algorithm>
#include <utility>

#include "core/format/edits.hpp"
#include "core/scene/drives.hpp"

namespace supple {

BodyDesign draftOf(BodyDesign design) {
    if (design.model.quality == Quality::Draft) return design;
    constexpr int coarse = 24;
    const std::optional<int> resolution = design.model.resolution;
    design.model = {.quality = Quality::Draft, .resolution = resolution <= coarse ? resolution : std::nullopt};
    return design;
}

Rebuilds::Rebuilds(const std::shared_ptr<ModelCache>& models, const Progress& progress,
                   const std::function<void()>& onBuilt, bool drafts)
    : models_(models),
      drafts_(drafts),
      slow_(models, progress, onBuilt),
      quick_(models, {.onWarning = progress.onWarning}, onBuilt) {}

void Rebuilds::aimAt(std::shared_ptr<const Scene> edited) {
    aim_ = std::move(edited);
    held_ = false;
}

Scene Rebuilds::reachable(const Scene& running) {
    const Scene& edited = *aim_;
    Pass pass;
    Scene result = edited;
    result.bodies.clear();
    for (int index = 0; index < count(edited.bodies); ++index) {
        const int source = predecessor(running, edited, index);
        BodySpec body = edited.bodies[index];
        if (auto design = bestDesign(body, source < 0 ? nullptr : &running.bodies[source].design, pass)) {
            body.design = std::move(*design);
            result.bodies.push_back(std::move(body));
        }
    }
    // An attachment waits for the bodies that it joins.
    const auto waits = [&](const std::string& name) { return edited.find(name) >= 0 && result.find(name) < 0; };
    std::erase_if(result.environment.attachments,
                  [&](const Attachment& one) { return waits(one.body) || waits(one.toBody); });
    if (held_) pass.slow = pass.quick = {};
    slow_.want(pass.slow);
    quick_.want(pass.quick);
    ready_ = std::move(pass.ready);
    for (const std::string& error : pass.errors) {
        if (std::ranges::find(told_, error) == told_.end()) untold_.push_back(error);
    }
    told_ = std::move(pass.errors);
    return result;
}

std::vector<std::string> Rebuilds::takeErrors() {
    return std::exchange(untold_, {});
}

std::optional<BodyDesign> Rebuilds::bestDesign(const BodySpec& body, const BodyDesign* running, Pass& pass) {
    const BodyDesign& wanted = body.design;
    if ((running != nullptr && *running == wanted) || ready(wanted, pass)) return wanted;

    if (const std::string error = order(structureOf(wanted), pass); !error.empty()) {
        pass.errors.push_back("body \"" + body.name + "\": " + error);
    } else {
        // Meanwhile new frames go into the running model, and a new shape runs as a draft.
        std::optional<BodyDesign> interim;
        if (running != nullptr && running->shape == wanted.shape) {
            interim = *running;
            interim->localFrames = wanted.localFrames;
        } else if (drafts_) {
            interim = draftOf(wanted);
        }
        if (interim && *interim != wanted) {
            if (ready(*interim, pass)) return interim;
            pass.quick.push_back(*interim);
        }
    }
    return running == nullptr ? std::nullopt : std::optional(*running);
}

bool Rebuilds::ready(const BodyDesign& design, Pass& pass) {
    auto model = models_->find(design);
    if (model) pass.ready.push_back(model);
    return model != nullptr;
}

/// Asks for the next stage of a design, and returns the error if that stage has failed.
std::string Rebuilds::order(const BodyDesign& design, Pass& pass) {
    // The costly part does not depend on the local frames, so inserting one does not start it again.
    BodyDesign bare = design;
    bare.localFrames.clear();
    const bool onlyFrames = bare != design && ready(bare, pass);
    (onlyFrames ? pass.quick : pass.slow).push_back(onlyFrames ? design : bare);
    const auto outcome = onlyFrames ? quick_.outcome(design) : slow_.outcome(bare);
    return outcome ? outcome->error : std::string();
}

}  // namespace supple
