#include <QAction>
#include <QActionGroup>
#include <QToolBar>
#include <algorithm>
#include <numbers>

#include "ui/document/document.hpp"
#include "ui/panels/editors/choice_field.hpp"
#include "ui/tools/brush.hpp"
#include "ui/tools/fields.hpp"
#include "ui/tools/paint_value.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

/// In the order of Paint.
std::array<ActionText, 5> paintTexts() {
    return {{{"paintStiffness", "Stiffness", "stiffness", Qt::Key_S, "Make material softer or stiffer."},
             {"paintDensity", "Density", "density", Qt::Key_D, "Make material lighter or heavier."},
             {"paintRigid", "Rigid", "rigid", Qt::Key_H, "Make material hard: it moves, and never bends."},
             {"paintPinned", "Pinned", "pin", Qt::Key_A, "Anchor material, so that it stays put."},
             {"paintErase", "Erase", "erase", Qt::Key_E, "Take paint off."}}};
}

/// A brush in three dimensions. A stroke is made in rest space, so it stays on a body that moves.
class PaintTool : public Tool {
public:
    PaintTool(Document& document, Viewport& viewport)
        : Tool(document, viewport,
               {"paintTool", "Paint", "paint", Qt::Key_B, "Paint stiffness, weight, hard parts and pins."},
               "Drag over a body to paint it. [ and ] size the brush, and C cuts the body open to paint its inside."),
          paints_(new QActionGroup(this)),
          stiffness_(new PaintValue(Paint::Stiffness)),
          density_(new PaintValue(Paint::Density)),
          radius_(new RadiusField(document, 0.1)),
          falloff_(new NumberField({.unit = Unit::Percent, .min = 0, .max = 1, .step = 0.05})),
          through_(
              makeToggle(this, {"paintThrough", "Through", "through", Qt::Key_T, "Paint right through the body."})),
          mirrored_(makeToggle(this, {"paintMirror", "Mirror", "mirror", Qt::Key_X, "Paint both sides at once."})),
          mirrorAxis_(new ChoiceField({"Auto", "X", "Y", "Z"})) {
        makeBar();
        for (const auto change : {&Document::sceneChanged, &Document::selectionChanged}) {
            connect(&document, change, this, &PaintTool::followBodyValues);
        }
        connect(&document, &Document::opened, this, [this] { stroke_.reset(); });
    }

    void activate() override {
        viewBefore_ = viewport().view();
        showPaint();
    }

    void deactivate() override {
        if (viewport().view() == paintView()) viewport().setView(viewBefore_);
    }

    bool hover(const std::optional<Pointer>& pointer) override {
        const bool hadCursor = cursor_.has_value();
        aim(pointer);
        return hadCursor || cursor_;
    }

    bool press(const Pointer& pointer) override {
        const auto hit = pickWithinReach(pointer);
        if (!hit) return false;
        selectBody(hit->body);
        stroke_ = {.body = nameOf(hit->body), .mirror = mirror(hit->body), .pixel = pointer.pixel};
        stamp(pointer);
        return true;
    }

    void drag(const Pointer& pointer) override {
        if (!stroke_) return;
        // A quick mouse reports few points, so the way between them is painted too.
        const Camera::Pixel from = std::exchange(stroke_->pixel, pointer.pixel);
        const int pieces = std::clamp(static_cast<int>((pointer.pixel - from).norm() / stroke_->spacing) + 1, 1, 24);
        Pointer between = pointer;
        for (int piece = 1; piece <= pieces; ++piece) {
            between.pixel = from + (pointer.pixel - from) * piece / pieces;
            stamp(between);
        }
    }

    void release() override {
        if (!stroke_) return;
        const QString label =
            paint() == Paint::Erase ? "Erase paint" : "Paint " + paints_->checkedAction()->text().toLower();
        const std::string body = stroke_->body;
        const Stroke stroke = strokeOf(*stroke_);
        stroke_.reset();
        if (stroke.dabs.empty()) return;
        document().edit(label,
                        [&](Scene& scene) { scene.bodies[scene.indexOf(body)].design.strokes.push_back(stroke); });
    }

    void escape() override { stroke_.reset(); }

    bool wheel(const Pointer& pointer, double notches) override { return radius_->wheel(pointer, notches); }

    void follow(const std::optional<Pointer>& pointer) override {
        if (pointer) stamp(*pointer);
        aim(pointer);
    }

    void decorate(ViewOptions& options) const override {
        options.brush = cursor_;
        options.overlays.pins = true;
        const int body = stroke_ ? viewport().shown()->scene->find(stroke_->body) : -1;
        if (stroke_ && body >= 0) options.wetStrokes.push_back({body, strokeOf(*stroke_)});
    }

private:
    struct OpenStroke {
        std::string body;
        std::optional<Mirror> mirror;
        Camera::Pixel pixel = Camera::Pixel::Zero();
        double spacing = 4;  ///< Pixels between two dabs.
        DabTrail trail;
    };

