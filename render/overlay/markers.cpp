#include "render/overlay/markers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/scene/variants.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/colour/palette.hpp"
#include "render/overlay/canvas.hpp"

namespace supple {
namespace {

using Colour = Canvas::Colour;

constexpr std::array<unsigned, 3> axisColours{0xf4636e, 0x86d15c, 0x569cff};
constexpr unsigned cubatureColour = 0xffe066;
constexpr unsigned contactColour = 0xff5fd2;
constexpr unsigned probeColour = 0x6fe0d6;
constexpr unsigned localFrameColour = 0xffc257;
/// A rule with a point in every voxel is thinned to this many.
constexpr int mostCubaturePoints = 20000;

Colour solid(unsigned rgb, float alpha = 1) {
    return palette::withAlpha(palette::hex(rgb), alpha);
}

/// Draws on a canvas at world positions. A dark rim keeps a marker readable on any colour.
class Pen {
public:
    Pen(const Camera& camera, Canvas& canvas)
        : camera_(&camera), canvas_(&canvas), eye_(camera.eye()), forward_(camera.forward()) {}

    [[nodiscard]] double depth(const Vec3& point) const { return forward_.dot(point - eye_); }
    [[nodiscard]] double pixelSize(const Vec3& point) const { return camera_->pixelSize(point, canvas_->size()); }
    [[nodiscard]] std::optional<Canvas::Point> pixel(const Vec3& point) const {
        return camera_->project(point, canvas_->size());
    }
    [[nodiscard]] Canvas& canvas() const { return *canvas_; }

