#pragma once

#include <QOpenGLWidget>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/simulation/picking.hpp"
#include "ui/timeline/shot.hpp"
#include "ui/viewport/pointer.hpp"

class QSinglePointEvent;

namespace supple {

class Document;
class Renderer;
class Tool;

/// A frame, named in a way that outlasts the rebuilding of its model.
struct FrameName {
    std::string body;
    Vec3 rest = Vec3::Zero();
};

/// A frame of a snapshot.
struct FrameIndex {
    int body = 0;
    int frame = 0;
    bool operator==(const FrameIndex&) const = default;
};

/// A cut through the bodies, which travels with the selected one.
struct Cut {
    Vec3 normal = Vec3::UnitZ();  ///< Unit, towards the side that is hidden.
    double offset = 0;            ///< From the body's centre of mass, as a share of its size.
};

/// The picture of the scene. It moves the camera, passes the rest of the mouse to the current tool, and is drawn only
/// when something in it has changed.
class Viewport : public QOpenGLWidget {
    Q_OBJECT
public:
    explicit Viewport(Document& document, QWidget* parent = nullptr);
    ~Viewport() override;

    /// What is on the screen, which may be older than the document's snapshot. Picking uses it. Never null.
    [[nodiscard]] const std::shared_ptr<const Snapshot>& shown() const { return shown_; }
    [[nodiscard]] int picturesDrawn() const { return picturesDrawn_; }
    [[nodiscard]] std::optional<BodyHit> pick(const Pointer& pointer) const;
    /// The camera and view without the tool's markers, for pictures and films of `snapshot`.
    [[nodiscard]] Shot shot(const Snapshot& snapshot) const;

    [[nodiscard]] Sight sight() const { return {camera_, Camera::Pixel(width(), height())}; }
    void setCamera(const Camera& camera);
    void frameAll();
    /// Whether the camera travels with the chosen body. It waits while a tool is dragged, so that a pull has an end.
    void setFollowing(bool on);

    [[nodiscard]] View view() const { return options_.view; }
    void setView(View view);
    /// Shadows, overlays and the like. Call `update` after changing them.
    [[nodiscard]] ViewOptions& options() { return options_; }
    void setCut(const std::optional<Cut>& cut);

    /// The frame that is marked, and whose field View::Weights shows.
    void chooseFrame(std::optional<FrameName> frame);
    void chooseFrame(FrameIndex frame);
    [[nodiscard]] std::optional<FrameIndex> chosenFrame(const Snapshot& snapshot) const;

    /// Ends any drag. The tool may be null.
    void setTool(Tool* tool);

signals:
    void viewChanged();
    /// Plain text for the user.
    void failed(const QString& message);

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    enum class Drag : std::uint8_t { None, Tool, Orbit, Pan };

    /// Picking skins the whole surface, and a tool asks about the same pixel several times for each picture.
    struct LastPick {
        std::shared_ptr<const Snapshot> snapshot;
        Camera::Ray ray{Vec3::Zero(), Vec3::Zero()};
        std::optional<Plane> clip;
        std::optional<BodyHit> hit;
    };

    void showNewScene();
    void fitFramedBounds();
    [[nodiscard]] std::optional<Vec3> followedCentre(const Snapshot& snapshot) const;
    void followSubject();
    void releaseGraphics();
    [[nodiscard]] std::optional<Plane> clipPlane(const Snapshot& snapshot) const;
    [[nodiscard]] ViewOptions liveOptions() const;
    Pointer track(const QSinglePointEvent& event);
    void endDrag();

    Document& document_;
    std::unique_ptr<Renderer> renderer_;
    std::shared_ptr<const Snapshot> shown_;
    int picturesDrawn_ = 0;
    QString failure_;
    mutable LastPick lastPick_;

    Camera camera_;
    Bounds framed_;  ///< Kept in the picture through resizes, until the user moves the camera.
    bool following_ = false;
    std::optional<Vec3> followed_;  ///< The place that the camera was last moved along with.
    ViewOptions options_;
    std::optional<Cut> cut_;
    std::optional<FrameName> chosenFrame_;

    Tool* tool_ = nullptr;
    std::optional<Pointer> pointer_;
    Drag drag_ = Drag::None;
    Qt::MouseButton dragButton_ = Qt::NoButton;
};

/// The longest side of a model's grid, in metres.
double extentOf(const Model& model);

}  // namespace supple
