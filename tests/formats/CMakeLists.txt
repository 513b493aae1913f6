find_package(ZLIB REQUIRED)
find_path(VALIJSON valijson/validator.hpp REQUIRED)

supple_tests(formats formats supple_format ZLIB::ZLIB)
target_include_directories(test_formats SYSTEM PRIVATE ${VALIJSON})
target_include_directories(test_formats PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_formats PRIVATE VALIJSON_USE_EXCEPTIONS=1)

# For editors and the linter; the fuzzer itself needs Clang.
add_library(supple_fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/main.cpp)
target_include_directories(supple_fuzz_entry PRIVATE ${PROJECT_SOURCE_DIR})

# The target supple_fuzz. Clang compiles just the parsers again, with libFuzzer and the sanitizers, and the rest comes from
# the ordinary build.
set(parsers text json json_value mesh/preflight rig/bvh_reader fbx/fbx_curve fbx/fbx_model fbx/fbx_records fbx/fbx_skeleton
    gltf/gltf_clips gltf/gltf_document gltf/gltf_materials gltf/gltf_primitive gltf/gltf_reader
    tets/fields tets/tet_formats volume/coder volume/header_text volume/meta_image volume/nifti volume/nrrd volume/samples
    volume/unpacker volume/volume_reader)
list(TRANSFORM parsers REPLACE ".+" "core/io/\\0.cpp")
foreach(name record_json spellings shape_fields body_fields volume_fields scene_fields command_fields)
    list(APPEND parsers core/format/${name}.cpp)
endforeach()
list(APPEND parsers tests/formats/parsers.cpp tests/formats/fuzz/main.cpp)
set(clang clang++-22 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
foreach(source IN LISTS parsers)
    string(MAKE_C_IDENTIFIER ${source} object)
    add_custom_command(
        OUTPUT ${object}.o
        # Eigen would allocate otherwise under a sanitizer than in the rest.
        COMMAND ${clang} -std=c++20 -O1 -gline-tables-only -fopenmp -D_GLIBCXX_ASSERTIONS -DEIGEN_MALLOC_ALREADY_ALIGNED=1
                -DEIGEN_DONT_PARALLELIZE -DZLIB_CONST -w -I${PROJECT_SOURCE_DIR} -I$<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>
                -MMD -MF ${object}.d -c ${PROJECT_SOURCE_DIR}/${source} -o ${CMAKE_CURRENT_BINARY_DIR}/${object}.o
        DEPFILE ${object}.d
        COMMENT "Compiling ${source} for the fuzzer"
        VERBATIM)
    list(APPEND objects ${object}.o)
endforeach()
add_custom_target(supple_fuzz
    COMMAND ${clang} ${objects} $<TARGET_FILE:supple_core> -lassimp -lbz2 -ldraco -lhwy -lmeshoptimizer -lstb -lz -fopenmp
            -o ${PROJECT_BINARY_DIR}/supple_fuzz
    DEPENDS ${objects}
    VERBATIM)
