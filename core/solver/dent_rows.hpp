#pragma once

#include "core/model/dent.hpp"
#include "core/solver/constraint_rows.hpp"

namespace supple {

/// One body's dent during a step: how deep it is at each contact, under the forces of all of them. It has no mass, and
/// is damped as the body is. Memory is kept from step to step.
class DentRows {
public:
    explicit DentRows(double size) : size_(size) {}

    struct Terms {
        double elastic = 1;  ///< The share of the way to equilibrium that damping lets the dent go.
        double stiffnessScale = 1;
        double softening = 0;  ///< As from `softeningOf`.
    };
    /// Starts a step from the dent `before`, which must outlast it.
    void start(const Dimples& before, const Terms& terms);
    /// Returns its row. `settle` must follow before depths are read.
    int add(Dimple dimple, double force);
    void settle();

    /// These are in m, and in m/N for a row's own force.
    [[nodiscard]] double depth(int row) const { return rows_[row].depth; }
    [[nodiscard]] double startDepth(int row) const { return rows_[row].startDepth; }
    [[nodiscard]] double room(int row) const { return rows_[row].dimple.room; }
    [[nodiscard]] double compliance(int row) const { return rows_[row].compliance; }
    /// How much deeper than at the start it now is, anywhere; and how deep it was.
    [[nodiscard]] std::pair<double, double> growthAndStartAt(Dimple where) const;

    void push(int row, double force);

    /// How the surface gives way under a handle, in world axes.
    struct Give {
        Vec3 atStart = Vec3::Zero();  ///< m
        Vec3 kept = Vec3::Zero();     ///< m: what damping would leave of that.
        double softness = 0;          ///< m/N, in this step.
    };
    /// Lets the force on one of the body's constraint rows pull a dimple, by no more than `deepest`. `force` is a guess
    /// at it, and `turn` takes rest space to the world there.
    Give hold(Dimple dimple, const Mat3& turn, int row, double force, double deepest);

    /// Turns the dent that the step began with into the one that it ends with.
    void finish(Dimples& dent, const ConstraintRows* forces = nullptr) const;

private:
    struct Row {
        Dimple dimple;
        double gain = 0;  ///< From a contact's force to a dimple's.
        double startDepth = 0;
        double depth = 0;
        double compliance = 0;
        int column = -1;  ///< Where its compliances with every row begin, once it has borne force.
    };
    struct Hold {
        Dimple dimple;
        Mat3 toRest;  ///< From a handle's force to a dimple's.
        int row = 0;
        double strongest = 0;
    };
    /// Gives it the layer that the dent so far calls for, and returns how deep that dent is.
    double soften(Dimple& dimple) const;
    void deepen(int row, double force);

    double size_;
    const Dimples* before_ = nullptr;
    Terms terms_;
    std::vector<Row> rows_;
    std::vector<Hold> holds_;
    std::vector<double> columns_;
    int settled_ = 0;  ///< How many rows `settle` has seen.
};

/// J, for a stiffness scale of one.
double dentEnergy(const Dimples& dent, double size);

}  // namespace supple
