#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/simulation/model_cache.hpp"
#include "core/simulation/worker.hpp"

namespace supple {

/// Builds models into a cache in the background, one at a time. It is steered from one thread.
class Builder {
public:
    struct Outcome {
        std::shared_ptr<const Model> model;
        std::string error;  ///< Why there is no model.
    };

    /// The callbacks of `progress`, and `onBuilt`, are called on the builder's thread.
    Builder(std::shared_ptr<ModelCache> models, Progress progress, std::function<void()> onBuilt);

    /// Works through `designs`, stops work on any other, and keeps the outcomes of these alone. Call it again after
    /// each `onBuilt`.
    void want(const std::vector<BodyDesign>& designs);
    /// Nothing until that design is built or has failed.
    [[nodiscard]] std::optional<Outcome> outcome(const BodyDesign& design) const;
    /// Whether, at the last `want`, anything was still to be built.
    [[nodiscard]] bool busy() const { return current_.has_value(); }

private:
    struct Finished {
        BodyDesign design;
        Outcome outcome;
    };

    void build(const BodyDesign& design, const std::stop_token& stop);

    std::shared_ptr<ModelCache> models_;
    Progress progress_;
    std::function<void()> onBuilt_;
    std::optional<BodyDesign> current_;
    mutable std::mutex mutex_;
    std::vector<Finished> finished_;
    Worker worker_;
};

}  // namespace supple
