#include "window_test.hpp"

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QAbstractItemView>
#include <QDir>
#include <QFileDialog>
#include <QLineEdit>
#include <QScreen>
#include <QSettings>
#include <QStandardPaths>
#include <QTimer>
#include <QToolButton>
#include <nlohmann/json.hpp>

#include "ui/document/paths.hpp"
#include "ui/window/cards.hpp"
#include "ui/window/platform.hpp"

namespace supple {
namespace {

/// One application for all tests, which never sees the user's settings or recovery files.
class ApplicationEnvironment : public testing::Environment {
public:
    void SetUp() override {
        home_ = std::make_unique<ScratchFolder>();
        for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"}) {
            qputenv(name, home_->path().c_str());
        }
        QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
        application_ = makeApplication();
        ASSERT_EQ(graphicsProblem().toStdString(), "");
    }
    void TearDown() override {
        application_.reset();
        home_.reset();
    }

private:
    std::unique_ptr<ScratchFolder> home_;
    std::unique_ptr<QApplication> application_;
};

[[maybe_unused]] const auto* const environment = testing::AddGlobalTestEnvironment(new ApplicationEnvironment);

}  // namespace

bool waitFor(const std::function<bool()>& condition) {
    return QTest::qWaitFor(condition, 60'000);
}

void WindowTest::SetUp() {
    QSettings settings;
    settings.clear();
    // Software rendering is most of these tests' time.
    settings.setValue("view/shadows", false);
    settings.setValue("view/antialiasing", false);
    QDir(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation)).removeRecursively();
    relaunch();
}

void WindowTest::TearDown() {
    window.reset();
    document.reset();
}

void WindowTest::relaunch() {
    TearDown();
    document = std::make_unique<Document>();
    document->setAutoPlay(false);
    window = std::make_unique<MainWindow>(*document);
    window->setGeometry(0, 0, 1100, 700);
    window->show();
    ASSERT_TRUE(waitFor([&] { return window->windowHandle()->isExposed(); }));
    window->activateWindow();
    ASSERT_TRUE(waitFor([&] { return window->isActiveWindow(); }));
}

std::filesystem::path WindowTest::writeBeam(const std::string& body, const std::string& scene) const {
    auto json = nlohmann::json::parse(R"({
        "supple": 1, "gravity": [0, 0, 0],
        "colliders": [{"plane": {"point": [0, 0, 0], "normal": [0, 1, 0]}}],
        "bodies": [{
            "name": "beam",
            "shape": {"box": {"min": [0, 0.3, -0.05], "max": [0.6, 0.4, 0.05]}},
            "material": {"young": 2e5, "poisson": 0.3, "density": 1000},
            "pins": [{"where": {"box": {"min": [-1, -1, -1], "max": [0, 1, 1]}}}],
            "model": {"quality": "draft", "resolution": 18, "frames": 4}}]})");
    json["bodies"][0].merge_patch(nlohmann::json::parse(body));
    json.merge_patch(nlohmann::json::parse(scene));
    return folder.write("beam.json", json.dump());
}

void WindowTest::open(const std::filesystem::path& file) {
    const int loads = document->status().loads;
    document->open(file);
    ASSERT_TRUE(waitFor([&] { return document->status().loads != loads || !banner().empty(); }));
    ASSERT_NE(document->status().loads, loads) << banner();
    settle();
}

void WindowTest::settle() {
    ASSERT_TRUE(waitFor([&] {
        const SimulatorStatus now = document->simulator().status();
        const SimulatorStatus& seen = document->status();
        return now.idle && seen.idle && now.playing == seen.playing && now.replaying == seen.replaying &&
               now.loads == seen.loads;
    }));
    const int drawn = viewport().picturesDrawn();
    viewport().update();
    ASSERT_TRUE(waitFor([&] { return viewport().picturesDrawn() > drawn; })) << banner();
}

