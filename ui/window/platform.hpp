#pragma once

#include <QApplication>
#include <memory>

namespace supple {

/// The application with its name, theme and OpenGL format. Throws InputError if there is no display.
std::unique_ptr<QApplication> makeApplication();

/// Why the viewport cannot be drawn on this machine, in plain words, or an empty string if it can.
QString graphicsProblem();

}  // namespace supple
