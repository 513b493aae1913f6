#include "core/scene/scan/tissues.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

/// Typical values at small strain. The first whose clue fits is taken, so "patellar ligament" is no bone.
constexpr std::array presets{
    TissuePreset{"ligament", {1e8, 0.4, 1100}, 0xC9D6DF, "ligament cruciate retinacul acl pcl mcl lcl"},
    TissuePreset{"tendon", {5e8, 0.4, 1150}, 0xE4E2DA, "tendon aponeuros"},
    TissuePreset{"cartilage", {1e7, 0.4, 1100}, 0x9CC7D6, "cartilag menisc disc disk intervertebral trachea labrum"},
    TissuePreset{"vessel", {1e5, 0.45, 1060}, 0xB5323C, "vessel arter aort vein vena blood trunk"},
    TissuePreset{"nerve", {1e5, 0.45, 1040}, 0xEFD66B, "nerv cord"},
    TissuePreset{"fat", {3e3, 0.45, 920}, 0xEBC878, "fat adipos"},
    TissuePreset{"muscle",
                 {3e4, 0.45, 1060},
                 0xB8504A,
                 "musc glute psoas iliopsoas iliacus autochthon erector quadriceps hamstring biceps triceps vastus "
                 "rectus sartorius adductor gastrocnemius soleus tibialis deltoid pectoral diaphragm heart myocard "
                 "atri tongue"},
    TissuePreset{"skin", {2e5, 0.45, 1100}, 0xE0AC8E, "skin dermis"},
    TissuePreset{"brain", {3e3, 0.45, 1040}, 0xE3B7B0, "brain cerebr cerebell hippocamp thalam matter"},
    TissuePreset{"lung", {3e3, 0.3, 300}, 0xD9959B, "lung"},
    TissuePreset{"bone",
                 {1.5e10, 0.3, 1900},
                 0xF1E8D0,
                 "bone skelet skull crani mandib maxilla tooth teeth vertebra spine sacrum coccyx rib sternum clavic "
                 "scapula humer radius ulna carpal metacarp phalan pelvis hip ilium femur patella tibia fibula talus "
                 "calcaneus tarsal metatars"},
    TissuePreset{"organ",
                 {1e4, 0.45, 1050},
                 0x9E5A4E,
                 "organ liver spleen kidney pancrea gland gallbladder bladder stomach bowel intestin duoden colon "
                 "rectum esophag oesophag prostate uterus thyroid"},
    TissuePreset{"soft-tissue", {2e4, 0.45, 1000}, 0xDB9C86, "tissue body flesh"},
};

Vec3 colourOf(std::uint32_t code) {
    return Vec3(code >> 16U, (code >> 8U) & 255U, code & 255U) / 255;
}

/// Steps of the golden angle round a circle of muted hues, so that labels with close numbers differ most.
Vec3 colourOfLabel(int label) {
    const double hue = 2.39996 * (label - 1) + 0.3;
    const Vec3 wave(std::cos(hue), std::cos(hue - 2.0944), std::cos(hue + 2.0944));
    return (255 * (0.64 + 0.22 * wave.array())).round() / 255;
}

Tissue row(double value, const char* name, std::uint32_t colour, const Material& material) {
    Tissue tissue{.value = value, .name = name, .colour = colourOf(colour)};
    tissue.take(material);
    return tissue;
}

/// To the third digit of `range`.
double tidied(double value, double range) {
    const double exponent = std::floor(std::log10(range)) - 2;
    const double power = std::pow(10.0, std::abs(exponent));
    return exponent < 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

/// Otsu's threshold, on logarithms: on the values themselves it would part bright tissue from dark, and not tissue
/// from air.
double backgroundThreshold(const std::vector<Volume::Level>& sorted, double darkest, double range) {
    const auto brightness = [&](const Volume::Level& level) {
        return std::log(std::clamp((level.value - darkest) / range, 0.0, 1.0) + 0.02);
    };
    Eigen::Vector2d all = Eigen::Vector2d::Zero();
    for (const Volume::Level& level : sorted) all += level.voxels * Eigen::Vector2d(1, brightness(level));
    Eigen::Vector2d below = Eigen::Vector2d::Zero();
    double best = 0;
    double threshold = darkest;
    for (int index = 0; index + 1 < count(sorted); ++index) {
        below += sorted[index].voxels * Eigen::Vector2d(1, brightness(sorted[index]));
        const Eigen::Vector2d above = all - below;
        const double parting = below[0] * above[0] * std::pow(above[1] / above[0] - below[1] / below[0], 2);
        if (parting <= best) continue;
        best = parting;
        threshold = (sorted[index].value + sorted[index + 1].value) / 2;
    }
    return threshold;
}

}  // namespace

