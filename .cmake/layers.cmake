# supple_layer(NAME FOLDER [USES targets...] [PRIVATE targets...])
#
# Makes the static library supple_NAME from the sources under FOLDER. Its include path holds a link to that folder
# alone, so including a layer that is not listed in USES fails to compile.
function(supple_layer name folder)
    cmake_parse_arguments(PARSE_ARGV 2 LAYER "" "" "USES;PRIVATE")
    set(source ${PROJECT_SOURCE_DIR}/${folder})
    set(headers ${PROJECT_BINARY_DIR}/layers/${name})
    cmake_path(GET folder PARENT_PATH parent)
    file(MAKE_DIRECTORY ${headers}/${parent})
    file(CREATE_LINK ${source} ${headers}/${folder} SYMBOLIC)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${source}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    if(sources)
        add_library(supple_${name} STATIC ${sources})
        target_include_directories(supple_${name} PUBLIC ${headers})
        target_link_libraries(supple_${name} PUBLIC ${LAYER_USES} PRIVATE ${LAYER_PRIVATE})
    else()
        add_library(supple_${name} INTERFACE)
        target_include_directories(supple_${name} INTERFACE ${headers})
        target_link_libraries(supple_${name} INTERFACE ${LAYER_USES})
    endif()
endfunction()
