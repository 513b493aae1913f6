#pragma once

#include <QObject>
#include <optional>

#include "ui/theme/actions.hpp"
#include "ui/viewport/pointer.hpp"

class QToolBar;

namespace supple {

class Document;
class Viewport;
struct ViewOptions;

/// What the left mouse button does in the viewport. A tool edits through the document, draws by adding to the view's
/// options, and keeps its settings in a bar. To add one, derive from this and list it in tool_box.cpp.
class Tool : public QObject {
public:
    /// The numbers of the tools' handles, clear of the small ones that scene files use.
    static constexpr int pullHandle = 1000;
    static constexpr int frameHandle = 1001;
    static constexpr int firstPoseHandle = 1100;

    /// `hint` is one line for the status bar. The bar belongs to the viewport's window.
    Tool(Document& document, Viewport& viewport, const ActionText& text, QString hint);

    [[nodiscard]] QAction* action() const { return action_; }
    [[nodiscard]] QToolBar* bar() const { return bar_; }
    [[nodiscard]] const QString& hint() const { return hint_; }

    virtual void activate() {}
    virtual void deactivate() {}

    /// The mouse moved with no button down, or left. Returns whether the picture must be drawn again.
    virtual bool hover(const std::optional<Pointer>& /*pointer*/) { return false; }
    /// Returns false to leave the drag to the camera. Otherwise `release` follows, come what may.
    virtual bool press(const Pointer& pointer) = 0;
    virtual void drag(const Pointer& /*pointer*/) {}
    virtual void release() {}
    /// Returns false to leave the wheel to the camera.
    virtual bool wheel(const Pointer& /*pointer*/, double /*notches*/) { return false; }
    /// The Delete and Escape keys.
    virtual void removeChosen() {}
    virtual void escape() {}

    /// Called before each picture, to keep up with bodies that move under a still mouse.
    virtual void follow(const std::optional<Pointer>& /*pointer*/) {}
    virtual void decorate(ViewOptions& /*options*/) const {}

protected:
    [[nodiscard]] Document& document() const { return document_; }
    [[nodiscard]] Viewport& viewport() const { return viewport_; }
    [[nodiscard]] bool active() const;

    /// Of a body of the snapshot on the screen.
    [[nodiscard]] const std::string& nameOf(int body) const;
    void selectBody(int body) const;
    /// Plays, unless a failure is waiting to be dealt with.
    void keepMoving() const;

    /// Each adds to the bar. `addField` returns what hides the caption and the field together.
    QAction* addField(const QString& caption, QWidget* field, int width) const;
    void addButton(QAction* action) const;

private:
    Document& document_;
    Viewport& viewport_;
    QAction* action_;
    QToolBar* bar_;
    QString hint_;
};

/// `point` pushed away from the eye, or pulled towards it, by turns of the wheel.
Vec3 wheeledDeeper(const Vec3& point, const Pointer& pointer, double notches);

}  // namespace supple
