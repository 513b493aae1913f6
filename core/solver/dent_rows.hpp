#pragma once

#include "core/model/dent.hpp"

namespace supple {

/// One body's dent during a step: how deep it is at each contact, under the forces of all of them. It has no mass, and
/// is damped as the body is. Memory is kept from step to step.
class DentRows {
public:
    explicit DentRows(double size) : size_(size) {}

    /// Starts a step from the dent `before`, which must outlast it. `elastic` is the share of the way to equilibrium
    /// that damping lets the dent go.
    void start(const Dimples& before, double elastic, double stiffnessScale);
    /// Returns its row. `settle` must follow before depths are read.
    int add(Dimple dimple, double force);
    void settle();

    /// These are in m, and in m/N for a row's own force.
    [[nodiscard]] double depth(int row) const { return rows_[row].depth; }
    [[nodiscard]] double startDepth(int row) const { return rows_[row].startDepth; }
    [[nodiscard]] double compliance(int row) const { return rows_[row].compliance; }
    /// How much deeper than at the start it now is, anywhere; and how deep it was.
    [[nodiscard]] std::pair<double, double> growthAndStartAt(const Dimple& where) const;

    void push(int row, double force);
    /// Turns the dent that the step began with into the one that it ends with.
    void finish(Dimples& dent) const;

private:
    struct Row {
        Dimple dimple;
        double startDepth = 0;
        double depth = 0;
        double compliance = 0;
        int column = -1;  ///< Where its compliances with every row begin, once it has borne force.
    };
    void deepen(int row, double force);

    double size_;
    const Dimples* before_ = nullptr;
    double elastic_ = 1;
    double gain_ = 1;  ///< From a contact's force to a dimple's.
    std::vector<Row> rows_;
    std::vector<double> columns_;
};

/// J, for a stiffness scale of one.
double dentEnergy(const Dimples& dent, double size);

}  // namespace supple
