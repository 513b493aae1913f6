#include "core/scene/drives.hpp"

namespace supple {

Drives Drives::of(const BodyDesign& design) {
    Drives drives{.pressure = design.pressure.value_or(0.0)};
    for (const Load& load : design.loads) drives.loads.push_back(load.force);
    for (const Muscle& muscle : design.muscles) {
        Keyed<double>& contraction = drives.contractions.emplace_back(muscle.activation);
        contraction.steady *= muscle.shortening;
        for (auto& key : contraction.keys) key.value *= muscle.shortening;
    }
    return drives;
}

bool Drives::changeBetween(double from, double to) const {
    const auto changes = [&](const auto& keyed) { return keyed.changesBetween(from, to); };
    return changes(pressure) || std::ranges::any_of(loads, changes) || std::ranges::any_of(contractions, changes);
}

std::vector<double> Drives::contractionsAt(double time) const {
    std::vector<double> values(contractions.size());
    std::ranges::transform(contractions, values.begin(), [time](const auto& keyed) { return keyed.at(time); });
    return values;
}

bool Drives::actuateAt(double time) const {
    const auto acts = [time](const Keyed<double>& keyed) { return keyed.at(time) != 0; };
    return acts(pressure) || std::ranges::any_of(contractions, acts);
}

BodyDesign structureOf(BodyDesign design) {
    for (Load& load : design.loads) load.force = {};
    for (Muscle& muscle : design.muscles) {
        muscle.name.clear();
        muscle.shortening = 0;
        muscle.activation = {};
    }
    if (design.pressure) design.pressure = 0.0;
    return design;
}

}  // namespace supple
