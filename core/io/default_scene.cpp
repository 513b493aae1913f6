#include "core/io/default_scene.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/geometry/measure.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_body.hpp"

namespace supple {
namespace {

/// A model whose own size is in this range keeps it. Smaller things wobble too fast to be seen at 60 frames a second.
constexpr double smallestPlausibleSize = 0.1;
constexpr double largestPlausibleSize = 2.5;
constexpr double usualSize = 0.5;
/// The gap under a new body, as a share of its size.
constexpr double clearance = 0.08;

template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};

void addTriangles(Mesh& all, const Shape& shape, const Pose& pose) {
    const auto add = [&](const Mesh& mesh, double scale) {
        const int first = count(all.positions);
        for (const Vec3& position : mesh.positions) all.positions.push_back(pose * (scale * position));
        for (const auto& [a, b, c] : mesh.triangles) all.triangles.push_back({first + a, first + b, first + c});
    };
    std::visit(Overloaded{[&](const MeshShape& mesh) { add(mesh.surface->mesh, mesh.scale); },
                          [&](const UnionShape& parts) {
                              for (const Shape& part : parts.shapes) addTriangles(all, part, pose);
                          },
                          [&](const auto& primitive) { add(tessellate(primitive).mesh, 1); }},
               shape.form);
}

Mesh trianglesOf(const BodySpec& body, const Pose& pose) {
    Mesh all;
    addTriangles(all, body.design.shape, pose);
    return all;
}

/// Scales rest space about its origin.
struct Scaler {
    double factor = 1;

    void operator()(Box& box) const { box = {factor * box.min, factor * box.max}; }
    void operator()(Sphere& sphere) const { sphere = {factor * sphere.centre, factor * sphere.radius}; }
    void operator()(MeshShape& mesh) const { mesh.scale *= factor; }
    void operator()(UnionShape& parts) const {
        for (Shape& part : parts.shapes) std::visit(*this, part.form);
    }
    void operator()(BodyDesign& design) const {
        std::visit(*this, design.shape.form);
        if (design.stiffnessMap) scaleStiffnessMap(*design.stiffnessMap, factor);
        for (Region& region : design.regions) std::visit(*this, region.where);
        for (Pin& pin : design.pins) std::visit(*this, pin.where);
        for (Load& load : design.loads) std::visit(*this, load.where);
        for (Muscle& muscle : design.muscles) {
            for (std::optional<Zone>* zone : {&muscle.where, &muscle.origin, &muscle.insertion}) {
                if (*zone) std::visit(*this, **zone);
            }
            for (Capsule& dab : muscle.stroke) dab = {factor * dab.from, factor * dab.to, factor * dab.radius};
        }
        for (Stroke& stroke : design.strokes) {
            for (Capsule& dab : stroke.dabs) dab = {factor * dab.from, factor * dab.to, factor * dab.radius};
        }
        for (Vec3& point : design.model.framePoints) point *= factor;
        for (LocalFrame& frame : design.localFrames) frame = {factor * frame.at, factor * frame.radius};
    }
};

Vec3 underside(const BodySpec& body) {
    const Bounds bounds = startingBounds(body);
    return {bounds.center().x(), bounds.min().y(), bounds.center().z()};
}

void moveUnderside(BodySpec& body, const Vec3& to) {
    body.placement.translate += to - underside(body);
}

/// The turn that makes each UpAxis point up.
Placement turnFor(UpAxis up) {
    const std::array<std::pair<Vec3, double>, 6> turns{{{Vec3::UnitZ(), 90},
                                                        {Vec3::UnitZ(), -90},
                                                        {Vec3::UnitY(), 0},
                                                        {Vec3::UnitX(), 180},
                                                        {Vec3::UnitX(), -90},
                                                        {Vec3::UnitX(), 90}}};
    const auto& [axis, degrees] = turns.at(static_cast<std::size_t>(up));
    return {.axis = axis, .degrees = degrees};
}

/// A level slice through a body.
struct Slice {
    double area = 0;
    double perimeter = 0;
};

/// Even slices from the bottom up. Each triangle that a slice cuts adds a piece of its outline.
std::vector<Slice> slicesOf(const Mesh& mesh, const Bounds& bounds, int slices) {
    std::vector<Slice> result(slices);
    const double step = bounds.sizes().y() / slices;
    if (step == 0) return result;
    for (const Triangle& triangle : mesh.triangles) {
        const Bounds extent = boundsOf(mesh, triangle);
        for (int slice = static_cast<int>((extent.min().y() - bounds.min().y()) / step); slice < slices; ++slice) {
            const double level = bounds.min().y() + (slice + 0.5) * step;
            if (level > extent.max().y()) break;
            std::array<Vec3, 2> ends{Vec3::Zero(), Vec3::Zero()};
            for (int corner = 0; corner < 3; ++corner) {
                const Vec3& from = mesh.positions[triangle[corner]];
                const Vec3& to = mesh.positions[triangle[(corner + 1) % 3]];
                if ((from.y() < level) == (to.y() < level)) continue;
                ends[from.y() < level ? 0 : 1] =
                    from + (level - from.y()) / (to.y() - from.y()) * (to - from) - bounds.center();
            }
            result[slice].area += ends[0].cross(ends[1]).y() / 2;
            result[slice].perimeter += (ends[1] - ends[0]).norm();
        }
    }
    return result;
}

/// The modulus over ρg, in metres, at which the body would buckle as a column under its own weight, by Dunkerley's
/// bound. Each slice counts as a bundle of round legs no thinner than `thinnest` in radius.
double bucklingLength(const Mesh& mesh, const Bounds& bounds, double thinnest) {
    constexpr int slices = 40;
    constexpr int soleSlices = 4;  // A rounded underside rolls; it does not buckle.
    const double step = bounds.sizes().y() / slices;
    const std::vector<Slice> cuts = slicesOf(mesh, bounds, slices);
    double volumeAbove = 0;
    double momentAbove = 0;
    double length = 0;
    for (int slice = slices - 1; slice >= soleSlices; --slice) {
        if (cuts[slice].perimeter == 0) continue;
        const double perimeter = std::max(cuts[slice].perimeter, 2 * std::numbers::pi * thinnest);
        const double radius = std::max(2 * std::abs(cuts[slice].area) / perimeter, thinnest);
        const double area = radius * perimeter / 2;
        volumeAbove += area * step;
        momentAbove += volumeAbove * step;
        length += momentAbove / (area * radius * radius / 4) * step;
    }
    return length;
}

/// The height of the centre of mass over its distance from the nearest edge of the footprint, or zero for a body that
/// would fall over however stiff it was.
double topHeaviness(const Mesh& mesh, const Bounds& bounds) {
    Eigen::Vector4d moment = Eigen::Vector4d::Zero();
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 offset = centroid(mesh, triangle) - bounds.center();
        moment += areaVector(mesh, triangle).dot(offset) * Vec3(0.75 * offset).homogeneous();
    }
    const Vec3 centre = bounds.center() + moment.hnormalized();
    if (!bounds.contains(centre)) return 0;
    Bounds footprint;
    for (const Vec3& position : mesh.positions) {
        if (position.y() <= bounds.min().y() + 0.03 * bounds.sizes().y()) footprint.extend(position);
    }
    const Vec3 margins = (centre - footprint.min()).cwiseMin(footprint.max() - centre);
    const double margin = std::min(margins.x(), margins.z());
    return margin > 0 ? (centre.y() - bounds.min().y()) / margin : 0;
}

