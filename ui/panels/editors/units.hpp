#pragma once

#include <QString>
#include <optional>

#include "core/base/unit.hpp"

namespace supple {

/// Four significant digits and no unit.
QString formatNumber(double value);
/// The value in the multiple of its unit that reads best, such as "250 kPa".
QString formatQuantity(double value, Unit unit);
/// The symbol of the unit itself, with no prefix.
QString unitSymbol(Unit unit);

/// Reads "2.5 MPa", "2,5M" or "2.5e6 pa". A bare number is in the multiple whose symbol is `assumed`.
std::optional<double> parseQuantity(const QString& text, Unit unit, const QString& assumed = {});

}  // namespace supple
