#include "ui/window/view_actions.hpp"

#include <QAction>
#include <QActionGroup>
#include <QSettings>
#include <numbers>
#include <utility>

#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "ui/document/document.hpp"
#include "ui/theme/actions.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

QList<QAction*> makeViews(Document& document, Viewport& viewport) {
    auto* group = new QActionGroup(&viewport);
    const auto add = [&](View view, const ActionText& text) {
        QAction* action = makeToggle(group, text, view == viewport.view());
        QObject::connect(action, &QAction::triggered, &viewport, [&document, &viewport, view] {
            document.showField(nullptr);
            viewport.setView(view);
        });
        QObject::connect(&viewport, &Viewport::viewChanged, action, [&viewport, action, view] {
            if (viewport.view() == view) action->setChecked(true);
        });
    };
    add(View::Shaded, {"viewShaded", "Shaded", "shaded", Qt::Key_1, "The model's own colours and textures."});
    add(View::Strain, {"viewStrain", "Strain", "strain", Qt::Key_2, "How far the material is stretched or squeezed."});
    add(View::Weights, {"viewWeights", "Weights", "weights", Qt::Key_3, "What each frame moves. Page Down picks one."});
    add(View::Stiffness, {"viewStiffness", "Stiffness", "stiffness", Qt::Key_4, "Young's modulus, and rigid parts."});
    add(View::Density, {"viewDensity", "Density", "density", Qt::Key_5, "Where the mass is."});
    add(View::Stress, {"viewStress", "Stress", "stress", {}, "Von Mises stress: how hard the material is sheared."});
    add(View::Pressure,
        {"viewPressure", "Contact Pressure", "pressure", {}, "How hard contacts press on the surface."});
    return group->actions();
}

/// `flag` is one of the viewport's options.
QAction* makeSwitch(Viewport& viewport, bool& flag, const ActionText& text) {
    QAction* action = makeToggle(&viewport, text, flag);
    QObject::connect(action, &QAction::toggled, &viewport, [&viewport, &flag](bool on) {
        flag = on;
        viewport.update();
    });
    return action;
}

QAction* makeRememberedSwitch(Viewport& viewport, bool& flag, const ActionText& text) {
    const QString key = "view/" + text.name;
    flag = QSettings().value(key, flag).toBool();
    QAction* action = makeSwitch(viewport, flag, text);
    QObject::connect(action, &QAction::toggled, action, [key](bool on) { QSettings().setValue(key, on); });
    return action;
}

QList<QAction*> makeOverlays(Viewport& viewport) {
    Overlays& on = viewport.options().overlays;
    return {
        makeSwitch(viewport, on.frames,
                   {"showFrames", "Frames", "frame", Qt::Key_6, "Show the control frames, the cage or the elements."}),
        makeSwitch(viewport, on.voxels, {"showVoxels", "Voxels", "voxels", Qt::Key_7, "Show the material grid."}),
        makeSwitch(viewport, on.cubature,
                   {"showCubature", "Cubature Points", "points", Qt::Key_8, "Show where elasticity is measured."}),
        makeSwitch(viewport, on.contacts,
                   {"showContacts", "Contacts", "contact", Qt::Key_9, "Show contacts and their forces."}),
        makeSwitch(viewport, on.probes, {"showProbes", "Probes", "probe", Qt::Key_0, "Show the probes."}),
        makeSwitch(viewport, on.pins, {"showPins", "Pins", "pin", {}, "Show pinned material."})};
}

/// Goes round the subject's frames, with a stop at none of them.
QAction* makeFrameStep(Document& document, Viewport& viewport, int step, const ActionText& text) {
    QAction* action = makeAction(&viewport, text);
    QObject::connect(action, &QAction::triggered, &viewport, [&document, &viewport, step] {
        const Snapshot& shown = *viewport.shown();
        const int body = document.subjectIn(shown);
        if (body < 0) return;
        const int frames = count(shown.bodies[body].model->frames);
        const auto chosen = viewport.chosenFrame(shown);
        const int next = ((chosen && chosen->body == body ? chosen->frame : frames) + step + frames + 1) % (frames + 1);
        if (next == frames) {
            viewport.chooseFrame(std::nullopt);
        } else {
            viewport.chooseFrame(FrameIndex{body, next});
        }
        viewport.setView(View::Weights);
    });
    return action;
}

QAction* makeDirection(Viewport& viewport, double yaw, double pitch, const ActionText& text) {
    QAction* action = makeAction(&viewport, text);
    QObject::connect(action, &QAction::triggered, &viewport, [&viewport, yaw, pitch] {
        viewport.setCamera({.yaw = yaw, .pitch = pitch});
        viewport.frameAll();
    });
    return action;
}

/// A character that walks on for ever would soon leave the picture. The user can still turn the action on or off.
void followWalkers(Document& document, QAction* follow) {
    QObject::connect(&document, &Document::snapshotPublished, follow,
                     [&document, follow, walked = false](const std::shared_ptr<const Snapshot>& snapshot) mutable {
                         const int subject = document.subjectIn(*snapshot);
                         const RigBinding* rig = subject < 0 ? nullptr : snapshot->bodies[subject].model->rig.get();
                         const bool walks = rig != nullptr && rig->performance->walksOn();
                         if (std::exchange(walked, walks) != walks) follow->setChecked(walks);
                     });
}

}  // namespace

ViewActions::ViewActions(Document& document, Viewport& viewport)
    : views(makeViews(document, viewport)),
      overlays(makeOverlays(viewport)),
      frameChoice{
          makeFrameStep(document, viewport, 1, {"nextFrame", "Next Frame's Weights", {}, Qt::Key_PageDown}),
          makeFrameStep(document, viewport, -1, {"previousFrame", "Previous Frame's Weights", {}, Qt::Key_PageUp})},
      quality{makeRememberedSwitch(viewport, viewport.options().shadows, {"shadows", "Shadows"}),
              makeRememberedSwitch(viewport, viewport.options().antialiasing, {"antialiasing", "Anti-aliasing"})},
      frameAll(makeAction(&viewport, {"frameAll", "&Frame All", "fit", Qt::Key_F, "Bring every body into view."})),
      follow(makeToggle(
          &viewport,
          {"follow", "F&ollow the Body", {}, Qt::SHIFT | Qt::Key_F, "Keep the chosen body in view as it moves."},
          false)),
      directions{
          makeDirection(viewport, 0, 0.03, {"lookFront", "From the Front", {}, Qt::CTRL | Qt::Key_1}),
          makeDirection(viewport, std::numbers::pi / 2, 0.03, {"lookSide", "From the Side", {}, Qt::CTRL | Qt::Key_2}),
          makeDirection(viewport, 0, 1.55, {"lookTop", "From Above", {}, Qt::CTRL | Qt::Key_3})} {
    QObject::connect(frameAll, &QAction::triggered, &viewport, &Viewport::frameAll);
    QObject::connect(follow, &QAction::toggled, &viewport, &Viewport::setFollowing);
    followWalkers(document, follow);
}

}  // namespace supple
