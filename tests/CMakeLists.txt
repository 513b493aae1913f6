find_package(GTest REQUIRED)

# Test code is glue around the libraries, and compiles much faster with less optimisation.
add_compile_options(-O1)
supple_precompile(precompiled_tests USES GTest::gmock HEADERS <gmock/gmock.h> <random>)

supple_layer(test_support tests/support USES supple_base GTest::gtest GTest::gmock)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/data ${PROJECT_BINARY_DIR}/test-data SYMBOLIC)

# supple_tests(NAME FOLDER targets...): the program test_NAME, from the sources in tests/FOLDER.
function(supple_tests name folder)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
    if(NOT sources)
        return()
    endif()
    add_executable(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE supple_test_support GTest::gtest_main ${ARGN})
    supple_group_sources(test_${name} PRECOMPILED precompiled_tests)
    add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
endfunction()

foreach(layer base numerics geometry material voxel scene fem modes weights cubature model contact solver simulation export)
    supple_tests(${layer} core/${layer} supple_${layer})
endforeach()
find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
supple_tests(io core/io supple_format draco::draco meshoptimizer::meshoptimizer)
add_dependencies(test_io supple_samples)
supple_tests(methods core/methods supple_solver)

foreach(folder api render assets ui app formats)
    add_subdirectory(${folder})
endforeach()
if(SUPPLE_BENCH)
    add_subdirectory(bench)
endif()
# The longest start first, so that neither is left to run alone.
set_tests_properties(solver PROPERTIES COST 100)
