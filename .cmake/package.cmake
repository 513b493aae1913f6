# What is installed beside the program, and the Debian packages: supple, libsupple-dev and python3-supple.

set(manual_page ${PROJECT_BINARY_DIR}/supple.1.gz)
add_custom_command(
    OUTPUT ${manual_page}
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:supple> -DVERSION=${PROJECT_VERSION} -DOUTPUT=${manual_page}
            -P ${CMAKE_CURRENT_LIST_DIR}/manual_page.cmake
    DEPENDS supple ${CMAKE_CURRENT_LIST_DIR}/manual_page.cmake docs/supple.1.in
    COMMENT "Writing the manual page"
    VERBATIM)
add_custom_target(supple_installed ALL DEPENDS ${manual_page})
add_dependencies(supple_installed supple_core supple_mesh_reader supple_blender)

install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES assets/supple.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES assets/supple.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES docs/scene.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/supple)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/supple PATTERN *.in EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/supple OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Supple project")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME supple)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Supple turns a mesh or a scan into a soft body with real material units, to be
pulled, painted, filmed and exported, in a window or from the command line.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
# What is loaded or started at run time, which the linker cannot tell.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS
    "qt6-qpa-plugins, xkb-data, libegl1, libegl-mesa0, libglx-mesa0, libgl1-mesa-dri, fonts-dejavu-core, ffmpeg")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS fonts-inter)

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libsupple-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "Supple's simulator as a static C++ library, with its header and CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libassimp-dev, libbz2-dev, libdraco-dev, libhwy-dev, libmeshoptimizer-dev, libstb-dev, zlib1g-dev")

if(SUPPLE_PYTHON)
    add_dependencies(supple_installed supple_python)
    get_directory_property(minor DIRECTORY api/python DEFINITION Python_VERSION_MINOR)
    math(EXPR next "${minor} + 1")
    set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-supple)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
    set(CPACK_DEBIAN_PYTHON_DESCRIPTION "Supple's simulator as a Python module, with NumPy arrays in and out.")
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS "python3 (>= 3.${minor}~), python3 (<< 3.${next}), python3-numpy")
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS supple)
endif()

include(CPack)
