find_package(CLI11 REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Core)

supple_layer(app app USES supple_render supple_export PRIVATE CLI11::CLI11)
set_property(SOURCE options.cpp PROPERTY COMPILE_DEFINITIONS SUPPLE_VERSION="${PROJECT_VERSION}")

add_executable(supple main.cpp)
target_link_libraries(supple PRIVATE supple_app supple_ui)
add_dependencies(supple supple_samples)
install(TARGETS supple)

# The same command line without the window, for servers that have no Qt libraries.
add_executable(supple_headless EXCLUDE_FROM_ALL main.cpp)
target_compile_definitions(supple_headless PRIVATE SUPPLE_HEADLESS)
target_link_libraries(supple_headless PRIVATE supple_app)
