#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/primitives.hpp"
#include "core/voxel/stroke.hpp"

namespace supple {

struct Model;

/// What colours the bodies.
enum class View : std::uint8_t { Shaded, Strain, Weights, Stiffness, Density, Stress, Pressure, Field };

/// "shaded", "strain", "weights", "stiffness", "density", "stress" or "pressure".
std::optional<View> viewNamed(std::string_view name);

/// Whether the view's scale depends on the motion.
inline bool followsMotion(View view) {
    return view == View::Strain || view == View::Stress || view == View::Pressure;
}

/// A quantity for View::Field. Bodies that have another model are grey.
struct NodeField {
    std::shared_ptr<const Model> model;
    Eigen::VectorXf values;  ///< One for each grid node of `model`.
    std::string title;
    std::string unit;  ///< An SI unit with no prefix, such as "m", or "%", or empty.
};

struct Overlays {
    bool frames = false;
    bool voxels = false;
    bool cubature = false;
    bool contacts = false;
    bool pins = true;
    bool probes = false;
    bool handles = true;
    bool operator==(const Overlays&) const = default;
};

/// Indices into the snapshot. One that is out of range chooses nothing.
struct Highlight {
    int body = -1;
    int frame = -1;  ///< Of `body`. View::Weights shows this frame's field, or all frames if there is none.
    int collider = -1;
    bool outline = true;  ///< Whether the body or collider is outlined.
    bool operator==(const Highlight&) const = default;
};

/// The brush on the surface of a body, in that body's rest space, so that it moves with the body.
struct BrushCursor {
    int body = 0;
    std::vector<Capsule> dabs;     ///< What a click would paint: the brush, then its mirror twin if it has one.
    double falloff = 0.3;          ///< As in Stroke.
    Vec3f colour = Vec3f::Ones();  ///< sRGB
};

/// Paint that is shown at once, on top of the strokes in the snapshot's scene.
struct WetStroke {
    int body = 0;
    Stroke stroke;
};

/// Lines and dots in world space, drawn over everything in the order given: lines first. Colours are sRGB with alpha,
/// and sizes are in logical pixels.
struct Sketch {
    struct Line {
        Vec3 from = Vec3::Zero();
        Vec3 to = Vec3::Zero();
        Eigen::Vector4f colour = Eigen::Vector4f::Ones();
        float width = 2;
    };
    struct Dot {
        Vec3 at = Vec3::Zero();
        Eigen::Vector4f colour = Eigen::Vector4f::Ones();
        float diameter = 8;
    };
    std::vector<Line> lines;
    std::vector<Dot> dots;
};

/// Everything about a picture but its subject and its camera.
struct ViewOptions {
    View view = View::Shaded;
    std::shared_ptr<const NodeField> field;
    double range = 0;  ///< The strain, stress or pressure at the top of the hue map; at zero it follows the motion.
    Overlays overlays;
    bool legend = true;
    bool shadows = true;
    bool antialiasing = true;
    Highlight highlight;
    /// In world space. The bodies are cut away on the side that the normal points to, and the cut face is filled.
    std::optional<Plane> clip;
    std::optional<BrushCursor> brush;
    std::vector<WetStroke> wetStrokes;
    Sketch sketch;
};

}  // namespace supple
