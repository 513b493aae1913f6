#include "ui/window/platform.hpp"

#include <QLocale>
#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <array>
#include <clocale>

#include "core/base/error.hpp"
#include "ui/theme/theme.hpp"

namespace supple {

std::unique_ptr<QApplication> makeApplication() {
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
        qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        throw InputError("there is no display for the window; `supple run FILE` works without one");
    }
    // The renderer has depth and samples of its own.
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 3);
    format.setProfile(QSurfaceFormat::CoreProfile);
    QSurfaceFormat::setDefaultFormat(format);

    // Qt keeps a reference to its arguments.
    static int argumentCount = 1;
    static std::string name = "supple";
    static std::array<char*, 2> arguments{name.data(), nullptr};
    auto application = std::make_unique<QApplication>(argumentCount, arguments.data());
    // Qt has just adopted the user's locale, in which the C library would misread the numbers in files.
    std::setlocale(LC_NUMERIC, "C");  // NOLINT(concurrency-mt-unsafe): no other thread of ours runs yet.
    // Decimals are shown with a point everywhere, so a point must not also group thousands.
    QLocale::setDefault(QLocale::English);
    QApplication::setOrganizationName("supple");
    QApplication::setApplicationName("supple");
    QApplication::setApplicationDisplayName("Supple");
    QApplication::setApplicationVersion(SUPPLE_VERSION);
    theme::apply(*application);
    return application;
}

QString graphicsProblem() {
    QOpenGLContext context;
    QOffscreenSurface surface;
    bool usable = context.create();
    if (usable) {
        surface.create();
        usable =
            context.makeCurrent(&surface) && !context.isOpenGLES() && context.format().version() >= qMakePair(3, 3);
        context.doneCurrent();
    }
    if (usable) return {};
    return "Supple's window needs OpenGL 3.3, which this display does not offer. Update the graphics driver, or set "
           "LIBGL_ALWAYS_SOFTWARE=1 to draw on the processor. `supple run FILE` simulates without a window.";
}

}  // namespace supple
