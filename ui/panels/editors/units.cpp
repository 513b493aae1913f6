#include "ui/panels/editors/units.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>
#include <vector>

namespace supple {
namespace {

/// The largest multiple that leaves a digit before the point, or else the smallest.
Multiple bestMultiple(double value, Unit unit) {
    std::vector<Multiple> multiples = multiplesOf(unit);
    if (value == 0 || !std::isfinite(value)) return multiples.front();
    std::erase_if(multiples, [](const Multiple& multiple) { return !multiple.shown; });
    std::ranges::sort(multiples, std::greater{}, &Multiple::factor);
    constexpr double roundsUpToOne = 0.99995;
    for (const Multiple& multiple : multiples) {
        if (std::abs(value) >= roundsUpToOne * multiple.factor) return multiple;
    }
    return multiples.back();
}

/// A symbol as it is typed on a plain keyboard.
QString plain(QString symbol) {
    return symbol.replace(u'µ', u'u').replace(u'³', u'3').replace(u'²', u'2').remove(u'^').remove(u' ');
}

/// Case matters only where it tells two multiples apart, and a prefix alone stands for its multiple.
std::optional<double> factorOf(const QString& symbol, Unit unit) {
    const std::vector<Multiple> multiples = multiplesOf(unit);
    const QString typed = plain(symbol);
    for (const Qt::CaseSensitivity sensitivity : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
        for (const QString& candidate : {typed, typed + plain(multiples.front().symbol)}) {
            for (const Multiple& multiple : multiples) {
                if (candidate.compare(plain(multiple.symbol), sensitivity) == 0) return multiple.factor;
            }
        }
    }
    return std::nullopt;
}

}  // namespace

QString formatNumber(double value) {
    if (value == 0) return "0";
    const double size = std::abs(value);
    if (size >= 9999.5 && size < 1e7) return QString::number(value, 'f', 0);
    return QString::number(value, 'g', 4);
}

QString formatQuantity(double value, Unit unit) {
    if (unit == Unit::Count) return QString::number(value, 'f', 0);
    const Multiple multiple = bestMultiple(value, unit);
    const bool spaced = unit != Unit::None && unit != Unit::Degrees;
    return formatNumber(value / multiple.factor) + (spaced ? " " : "") + multiple.symbol;
}

QString unitSymbol(Unit unit) {
    return multiplesOf(unit).front().symbol;
}

std::optional<double> parseQuantity(const QString& text, Unit unit, const QString& assumed) {
    static const QRegularExpression pattern(
        R"(^\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)(?:\s*/\s*(\d+))?\s*(.*?)\s*$)");
    const QRegularExpressionMatch match = pattern.match(text);
    if (!match.hasMatch()) return std::nullopt;
    bool valid = false;
    double value = match.captured(1).replace(u',', u'.').toDouble(&valid);
    if (match.hasCaptured(2)) value /= match.captured(2).toDouble();

    const QString symbol = match.captured(3).isEmpty() ? assumed : match.captured(3);
    std::optional<double> factor = factorOf(symbol, unit);
    // Typing over the number leaves the old symbol after the new one.
    if (!factor && symbol.endsWith(assumed)) factor = factorOf(symbol.chopped(assumed.size()), unit);
    if (!valid || !factor || !std::isfinite(value * *factor)) return std::nullopt;
    return unit == Unit::Count ? std::round(value) : value * *factor;
}

}  // namespace supple
