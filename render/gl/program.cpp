#include "render/gl/program.hpp"

#include <array>
#include <sstream>

#include "render/gl/shader_source.hpp"
#include "render/renderer.hpp"

namespace supple::gl {
namespace {

using Log = std::array<char, 2048>;

std::string withIncludes(const std::string& file) {
    constexpr std::string_view directive = "#include \"";
    std::istringstream lines{std::string(shaderSource(file))};
    std::string text;
    for (std::string line; std::getline(lines, line);) {
        const bool includes = line.starts_with(directive);
        text +=
            includes ? withIncludes(line.substr(directive.size(), line.size() - directive.size() - 1)) : line + '\n';
    }
    return text;
}

/// Returns the compiler's log if it fails.
std::string attachStage(GLuint program, GLenum stage, const std::string& text) {
    const GLuint shader = glCreateShader(stage);
    const char* start = text.c_str();
    glShaderSource(shader, 1, &start, nullptr);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    Log log{};
    if (compiled == GL_FALSE) glGetShaderInfoLog(shader, count(log), nullptr, log.data());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return log.data();
}

void captureOutputs(GLuint program, const std::string& text) {
    std::vector<std::string> names;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with("out ")) continue;
        const std::size_t end = line.find(';');
        const std::size_t start = line.rfind(' ', end) + 1;
        names.push_back(line.substr(start, end - start));
    }
    std::vector<const char*> pointers;
    pointers.reserve(names.size());
    for (const std::string& name : names) pointers.push_back(name.c_str());
    glTransformFeedbackVaryings(program, count(pointers), pointers.data(), GL_INTERLEAVED_ATTRIBS);
}

}  // namespace

Program::Program(const std::string& name, const std::vector<std::string>& features) : id_(glCreateProgram()) {
    const std::string text = withIncludes(name + ".glsl");
    std::string head = "#version 330 core\n";
    for (const std::string& feature : features) head += "#define " + feature + '\n';
    const auto has = [&](const std::string& stage) { return text.find("#ifdef " + stage) != std::string::npos; };

    std::string failure = attachStage(id_, GL_VERTEX_SHADER, head + "#define VERTEX\n" + text);
    if (has("GEOMETRY")) failure += attachStage(id_, GL_GEOMETRY_SHADER, head + "#define GEOMETRY\n" + text);
    if (has("FRAGMENT")) {
        failure += attachStage(id_, GL_FRAGMENT_SHADER, head + "#define FRAGMENT\n" + text);
    } else {
        captureOutputs(id_, text);
    }
    glLinkProgram(id_);
    GLint linked = GL_FALSE;
    glGetProgramiv(id_, GL_LINK_STATUS, &linked);
    if (linked == GL_FALSE) {
        Log log{};
        glGetProgramInfoLog(id_, count(log), nullptr, log.data());
        glDeleteProgram(id_);
        throw GraphicsError("The graphics driver refused the shader " + name + ".glsl: " + failure + log.data());
    }
}

Program::~Program() {
    glDeleteProgram(id_);
}

void Program::set(const char* name, int value) const {
    glUniform1i(glGetUniformLocation(id_, name), value);
}

void Program::set(const char* name, float value) const {
    glUniform1f(glGetUniformLocation(id_, name), value);
}

void Program::set(const char* name, const glm::vec2& value) const {
    glUniform2fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::vec3& value) const {
    glUniform3fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::vec4& value) const {
    glUniform4fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::mat4& value) const {
    glUniformMatrix4fv(glGetUniformLocation(id_, name), 1, GL_FALSE, &value[0][0]);
}

void Program::set(const char* name, const std::vector<glm::vec4>& values) const {
    if (!values.empty()) glUniform4fv(glGetUniformLocation(id_, name), count(values), &values.front()[0]);
}

void Program::set(const char* name, const Texture& texture, int unit) const {
    texture.bind(unit);
    set(name, unit);
}

const Program& Programs::use(const std::string& name, const std::vector<std::string>& features) {
    const Program& program = programs_.try_emplace({name, features}, name, features).first->second;
    program.use();
    return program;
}

void drawScreen() {
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace supple::gl
