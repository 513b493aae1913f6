#include "core/solver/dent_rows.hpp"

#include <algorithm>
#include <numbers>

#include "core/solver/limits.hpp"

namespace supple {
namespace {

Vec3 pullOf(const Dimple& dimple) {
    return dimple.force * dimple.inward + dimple.shear;
}

bool samePlace(const Dimple& a, const Dimple& b) {
    return a.held == b.held && (a.at - b.at).norm() + std::abs(a.core - b.core) < limits::sameDimple * a.core;
}

/// Puts it in the place of one that it lies on, whose force it takes over.
Dimple& addDimple(Dimples& dent, const Dimple& added) {
    const auto same = std::ranges::find_if(dent, [&](const Dimple& old) { return samePlace(old, added); });
    if (same == dent.end()) return dent.emplace_back(added);
    const Dimple old = std::exchange(*same, added);
    same->force += old.force;
    same->shear += old.shear;
    return *same;
}

}  // namespace

void DentRows::start(const Dimples& before, const Terms& terms) {
    before_ = &before;
    terms_ = terms;
    rows_.clear();
    holds_.clear();
    settled_ = 0;
}

double DentRows::soften(Dimple& dimple) const {
    if (before_ == nullptr) return 0;
    const DentDepth found = dentDepth(*before_, dimple, size_);
    const double layer = limits::taborStrain * terms_.softening * std::numbers::pi * dimple.compliance * found.whole;
    dimple.layer = std::sqrt(std::max(0.0, layer));
    return found.with(dimple.layer);
}

int DentRows::add(Dimple dimple, double force) {
    const double startDepth = soften(dimple);
    // Flesh that is pressed thin over a hard core stiffens.
    const double thinning = std::clamp(startDepth / dimple.room, 0.0, limits::deepestInFlesh);
    const double gain = terms_.elastic / terms_.stiffnessScale / (1 + limits::fleshStiffening * thinning);
    dimple.force = gain * force;
    rows_.push_back({dimple, gain, startDepth, 0, gain * dentCompliance(dimple, dimple, size_)});
    return count(rows_) - 1;
}

void DentRows::settle() {
    // Rows are only ever added, and the columns of a settled set still hold.
    if (count(rows_) == settled_) return;
    settled_ = count(rows_);
    columns_.clear();
    for (Row& row : rows_) {
        row.column = -1;
        row.depth = (1 - terms_.elastic) * row.startDepth;
    }
    for (int row = 0; row < count(rows_); ++row) deepen(row, rows_[row].dimple.force);
}

void DentRows::deepen(int row, double force) {
    if (force == 0) return;
    Row& pressed = rows_[row];
    if (pressed.column < 0) {
        const int column = count(columns_);
        for (const Row& other : rows_) {
            columns_.push_back(other.column >= 0 ? columns_[other.column + row]
                                                 : dentCompliance(pressed.dimple, other.dimple, size_));
        }
        pressed.column = column;
    }
    for (int other = 0; other < count(rows_); ++other) rows_[other].depth += force * columns_[pressed.column + other];
}

void DentRows::push(int row, double force) {
    force *= rows_[row].gain;
    deepen(row, force - std::exchange(rows_[row].dimple.force, force));
}

std::pair<double, double> DentRows::growthAndStartAt(Dimple where) const {
    const double atStart = soften(where);
    double growth = -terms_.elastic * atStart;
    for (const Row& row : rows_) {
        if (row.dimple.force > 0) growth += row.dimple.force * dentCompliance(row.dimple, where, size_);
    }
    return {growth, atStart};
}

DentRows::Give DentRows::hold(Dimple dimple, const Mat3& turn, int row, double force, double deepest) {
    dimple.held = true;
    const double compliance = dentCompliance(dimple, dimple, size_);
    const double gain = terms_.elastic / terms_.stiffnessScale /
                        std::hypot(1.0, compliance * force / (terms_.stiffnessScale * deepest));
    holds_.push_back({dimple, gain * turn.transpose(), row, deepest / compliance});
    Give give{.softness = gain * compliance};
    for (const Dimple& old : *before_) {
        if (samePlace(old, dimple)) give.atStart += compliance * (turn * pullOf(old));
    }
    give.kept = (1 - terms_.elastic) * give.atStart;
    return give;
}

void DentRows::finish(Dimples& dent, const ConstraintRows* forces) const {
    for (Dimple& dimple : dent) dimple.scale(1 - terms_.elastic);
    double strongest = 0;
    for (const Row& row : rows_) {
        if (row.dimple.force != 0) strongest = std::max(strongest, addDimple(dent, row.dimple).force);
    }
    for (int index = 0; index < count(holds_) && forces != nullptr; ++index) {
        Hold hold = holds_[index];
        const Vec3 pull = hold.toRest * (*forces)[hold.row].force;
        hold.dimple.force = pull.dot(hold.dimple.inward);
        hold.dimple.shear = pull - hold.dimple.force * hold.dimple.inward;
        Dimple& held = addDimple(dent, hold.dimple);
        held.scale(std::min(1.0, hold.strongest / pullOf(held).norm()));
    }
    std::erase_if(dent, [&](const Dimple& dimple) {
        const double force = pullOf(dimple).norm();
        return (!dimple.held && force < limits::faintDimple * strongest) ||
               force * dentCompliance(dimple, dimple, size_) < limits::shallowestDimple * size_;
    });
}

double dentEnergy(const Dimples& dent, double size) {
    double energy = 0;
    for (const Dimple& dimple : dent) {
        energy += dimple.force * dentDepth(dent, dimple, size).with(dimple.layer) / 2 +
                  dimple.shear.squaredNorm() * dentCompliance(dimple, dimple, size) / 2;
    }
    return energy;
}

}  // namespace supple
