find_package(CLI11 REQUIRED)

supple_layer(app app USES supple_render supple_export PRIVATE CLI11::CLI11)
target_compile_definitions(supple_app PRIVATE SUPPLE_VERSION="${PROJECT_VERSION}")
# Reading flags takes no time, and CLI11 takes long to optimise.
target_compile_options(supple_app PRIVATE -O1)

add_executable(supple main.cpp)
target_link_libraries(supple PRIVATE supple_app supple_ui)
add_dependencies(supple supple_samples)
install(TARGETS supple)

# The same command line without the window, for servers that have no Qt libraries.
add_executable(supple_headless EXCLUDE_FROM_ALL main.cpp)
target_compile_definitions(supple_headless PRIVATE SUPPLE_HEADLESS)
target_link_libraries(supple_headless PRIVATE supple_app)
