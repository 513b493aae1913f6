#include "render/overlay/legend.hpp"

#include <algorithm>

#include "render/colour/palette.hpp"
#include "render/overlay/canvas.hpp"

namespace supple {
namespace {

using Point = Canvas::Point;

// In logical pixels.
constexpr double edgeMargin = 14;
constexpr double padding = 12;
constexpr double titleEm = 12;
constexpr double labelEm = 11;
constexpr double titleHeight = 24;
constexpr double rowHeight = 18;
constexpr double barWidth = 12;
constexpr double barHeight = 140;
constexpr double labelIndent = barWidth + 9;
constexpr double chipWidth = 34;

constexpr int chipsPerRow = 3;
constexpr int mostChips = 24;

Canvas::Colour textColour(float alpha = 0.85F) {
    return palette::withAlpha(palette::hex(palette::text), alpha);
}

double contentWidth(const Legend& legend, Canvas& canvas) {
    double width = std::max(barWidth, canvas.textWidth(legend.scale.title, titleEm));
    const auto fit = [&](const std::string& label) {
        width = std::max(width, labelIndent + canvas.textWidth(label, labelEm));
    };
    std::ranges::for_each(legend.scale.labels, fit);
    std::ranges::for_each(legend.swatches, fit, &Legend::Swatch::label);
    return std::max(width, std::min(legend.frameColours, chipsPerRow) * chipWidth);
}

void drawBar(const Legend& legend, const Point& corner, double height, Canvas& canvas) {
    const int rows = static_cast<int>(std::ceil(height * canvas.pixelRatio()));
    for (int row = 0; row < rows; ++row) {
        const Vec3f colour = palette::ramp(legend.view, 1 - ((row + 0.5) / rows));
        canvas.box(corner + Point(0, height * row / rows), corner + Point(barWidth, height * (row + 1) / rows), 0,
                   palette::withAlpha(colour));
    }
    const std::vector<std::string>& labels = legend.scale.labels;
    for (int index = 0; index < count(labels); ++index) {
        const Point level = corner + Point(0, height - (height * index / (count(labels) - 1)));
        canvas.box(level + Point(barWidth, -0.5), level + Point(barWidth + 4, 0.5), 0, textColour(0.6F));
        canvas.text(level + Point(labelIndent, 0), labels[index], labelEm, textColour());
    }
}

void drawSwatch(const Legend::Swatch& swatch, const Point& corner, double indent, Canvas& canvas) {
    const Point middle = corner + Point(0, rowHeight / 2);
    canvas.box(middle - Point(0, barWidth / 2), middle + Point(barWidth, barWidth / 2), 3,
               palette::withAlpha(swatch.colour));
    if (swatch.striped) {
        canvas.line(middle + Point(2.5, 3.5), middle + Point(barWidth - 2.5, -3.5), 3.5,
                    palette::withAlpha(0.55F * swatch.colour));
    }
    canvas.text(middle + Point(indent, 0), swatch.label, labelEm, textColour());
}

}  // namespace

void drawLegend(const Legend& legend, Canvas& canvas) {
    if (legend.scale.title.empty() && legend.scale.labels.empty()) return;
    const int chips = std::min(legend.frameColours, mostChips);
    const int chipRows = (chips + chipsPerRow - 1) / chipsPerRow;
    const double fixedHeight = titleHeight + ((chipRows + count(legend.swatches)) * rowHeight) + (2 * padding);
    const double room = canvas.size().y() - (2 * edgeMargin) - fixedHeight;
    const double barSpace = legend.scale.labels.empty() ? 0 : std::min(barHeight + rowHeight, room);
    const Point size(contentWidth(legend, canvas) + (2 * padding), fixedHeight + barSpace - 4);
    if (room < count(legend.scale.labels) * labelEm || size.x() > 0.6 * canvas.size().x()) return;

    const Point topLeft = canvas.size() - size - Point::Constant(edgeMargin);
    canvas.box(topLeft, topLeft + size, 7, palette::withAlpha(palette::hex(palette::ink), 0.72F));
    Point pen = topLeft + Point::Constant(padding);
    canvas.text(pen + Point(0, titleEm / 2), legend.scale.title, titleEm, textColour(1));
    pen.y() += titleHeight;
    if (barSpace > 0) drawBar(legend, pen + Point(0, 6), barSpace - rowHeight, canvas);
    pen.y() += barSpace;
    for (int chip = 0; chip < chips; ++chip) {
        const auto [row, column] = std::div(chip, chipsPerRow);
        drawSwatch({.colour = palette::frame(chip), .label = std::to_string(chip + 1)},
                   pen + Point(column * chipWidth, row * rowHeight), barWidth + 4, canvas);
    }
    pen.y() += chipRows * rowHeight;
    for (const Legend::Swatch& swatch : legend.swatches) {
        drawSwatch(swatch, pen, labelIndent, canvas);
        pen.y() += rowHeight;
    }
}

}  // namespace supple
