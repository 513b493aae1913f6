find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

# The target supple_python lays the package out in python/supple, as it will be installed.
set(package ${PROJECT_BINARY_DIR}/python/supple)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(supple_python MODULE WITH_SOABI ${sources})
set_target_properties(supple_python PROPERTIES
    OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden)
target_link_libraries(supple_python PRIVATE supple_api pybind11::headers)
# The core's symbols stay out of the way of other modules.
target_link_options(supple_python PRIVATE LINKER:--exclude-libs,ALL)
# Converting arguments takes little time, and pybind11 takes long to optimise.
target_compile_options(supple_python PRIVATE -O1)
supple_group_sources(supple_python)

file(GLOB files CONFIGURE_DEPENDS supple/*.py supple/*.pyi supple/py.typed)
add_custom_command(
    OUTPUT ${package}/supple_mesh_reader
    COMMAND ${CMAKE_COMMAND} -E copy ${files} $<TARGET_FILE:supple_mesh_reader> ${package}
    DEPENDS ${files} supple_mesh_reader
    COMMENT "Laying out the Python package"
    VERBATIM)
add_custom_target(supple_python_files DEPENDS ${package}/supple_mesh_reader)
add_dependencies(supple_python supple_python_files)

set(destination lib/python3/dist-packages/supple)
install(TARGETS supple_python supple_mesh_reader DESTINATION ${destination} COMPONENT python)
install(FILES ${files} DESTINATION ${destination} COMPONENT python)
install(FILES example/tutorial.py DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/python3-supple COMPONENT python)