/// A very top-heavy body would bounce off its feet, so it is dropped from this many times less high.
double precariousness(double topHeaviness) {
    return std::clamp(topHeaviness * topHeaviness / 3, 1.0, 3.0);
}

}  // namespace

double roundedAsTyped(double value) {
    const double exponent = std::floor(std::log10(value)) - 1;
    const double power = std::pow(10.0, std::abs(exponent));
    return exponent < 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

double usualDamping(double size) {
    // Larger bodies bounce more slowly.
    return roundedAsTyped(0.012 * std::sqrt(size));
}

Bounds startingBounds(const BodySpec& body) {
    return trianglesOf(body, body.placement.pose()).bounds();
}

double bodySize(const BodySpec& body) {
    return trianglesOf(body, Pose::Identity()).bounds().sizes().maxCoeff();
}

void setBodySize(Scene& scene, BodySpec& body, double metres) {
    for (Attachment& attachment : scene.environment.attachments) {
        if (attachment.body == body.name) std::visit(Scaler{metres / bodySize(body)}, attachment.where);
    }
    setBodySize(body, metres);
}

void setBodySize(BodySpec& body, double metres) {
    const Vec3 foot = underside(body);
    const Scaler scaler{metres / bodySize(body)};
    scaler(body.design);
    for (Probe& probe : body.probes) probe.at *= scaler.factor;
    moveUnderside(body, foot);
}

std::optional<UpAxis> upAxis(const BodySpec& body) {
    const Vec3 up = body.placement.pose().linear().row(1);
    int axis = 0;
    if (up.cwiseAbs().maxCoeff(&axis) < 1 - 1e-9) return std::nullopt;
    return static_cast<UpAxis>(2 * axis + (up[axis] < 0 ? 1 : 0));
}

void setUpAxis(BodySpec& body, UpAxis up) {
    const Vec3 foot = underside(body);
    body.placement = turnFor(up);
    moveUnderside(body, foot);
}

void centreAboveGround(BodySpec& body) {
    const Mesh mesh = trianglesOf(body, body.placement.pose());
    moveUnderside(body, {0, clearance / precariousness(topHeaviness(mesh, mesh.bounds())) * bodySize(body), 0});
}

void keepAboveFloor(BodySpec& body, const Environment& environment) {
    const double size = bodySize(body);
    for (const ColliderSpec& collider : environment.colliders) {
        const auto* plane = std::get_if<Plane>(&collider.form);
        const Pose pose = collider.poseAt(0);
        if (plane == nullptr || !(pose.linear() * plane->normal).normalized().isApprox(Vec3::UnitY(), 1e-6)) continue;
        const double depth = (pose * plane->point).y() - underside(body).y();
        if (depth > 1e-6 * size) body.placement.translate.y() += depth + clearance * size;
    }
}

double standingModulus(const BodySpec& body) {
    const Mesh mesh = trianglesOf(body, body.placement.pose());
    const Bounds bounds = mesh.bounds();
    const double size = bounds.sizes().maxCoeff();
    const double thinnest = size / 100;  // Sheets and wires are simulated as solids of about this radius.
    const double radius = std::max(thinnest, 2 * std::abs(signedVolume(mesh)) / area(mesh));

    // Each need is a modulus over ρg, in metres.
    const double againstSquashing = 12 * size;  // A block loses 4% of its height.
    // A body that bounces near the edge of its footprint tips over. The power and the cap were found by trial.
    const double heaviness = topHeaviness(mesh, bounds);
    const double againstTipping =
        againstSquashing * std::min(std::pow(heaviness, 1.5), 6.0) * std::sqrt(precariousness(heaviness));
    const double againstBuckling = 1.5 * bucklingLength(mesh, bounds, thinnest);
    // The tip of a round limb that reaches out by l droops by ρg l⁴ / 2Er², which is kept to a tenth of l.
    const double reach = 0.4 * std::max(bounds.sizes().x(), bounds.sizes().z());
    const double againstDrooping = 5 * std::pow(reach, 3) / (radius * radius);
    const double weight = body.design.material.density * Environment().gravity.norm();
    return roundedAsTyped(
        std::clamp(weight * std::max({againstSquashing, againstTipping, againstBuckling, againstDrooping}), 1.0, 1e12));
}

BodySpec defaultBody(const std::filesystem::path& path, const ImportedMesh& mesh) {
    if (mesh.volume) return defaultVolumeBody(path, mesh);
    const double extent = mesh.surface->mesh.bounds().sizes().maxCoeff();
    const auto plausible = [&](double scale) {
        return extent * scale >= smallestPlausibleSize && extent * scale <= largestPlausibleSize;
    };
    const double ownScale = mesh.metresPerUnit.value_or(1);
    const double scale = plausible(ownScale) ? ownScale : roundedAsTyped(usualSize / extent);

    BodySpec body{.name = decodeText(path.stem().string()), .placement = turnFor(mesh.up)};
    body.design.shape.form =
        MeshShape{.path = path, .scale = scale, .surface = mesh.surface, .rig = mesh.rig, .tets = mesh.tets};
    centreAboveGround(body);
    body.design.material.young = standingModulus(body);
    body.settings.damping.stiffness = usualDamping(extent * scale);
    return body;
}

void warnIfRescaled(const BodySpec& body, const ImportedMesh& mesh, const Progress& progress) {
    const auto& shape = std::get<MeshShape>(body.design.shape.form);
    const double ownScale = mesh.volume ? 1 : mesh.metresPerUnit.value_or(1);
    if (shape.scale == ownScale) return;
    const std::string name = shape.path.string();
    if (mesh.volume)
        return progress.warn(name + ": its spacing gives it an unlikely size, so it is scaled by " +
                             numberText(shape.scale));
    const double size = bodySize(body);
    progress.warn(name + ": it would be " + numberText(roundedAsTyped(size * ownScale / shape.scale)) +
                  " m long, so it is scaled to " + numberText(roundedAsTyped(size)) + " m; a \"shape.scale\" of " +
                  numberText(ownScale) + " keeps its own size");
}

Scene defaultScene(const std::filesystem::path& path, const ImportedMesh& mesh) {
    Scene scene{.bodies = {defaultBody(path, mesh)}};
    scene.environment.colliders.push_back({.name = "floor", .form = Plane()});
    return scene;
}

}  // namespace supple
