#include "core/simulation/model_cache.hpp"

#include <algorithm>

#include "core/contact/ready_model.hpp"
#include "core/model/frame_weights.hpp"
#include "core/scene/drives.hpp"

namespace supple {

std::shared_ptr<const Model> ModelCache::find(const BodyDesign& design) {
    const std::scoped_lock lock(mutex_);
    return findLocked(design);
}

std::shared_ptr<const Model> ModelCache::get(const BodyDesign& design, const Progress& progress) {
    if (auto model = find(design)) return model;
    checkFrameCounts(design);
    std::shared_ptr<const Model> previous;
    if (!design.localFrames.empty()) {
        // One frame at a time, so that every model on the way can be found again.
        BodyDesign fewer = design;
        fewer.localFrames.pop_back();
        previous = get(fewer, progress);
    }
    auto model = buildForContact(structureOf(design), progress, previous);

    const std::scoped_lock lock(mutex_);
    if (auto rival = findLocked(design)) return rival;
    std::erase_if(known_, [](const auto& known) { return known.expired(); });
    known_.push_back(model);
    keep(model);
    return model;
}

std::shared_ptr<const Model> ModelCache::findLocked(const BodyDesign& design) {
    const BodyDesign structure = structureOf(design);
    for (const auto& known : known_) {
        if (auto model = known.lock(); model && model->design == structure) {
            keep(model);
            return model;
        }
    }
    return nullptr;
}

void ModelCache::keep(const std::shared_ptr<const Model>& model) {
    std::erase(recent_, model);
    recent_.push_back(model);
    if (count(recent_) > kept_) recent_.erase(recent_.begin());
}

}  // namespace supple
