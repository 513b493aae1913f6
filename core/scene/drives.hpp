#pragma once

#include "core/scene/body_spec.hpp"

namespace supple {

/// The values of a design that may change at any time, with no new model.
struct Drives {
    std::vector<Keyed<Vec3>> loads;           ///< N
    std::vector<Keyed<double>> contractions;  ///< The share of its rest length that each muscle loses.
    Keyed<double> pressure;                   ///< Pa

    static Drives of(const BodyDesign& design);
    [[nodiscard]] bool changeBetween(double from, double to) const;
    [[nodiscard]] std::vector<double> contractionsAt(double time) const;
    /// Whether a muscle or pressure is at work.
    [[nodiscard]] bool actuateAt(double time) const;
    bool operator==(const Drives&) const = default;
};

/// What is left of a design without its drives and names.
BodyDesign structureOf(BodyDesign design);

}  // namespace supple
