#pragma once

#include <memory>
#include <vector>

#include "render/view_options.hpp"

namespace supple {

struct Snapshot;

/// All that decides the colours of a body's material, apart from its pose.
struct ColourRecipe {
    std::shared_ptr<const Model> model;
    View view = View::Shaded;
    int frame = -1;                          ///< For View::Weights; negative to blend all frames.
    std::shared_ptr<const NodeField> field;  ///< For stress and pressure, and for View::Field if it is this model's.
    std::vector<Stroke> wetStrokes;          ///< Paint that the model does not have yet.
    bool greyed = false;                     ///< The view is about another body.

    /// Whether the colour is a value to look up in the view's ramp.
    [[nodiscard]] bool usesRamp() const;
    bool operator==(const ColourRecipe&) const = default;
};

/// The values of View::Stress or View::Pressure.
Eigen::VectorXf forceField(const Snapshot& snapshot, int body, View view);

ColourRecipe colourRecipe(const Snapshot& snapshot, int body, const ViewOptions& options);
bool hasChosenFrame(const Snapshot& snapshot, const Highlight& highlight);

/// One column for each point. Its first three rows are linear RGB, or hold a value for the ramp in the first: a weight,
/// log10 of Young's modulus, a density or the caller's. The other rows run from 0 to 1.
using PointColours = Eigen::Matrix<float, 7, Eigen::Dynamic>;
constexpr int rigidRow = 3;
constexpr int pinnedRow = 4;
constexpr int wetRow = 5;
constexpr int fillRow = 6;  ///< How much of the space around the point is material.

PointColours nodeColours(const ColourRecipe& recipe);

/// Interpolates from the grid's nodes to the vertices of the surface.
PointColours vertexColours(const Model& model, const PointColours& nodes);

}  // namespace supple
