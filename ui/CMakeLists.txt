# The window's code waits for the user, and compiles much faster with less optimisation.
add_compile_options(-O1)
supple_precompile(precompiled_qt USES Qt6::Widgets Qt6::OpenGLWidgets HEADERS
    <QAction> <QApplication> <QBoxLayout> <QLabel> <QMouseEvent> <QPainter> <QTimer> <QToolButton> <QWidget>)

set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
supple_layer(ui ui USES supple_simulation supple_render Qt6::Widgets Qt6::OpenGLWidgets
    PRIVATE supple_assets supple_export Qt6::Svg PRECOMPILED precompiled_qt)

file(GLOB theme_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} theme/*.qss theme/images/*.svg)
qt_add_resources(supple_ui theme PREFIX / FILES ${theme_files})
target_compile_definitions(supple_ui PRIVATE SUPPLE_VERSION="${PROJECT_VERSION}")
