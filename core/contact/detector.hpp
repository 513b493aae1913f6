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
    bool asleep = false;  ///< Sleeping bodies are not tested against each other, themselves or colliders.
    int group = 0;        ///< Groups take different steps, so a body meets only those of its own.
    bool dents = false;   ///< Whether its contacts may,
    double dent = 0;      ///< m: and how deep they have so far.
    bool heaped = false;  ///< Whether it lies among many others.
    bool still = false;   ///< Whether it counts as asleep only because it has hardly moved since the last search.
    bool calm = false;    ///< Whether it is in no impact.

    static constexpr int everyGroup = -1;  ///< For one that stands still.
    static constexpr int absent = -2;
};

/// One collider's motion over a step.
struct ColliderSweep {
    const ColliderSpec* spec = nullptr;
    Pose start = Pose::Identity();
    Pose end = Pose::Identity();
};

/// What one group of bodies moves among.
struct Surroundings {
    std::span<const ColliderSweep> colliders;  ///< The same ones for every group.
    double timeStep = 0;
};

/// Finds the contacts that a step may need. It keeps what it derives from models and colliders, but its answer depends
/// on what it is given alone, and not on the thread count.
class Detector {
public:
    Detector();
    ~Detector();

    /// Prepares for new models and colliders, which `find` otherwise does on meeting them.
    void prepare(std::span<const BodySweep> bodies, std::span<const ColliderSweep> colliders);

    /// What earlier steps found, which outlives the searches. A few contacts stand in for their neighbours, but not for
    /// those with the `needed` keys, which are sorted.
    void recall(std::span<const std::uint64_t> needed, std::span<const Press> presses);

    /// Replaces `contacts` by those that the motion violates or comes close to, sorted by key. Allocates only while
    /// its buffers grow. Given a `leastViolation`, in sizes, it may leave out any that are violated by less.
    void find(std::span<const BodySweep> bodies, std::span<const Surroundings> groups, std::vector<Contact>& contacts,
              double leastViolation = 0);
    /// The same for bodies of different groups, and nothing else. Their models are prepared.
    void findBetweenGroups(std::span<const BodySweep> bodies, double timeStep, std::vector<Contact>& contacts,
                           double leastViolation);

private:
    struct Workspace;
    std::unique_ptr<Workspace> workspace_;
};

}  // namespace supple
