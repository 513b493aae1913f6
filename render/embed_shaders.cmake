# Writes OUTPUT, a source file that defines shaderSource() over the .glsl files in FOLDER.

set(code "#include \"render/gl/shader_source.hpp\"\n\nstd::string_view supple::gl::shaderSource(std::string_view name) {\n")
file(GLOB shaders ${FOLDER}/*.glsl)
foreach(shader IN LISTS shaders)
    cmake_path(GET shader FILENAME name)
    file(READ ${shader} text)
    string(APPEND code "    if (name == \"${name}\") return R\"glsl(${text})glsl\";\n")
endforeach()
file(WRITE ${OUTPUT} "${code}    return {};\n}\n")
