#pragma once

#include <glm/mat4x4.hpp>
#include <map>
#include <string>
#include <vector>

#include "render/gl/objects.hpp"

namespace supple::gl {

/// A linked file of render/shaders. The file holds all its stages, under `#ifdef VERTEX`, `GEOMETRY` and `FRAGMENT`,
/// and may `#include` others. One with no fragment stage is for transform feedback, and its `out` variables are
/// captured interleaved, in order.
class Program {
public:
    /// `features` are defined as macros. Throws GraphicsError with the driver's log.
    Program(const std::string& name, const std::vector<std::string>& features);
    ~Program();
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;

    void use() const { glUseProgram(id_); }

    // These need the program to be in use, and ignore a uniform that it lacks.
    void set(const char* name, int value) const;
    void set(const char* name, float value) const;
    void set(const char* name, const glm::vec2& value) const;
    void set(const char* name, const glm::vec3& value) const;
    void set(const char* name, const glm::vec4& value) const;
    void set(const char* name, const glm::mat4& value) const;
    void set(const char* name, const std::vector<glm::vec4>& values) const;
    void set(const char* name, const Texture& texture, int unit) const;

private:
    GLuint id_ = 0;
};

/// Compiles each variant of a program when it is first used.
class Programs {
public:
    const Program& use(const std::string& name, const std::vector<std::string>& features = {});

private:
    std::map<std::pair<std::string, std::vector<std::string>>, Program> programs_;
};

/// Covers the viewport, for a program that includes screen.glsl.
void drawScreen();

}  // namespace supple::gl
