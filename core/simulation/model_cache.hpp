#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "core/model/model.hpp"

namespace supple {

/// Lets equal designs share one model, and keeps the latest few for reset and undo. Safe to use from any thread.
class ModelCache {
public:
    /// `kept` is how many models it keeps alive by itself.
    explicit ModelCache(int kept = 12) : kept_(kept) {}

    /// The model of `design` if one is alive, or null.
    [[nodiscard]] std::shared_ptr<const Model> find(const BodyDesign& design);
    /// Finds the model or builds it.
    std::shared_ptr<const Model> get(const BodyDesign& design, const Progress& progress = {});

private:
    std::shared_ptr<const Model> findLocked(const BodyDesign& design);
    void keep(const std::shared_ptr<const Model>& model);

    int kept_;
    std::mutex mutex_;
    std::vector<std::weak_ptr<const Model>> known_;
    std::vector<std::shared_ptr<const Model>> recent_;  ///< The latest used is last.
};

}  // namespace supple