const Tissue* Tissues::find(double label) const {
    const auto found = std::ranges::lower_bound(rows, label, {}, &Tissue::value);
    return found != rows.end() && found->value == label ? &*found : nullptr;
}

Presence Tissues::presenceOf(double value) const {
    if (grey) return value >= low && value <= high ? Presence::Shown : Presence::Omitted;
    const Tissue* tissue = find(value);
    return tissue != nullptr ? tissue->presence : Presence::Omitted;
}

std::span<const TissuePreset> tissuePresets() {
    return presets;
}

const TissuePreset* guessTissue(std::string_view name) {
    std::string words = " ";
    bool afterSmall = false;
    for (const char letter : name) {
        const bool capital = letter >= 'A' && letter <= 'Z';
        if (capital && afterSmall) words += ' ';
        afterSmall = letter >= 'a' && letter <= 'z';
        words += afterSmall ? letter : static_cast<char>(capital ? letter - 'A' + 'a' : ' ');
    }
    for (const TissuePreset& preset : presets) {
        for (std::size_t start = 0; start < preset.clues.size();) {
            const std::size_t end = std::min(preset.clues.find(' ', start), preset.clues.size());
            if (words.find(' ' + std::string(preset.clues.substr(start, end - start))) != std::string::npos) {
                return &preset;
            }
            start = end + 1;
        }
    }
    return nullptr;
}

Tissue plainLabel(const Volume& volume, int label) {
    Tissue tissue{.value = static_cast<double>(label), .colour = colourOfLabel(label % 100'000)};
    if (const auto segment = volume.segments.find(label); segment != volume.segments.end()) {
        tissue.name = segment->second.name;
        if (const TissuePreset* preset = guessTissue(tissue.name)) tissue.colour = colourOf(preset->colour);
        tissue.colour = segment->second.colour.value_or(tissue.colour);
    }
    return tissue;
}

Tissues plainLabels(const Volume& volume) {
    Tissues tissues;
    for (const Volume::Level& level : sortedLevels(volume)) {
        if (level.value != 0) tissues.rows.push_back(plainLabel(volume, static_cast<int>(level.value)));
    }
    return tissues;
}

Tissues guessedLabels(const Volume& volume) {
    Tissues tissues = plainLabels(volume);
    for (Tissue& tissue : tissues.rows) {
        if (const TissuePreset* preset = guessTissue(tissue.name)) tissue.take(preset->material);
    }
    return tissues;
}

Tissues guessedGreys(const Volume& volume) {
    const std::vector<Volume::Level> sorted = sortedLevels(volume);
    Tissues tissues{.grey = true, .fillHoles = true, .dropDebris = true};
    if (quantile(sorted, 0.005) <= -500 && sorted.back().value >= -100) {
        tissues.low = -400;
        tissues.rows = {row(-1000, "air", 0x40282E, {1e3, 0.3, 10}),
                        row(-750, "lung", 0xB97580, {3e3, 0.3, 250}),
                        row(-90, "fat", 0xEBC08A, {3e3, 0.45, 920}),
                        row(40, "muscle", 0xB8504A, {3e4, 0.45, 1060}),
                        row(140, "dense tissue", 0xC9776A, {6e4, 0.45, 1100}),
                        row(280, "spongy bone", 0xE6D3AE, {3e8, 0.3, 1200}),
                        row(1200, "compact bone", 0xFAF6EA, {1.5e10, 0.3, 1900})};
        return tissues;
    }
    // A few wild voxels must not set the scale.
    double darkest = quantile(sorted, 0.001);
    double brightest = quantile(sorted, 0.999);
    if (darkest == brightest) {
        darkest = sorted.front().value;
        brightest = sorted.back().value;
    }
    const double range = brightest > darkest ? brightest - darkest : std::max(1.0, std::abs(darkest));
    const double threshold = backgroundThreshold(sorted, darkest, range);
    tissues.low = std::min(tidied(threshold, range), brightest);
    tissues.rows = {row(tidied(darkest, range), "dark", 0x7A2E30, {1e4, 0.45, 1000}),
                    row(tidied(darkest + range, range), "bright", 0xFAE9C4, {1e5, 0.45, 1100})};
    return tissues;
}

Tissues guessedTissues(const Volume& volume) {
    return looksLikeLabels(volume) ? guessedLabels(volume) : guessedGreys(volume);
}

}  // namespace supple
