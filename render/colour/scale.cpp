#include "render/colour/scale.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "core/simulation/snapshot.hpp"
#include "render/colour/node_colours.hpp"

namespace supple {
namespace {

/// Below this, the rounding of floats on the GPU would begin to show.
constexpr double leastStrainRange = 1e-3;
/// Allows for values that were rounded to floats.
constexpr double slack = 1e-4;

/// The next of 1, 2 and 5 times a power of ten.
double roundUp(double value) {
    const double decade = std::pow(10, std::floor(std::log10(value)));
    for (const double step : {1, 2, 5}) {
        if (value <= step * decade * (1 + slack)) return step * decade;
    }
    return 10 * decade;
}

std::string label(double value, const std::string& unit) {
    std::array<char, 32> digits{};
    char* end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 5).ptr;
    return std::string(digits.data(), end) + (unit.empty() || unit == "%" ? "" : " ") + unit;
}

/// With the SI prefix that suits `typical`.
std::string prefixedLabel(double value, double typical, const std::string& unit) {
    if (unit.empty() || unit == "%") return label(value, unit);
    constexpr std::array<const char*, 8> prefixes{"n", "µ", "m", "", "k", "M", "G", "T"};
    const int thousands = std::clamp(static_cast<int>(std::floor((std::log10(typical) / 3) + slack)), -3, 4);
    return label(value / std::pow(1000, thousands), prefixes[thousands + 3] + unit);
}

template <class Label>
Scale evenScale(const std::string& title, double low, double high, const Label& labelOf) {
    Scale scale{.title = title, .low = low, .high = high};
    const bool inFifths = std::abs(std::remainder(std::log10((high - low) / 5), 1)) < slack;
    const int steps = inFifths ? 5 : 4;
    for (int step = 0; step <= steps; ++step) scale.labels.push_back(labelOf(low + ((high - low) * step / steps)));
    return scale;
}

/// Whole decades. Those of soft tissue and rubber are always in it if any of them is, so that painting keeps the scale.
Scale stiffnessScale(double least, double most) {
    int low = static_cast<int>(std::floor(least + slack));
    int high = std::max(static_cast<int>(std::ceil(most - slack)), low);
    if (low <= 7 && high >= 3) {
        low = std::min(low, 3);
        high = std::max(high, 7);
    } else if (high - low < 2) {
        low = high - 2;
    }
    const int stride = ((high - low - 1) / 8) + 1;
    while ((high - low) % stride != 0) ++high;
    Scale scale{.title = "Young's modulus", .low = static_cast<double>(low), .high = static_cast<double>(high)};
    for (int decade = low; decade <= high; decade += stride) {
        scale.labels.push_back(prefixedLabel(std::pow(10, decade), std::pow(10, decade), "Pa"));
    }
    return scale;
}

Scale fieldScale(const NodeField& field, double least, double most) {
    const double reach = std::max(std::abs(least), std::abs(most));
    const double high = reach > 0 ? roundUp(reach) : 1;
    return evenScale(field.title, least < 0 ? -high : 0, high,
                     [&](double value) { return prefixedLabel(value, high, field.unit); });
}

double percentile(std::vector<double> values, double share) {
    if (values.empty()) return 0;
    const auto chosen = values.begin() + std::lround(share * (count(values) - 1));
    std::ranges::nth_element(values, chosen);
    return *chosen;
}

/// The strain that few of a sample of voxels pass.
double highStrain(const Snapshot& snapshot) {
    const int samplesPerBody = std::max(8, 256 / std::max(count(snapshot.bodies), 1));
    std::vector<double> strains;
    for (const BodySnapshot& body : snapshot.bodies) {
        const auto voxels = static_cast<double>(body.model->grid().voxels.size());
        for (int sample = 0; sample < samplesPerBody; ++sample) {
            // Steps of the golden ratio do not fall into rhythm with the rows of the grid.
            const int voxel = static_cast<int>(std::fmod(sample * std::numbers::phi, 1) * voxels);
            const Mat3 gradient = body.model->gradientAt(body.position, {.voxel = voxel, .local = Vec3::Constant(0.5)});
            Eigen::SelfAdjointEigenSolver<Mat3> squares;
            squares.computeDirect(gradient.transpose() * gradient, Eigen::EigenvaluesOnly);
            const double strain = (squares.eigenvalues().array().max(0).sqrt() - 1).abs().maxCoeff();
            if (std::isfinite(strain)) strains.push_back(strain);
        }
    }
    return std::max(percentile(std::move(strains), 0.9), leastStrainRange);
}

/// Pa. The very peak may go off the scale, and rounding errors must not fill it.
double forceRange(double most) {
    return std::max(0.7 * most, 1.0);
}

double highForce(const Snapshot& snapshot, View view) {
    float most = 0;
    for (int body = 0; body < count(snapshot.bodies); ++body)
        most = std::max(most, forceField(snapshot, body, view).maxCoeff());
    return forceRange(most);
}

}  // namespace

Scale viewScale(const Snapshot& snapshot, const ViewOptions& options, double least, double most) {
    const auto plain = [](double value) { return label(value, ""); };
    switch (options.view) {
        case View::Strain:
            return evenScale("Strain", 0, most, [](double value) { return label(100 * value, "%"); });
        case View::Stress:
            return fieldScale({.title = "Von Mises stress", .unit = "Pa"}, 0, most);
        case View::Pressure:
            return fieldScale({.title = "Contact pressure", .unit = "Pa"}, 0, most);
        case View::Weights:
            if (!hasChosenFrame(snapshot, options.highlight)) return {.title = "Frame weights"};
            return evenScale("Weight of frame " + std::to_string(options.highlight.frame + 1), 0, 1, plain);
        case View::Stiffness:
            return stiffnessScale(least, most);
        case View::Density:
            return evenScale("Density (kg/m³)", 0, roundUp(1.5 * most), plain);
        case View::Field:
            return options.field ? fieldScale(*options.field, least, most) : Scale();
        case View::Shaded:
            break;
    }
    return {};
}

double RangeGauge::rangeFor(const Snapshot& snapshot, View view, double most) {
    constexpr double memory = 1.5;  // s
    if (snapshot.time < time_ || view != view_) *this = {};
    view_ = view;
    held_ = std::max(view == View::Strain ? highStrain(snapshot) : forceRange(most),
                     held_ * std::exp((time_ - snapshot.time) / memory));
    time_ = snapshot.time;
    if (held_ > range_ || held_ < 0.3 * range_) range_ = roundUp(held_);
    return range_;
}

double rangeOf(std::span<const std::shared_ptr<const Snapshot>> snapshots, View view) {
    std::vector<double> highs;
    const int stride = (count(snapshots) / 100) + 1;
    for (int index = 0; index < count(snapshots); index += stride)
        highs.push_back(view == View::Strain ? highStrain(*snapshots[index]) : highForce(*snapshots[index], view));
    // The few frames of an impact may go off the scale, so that the rest can be read.
    return roundUp(std::max(percentile(std::move(highs), 0.85), leastStrainRange));
}

}  // namespace supple
