#pragma once

#include <QList>

class QAction;

namespace supple {

class Document;
class Viewport;

/// The actions that change how the scene is seen. They belong to the viewport.
struct ViewActions {
    ViewActions(Document& document, Viewport& viewport);

    QList<QAction*> views;
    QList<QAction*> overlays;
    QList<QAction*> frameChoice;  ///< Previous and next frame, for the weights view.
    QList<QAction*> quality;      ///< Shadows and anti-aliasing, which are remembered.
    QAction* frameAll;
    QAction* follow;
    QList<QAction*> directions;
};

}  // namespace supple
