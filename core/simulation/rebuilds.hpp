#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/scene/scene.hpp"
#include "core/simulation/builder.hpp"

namespace supple {

/// A design of the same body that is quick to build.
BodyDesign draftOf(BodyDesign design);

/// Keeps a running scene as close to the edited one as the finished models allow, and has the others built.
class Rebuilds {
public:
    /// `onBuilt` is called on another thread whenever `reachable` may have more to give.
    Rebuilds(const std::shared_ptr<ModelCache>& models, const Progress& progress, const std::function<void()>& onBuilt,
             bool drafts);

    /// Sets the version of the edited scene to work towards, and lets building go on.
    void aimAt(std::shared_ptr<const Scene> edited);
    [[nodiscard]] const Scene& aim() const { return *aim_; }
    /// That scene, except that a body whose model is not ready has its running design or a draft, or is left out. The
    /// models of the result stay in the cache until the next call.
    Scene reachable(const Scene& running);
    /// Builds nothing until the next aim.
    void hold() { held_ = true; }
    [[nodiscard]] bool busy() const { return slow_.busy() || quick_.busy(); }
    /// Why models could not be built, each told once for as long as its design is wanted.
    std::vector<std::string> takeErrors();

private:
    struct Pass {
        std::vector<BodyDesign> slow;
        std::vector<BodyDesign> quick;
        std::vector<std::shared_ptr<const Model>> ready;
        std::vector<std::string> errors;
    };

    std::optional<BodyDesign> bestDesign(const BodySpec& body, const BodyDesign* running, Pass& pass);
    bool ready(const BodyDesign& design, Pass& pass);
    std::string order(const BodyDesign& design, Pass& pass);

    std::shared_ptr<ModelCache> models_;
    std::shared_ptr<const Scene> aim_ = std::make_shared<const Scene>();
    bool drafts_;
    bool held_ = false;
    std::vector<std::shared_ptr<const Model>> ready_;
    std::vector<std::string> told_;
    std::vector<std::string> untold_;
    Builder slow_;   ///< Whole models.
    Builder quick_;  ///< Drafts and local frames, which should not wait for those.
};

}  // namespace supple
