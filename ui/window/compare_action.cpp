#include "ui/window/compare_action.hpp"

#include <QAction>

#include "core/io/default_scene.hpp"
#include "core/scene/variants.hpp"
#include "ui/document/document.hpp"
#include "ui/theme/actions.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {
namespace {

/// The row runs across the view, so that no body hides another.
Vec3 sidestep(const Bounds& body, const Camera& camera) {
    const Vec3 across = camera.right();
    return (body.sizes().dot(across.cwiseAbs()) + 0.2 * body.sizes().maxCoeff()) * across;
}

}  // namespace

QAction* makeCompareAction(Document& document, Viewport& viewport) {
    QAction* action = makeToggle(&viewport, {"compare", "&Compare Methods", "compare", Qt::CTRL | Qt::Key_M,
                                             "Show the body under each method, side by side. A drag pulls them all."});
    const auto follow = [action, &document] {
        const BodySpec* body = document.subject();
        action->setEnabled(body != nullptr);
        action->setChecked(body != nullptr && !body->link.empty());
    };
    QObject::connect(&document, &Document::sceneChanged, action, follow);
    QObject::connect(&document, &Document::selectionChanged, action, follow);
    QObject::connect(&document, &Document::opened, action, follow);
    follow();

    // The view is framed again once the last body has come or gone.
    const auto awaited = std::make_shared<int>(-1);
    QObject::connect(&document, &Document::snapshotPublished, action, [awaited, &viewport](const auto& snapshot) {
        if (count(snapshot->bodies) != *awaited) return;
        *awaited = -1;
        QMetaObject::invokeMethod(&viewport, [&viewport] { viewport.frameAll(); }, Qt::QueuedConnection);
    });
    QObject::connect(action, &QAction::triggered, action, [awaited, follow, &document, &viewport](bool wanted) {
        const std::string name = document.subject()->name;
        const bool done = document.edit(wanted ? "Compare methods" : "End the comparison", [&](Scene& scene) {
            const int body = scene.indexOf(name);
            if (wanted) {
                addVariants(scene, body, sidestep(startingBounds(scene.bodies[body]), viewport.sight().camera));
            } else {
                removeVariants(scene, body);
            }
        });
        if (done) {
            *awaited = count(document.scene()->bodies);
            document.reset();
        }
        follow();
    });
    return action;
}

}  // namespace supple
