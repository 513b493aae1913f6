# The add-on, as the zip file that Blender installs. It lies among the program's data, and is installed with that.
set(add_on ${PROJECT_BINARY_DIR}/share/supple/supple_blender.zip)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} supple_blender/*.py)
add_custom_command(
    OUTPUT ${add_on}
    COMMAND ${CMAKE_COMMAND} -E tar cf ${add_on} --format=zip ${sources}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${sources}
    COMMENT "Packing the Blender add-on"
    VERBATIM)
add_custom_target(supple_blender ALL DEPENDS ${add_on})
