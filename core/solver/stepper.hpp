#pragma once

#include "core/contact/detector.hpp"
#include "core/solver/constraint_set.hpp"
#include "core/solver/islands.hpp"

namespace supple {

/// The stretch of time that a group of bodies solves for.
struct Interval {
    double start = 0;   ///< s
    double length = 0;  ///< s; zero to seek equilibrium instead.
    bool active = true;
    /// Whether an island is left unsolved if one of its bodies wants a shorter step.
    bool mayDefer = false;
};

/// Solves one step for each group of bodies, with their contacts and handles. A body meets those of its own group, and
/// those that are asleep, which then join it.
class Stepper {
public:
    BodyList bodies;
    Environment environment;
    Ties ties;
    std::vector<Touch> touches;

    /// Takes the colliders from `environment` after it changed from `before`.
    void adoptColliders(const std::vector<ColliderSpec>& before, double time);
    void prepareDetector();

    /// Starts the time over which colliders and handles go to their new places, and wakes all if any do.
    void beginFrame(double time, double length, std::span<const Handle> handles);
    /// The colliders have now moved, and `touches` is up to date.
    void endFrame();

    /// Sets the `end` of every body that is awake and whose group is active.
    StepResult solve(std::span<const Interval> groups);
    /// Those of the last solve.
    [[nodiscard]] std::span<const Island> islands() const { return islands_; }
    [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_.constraints; }
    [[nodiscard]] bool deferred(const Island& island) const;
    /// In sizes: how deep the last solve left the island's contacts. At least `unsettledDepth` if it ended on a cap.
    /// `withEarlier` adds how far a contact yielded, and the overlap that it began with if it failed to ease that
    /// apart.
    [[nodiscard]] double shortfall(const Island& island, bool withEarlier) const;
    /// Where a collider's own origin is at the end of a group's last solve.
    [[nodiscard]] Vec3 colliderOrigin(int collider, int group) const {
        return surroundings_[group].colliders[collider].end.translation();
    }
    /// The forces on the bodies marked in `accepted` start their next step.
    void commit(std::span<const char> accepted);

    /// The contacts between bodies of different groups, over their motion since `stateBeforeStep`.
    std::span<const Contact> findTrespasses(double length);

    void wakeAll();
    void forget();

    /// Whether the body bore a contact force in the last frame.
    [[nodiscard]] bool touching(int body) const;

private:
    void begin(int index);
    [[nodiscard]] Pose colliderAt(int index, double time) const;
    void moveColliders();
    /// Whether the body has moved enough for its contacts to be sought anew.
    void decideSearch(int index, bool again);
    void detect(bool again);
    bool wakeTouched();
    void wakeDriven();
    void addTies();
    void dropTiedContacts();
    void solveDisturbed();
    [[nodiscard]] StepResult outcome() const;

    Detector detector_;
    ConstraintSet constraints_;
    Islands grouping_;
    std::span<const Island> islands_;
    Interval frame_;
    std::span<const Handle> handles_;
    std::span<const Interval> groups_;
    std::vector<BodySweep> bodySweeps_;
    std::vector<ColliderSweep> colliderSweeps_;  ///< Group by group.
    std::vector<Surroundings> surroundings_;
    std::vector<Pose> colliderPoses_;  ///< At the end of the last frame.
    std::vector<Contact> found_;
    std::vector<char> stepping_, disturbed_, tied_;
    std::vector<double> shortfalls_;
    std::vector<const Island*> smallIslands_;
};

}  // namespace supple
