#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/scene/barrier.hpp"
#include "core/scene/scene.hpp"
#include "core/solver/solver.hpp"

namespace supple {

struct Bond;

/// How an attachment stands in a running world.
struct Fastening {
    Attachment attachment;
    int body = -1;  ///< These three are -1 for what is not there.
    int toBody = -1;
    int toCollider = -1;
    std::shared_ptr<const Bond> bond;  ///< Null while it holds nothing.
    bool broken = false;
    bool refused = false;  ///< Whether it has been found unable to hold.
    Wrench load;           ///< As in Reactions.
};

struct BodySnapshot {
    std::shared_ptr<const Model> model;
    Coefficients position;
    Dimples dent;
    std::vector<Barrier> barriers;
    std::vector<float> morphWeights;  ///< As from Performance.
    std::vector<Vec3> probes;         ///< World displacements since time 0, in the order of the body's probes.
    Energies energies;
    Vec3 pinForce = Vec3::Zero();  ///< N: what it exerts on its pins, as a mean over the last step.
    bool asleep = false;
    double stepMilliseconds = 0;  ///< As Solver::milliseconds.

    /// Where each node of the grid is in the world.
    [[nodiscard]] std::vector<Vec3> nodePositions() const;
    /// Where each vertex of the visible surface is in the world.
    [[nodiscard]] std::vector<Vec3> surfacePositions() const;
    /// The world box of the visible surface.
    [[nodiscard]] Bounds bounds() const;
    [[nodiscard]] Vec3 centreOfMass() const;
    /// m³
    [[nodiscard]] double volume() const { return model->volumeOf(nodePositions()); }
    /// Where a rest point is in the world.
    [[nodiscard]] Vec3 worldPoint(const Vec3& rest) const;
    /// Where one of the model's frames is, and how the material there is turned from rest space.
    [[nodiscard]] Pose framePose(int frame) const;
};

/// One instant of a simulation: all that a picture or a report needs. Immutable once published.
struct Snapshot {
    double time = 0;  ///< s
    int step = 0;
    std::shared_ptr<const Scene> scene;  ///< With the edits that have taken effect so far, and no events.
    std::vector<BodySnapshot> bodies;    ///< In the scene's order.
    std::vector<Pose> colliders;         ///< Likewise.
    std::vector<Wrench> colliderLoads;   ///< As in Reactions.
    std::vector<Fastening> fastenings;   ///< One for each attachment.
    std::vector<Handle> handles;
    std::vector<Touch> touches;
    Mode mode = Mode::Dynamic;
    int unsettledSteps = 0;  ///< So far: those that ended on an iteration cap, or with contacts unresolved.
};

/// Takes a body that part of the way to a later state of the same model.
void blendTowards(BodySnapshot& body, const BodySnapshot& later, double part);

/// The instant `time` between two consecutive snapshots, for video at a rate other than the step's.
Snapshot between(const Snapshot& before, const Snapshot& after, double time);

}  // namespace supple
