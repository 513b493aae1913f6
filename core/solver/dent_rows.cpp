#include "core/solver/dent_rows.hpp"

#include <algorithm>

#include "core/solver/limits.hpp"

namespace supple {

void DentRows::start(const Dimples& before, double elastic, double stiffnessScale) {
    before_ = &before;
    elastic_ = elastic;
    gain_ = elastic / stiffnessScale;
    rows_.clear();
}

int DentRows::add(Dimple dimple, double force) {
    dimple.force = gain_ * force;
    rows_.push_back({.dimple = dimple,
                     .startDepth = dentDepth(*before_, dimple, size_),
                     .compliance = gain_ * dentCompliance(dimple, dimple, size_)});
    return count(rows_) - 1;
}

void DentRows::settle() {
    columns_.clear();
    for (Row& row : rows_) {
        row.column = -1;
        row.depth = (1 - elastic_) * row.startDepth;
    }
    for (int row = 0; row < count(rows_); ++row) deepen(row, rows_[row].dimple.force);
}

void DentRows::deepen(int row, double force) {
    if (force == 0) return;
    Row& pressed = rows_[row];
    if (pressed.column < 0) {
        pressed.column = count(columns_);
        for (const Row& other : rows_) columns_.push_back(dentCompliance(pressed.dimple, other.dimple, size_));
    }
    for (int other = 0; other < count(rows_); ++other) rows_[other].depth += force * columns_[pressed.column + other];
}

void DentRows::push(int row, double force) {
    deepen(row, gain_ * force - std::exchange(rows_[row].dimple.force, gain_ * force));
}

std::pair<double, double> DentRows::growthAndStartAt(const Dimple& where) const {
    const double atStart = before_ != nullptr ? dentDepth(*before_, where, size_) : 0;
    double growth = -elastic_ * atStart;
    for (const Row& row : rows_) {
        if (row.dimple.force > 0) growth += row.dimple.force * dentCompliance(row.dimple, where, size_);
    }
    return {growth, atStart};
}

void DentRows::finish(Dimples& dent) const {
    double strongest = 0;
    for (Dimple& dimple : dent) dimple.force *= 1 - elastic_;
    for (const Row& row : rows_) {
        if (row.dimple.force <= 0) continue;
        strongest = std::max(strongest, row.dimple.force);
        const auto same = std::ranges::find_if(dent, [&](const Dimple& old) {
            return old.core == row.dimple.core && (old.at - row.dimple.at).norm() < limits::sameDimple * old.core;
        });
        Dimple& dimple = same != dent.end() ? *same : dent.emplace_back();
        const double kept = dimple.force;
        dimple = row.dimple;
        dimple.force += kept;
    }
    std::erase_if(dent, [&](const Dimple& dimple) {
        return dimple.force < limits::faintDimple * strongest ||
               dimple.force * dentCompliance(dimple, dimple, size_) < limits::shallowestDimple * size_;
    });
}

double dentEnergy(const Dimples& dent, double size) {
    double energy = 0;
    for (const Dimple& dimple : dent) energy += dimple.force * dentDepth(dent, dimple, size) / 2;
    return energy;
}

}  // namespace supple
