find_package(glm REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(epoxy REQUIRED IMPORTED_TARGET epoxy)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

supple_layer(render render USES supple_simulation PRIVATE glm::glm PkgConfig::epoxy PkgConfig::stb)
