#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "render/view_options.hpp"

namespace supple {

struct Snapshot;

/// The values that a view's ramp spans, and their words in the legend.
struct Scale {
    std::string title;
    double low = 0;  ///< For stiffness, both are log10 of pascals.
    double high = 1;
    std::vector<std::string> labels;  ///< Evenly spaced from `low` to `high`; none if the view has no ramp.
};

/// A scale with round ends that covers the values from `least` to `most`.
Scale viewScale(const Snapshot& snapshot, const ViewOptions& options, double least, double most);

/// Chooses the top of the strain, stress or pressure map as a motion goes on. It rises at once and falls slowly, so
/// that colours hold still.
class RangeGauge {
public:
    /// `most` is the largest stress or pressure now.
    double rangeFor(const Snapshot& snapshot, View view, double most);

private:
    View view_ = View::Strain;
    double time_ = 0;
    double held_ = 0;
    double range_ = 0;
};

/// One top of such a map for a whole motion.
double rangeOf(std::span<const std::shared_ptr<const Snapshot>> snapshots, View view);

}  // namespace supple
