supple_layer(assets assets USES supple_scene PRIVATE supple_export)

find_package(ZLIB REQUIRED)
add_executable(supple_sculpt main.cpp)
target_link_libraries(supple_sculpt PRIVATE supple_assets supple_io ZLIB::ZLIB)

# The target supple_samples lays the data out beside the programs, as it will lie under the install prefix.
set(data ${PROJECT_BINARY_DIR}/share/supple)
set(products ${data}/models/creature.obj)
add_custom_command(
    OUTPUT ${products}
    COMMAND supple_sculpt ${data}/models
    DEPENDS supple_sculpt
    COMMENT "Sculpting the sample models"
    VERBATIM)

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} scenes/*.json thumbnails/*.jpg *.svg)
foreach(file IN LISTS files)
    add_custom_command(
        OUTPUT ${data}/${file}
        COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${data}/${file}
        DEPENDS ${file}
        VERBATIM)
    list(APPEND products ${data}/${file})
endforeach()

add_custom_target(supple_samples ALL DEPENDS ${products})
install(DIRECTORY ${data} DESTINATION share)
