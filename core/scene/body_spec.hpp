#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/material/material.hpp"
#include "core/scene/shape.hpp"
#include "core/voxel/stroke.hpp"

namespace supple {

struct Region {
    Zone where;
    std::optional<double> young;
    std::optional<double> poisson;
    std::optional<double> density;
    bool rigid = false;
    bool operator==(const Region&) const = default;
};

struct Pin {
    Zone where;
    bool operator==(const Pin&) const = default;
};

struct Load {
    Zone where;
    Vec3 force = Vec3::Zero();  ///< N in total, along world axes.
    bool operator==(const Load&) const = default;
};

struct Probe {
    std::string name;
    Vec3 at = Vec3::Zero();
    bool operator==(const Probe&) const = default;
};

enum class Quality : std::uint8_t { Draft, Normal, Fine };
enum class FrameKind : std::uint8_t { Affine, Quadratic };
enum class CubatureKind : std::uint8_t { Fitted, Voxels };

/// How finely a body is modelled. `quality` supplies whatever is absent.
struct ModelOptions {
    Quality quality = Quality::Normal;
    std::optional<int> frameCount;
    std::vector<Vec3> framePoints;  ///< Rest positions; when given, they replace `frameCount`.
    FrameKind kind = FrameKind::Affine;
    std::optional<int> modes;
    CubatureKind cubature = CubatureKind::Fitted;
    std::optional<int> resolution;  ///< Voxels along the longest side.
    bool operator==(const ModelOptions&) const = default;
};

/// A frame added to a finished model, with a weight that ends `radius` metres away through the material.
struct LocalFrame {
    Vec3 at = Vec3::Zero();
    double radius = 0.1;
    bool operator==(const LocalFrame&) const = default;
};

/// Everything that a model is built from, in rest space. Bodies with equal designs share one model.
struct BodyDesign {
    Shape shape;
    Material material;
    std::vector<Region> regions;
    std::vector<Stroke> strokes;  ///< Applied in order, over the regions.
    std::vector<Pin> pins;
    std::vector<Load> loads;
    ModelOptions model;
    std::vector<LocalFrame> localFrames;
    bool operator==(const BodyDesign&) const = default;
};

/// Rayleigh damping. Neither part slows the spin of a free body.
struct Damping {
    double mass = 0;           ///< 1/s
    double stiffness = 0.002;  ///< s
    bool operator==(const Damping&) const = default;
};

/// What can change between two steps without a new model.
struct BodySettings {
    Law law = Law::StableNeoHookean;
    double stiffnessScale = 1;  ///< Multiplies every modulus of the body.
    Damping damping;
    double friction = 0.5;
    bool selfContact = true;
    bool operator==(const BodySettings&) const = default;
};

struct BodySpec {
    std::string name = "body";
    BodyDesign design;
    BodySettings settings;
    Placement placement;
    Vec3 velocity = Vec3::Zero();  ///< m/s
    Vec3 spin = Vec3::Zero();      ///< rad/s, about the centre of mass.
    std::vector<Probe> probes;
    std::optional<Vec3f> colour;  ///< sRGB from 0 to 1, for the parts of the surface that bring no colour.
    bool operator==(const BodySpec&) const = default;
};

}  // namespace supple
