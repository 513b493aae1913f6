#pragma once

#include <gtest/gtest.h>

#include <QAction>
#include <QImage>
#include <functional>
#include <memory>

#include "tests/support/scratch_folder.hpp"
#include "ui/document/document.hpp"
#include "ui/viewport/viewport.hpp"
#include "ui/window/main_window.hpp"

namespace supple {

/// Runs the event loop until `condition` holds. False after a minute.
[[nodiscard]] bool waitFor(const std::function<bool()>& condition);

/// The real window, with settings of its own, driven by the events that a mouse and a keyboard would send. Scenes open
/// paused. Points are logical pixels of the viewport.
class WindowTest : public testing::Test {
protected:
    void SetUp() override;
    void TearDown() override;

    /// Destroys the window and the document, and makes new ones, as the next run of the program would.
    void relaunch();

    /// A scene with a soft draft-quality beam called "beam", from (0, 0.3, -0.05) to (0.6, 0.4, 0.05), clamped at x =
    /// 0, over a floor and without gravity. `body` and `scene` are JSON merge patches, in which null removes a key.
    [[nodiscard]] std::filesystem::path writeBeam(const std::string& body = "{}",
                                                  const std::string& scene = "{}") const;
    /// Each returns once the scene is on the screen.
    void open(const std::filesystem::path& file);
    void openBeam(const std::string& body = "{}", const std::string& scene = "{}") { open(writeBeam(body, scene)); }
    /// Waits until every edit has taken effect, and the viewport has drawn the outcome.
    void settle();
    /// Plays until the time has gone on by `seconds`, then pauses and settles.
    void playFor(double seconds);

    template <class Widget>
    [[nodiscard]] Widget& find(const QString& name = {}) const {
        auto* found = window->findChild<Widget*>(name);
        if (found == nullptr) throw std::runtime_error("the window has nothing called " + name.toStdString());
        return *found;
    }
    [[nodiscard]] Viewport& viewport() const { return *static_cast<Viewport*>(&find<QWidget>("viewport")); }
    /// Clicks the visible button of the action called `name`, or triggers the action if it has none.
    void choose(const QString& name) const;
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) const;
    /// Calls `ask`, and types `path` into the file dialog that it opens.
    void answerFileDialog(const std::filesystem::path& path, const std::function<void()>& ask) const;
    /// The text of the banner, or an empty string if it is hidden.
    [[nodiscard]] std::string banner() const;

    [[nodiscard]] QPoint pixelOf(const Vec3& world) const;
    /// Where a rest point of the first body is on the screen.
    [[nodiscard]] QPoint pixelOfRest(const Vec3& rest) const { return pixelOf(body().worldPoint(rest)); }
    void moveTo(const QPoint& pixel) const;
    void press(const QPoint& pixel, Qt::MouseButton button = Qt::LeftButton) const;
    void release(const QPoint& pixel, Qt::MouseButton button = Qt::LeftButton) const;
    void click(const QPoint& pixel) const;
    /// Presses, moves in several steps and releases.
    void drag(const QPoint& from, const QPoint& to, Qt::MouseButton button = Qt::LeftButton) const;
    /// The viewport as the X server shows it, in device pixels.
    [[nodiscard]] QImage screenshot() const;

    /// A body of the latest snapshot, and of the edited scene.
    [[nodiscard]] BodySnapshot body(int index = 0) const { return document->snapshot()->bodies.at(index); }
    [[nodiscard]] BodySpec spec(int index = 0) const { return document->scene()->bodies.at(index); }

    ScratchFolder folder;
    std::unique_ptr<Document> document;
    std::unique_ptr<MainWindow> window;
};

/// The number of pixels that differ visibly.
int changedPixels(const QImage& before, const QImage& after);

}  // namespace supple
