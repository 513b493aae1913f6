find_package(glm REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(epoxy REQUIRED IMPORTED_TARGET epoxy)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

supple_layer(render render USES supple_simulation PRIVATE glm::glm PkgConfig::epoxy PkgConfig::stb)

file(GLOB shaders CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/shaders/*.glsl)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/shader_sources.cpp)
add_custom_command(
    OUTPUT ${embedded}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/shaders -DOUTPUT=${embedded}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_shaders.cmake
    DEPENDS ${shaders} embed_shaders.cmake
    COMMENT "Embedding shaders"
    VERBATIM)
# A target with a custom command waits for its libraries to be built, so this one has none.
add_library(supple_shaders STATIC ${embedded})
target_include_directories(supple_shaders PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(supple_render PRIVATE supple_shaders)
