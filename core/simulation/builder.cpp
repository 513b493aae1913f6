#include "core/simulation/builder.hpp"

#include <algorithm>

namespace supple {

Builder::Builder(std::shared_ptr<ModelCache> models, Progress progress, std::function<void()> onBuilt)
    : models_(std::move(models)), progress_(std::move(progress)), onBuilt_(std::move(onBuilt)) {}

void Builder::want(const std::vector<BodyDesign>& designs) {
    const std::scoped_lock lock(mutex_);
    const auto wanted = [&](const BodyDesign& design) { return std::ranges::find(designs, design) != designs.end(); };
    const auto unfinished = [&](const BodyDesign& design) {
        return std::ranges::find(finished_, design, &Finished::design) == finished_.end();
    };
    std::erase_if(finished_, [&](const Finished& finished) { return !wanted(finished.design); });
    if (current_ && wanted(*current_) && unfinished(*current_)) return;

    if (const auto next = std::ranges::find_if(designs, unfinished); next != designs.end()) {
        current_ = *next;
        worker_.start([this, design = *next](const std::stop_token& stop) { build(design, stop); });
    } else if (current_) {
        current_.reset();
        worker_.start({});
    }
}

std::optional<Builder::Outcome> Builder::outcome(const BodyDesign& design) const {
    const std::scoped_lock lock(mutex_);
    const auto found = std::ranges::find(finished_, design, &Finished::design);
    return found == finished_.end() ? std::nullopt : std::optional(found->outcome);
}

void Builder::build(const BodyDesign& design, const std::stop_token& stop) {
    Progress progress = progress_;
    progress.stop = stop;
    Outcome outcome;
    try {
        outcome.model = models_->get(design, progress);
    } catch (const Cancelled&) {
        return;
    } catch (const std::exception& error) {
        outcome.error = error.what();
    }
    // Under one lock, so that nobody sees the builder idle before the news is on its way.
    const std::scoped_lock lock(mutex_);
    finished_.push_back({.design = design, .outcome = std::move(outcome)});
    onBuilt_();
}

}  // namespace supple
