# The linker silently merges two types or inline functions of one name, and the program then crashes somewhere else.
# Compiling every header as one unit makes such a clash an error. What a source keeps to itself must be in an unnamed
# namespace, which -Wmissing-declarations and clang-tidy's misc-use-internal-linkage see to.

set(folders api app assets core render ui)
set(libraries supple_app supple_ui supple_assets)
if(SUPPLE_TESTS)
    find_package(Qt6 REQUIRED COMPONENTS Test)
    list(APPEND folders tests)
    list(APPEND libraries supple_test_support Qt6::Test)
endif()
list(TRANSFORM folders APPEND /*.hpp)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folders})
# These have a namespace for each instruction set.
list(FILTER headers EXCLUDE REGEX "-inl\\.hpp$")
# These need Python's headers, and have a namespace to themselves.
list(FILTER headers EXCLUDE REGEX "^api/python/")
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
list(JOIN headers "" text)
file(CONFIGURE OUTPUT every_header.cpp CONTENT "${text}")

add_library(supple_one_definition OBJECT ${PROJECT_BINARY_DIR}/every_header.cpp)
target_include_directories(supple_one_definition PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(supple_one_definition PRIVATE ${libraries})
target_compile_options(supple_one_definition PRIVATE -O0)
