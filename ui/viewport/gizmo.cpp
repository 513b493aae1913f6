#include "ui/viewport/gizmo.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ui/theme/theme.hpp"
#include "ui/viewport/sketching.hpp"

namespace supple {
namespace {

constexpr int ringPieces = 64;
constexpr double snapAngle = std::numbers::pi / 12;

double pixelsToSegment(const Pointer& pointer, const Vec3& from, const Vec3& to) {
    const auto start = pointer.sight.project(from);
    const auto end = pointer.sight.project(to);
    if (!start || !end) return std::numeric_limits<double>::infinity();
    const Camera::Pixel run = *end - *start;
    const double along = std::clamp((pointer.pixel - *start).dot(run) / std::max(run.squaredNorm(), 1e-12), 0.0, 1.0);
    return (*start + along * run - pointer.pixel).norm();
}

/// How far from `origin` along the unit `axis` the mouse's ray passes nearest.
double alongAxis(const Pointer& pointer, const Vec3& origin, const Vec3& axis) {
    const Camera::Ray ray = pointer.ray();
    const Vec3 across = axis - axis.dot(ray.direction()) * ray.direction();
    return (ray.origin() - origin).dot(across) / std::max(across.squaredNorm(), 1e-3);
}

/// The direction on the screen of the step from `from` to `to`.
Camera::Pixel screenDirection(const Sight& sight, const Vec3& from, const Vec3& to) {
    const auto start = sight.project(from);
    const auto end = sight.project(to);
    return start && end ? Camera::Pixel((*end - *start).normalized()) : Camera::Pixel::Zero();
}

/// A sketch has no triangles, so a fan of lines fills the head.
void addArrowHead(Sketch& sketch, const Sight& sight, const Vec3& tip, const Vec3& axis, const QColor& colour) {
    const double pixel = sight.pixelSize(tip);
    const Vec3 side = axis.cross(tip - sight.camera.eye()).normalized();
    for (int spoke = -4; spoke <= 4; ++spoke) {
        sketch.lines.push_back({tip, tip + pixel * (1.1 * spoke * side - 14 * axis), ink(colour), 2});
    }
}

}  // namespace

void Gizmo::place(const std::optional<Vec3>& centre, bool turns) {
    if (drag_) return;
    centre_ = centre;
    turns_ = turns;
    if (!centre) active_.reset();
}

std::vector<Gizmo::Segment> Gizmo::segments(const Sight& sight) const {
    std::vector<Segment> result;
    if (!centre_ || !sight.project(*centre_)) return result;
    const Vec3& centre = *centre_;
    const double pixel = sight.pixelSize(centre);
    const Vec3 toEye = (sight.camera.eye() - centre).normalized();
    for (int axis = 0; turns_ && axis < 3; ++axis) {
        const auto spoke = [&](int piece) -> Vec3 {
            const double angle = 2 * std::numbers::pi * piece / ringPieces;
            return ringPixels * pixel *
                   (std::cos(angle) * Vec3::Unit((axis + 1) % 3) + std::sin(angle) * Vec3::Unit((axis + 2) % 3));
        };
        const Part ring{Kind::Ring, axis};
        for (int piece = 0; piece < ringPieces; ++piece) {
            // The far halves would only clutter it.
            if (spoke(piece).normalized().dot(toEye) < -0.2 && !(drag_ && active_ == ring)) continue;
            result.push_back({ring, centre + spoke(piece), centre + spoke(piece + 1)});
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        // An arrow that points at the eye cannot be dragged with any control.
        if (std::abs(toEye[axis]) > 0.97) continue;
        const Vec3 step = pixel * Vec3::Unit(axis);
        result.push_back({{Kind::Arrow, axis}, centre + 14 * step, centre + arrowPixels * step});
    }
    return result;
}

std::optional<Gizmo::Segment> Gizmo::under(const Pointer& pointer) const {
    if (!centre_) return {};
    if (pointer.distanceTo(*centre_) < Pointer::reach) return Segment{{}, *centre_, *centre_};
    Nearest<Segment> nearest;
    for (const Segment& segment : segments(pointer.sight)) {
        const double handicap = segment.part.kind == Kind::Ring ? 3 : 1;
        nearest.offer(segment, pixelsToSegment(pointer, segment.from, segment.to) + handicap);
    }
    return nearest.found();
}

bool Gizmo::hover(const std::optional<Pointer>& pointer) {
    if (drag_) return false;
    const std::optional<Part> before = std::exchange(active_, std::nullopt);
    if (const auto segment = pointer ? under(*pointer) : std::nullopt) active_ = segment->part;
    return active_ != before;
}

bool Gizmo::press(const Pointer& pointer) {
    const auto segment = under(pointer);
    if (!segment || !centre_) return false;
    active_ = segment->part;
    drag_ = Grip{pointer, *centre_, *segment};
    return true;
}

void Gizmo::pressAt(const Pointer& pointer, const Vec3& held) {
    active_ = Part{};
    drag_ = Grip{pointer, centre_.value_or(held), {{}, held, held}};
}

Gizmo::Motion Gizmo::drag(const Pointer& pointer) {
    Motion motion;
    if (!drag_) return motion;
    const auto& [press, centre, segment] = *drag_;
    const Vec3 axis = Vec3::Unit(segment.part.axis);
    if (segment.part.kind == Kind::Centre) {
        motion.shift = pointer.atDepthOf(segment.from) - press.atDepthOf(segment.from);
    } else if (segment.part.kind == Kind::Arrow) {
        motion.shift = (alongAxis(pointer, centre, axis) - alongAxis(press, centre, axis)) * axis;
    } else {
        // Rolling the ring along its tangent works from any side, even edge-on, and past a full turn.
        double angle =
            (pointer.pixel - press.pixel).dot(screenDirection(press.sight, segment.from, segment.to)) / ringPixels;
        if (pointer.modifiers.testFlag(Qt::ControlModifier)) angle = snapAngle * std::round(angle / snapAngle);
        motion.turn = Eigen::AngleAxisd(angle, axis).toRotationMatrix();
    }
    motion.pose.linear() = motion.turn;
    motion.pose.translation() = motion.shift + (centre - motion.turn * centre);
    centre_ = centre + motion.shift;
    return motion;
}

void Gizmo::draw(Sketch& sketch, const Sight& sight) const {
    if (!centre_) return;
    for (const auto& [part, from, to] : segments(sight)) {
        const bool lit = active_ == part;
        if (drag_ && !lit) continue;
        const QColor colour = lit ? theme::warning : theme::axes[part.axis];
        if (part.kind == Kind::Arrow) {
            sketch.lines.push_back({from, from + 0.9 * (to - from), ink(colour), 3});
            addArrowHead(sketch, sight, to, Vec3::Unit(part.axis), colour);
        } else {
            sketch.lines.push_back({from, to, ink(colour), lit ? 3.5F : 2.2F});
        }
    }
    addMarker(sketch, *centre_, active_ == Part{} ? theme::warning : QColor(Qt::white), 11);
}

}  // namespace supple
