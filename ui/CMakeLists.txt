find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGLWidgets Svg)

set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
supple_layer(ui ui USES supple_simulation supple_render Qt6::Widgets Qt6::OpenGLWidgets PRIVATE supple_assets supple_export Qt6::Svg)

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

# Each folder compiles as one unit, so that templates are instantiated once. Linting needs the sources one by one, and asks for
# no precompiled header.
if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    set_target_properties(supple_ui PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources supple_ui SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    foreach(source IN LISTS sources)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endif()
