#include "ui/panels/properties/guides.hpp"

#include <QEvent>
#include <numbers>

#include "render/view_options.hpp"
#include "ui/document/document.hpp"
#include "ui/panels/properties/common_rows.hpp"
#include "ui/panels/properties/sheet.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

Eigen::Vector4f ink() {
    return {theme::warning.redF(), theme::warning.greenF(), theme::warning.blueF(), 0.9F};
}

void addLine(Sketch& sketch, const Vec3& from, const Vec3& to) {
    sketch.lines.push_back({from, to, ink(), 1.5F});
}

void outline(Sketch& sketch, const Box& box, const Pose& pose) {
    const auto corner = [&](int bits) { return pose * boundsOf(box).corner(static_cast<Bounds::CornerType>(bits)); };
    for (int bits = 0; bits < 8; ++bits) {
        for (const int along : {1, 2, 4}) {
            if ((bits & along) == 0) addLine(sketch, corner(bits), corner(bits | along));
        }
    }
}

void outline(Sketch& sketch, const Sphere& sphere, const Pose& pose) {
    constexpr int segments = 40;
    sketch.dots.push_back({pose * sphere.centre, ink()});
    for (int axis = 0; axis < 3 && sphere.radius > 0; ++axis) {
        const auto point = [&](int segment) {
            const Eigen::AngleAxisd turn(2 * std::numbers::pi * segment / segments, Vec3::Unit(axis));
            return pose * Vec3(sphere.centre + sphere.radius * (turn * Vec3::Unit((axis + 1) % 3)));
        };
        for (int segment = 0; segment < segments; ++segment) addLine(sketch, point(segment), point(segment + 1));
    }
}

void addArrow(Sketch& sketch, const Vec3& from, const Vec3& along) {
    const Vec3 tip = from + along;
    const Vec3 side = along.unitOrthogonal() * along.norm() * 0.08;
    const Vec3 other = along.normalized().cross(side);
    addLine(sketch, from, tip);
    for (const Vec3& barb : {side, Vec3(-side), other, Vec3(-other)}) addLine(sketch, tip, tip - 0.2 * along + barb);
}

/// The rigid motion that follows the body at the rest point `anchor`.
Pose motionAt(const BodySnapshot& body, const Vec3& anchor) {
    const Model& model = *body.model;
    const auto nearest = std::ranges::min_element(model.frames, {}, [&](const Frame& frame) {
        return (model.grid().restPosition(frame.point) - anchor).squaredNorm();
    });
    Pose pose = Pose::Identity();
    if (nearest != model.frames.end()) pose = body.framePose(static_cast<int>(nearest - model.frames.begin()));
    pose.translation() = body.worldPoint(anchor) - pose.linear() * anchor;
    return pose;
}

void addGuide(Sketch& sketch, Guide guide, const BodySnapshot& body) {
    const auto& planes = body.model->grid().planes;
    const Bounds material(Vec3(planes[0].front(), planes[1].front(), planes[2].front()),
                          Vec3(planes[0].back(), planes[1].back(), planes[2].back()));
    const double size = material.sizes().maxCoeff();
    const Bounds zone = std::visit([](const auto& where) { return boundsOf(where); }, guide.where);
    const Vec3 anchor = (zone.intersects(material) ? zone.intersection(material) : material).center();

    // Scene files use huge boxes to mean a half-space, whose edges would be out of sight.
    if (auto* box = std::get_if<Box>(&guide.where); box != nullptr && zone.intersects(material)) {
        box->min = box->min.cwiseMax(material.min() - Vec3::Constant(0.1 * size));
        box->max = box->max.cwiseMin(material.max() + Vec3::Constant(0.1 * size));
    }
    const Pose pose = motionAt(body, anchor);
    std::visit([&](const auto& where) { outline(sketch, where, pose); }, guide.where);
    if (guide.arrow.norm() > 0) addArrow(sketch, pose * anchor, 0.3 * size * guide.arrow.normalized());
}

}  // namespace

Guides::Guides(Sheet& sheet) : QObject(&sheet), sheet_(sheet) {
    // Queued, since the lists choose their items later in the same refresh.
    sheet.watch([this](Scene& /*scene*/) { QMetaObject::invokeMethod(this, &Guides::collect, Qt::QueuedConnection); });
    connect(&sheet.document(), &Document::snapshotPublished, this, &Guides::draw);
}

bool Guides::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide) {
        QMetaObject::invokeMethod(this, &Guides::collect, Qt::QueuedConnection);
    }
    return false;
}

void Guides::collect() {
    Scene scene = *sheet_.document().scene();
    shown_.clear();
    for (const Source& source : sources_) {
        if (!source.form->isVisible()) continue;
        if (const std::optional<Guide> guide = source.guide(scene)) shown_.push_back(*guide);
    }
    draw();
}

void Guides::draw() {
    Document& document = sheet_.document();
    const std::shared_ptr<const Snapshot> snapshot = document.snapshot();
    const int body = document.subjectIn(*snapshot);
    std::shared_ptr<Sketch> sketch;
    if (body >= 0 && !shown_.empty()) {
        sketch = std::make_shared<Sketch>();
        for (const Guide& guide : shown_) addGuide(*sketch, guide, snapshot->bodies[body]);
    }
    document.showGuides(sketch);
}

}  // namespace supple