void WindowTest::playFor(double seconds) {
    Simulator& simulator = document->simulator();
    const double until = document->snapshot()->time + seconds;
    simulator.play();
    ASSERT_TRUE(waitFor([&] { return document->snapshot()->time >= until || !simulator.status().failure.empty(); }));
    ASSERT_EQ(simulator.status().failure, "");
    simulator.pause();
    settle();
}

void WindowTest::choose(const QString& name) const {
    auto& action = find<QAction>(name);
    ASSERT_TRUE(action.isEnabled()) << name.toStdString();
    for (QObject* holder : action.associatedObjects()) {
        if (auto* button = qobject_cast<QToolButton*>(holder); button != nullptr && button->isVisible()) {
            QTest::mouseClick(button, Qt::LeftButton);
            return;
        }
    }
    action.trigger();
}

void WindowTest::key(Qt::Key key, Qt::KeyboardModifiers modifiers) const {
    QTest::keyClick(window->windowHandle(), key, modifiers);
}

void WindowTest::answerFileDialog(const std::filesystem::path& path, const std::function<void()>& ask) const {
    bool answered = false;
    QTimer typist;
    QObject::connect(&typist, &QTimer::timeout, [&] {
        auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
        if (dialog == nullptr || std::exchange(answered, true)) return;
        // A file that the dialog has selected would count for more than the name.
        for (auto* view : dialog->findChildren<QAbstractItemView*>()) view->clearSelection();
        auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
        name->setText(toText(path));
        QTest::keyClick(name, Qt::Key_Return);
    });
    typist.start(10);
    ask();
    ASSERT_TRUE(answered);
    // There is no window manager to hand the focus back.
    window->activateWindow();
    ASSERT_TRUE(waitFor([&] { return window->isActiveWindow(); }));
}

std::string WindowTest::banner() const {
    const auto& card = static_cast<const Banner&>(find<QFrame>("banner"));
    return card.isVisible() ? card.text().toStdString() : std::string();
}

QPoint WindowTest::pixelOf(const Vec3& world) const {
    const Camera::Pixel pixel = viewport().sight().project(world).value();
    return QPointF(pixel.x(), pixel.y()).toPoint();
}

void WindowTest::moveTo(const QPoint& pixel) const {
    QTest::mouseMove(window->windowHandle(), viewport().mapTo(window.get(), pixel));
}

void WindowTest::press(const QPoint& pixel, Qt::MouseButton button) const {
    moveTo(pixel);
    QTest::mousePress(window->windowHandle(), button, {}, viewport().mapTo(window.get(), pixel));
}

void WindowTest::release(const QPoint& pixel, Qt::MouseButton button) const {
    QTest::mouseRelease(window->windowHandle(), button, {}, viewport().mapTo(window.get(), pixel));
}

void WindowTest::click(const QPoint& pixel) const {
    press(pixel);
    release(pixel);
}

void WindowTest::drag(const QPoint& from, const QPoint& to, Qt::MouseButton button) const {
    constexpr int steps = 4;
    press(from, button);
    for (int step = 1; step <= steps; ++step) moveTo(from + (to - from) * step / steps);
    release(to, button);
}

QImage WindowTest::screenshot() const {
    QImage whole = window->screen()->grabWindow(window->winId()).toImage();
    whole.setDevicePixelRatio(1);
    const double ratio = window->devicePixelRatioF();
    return whole.copy(QRect(viewport().mapTo(window.get(), QPoint()) * ratio, viewport().size() * ratio));
}

int changedPixels(const QImage& before, const QImage& after) {
    int changed = 0;
    for (int y = 0; y < std::min(before.height(), after.height()); ++y) {
        for (int x = 0; x < std::min(before.width(), after.width()); ++x) {
            const QRgb a = before.pixel(x, y);
            const QRgb b = after.pixel(x, y);
            const int difference =
                std::abs(qRed(a) - qRed(b)) + std::abs(qGreen(a) - qGreen(b)) + std::abs(qBlue(a) - qBlue(b));
            if (difference > 30) ++changed;
        }
    }
    return changed;
}

}  // namespace supple
