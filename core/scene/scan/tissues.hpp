#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/material/material.hpp"
#include "core/scene/shape.hpp"

namespace supple {

/// A hidden tissue is simulated but has no surface, so that what lies in it can be seen.
enum class Presence : std::uint8_t { Shown, Hidden, Omitted };

/// What one value of a volume stands for. The body's own material supplies what is absent.
struct Tissue {
    double value = 0;
    std::string name;
    Vec3 colour = Vec3::Ones();  ///< sRGB from 0 to 1.
    std::optional<double> young;
    std::optional<double> poisson;
    std::optional<double> density;
    bool rigid = false;                   ///< For a label only,
    Presence presence = Presence::Shown;  ///< and so is this.

    [[nodiscard]] Material over(const Material& base) const {
        return {young.value_or(base.young), poisson.value_or(base.poisson), density.value_or(base.density)};
    }
    void take(const Material& material) {
        young = material.young;
        poisson = material.poisson;
        density = material.density;
    }
    bool operator==(const Tissue&) const = default;
};

/// How a volume becomes material.
struct Tissues {
    static constexpr double unbounded = std::numeric_limits<double>::max();

    /// In a grey image, values between two rows are interpolated. In a label map, a value with no row is empty.
    bool grey = false;
    std::vector<Tissue> rows;  ///< In ascending order of value. A grey image has at least one.
    double low = -unbounded;   ///< The thresholds between which a grey image is solid.
    double high = unbounded;
    bool fillHoles = false;   ///< Whether what a slice encloses is solid too, as lungs are.
    bool dropDebris = false;  ///< Whether small loose pieces go, such as the scanner's table.
    /// The widest gap that unseen material fills, in metres before the shape's scale. Absent to have one chosen.
    std::optional<double> gap;
    Placement placement;  ///< Of a stiffness map in its body's rest space, after its scale.

    /// The row of a label, or null.
    [[nodiscard]] const Tissue* find(double label) const;
    [[nodiscard]] Presence presenceOf(double value) const;
    bool operator==(const Tissues&) const = default;
};

struct TissuePreset {
    std::string_view name;
    Material material;
    std::uint32_t colour = 0;  ///< 0xRRGGBB
    std::string_view clues;    ///< The starts of words, between spaces, by which a label's name gives it away.
};

std::span<const TissuePreset> tissuePresets();

/// The preset that a label's name suggests, or null.
const TissuePreset* guessTissue(std::string_view name);

/// A row for every label but zero, with its name and colour from the file, and the body's own material.
Tissues plainLabels(const Volume& volume);
/// The same, with the presets that the names suggest.
Tissues guessedLabels(const Volume& volume);
/// Hounsfield's scale for what looks like CT. In any other image, brighter is stiffer.
Tissues guessedGreys(const Volume& volume);
/// Whichever of the last two suits the volume.
Tissues guessedTissues(const Volume& volume);

/// The row that a label has in `plainLabels`.
Tissue plainLabel(const Volume& volume, int label);

}  // namespace supple