    void makeBar() {
        for (const ActionText& text : paintTexts()) addButton(makeToggle(paints_, text, paints_->actions().empty()));
        bar()->addSeparator();
        stiffnessSlot_ = addField({}, stiffness_, 262);
        densitySlot_ = addField({}, density_, 262);
        addField("Radius", radius_, 160);
        falloff_->setValue(Stroke{}.falloff);
        falloff_->setToolTip("The outer part of the radius over which the paint fades.");
        addField("Falloff", falloff_, 56);
        bar()->addSeparator();
        addButton(through_);
        addButton(mirrored_);
        mirrorAxis_->setToolTip("The mirror's axis, in the model's own coordinates. Auto finds its symmetry.");
        QAction* axisSlot = addField({}, mirrorAxis_, 68);
        axisSlot->setVisible(false);

        const auto redraw = [this] { viewport().update(); };
        connect(paints_, &QActionGroup::triggered, this, &PaintTool::showPaint);
        connect(radius_, &SliderField::edited, this, redraw);
        connect(through_, &QAction::toggled, this, redraw);
        connect(mirrored_, &QAction::toggled, this, redraw);
        connect(mirrored_, &QAction::toggled, axisSlot, &QAction::setVisible);
        connect(mirrorAxis_, &QComboBox::currentIndexChanged, this, [this] { mirrorFor_.reset(); });
    }

    [[nodiscard]] Paint paint() const {
        return static_cast<Paint>(paints_->actions().indexOf(paints_->checkedAction()));
    }
    [[nodiscard]] View paintView() const { return paint() == Paint::Density ? View::Density : View::Stiffness; }

    void showPaint() {
        stiffnessSlot_->setVisible(paint() != Paint::Density);
        stiffnessSlot_->setEnabled(paint() == Paint::Stiffness);
        densitySlot_->setVisible(paint() == Paint::Density);
        document().showField(nullptr);
        viewport().setView(paintView());
    }

    void followBodyValues() {
        if (document().subject() == nullptr) return;
        const BodySpec& body = *document().subject();
        stiffness_->setBodyValue(body.design.material.young * body.settings.stiffnessScale);
        density_->setBodyValue(body.design.material.density);
    }

    std::optional<Mirror> mirror(int body) {
        if (!mirrored_->isChecked()) return {};
        const std::shared_ptr<const Model>& model = viewport().shown()->bodies[body].model;
        if (mirrorFor_.lock() != model) {
            const int choice = mirrorAxis_->currentIndex();
            mirror_ = mirrorOf(*model, choice == 0 ? std::nullopt : std::optional(choice - 1));
            mirrorFor_ = model;
        }
        return mirror_;
    }

    [[nodiscard]] Capsule dabUnder(const Pointer& pointer, const BodyHit& hit) const {
        const BodySnapshot& body = viewport().shown()->bodies[hit.body];
        const auto through = through_->isChecked() ? std::optional(pointer.ray().direction()) : std::nullopt;
        return dabAt(body, hit, radius_->metres(*body.model), through);
    }

    /// A press that narrowly misses was meant for the body, and should not swing the camera.
    [[nodiscard]] std::optional<BodyHit> pickWithinReach(const Pointer& pointer) const {
        constexpr double pixels = 24;
        auto hit = viewport().pick(pointer);
        for (int turn = 0; turn < 8 && !hit; ++turn) {
            Pointer beside = pointer;
            beside.pixel += Eigen::Rotation2Dd(turn * std::numbers::pi / 4) * Camera::Pixel(pixels, 0);
            hit = viewport().pick(beside);
        }
        return hit;
    }

    void aim(const std::optional<Pointer>& pointer) {
        cursor_.reset();
        if (const auto hit = pointer ? viewport().pick(*pointer) : std::nullopt; pointer && hit) {
            cursor_ = {hit->body, withTwins({dabUnder(*pointer, *hit)}, mirror(hit->body)), falloff_->value()};
        }
        viewport().setCursor(cursor_ ? Qt::CrossCursor : Qt::ArrowCursor);
    }

    void stamp(const Pointer& pointer) {
        if (!stroke_) return;
        const auto hit = viewport().pick(pointer);
        if (!hit || nameOf(hit->body) != stroke_->body) {
            stroke_->trail.lift();
            return;
        }
        const Capsule dab = dabUnder(pointer, *hit);
        stroke_->trail.add(dab);
        stroke_->spacing = std::max(2.0, 0.6 * dab.radius / pointer.sight.pixelSize(hit->world));
    }

    [[nodiscard]] Stroke strokeOf(const OpenStroke& open) const {
        Stroke stroke{
            .paint = paint(), .falloff = falloff_->value(), .dabs = withTwins(open.trail.dabs(), open.mirror)};
        if (stroke.paint == Paint::Density) stroke.value = density_->value();
        if (const int body = document().scene()->find(open.body); stroke.paint == Paint::Stiffness && body >= 0) {
            // The body's scale multiplies its paint, and the number in the bar is what the material should end up with.
            stroke.value = stiffness_->value() / document().scene()->bodies[body].settings.stiffnessScale;
        }
        return stroke;
    }

    QActionGroup* paints_;
    PaintValue* stiffness_;
    PaintValue* density_;
    RadiusField* radius_;
    NumberField* falloff_;
    QAction* through_;
    QAction* mirrored_;
    QComboBox* mirrorAxis_;
    QAction* stiffnessSlot_ = nullptr;
    QAction* densitySlot_ = nullptr;

    View viewBefore_ = View::Shaded;
    std::optional<BrushCursor> cursor_;
    std::optional<OpenStroke> stroke_;
    Mirror mirror_;
    std::weak_ptr<const Model> mirrorFor_;
};

}  // namespace

std::unique_ptr<Tool> makePaintTool(Document& document, Viewport& viewport) {
    return std::make_unique<PaintTool>(document, viewport);
}

}  // namespace supple