    void line(Vec3 from, Vec3 to, double width, const Colour& colour) const {
        const double nearest = 0.01 * camera_->distance;
        if (depth(from) < depth(to)) std::swap(from, to);
        if (depth(from) <= nearest) return;
        if (depth(to) < nearest) to = from + (to - from) * (depth(from) - nearest) / (depth(from) - depth(to));
        const auto start = pixel(from);
        const auto end = pixel(to);
        if (start && end) canvas_->line(*start, *end, width, colour);
    }
    void dot(const Vec3& at, double diameter, const Colour& colour) const { line(at, at, diameter, colour); }
    void rimmedLine(const Vec3& from, const Vec3& to, double width, const Colour& colour) const {
        line(from, to, width + 2, solid(palette::ink, 0.6F * colour.w()));
        line(from, to, width, colour);
    }
    void rimmedDot(const Vec3& at, double diameter, const Colour& colour) const {
        rimmedLine(at, at, diameter, colour);
    }

private:
    const Camera* camera_;
    Canvas* canvas_;
    Vec3 eye_;
    Vec3 forward_;
};

bool isCutAway(const Vec3& point, const std::optional<Plane>& clip) {
    return clip && clip->normal.dot(point - clip->point) > 0;
}

/// Nearer points are larger and stronger.
void drawCubature(const BodySnapshot& body, const std::optional<Plane>& clip, const Pen& pen) {
    const std::vector<GridPoint>& rule = body.model->cubaturePoints;
    std::vector<Vec3> points;
    const int stride = (count(rule) / mostCubaturePoints) + 1;
    for (int index = 0; index < count(rule); index += stride) {
        const Vec3 point = body.model->positionAt(body.position, rule[index]);
        if (!isCutAway(point, clip)) points.push_back(point);
    }

    std::ranges::sort(points, std::ranges::greater(), [&](const Vec3& point) { return pen.depth(point); });
    const double largest = count(rule) > 2000 ? 2.5 : 5;
    for (int index = 0; index < count(points); ++index) {
        const double nearness = (index + 1.0) / count(points);
        pen.rimmedDot(points[index], largest * std::lerp(0.6, 1, nearness),
                      solid(cubatureColour, static_cast<float>(std::lerp(0.5, 1, nearness))));
    }
}

/// The length of a line grows with the square root of its force, so that light touches still show.
void drawTouches(const std::vector<Touch>& touches, const Pen& pen) {
    double strongest = 0;
    for (const Touch& touch : touches) strongest = std::max(strongest, touch.force.norm());
    for (const Touch& touch : touches) {
        if (touch.force.norm() > 0) {
            const double pixels = 36 * std::sqrt(touch.force.norm() / strongest);
            const Vec3 tip = touch.position + pixels * pen.pixelSize(touch.position) * touch.force.normalized();
            pen.line(touch.position, tip, 1.5, solid(contactColour, 0.85F));
        }
        pen.rimmedDot(touch.position, 4.5, solid(contactColour));
    }
}

/// The hub of a rigid frame is square.
void drawHub(const Vec3& origin, FrameRole role, const Colour& colour, const Pen& pen) {
    const auto pixel = pen.pixel(origin);
    if (role != FrameRole::Rigid || !pixel) {
        pen.rimmedDot(origin, 8, colour);
        return;
    }
    pen.canvas().box(pixel->array() - 5.5, pixel->array() + 5.5, 2, solid(palette::ink, 0.7F));
    pen.canvas().box(pixel->array() - 4.5, pixel->array() + 4.5, 1, colour);
}

void drawFrame(const BodySnapshot& body, int index, bool chosen, const ViewOptions& options, const Pen& pen) {
    const Frame& frame = body.model->frames[index];
    const Vec3 origin = body.model->positionAt(body.position, frame.point);
    const Mat3 gradient = body.model->gradientAt(body.position, frame.point);
    const double pixelSize = pen.pixelSize(origin);
    if (pixelSize <= 0 || (!chosen && isCutAway(origin, options.clip))) return;
    const double length = pixelSize * std::clamp(0.25 * frame.radius / pixelSize, 12.0, 30.0) * (chosen ? 1.3 : 1);
    if (chosen) pen.dot(origin, 24, solid(palette::accent, 0.55F));
    for (int axis = 0; axis < 3; ++axis) {
        pen.rimmedLine(origin, origin + length * gradient.col(axis), chosen ? 3 : 2, solid(axisColours[axis]));
    }
    Colour hub = solid(frame.role == FrameRole::Local ? localFrameColour : 0xffffff);
    if (options.view == View::Weights) hub = palette::withAlpha(palette::frame(index));
    drawHub(origin, frame.role, chosen ? solid(palette::accent) : hub, pen);
}

/// The edges of a cage or of elements. Farther ones are fainter, as nothing hides them.
void drawStruts(const BodySnapshot& body, const Pen& pen) {
    const auto& struts = body.model->struts;
    const double middle = pen.depth(body.centreOfMass());
    const double size = body.model->matter->surface->mesh.bounds().diagonal().norm();
    const float strength = count(struts) > 1000 ? 0.3F : 0.7F;
    for (const auto& [from, to] : struts) {
        const double behind = (pen.depth((body.position.col(from) + body.position.col(to)) / 2) - middle) / size;
        const auto nearness = static_cast<float>(std::clamp(0.6 - 2.5 * behind, 0.15, 1.0));
        pen.line(body.position.col(from), body.position.col(to), 1.2, solid(0xffffff, strength * nearness));
    }
}

/// For a body that is being compared: under it or over it by turns, as `place` says, so that neighbours' do not meet.
void drawMethodLabel(const BodySnapshot& body, int place, const Pen& pen) {
    constexpr double em = 12;
    const Vec3 centre = body.centreOfMass();
    const auto pixel = pen.pixel(centre);
    if (!pixel) return;
    std::array<char, 32> digits{};
    const int decimals = body.stepMilliseconds < 0.995 ? 2 : 1;
    char* end =
        std::to_chars(digits.begin(), digits.end(), body.stepMilliseconds, std::chars_format::fixed, decimals).ptr;
    const std::string title = methodTitle(body.model->design.model);
    const std::string figures =
        std::to_string(body.model->unknowns) + " unknowns, " + std::string(digits.begin(), end) + " ms";
    const double half = std::max(pen.canvas().textWidth(title, em), pen.canvas().textWidth(figures, em - 1)) / 2;
    const double height = body.model->matter->surface->mesh.bounds().sizes().y() / pen.pixelSize(centre);
    const Canvas::Point top = *pixel + Canvas::Point(0, place % 2 == 0 ? 0.5 * height + 14 : -0.7 * height - 52);
    pen.canvas().box(top - Canvas::Point(half + 8, 0), top + Canvas::Point(half + 8, 38), 5,
                     solid(palette::ink, 0.78F));
    pen.canvas().text(top + Canvas::Point(-half, 11), title, em, solid(0xffffff));
    pen.canvas().text(top + Canvas::Point(-half, 27), figures, em - 1, solid(probeColour));
}

void drawProbes(const BodySnapshot& body, const BodySpec& spec, const Pen& pen) {
    constexpr double em = 11;
    for (const Probe& probe : spec.probes) {
        const Vec3 point = body.worldPoint(probe.at);
        pen.rimmedDot(point, 9, solid(probeColour));
        pen.dot(point, 3.5, solid(palette::ink));
        const auto pixel = pen.pixel(point);
        const double width = pen.canvas().textWidth(probe.name, em);
        if (!pixel || width == 0) continue;
        const Canvas::Point start = *pixel + Canvas::Point(14, -12);
        pen.canvas().box(start - Canvas::Point(5, 9), start + Canvas::Point(width + 5, 9), 4,
                         solid(palette::ink, 0.72F));
        pen.canvas().text(start, probe.name, em, solid(probeColour));
    }
}

void drawHandles(const Snapshot& snapshot, const Pen& pen) {
    for (const Handle& handle : snapshot.handles) {
        if (handle.body < 0 || handle.body >= count(snapshot.bodies)) continue;
        const BodySnapshot& body = snapshot.bodies[handle.body];
        const Vec3 held = body.model->positionAt(body.position, handle.point);
        pen.rimmedLine(held, handle.target, 2, solid(0xffffff));
        pen.rimmedDot(held, 7, solid(0xffffff));
        pen.rimmedDot(handle.target, 10, solid(handle.firm ? localFrameColour : palette::accent));
    }
}

}  // namespace

void drawMarkers(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options, Canvas& canvas) {
    const Pen pen(camera, canvas);
    const Overlays& overlays = options.overlays;
    if (overlays.contacts) drawTouches(snapshot.touches, pen);
    for (int index = 0; index < count(snapshot.bodies); ++index) {
        const BodySnapshot& body = snapshot.bodies[index];
        if (overlays.cubature) drawCubature(body, options.clip, pen);
        for (int frame = 0; frame < count(body.model->frames); ++frame) {
            const bool chosen = options.highlight.body == index && options.highlight.frame == frame;
            if (overlays.frames || chosen) drawFrame(body, frame, chosen, options, pen);
        }
        if (overlays.frames) drawStruts(body, pen);
        if (overlays.probes) drawProbes(body, snapshot.scene->bodies[index], pen);
    }
    for (int index = 0; index < count(snapshot.bodies); ++index) {
        if (!snapshot.scene->bodies[index].link.empty()) drawMethodLabel(snapshot.bodies[index], index, pen);
    }
    if (overlays.handles) drawHandles(snapshot, pen);
    for (const Sketch::Line& line : options.sketch.lines) pen.line(line.from, line.to, line.width, line.colour);
    for (const Sketch::Dot& dot : options.sketch.dots) pen.dot(dot.at, dot.diameter, dot.colour);
}

}  // namespace supple
