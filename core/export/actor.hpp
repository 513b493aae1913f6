#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "core/export/reel.hpp"
#include "core/io/original_mesh.hpp"
#include "core/scene/rig.hpp"

namespace supple {

/// One body for as long as it stays in a reel with the same shape. It has one mesh throughout, that of its last model,
/// however often it was rebuilt. The reel must outlive it.
class Actor {
public:
    /// `bodies` holds its index in each step from `firstStep` on.
    Actor(const Reel& reel, int firstStep, std::vector<int> bodies);

    /// These four are as at its last step.
    [[nodiscard]] int index() const { return bodies_.back(); }
    [[nodiscard]] const BodySpec& spec() const { return reel_->steps()[lastStep()].scene->bodies[index()]; }
    [[nodiscard]] const Model& model() const { return *stateAt(lastStep()).model; }
    [[nodiscard]] const Surface& surface() const { return *model().matter->surface; }

    [[nodiscard]] int firstStep() const { return firstStep_; }
    [[nodiscard]] int lastStep() const { return firstStep_ + count(bodies_) - 1; }
    [[nodiscard]] bool presentAt(double time) const;

    /// Where each vertex is in the world. It moves in a straight line between steps, and holds while it is absent.
    [[nodiscard]] std::vector<Vec3> positions(double time, bool morphed = true) const;
    /// The same for the vertices of its mesh's original.
    [[nodiscard]] std::vector<Vec3> positions(double time, const OriginalMesh& original) const;
    /// Its mesh's morph targets, on its surface.
    [[nodiscard]] std::vector<Morph> morphs() const;
    /// As from Performance.
    [[nodiscard]] std::vector<float> morphWeights(double time) const;
    /// Of a rigged body: each joint's transform from rest space to the world.
    [[nodiscard]] std::vector<Affine> skinning(double time) const;

private:
    struct Instant {
        int step = 0;
        double onward = 0;  ///< The part of the way to the next step.
    };

    [[nodiscard]] Instant instantOf(double time) const;
    [[nodiscard]] const BodySnapshot& stateAt(int step) const;
    /// What `place` gives for its state at that time, with the last model's mesh.
    [[nodiscard]] std::vector<Vec3> placed(double time,
                                           const std::function<std::vector<Vec3>(BodySnapshot&)>& place) const;

    const Reel* reel_;
    int firstStep_;
    std::vector<int> bodies_;
    /// For each of its models, that model with the last one's mesh.
    std::map<const Model*, std::shared_ptr<const Model>> standIns_;
};

/// In order of appearance.
std::vector<Actor> actorsOf(const Reel& reel);

}  // namespace supple
