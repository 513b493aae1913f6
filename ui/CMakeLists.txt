find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGLWidgets Svg)

set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
supple_layer(ui ui USES supple_simulation supple_render Qt6::Widgets Qt6::OpenGLWidgets PRIVATE supple_assets Qt6::Svg)

file(GLOB theme_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} theme/*.qss theme/images/*.svg)
qt_add_resources(supple_ui theme PREFIX / FILES ${theme_files})
target_compile_definitions(supple_ui PRIVATE SUPPLE_VERSION="${PROJECT_VERSION}")

# supple_precompile_qt(TARGET headers...): parsing Qt and Eigen is most of the time that a window source takes.
function(supple_precompile_qt target)
    target_precompile_headers(${target} PRIVATE
        <Eigen/Core> <Eigen/Geometry> <QAction> <QApplication> <QBoxLayout> <QLabel> <QMouseEvent> <QPainter> <QTimer>
        <QToolButton> <QWidget> <filesystem> <thread> ${ARGN})
    # clang-tidy reads the same flags, and cannot use GCC's precompiled header.
    target_compile_options(${target} PRIVATE -O1 -Wno-ignored-gch)
    if(CCACHE)
        set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
            env CCACHE_SLOPPINESS=pch_defines,time_macros ${CMAKE_CXX_COMPILER_LAUNCHER})
    endif()
endfunction()
supple_precompile_qt(supple_ui)
