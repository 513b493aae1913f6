#include "ui/tools/fields.hpp"

#include <QAction>
#include <QCheckBox>
#include <algorithm>
#include <cmath>

#include "ui/document/document.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

constexpr double smallestShare = 0.01;
constexpr double largestShare = 1;

/// Calls `show` now, and whenever the scene or the selection changes.
void keepShowing(Document& document, QWidget* widget, const std::function<void()>& show) {
    for (const auto change : {&Document::opened, &Document::sceneChanged, &Document::selectionChanged}) {
        QObject::connect(&document, change, widget, show);
    }
    show();
}

struct SceneValue {
    QString label;  ///< For the undo step.
    QString tip;
    std::function<double(const Scene&)> read;
    std::function<void(Scene&, double)> write;
};

SliderField* boundField(Document& document, const NumberRange& range, const SceneValue& value) {
    auto* field = new SliderField(range);
    field->setToolTip(value.tip);
    keepShowing(document, field, [&document, field, read = value.read] {
        field->setEnabled(!document.scene()->bodies.empty());
        if (!document.scene()->bodies.empty()) field->setValue(read(*document.scene()));
    });
    QObject::connect(field, &SliderField::edited, &document, [&document, value](double number) {
        document.edit(value.label, [&](Scene& scene) { value.write(scene, number); }, Gesture::Part);
    });
    QObject::connect(field, &SliderField::finished, &document, &Document::endGesture);
    return field;
}

int subject(const Document& document) {
    const Selection selection = document.selection();
    return selection.kind == Selection::Kind::Body && selection.index < count(document.scene()->bodies)
               ? selection.index
               : 0;
}

}  // namespace

RadiusField::RadiusField(Document& document, double share)
    : SliderField({.unit = Unit::Metres, .min = 1e-7, .max = 1e5, .step = 0}), document_(document), share_(share) {
    setToolTip("Radius  ([ and ], or Ctrl with the wheel)");
    for (const auto& [key, notches] : {std::pair{Qt::Key_BracketLeft, -1}, {Qt::Key_BracketRight, 1}}) {
        auto* action = new QAction(this);
        action->setShortcut(key);
        connect(action, &QAction::triggered, this, [this, by = notches] { grow(by); });
        addAction(action);
    }
    connect(this, &SliderField::edited, this, [this](double metres) {
        if (size_ > 0) share_ = metres / size_;
    });
    connect(&document, &Document::statusChanged, this, &RadiusField::showMetres);
    keepShowing(document, this, [this] { showMetres(); });
}

double RadiusField::metres(const Model& model) const {
    return share_ * extentOf(model);
}

void RadiusField::setMetres(double metres, const Model& model) {
    share_ = metres / extentOf(model);
    setValue(share_ * size_);
}

bool RadiusField::wheel(const Pointer& pointer, double notches) {
    if (!pointer.modifiers.testFlag(Qt::ControlModifier)) return false;
    grow(notches);
    return true;
}

void RadiusField::grow(double notches) {
    share_ = std::clamp(share_ * std::pow(1.15, notches), smallestShare, largestShare);
    setValue(share_ * size_);
    emit edited(share_ * size_);
    emit finished();
}

void RadiusField::showMetres() {
    const auto snapshot = document_.snapshot();
    const int body = document_.subjectIn(*snapshot);
    if (body < 0) return;
    const double size = extentOf(*snapshot->bodies[body].model);
    if (std::exchange(size_, size) == size) return;
    setSpan(smallestShare * size, largestShare * size);
    setValue(share_ * size);
}

SliderField* makeStiffnessField(Document& document) {
    SliderField* field = boundField(document, {.unit = Unit::Pascals, .min = 1, .max = 1e12, .step = 0},
                                    {"Change stiffness", "Young's modulus. Painted parts keep their proportion to it.",
                                     [&document](const Scene& scene) {
                                         const BodySpec& body = scene.bodies[subject(document)];
                                         return body.design.material.young * body.settings.stiffnessScale;
                                     },
                                     [&document](Scene& scene, double young) {
                                         BodySpec& body = scene.bodies[subject(document)];
                                         body.settings.stiffnessScale = young / body.design.material.young;
                                     }});
    field->setSpan(1e3, 1e8);
    return field;
}

SliderField* makeDampingField(Document& document) {
    SliderField* field = boundField(
        document, {.unit = Unit::Seconds, .min = 0, .max = 10, .step = 0.0005},
        {"Change damping", "Stiffness damping: more of it ends a wobble sooner.",
         [&document](const Scene& scene) { return scene.bodies[subject(document)].settings.damping.stiffness; },
         [&document](Scene& scene, double seconds) {
             scene.bodies[subject(document)].settings.damping.stiffness = seconds;
         }});
    field->setSpan(0, 0.05);
    return field;
}

SliderField* makeGravityField(Document& document) {
    // The direction outlasts a pass through zero.
    const auto down = std::make_shared<Vec3>(-Vec3::UnitY());
    SliderField* field = boundField(document, {.unit = Unit::Acceleration, .min = 0, .max = 1e4, .step = 0.1},
                                    {"Change gravity", "9.81 m/s² on Earth, 1.62 m/s² on the Moon.",
                                     [](const Scene& scene) { return scene.environment.gravity.norm(); },
                                     [down](Scene& scene, double strength) {
                                         Vec3& gravity = scene.environment.gravity;
                                         if (!gravity.isZero()) *down = gravity.normalized();
                                         gravity = strength * *down;
                                     }});
    QObject::connect(&document, &Document::opened, field, [down] { *down = -Vec3::UnitY(); });
    field->setSpan(0, 30);
    return field;
}

QWidget* makeAutoFramesBox(Document& document) {
    auto* box = new QCheckBox("Automatic frames");
    box->setObjectName("autoFrames");
    box->setFocusPolicy(Qt::TabFocus);
    box->setToolTip("Inserts a frame where you pull or a contact presses, and retires it at rest.");
    keepShowing(document, box, [&document, box] { box->setChecked(document.scene()->environment.autoFrames); });
    QObject::connect(box, &QCheckBox::clicked, &document, [&document](bool on) {
        document.edit("Switch automatic frames", [on](Scene& scene) { scene.environment.autoFrames = on; });
    });
    return box;
}

}  // namespace supple
