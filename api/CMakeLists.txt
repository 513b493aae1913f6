include(CMakePackageConfigHelpers)

supple_layer(api api PRIVATE supple_export EXCEPT python)
target_compile_definitions(supple_api PRIVATE SUPPLE_VERSION="${PROJECT_VERSION}")

# The installed library holds every layer of the core, so that their number and names are no promise.
add_library(supple_core STATIC $<TARGET_OBJECTS:supple_api>)
set_target_properties(supple_core PROPERTIES OUTPUT_NAME supple LINKER_LANGUAGE CXX)
get_directory_property(layers DIRECTORY ${PROJECT_SOURCE_DIR}/core BUILDSYSTEM_TARGETS)
foreach(layer IN LISTS layers)
    get_target_property(type ${layer} TYPE)
    if(type STREQUAL STATIC_LIBRARY)
        target_sources(supple_core PRIVATE $<TARGET_OBJECTS:${layer}>)
    endif()
endforeach()

add_executable(supple_mesh_reader mesh_reader/main.cpp)
target_link_libraries(supple_mesh_reader PRIVATE supple_io)

add_subdirectory(blender)
if(SUPPLE_PYTHON)
    add_subdirectory(python)
endif()

# The tests build the example against the installed package. This target gives it flags for editors and the linter.
add_library(supple_example OBJECT EXCLUDE_FROM_ALL example/main.cpp)
target_include_directories(supple_example PRIVATE .)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Supple)
configure_package_config_file(SuppleConfig.cmake.in SuppleConfig.cmake
    INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBEXECDIR)
write_basic_package_version_file(SuppleConfigVersion.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS supple_core COMPONENT library)
install(TARGETS supple_mesh_reader DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/supple COMPONENT library)
install(DIRECTORY supple TYPE INCLUDE COMPONENT library)
install(DIRECTORY example DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libsupple-dev COMPONENT library)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/SuppleConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/SuppleConfigVersion.cmake
    DESTINATION ${package_folder} COMPONENT library)
