#pragma once

#include <future>
#include <memory>
#include <span>
#include <vector>

#include "core/simulation/world_state.hpp"

namespace supple {

/// The model of a body. A scene may have many, so an InputError names it.
std::shared_ptr<const Model> modelOf(ModelCache& models, const BodySpec& spec, std::span<const AutoFrame> autoFrames,
                                     const Progress& progress);

/// A solver whose bodies follow their specs: it finds their models, carries their states over and places their probes.
/// A function that throws changes nothing.
class Bodies {
public:
    Bodies(std::shared_ptr<ModelCache> models, Progress progress);

    [[nodiscard]] Solver& solver() { return solver_; }
    [[nodiscard]] const Model& model(int body) const { return *solver_.model(body); }
    [[nodiscard]] const Coefficients& position(int body) const { return solver_.state(body).position; }
    [[nodiscard]] std::vector<std::shared_ptr<const Model>> models() const;
    [[nodiscard]] const Progress& progress() const { return progress_; }
    [[nodiscard]] BodyRecord record(int body) const;

    /// Where and when a body starts, which matters to one with a rig.
    struct Setting {
        const Environment& environment;
        double time = 0;
    };

    /// Adds a body in its starting state.
    void insert(int body, const BodySpec& spec, const Setting& setting);
    /// Adds a body, after the others, from an earlier state of it.
    void append(const BodySpec& spec, const BodyRecord& record);
    void remove(int body);
    /// Carries the motion over to the new values or, if `afresh`, puts the body in its starting state.
    void change(int body, const BodySpec& from, const BodySpec& to, bool afresh, const Setting& setting);

    /// Moves the automatic frames on by one step, given the rest points that are pulled or pressed. Returns whether a
    /// frame is coming or leaving, which may have changed the model.
    bool adapt(int body, const BodySpec& spec, std::span<const Vec3> used, double time);

private:
    struct PlacedProbe {
        GridPoint point;
        Vec3 start;  ///< In the world.
        Vec3 rest;
    };
    struct Extras {
        BodySettings settings;
        Drives drives;
        std::vector<AutoFrame> autoFrames;
        std::vector<PlacedProbe> probes;
        std::future<std::shared_ptr<const Model>> next;  ///< The model after the change of automatic frames.
    };

    [[nodiscard]] BodyState start(const std::shared_ptr<const Model>& model, const BodySpec& spec,
                                  const Setting& setting) const;
    /// Gives a body its drives and its probes.
    void place(int body, const BodySpec& spec);
    void replace(int body, const BodySpec& spec, std::shared_ptr<const Model> model, BodyState state);
    void changeFrames(int body, const BodySpec& spec, double part);

    std::shared_ptr<ModelCache> models_;
    Progress progress_;
    Solver solver_;
    std::vector<Extras> extras_;
};

}  // namespace supple
