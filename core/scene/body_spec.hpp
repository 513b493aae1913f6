#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/material/material.hpp"
#include "core/scene/keyed.hpp"
#include "core/scene/rig_spec.hpp"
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
    Keyed<Vec3> force;  ///< N in total, along world axes.
    bool operator==(const Load&) const = default;
};

/// Material whose rest length along its fibres is 1 − activation × shortening, at constant volume.
struct Muscle {
    std::string name;
    std::optional<Zone> where;
    std::vector<Capsule> stroke;  ///< Stands in for `where`. Unless they are given, the fibres run along it.
    std::optional<Vec3> direction;
    std::optional<Zone> origin;  ///< With `insertion`, it stands in for `direction`.
    std::optional<Zone> insertion;
    double shortening = 0.2;
    Keyed<double> activation;
    bool operator==(const Muscle&) const = default;
};

/// A place where an attachment pulls on a body.
struct Hold {
    Zone where;
    bool clamped = false;  ///< Whether it keeps its shape, as pinned material does.
    bool operator==(const Hold&) const = default;
};

/// What the rest of the scene has in store for a body. A model that expects it is more accurate, and one that does not
/// still works, so a running body can wait for its new model. See `fillExpectations`.
struct Expectations {
    std::vector<Hold> holds;
    Fibre fibre;
    bool operator==(const Expectations&) const = default;
};

struct Probe {
    std::string name;
    Vec3 at = Vec3::Zero();
    bool operator==(const Probe&) const = default;
};

enum class Quality : std::uint8_t { Draft, Normal, Fine };
enum class Method : std::uint8_t { Frames, Voxels, Tets, Cage };
enum class FrameKind : std::uint8_t { Affine, Quadratic, Rigid };
enum class BlendKind : std::uint8_t { Linear, DualQuaternion };
enum class WeightKind : std::uint8_t { Smooth, Harmonic, Compliance, Geodesic, Chain };
enum class CubatureKind : std::uint8_t { Fitted, Voxels, Regions };
/// What a coarse cell takes from the voxels in it: their matrices, or only how full it is.
enum class Coarsening : std::uint8_t { Inherited, FillRatio };

/// How a body is modelled. `quality` supplies whatever is absent, and each method ignores the others' options.
struct ModelOptions {
    Method method = Method::Frames;
    Quality quality = Quality::Normal;

    std::optional<int> frameCount;
    std::vector<Vec3> framePoints;  ///< Rest positions; when given, they replace `frameCount`.
    FrameKind kind = FrameKind::Affine;
    BlendKind blend = BlendKind::Linear;  ///< Of rigid frames.
    WeightKind weights = WeightKind::Smooth;
    std::optional<int> modes;
    CubatureKind cubature = CubatureKind::Fitted;
    bool springs = false;  ///< Whether springs between rigid frames stand in for cubature.

    std::optional<int> cells;  ///< Hexahedra or cubes of tetrahedra along the longest side.
    Coarsening coarsening = Coarsening::Inherited;

    std::optional<MeshShape> cage;    ///< Absent to have one built.
    std::optional<int> cageVertices;  ///< Of a built cage.

    std::optional<int> resolution;  ///< Voxels along the longest side.
    bool dents = true;              ///< Whether contacts and handles make dents.
    bool operator==(const ModelOptions&) const = default;
};

inline bool hasElasticFrames(const ModelOptions& model) {
    return model.method == Method::Frames && model.kind != FrameKind::Rigid;
}

/// A frame added to a finished model, with a weight that ends `radius` metres away through the material.
struct LocalFrame {
    Vec3 at = Vec3::Zero();
    double radius = 0.1;
    bool operator==(const LocalFrame&) const = default;
};

/// Everything that a model is built from, in rest space, and its Drives. Designs that differ only in those share one
/// model.
struct BodyDesign {
    Shape shape;
    Material material;
    std::vector<Region> regions;
    std::vector<Stroke> strokes;  ///< Applied in order, over the regions.
    std::vector<Pin> pins;
    std::vector<Load> loads;
    std::vector<Muscle> muscles;
    std::optional<Keyed<double>> pressure;  ///< Pa, in its closed cavities.
    Expectations expects;
    ModelOptions model;
    std::vector<LocalFrame> localFrames;
    std::optional<MeshShape> stiffnessMap;  ///< A volume that gives the materials, under the regions.
    std::optional<RigSpec> rig;             ///< How the shape's skeleton drives the body, if it does.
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
    LawOptions lawOptions;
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
    std::string link;             ///< Unless it is empty, a drag on this body acts on all with the same link.
    bool operator==(const BodySpec&) const = default;
};

}  // namespace supple
