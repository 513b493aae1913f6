#include "ui/application.hpp"

#include <QTimer>
#include <iostream>

#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/window/main_window.hpp"
#include "ui/window/platform.hpp"

namespace supple {

int runWindow(const std::filesystem::path& file) {
    const auto application = makeApplication();
    if (const QString problem = graphicsProblem(); !problem.isEmpty()) {
        // The program may have been started from a terminal or from an icon.
        std::cerr << problem.toStdString() << '\n';
        if (QApplication::platformName() != "offscreen")
            PlainMessageBox(nullptr, "The window cannot open.", problem).exec();
        return 2;
    }
    Document document;
    MainWindow window(document);
    window.show();
    QTimer::singleShot(0, &window, [&] { window.start(file); });
    return QApplication::exec();
}

}  // namespace supple
