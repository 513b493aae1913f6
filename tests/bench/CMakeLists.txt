find_package(PkgConfig REQUIRED)
pkg_check_modules(bullet REQUIRED IMPORTED_TARGET bullet-float64)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(supple_bench EXCLUDE_FROM_ALL ${sources})
target_compile_options(supple_bench PRIVATE -O2)
target_link_libraries(supple_bench PRIVATE supple_format supple_assets supple_render supple_test_support PkgConfig::bullet CLI11::CLI11
                      nlohmann_json::nlohmann_json)
# Inlining carries this warning out of Bullet's headers.
set_source_files_properties(bullet.cpp PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized)
