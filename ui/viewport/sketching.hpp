#pragma once

#include <QColor>

#include "render/view_options.hpp"

namespace supple {

inline Eigen::Vector4f ink(const QColor& colour, float opacity = 1) {
    return {colour.redF(), colour.greenF(), colour.blueF(), opacity};
}

/// A dot with a dark rim, which shows on any background.
inline void addMarker(Sketch& sketch, const Vec3& at, const QColor& colour, float diameter) {
    sketch.dots.push_back({.at = at, .colour = ink(Qt::black, 0.6F), .diameter = diameter + 3});
    sketch.dots.push_back({.at = at, .colour = ink(colour), .diameter = diameter});
}

}  // namespace supple
