#include <algorithm>

#include "cases.hpp"
#include "core/io/atomic_file.hpp"

namespace supple::bench {
namespace {

/// Both axes are logarithmic: 0.01 ms to 1 s, and 0.01% to 100%.
double across(double milliseconds) {
    return 70 + 112 * (std::log10(milliseconds) + 2);
}

double down(double error) {
    return 20 - 75 * std::log10(std::max(error, 1e-4));
}

std::string label(double x, double y, const char* anchor, const char* colour, const std::string& words) {
    return text("<text x='%.0f' y='%.0f' text-anchor='%s' fill='%s'>%s</text>\n", x, y, anchor, colour, words.c_str());
}

std::string series(const std::vector<BeamRun>& runs, const char* colour, double labelSide) {
    std::string points;
    std::string marks;
    for (const BeamRun& run : runs) {
        const double x = across(run.times.mean());
        const double y = down(run.restError);
        std::string name = run.name;
        std::erase(name, '`');
        points += text("%.1f,%.1f ", x, y);
        marks += text("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>\n", x, y, colour) +
                 label(x + 9 * labelSide, y + 2 - 7 * labelSide, labelSide > 0 ? "start" : "end", colour, name);
    }
    return text("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>\n", points.c_str(), colour) + marks;
}

}  // namespace

void writePlot(const std::filesystem::path& path, const std::vector<BeamRun>& supple, const BeamRun& mujoco,
               const std::vector<BeamRun>& bullet) {
    std::string svg =
        "<svg xmlns='http://www.w3.org/2000/svg' width='660' height='370' font-family='sans-serif' font-size='13'>\n"
        "<rect width='660' height='370' fill='white'/>\n";
    for (int power = -2; power <= 3; ++power) {
        const double x = across(std::pow(10, power));
        svg += text("<path d='M%.0f 20V320' stroke='#ddd'/>\n", x) +
               label(x, 338, "middle", "#444", text("%g", std::pow(10, power)));
    }
    for (int power = -4; power <= 0; ++power) {
        const double y = down(std::pow(10, power));
        svg += text("<path d='M70 %.0fH630' stroke='#ddd'/>\n", y) +
               label(62, y + 4, "end", "#444", text("%g%%", std::pow(10, power + 2)));
    }
    svg += label(350, 360, "middle", "#444", "Milliseconds for a step of 1/60 s, on one thread") +
           label(76, 38, "start", "#444", "Error of the resting tip");
    writeFile(path, svg + series(supple, "#0b7a75", 1) + series({mujoco}, "#5b4bb4", -1) +
                        series(bullet, "#b4531a", -1) + "</svg>\n");
}

}  // namespace supple::bench
