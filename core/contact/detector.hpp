#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/contact/contact.hpp"
#include "core/model/model.hpp"
#include "core/scene/environment.hpp"

namespace supple {

/// One body's motion over a step.
struct BodySweep {
    std::shared_ptr<const Model> model;
    const Coefficients* start = nullptr;
    const Coefficients* end = nullptr;  ///< The best guess so far.
    double friction = 0;
    bool selfContact = true;
    bool asleep = false;  ///< Sleeping bodies are not tested against each other, themselves or still colliders.
};

/// One collider's motion over a step.
struct ColliderSweep {
    const ColliderSpec* spec = nullptr;
    Pose start = Pose::Identity();
    Pose end = Pose::Identity();
};

/// Finds the contacts that a step may need. It keeps what it derives from models and colliders, but its answer depends
/// on the arguments alone, and not on the thread count.
class Detector {
public:
    Detector();
    ~Detector();

    /// Prepares for new models and colliders, which `find` otherwise does on meeting them.
    void prepare(std::span<const BodySweep> bodies, std::span<const ColliderSweep> colliders);

    /// Replaces `contacts` by those that the motion violates or comes close to, sorted by key. Allocates only while
    /// its buffers grow.
    void find(std::span<const BodySweep> bodies, std::span<const ColliderSweep> colliders, double timeStep,
              std::vector<Contact>& contacts);

private:
    struct Workspace;
    std::unique_ptr<Workspace> workspace_;
};

}  // namespace supple
