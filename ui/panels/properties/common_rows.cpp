#include "ui/panels/properties/common_rows.hpp"

#include <cmath>
#include <numbers>

#include "ui/panels/editors/slider_field.hpp"

namespace supple {
namespace {

constexpr double radiansPerDegree = std::numbers::pi / 180;

/// Turns about x, then y, then z.
Mat3 fromAngles(const Vec3& degrees) {
    const Vec3 angles = degrees * radiansPerDegree;
    return (Eigen::AngleAxisd(angles.z(), Vec3::UnitZ()) * Eigen::AngleAxisd(angles.y(), Vec3::UnitY()) *
            Eigen::AngleAxisd(angles.x(), Vec3::UnitX()))
        .toRotationMatrix();
}

/// Drops the noise that a rotation leaves in what should be zero, so that it is not shown as 1e-17.
Vec3 tidy(const Vec3& value, double scale) {
    return (value.array().abs() < 1e-12 * scale).select(0, value);
}

Vec3 toAngles(const Mat3& r) {
    const double level = std::hypot(r(0, 0), r(1, 0));
    const bool locked = level < 1e-9;
    const Vec3 angles(locked ? std::atan2(-r(1, 2), r(1, 1)) : std::atan2(r(2, 1), r(2, 2)),
                      std::atan2(-r(2, 0), level), locked ? 0 : std::atan2(r(1, 0), r(0, 0)));
    return tidy(angles, 1) / radiansPerDegree;
}

}  // namespace

Ref<Scene> wholeScene() {
    return Ref<Scene>([](Scene& scene) { return &scene; });
}

Bounds boundsOf(const Box& box) {
    return {box.min, box.max};
}

Bounds boundsOf(const Sphere& sphere) {
    return {sphere.centre - Vec3::Constant(sphere.radius), sphere.centre + Vec3::Constant(sphere.radius)};
}

void addBoxRows(Form& form, const Ref<Box>& box, bool mayBeFlat) {
    // Both move the faces by a difference, so that the faces which were not edited stay exactly where they are.
    form.vector({"Centre", "The middle of the box."}, coordinateRange,
                {box, [](const Box& b) -> Vec3 { return boundsOf(b).center(); },
                 [](Box& b, const Vec3& centre) {
                     const Vec3 shift = centre - boundsOf(b).center();
                     b = {b.min + shift, b.max + shift};
                 }});
    form.vector({"Sides", "Its length along each axis."}, {Unit::Metres, mayBeFlat ? 0 : lengthRange.min, 1e6},
                {box, [](const Box& b) -> Vec3 { return b.max - b.min; },
                 [](Box& b, const Vec3& sides) {
                     const Vec3 growth = (sides - (b.max - b.min)) / 2;
                     b.min -= growth;
                     b.max = (b.max + growth).cwiseMax(b.min);
                 }});
}

void addMeshRows(Form& form, const Ref<MeshShape>& mesh) {
    form.meshFile({"File", "Click to use another mesh, or to read this one again."}, mesh);
    form.number({"Scale", "Metres for each unit of the file."}, {Unit::None, 1e-9, 1e9, 0}, mesh / &MeshShape::scale);
}

void addPlacementRows(Form& form, const Ref<Placement>& placement, const std::function<Vec3(Scene&)>& pivot) {
    const auto offset = [placement, pivot](Scene& scene) -> Vec3 {
        return pivot ? Vec3(placement(scene)->pose().linear() * pivot(scene)) : Vec3::Zero();
    };
    const Ref<Scene> placed = owning(placement);
    form.vector(
        {"Position", "Where it is when a take starts."}, coordinateRange,
        {placed, [=](Scene& scene) { return tidy(placement(scene)->translate + offset(scene), offset(scene).norm()); },
         [=](Scene& scene, const Vec3& position) { placement(scene)->translate = position - offset(scene); }});

    // Many triples give one rotation. Keeping the user's own stops the other two fields from jumping past 90°.
    const auto typed = std::make_shared<Vec3>(Vec3::Zero());
    const auto angles = [=](Scene& scene) {
        const Mat3 rotation = placement(scene)->pose().linear();
        return rotation.isApprox(fromAngles(*typed), 1e-9) ? *typed : toAngles(rotation);
    };
    const auto turn = [=](Scene& scene, const Vec3& degrees) {
        *typed = degrees;
        const Eigen::AngleAxisd rotation(fromAngles(degrees));
        const Vec3 before = offset(scene);
        placement(scene)->axis = rotation.axis();
        placement(scene)->degrees = rotation.angle() / radiansPerDegree;
        placement(scene)->translate += before - offset(scene);
    };
    form.vector({"Rotation", "Turns about x, then y, then z."}, {Unit::Degrees, -360, 360, 1}, {placed, angles, turn});
}

void addGravityRow(Form& form) {
    const auto strength = [](const Vec3& gravity) { return gravity.norm(); };
    const auto scale = [](Vec3& gravity, double wanted) {
        gravity = (gravity.norm() > 0 ? gravity.normalized() : Vec3(0, -1, 0)) * wanted;
    };
    form.slider({"Gravity", "For the whole world: 9.81 on Earth, 1.62 on the Moon."},
                {Unit::Acceleration, 0, 1e4, 0.01},
                {wholeScene() / &Scene::environment / &Environment::gravity, strength, scale})
        .setSpan(0, 25);
}

}  // namespace supple
