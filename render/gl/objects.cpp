#include "render/gl/objects.hpp"

#include <algorithm>
#include <bit>
#include <string>

#include "render/renderer.hpp"

namespace supple::gl {
namespace {

constexpr int wordBytes = 4;

/// OpenGL takes offsets into a buffer as pointers.
const void* wordOffset(int words) {
    return std::bit_cast<const void*>(static_cast<std::uintptr_t>(words) * wordBytes);
}

void requireMemory() {
    if (glGetError() == GL_OUT_OF_MEMORY) throw GraphicsError("The graphics device has run out of memory.");
}

std::string sizeText(int width, int height) {
    return std::to_string(width) + "x" + std::to_string(height);
}

void requireDrawable(int width, int height) {
    const int largest = std::min(limit(GL_MAX_RENDERBUFFER_SIZE), limit(GL_MAX_TEXTURE_SIZE));
    if (std::min(width, height) < 1 || std::max(width, height) > largest) {
        throw GraphicsError("Cannot draw a picture of " + sizeText(width, height) +
                            ": on this graphics device each side must be from 1 to " + std::to_string(largest) + ".");
    }
}

void requireComplete(int width, int height) {
    requireMemory();
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        throw GraphicsError("The graphics device cannot hold a picture of " + sizeText(width, height) + ".");
    }
}

}  // namespace

Object::Object(Kind kind) : kind_(kind) {
    switch (kind) {
        case Kind::Buffer:
            glGenBuffers(1, &id_);
            break;
        case Kind::Texture:
            glGenTextures(1, &id_);
            break;
        case Kind::Framebuffer:
            glGenFramebuffers(1, &id_);
            break;
        case Kind::Renderbuffer:
            glGenRenderbuffers(1, &id_);
            break;
        case Kind::VertexArray:
            glGenVertexArrays(1, &id_);
            break;
        case Kind::Query:
            glGenQueries(1, &id_);
            break;
    }
}

Object::~Object() {
    switch (kind_) {
        case Kind::Buffer:
            glDeleteBuffers(1, &id_);
            break;
        case Kind::Texture:
            glDeleteTextures(1, &id_);
            break;
        case Kind::Framebuffer:
            glDeleteFramebuffers(1, &id_);
            break;
        case Kind::Renderbuffer:
            glDeleteRenderbuffers(1, &id_);
            break;
        case Kind::VertexArray:
            glDeleteVertexArrays(1, &id_);
            break;
        case Kind::Query:
            glDeleteQueries(1, &id_);
            break;
    }
}

void Buffer::assign(const void* data, std::size_t bytes, GLenum usage) {
    glBindBuffer(GL_ARRAY_BUFFER, id());
    glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(bytes), data, usage);
    requireMemory();
    bytes_ = bytes;
}

void Texture::assign(GLenum format, int width, int height, GLenum channels, const std::uint8_t* pixels) const {
    bind(0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), width, height, 0, channels, GL_UNSIGNED_BYTE, pixels);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    requireMemory();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Texture::bind(int unit) const {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, id());
}

void Texture::bindBuffer(int unit, GLenum format, const Buffer& buffer) const {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_BUFFER, id());
    glTexBuffer(GL_TEXTURE_BUFFER, format, buffer.id());
}

void TextureTarget::begin(GLenum format, int width, int height) {
    glBindFramebuffer(GL_FRAMEBUFFER, id());
    if (size_ != std::pair(width, height) || width < 1) {
        requireDrawable(width, height);
        const bool depth = format == GL_DEPTH_COMPONENT24;
        texture_.assign(format, width, height, depth ? GL_DEPTH_COMPONENT : GL_RGBA);
        glFramebufferTexture(GL_FRAMEBUFFER, depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, texture_.id(), 0);
        if (depth) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
            glDrawBuffer(GL_NONE);
            glReadBuffer(GL_NONE);
        }
        requireComplete(width, height);
        size_ = {width, height};
    }
    glViewport(0, 0, width, height);
}

void SceneTarget::begin(int width, int height, int samples) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
    if (size_ != std::pair(width, height) || samples_ != samples) {
        requireDrawable(width, height);
        const auto attach = [&](const Object& storage, GLenum format, GLenum attachment) {
            glBindRenderbuffer(GL_RENDERBUFFER, storage.id());
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, std::min(samples, limit(GL_MAX_SAMPLES)), format, width,
                                             height);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage.id());
        };
        size_ = {};
        attach(colour_, GL_RGBA8, GL_COLOR_ATTACHMENT0);
        attach(depth_, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT);
        requireComplete(width, height);
        size_ = {width, height};
        samples_ = samples;
    }
    glViewport(0, 0, width, height);
}

Attributes::~Attributes() {
    for (const int location : locations_) glDisableVertexAttribArray(location);
}

void Attributes::floats(int location, const Buffer& buffer, int size, int stride, int offset) {
    enable(location, buffer);
    glVertexAttribPointer(location, size, GL_FLOAT, GL_FALSE, stride * wordBytes, wordOffset(offset));
}

void Attributes::integers(int location, const Buffer& buffer, int size, int stride, int offset) {
    enable(location, buffer);
    glVertexAttribIPointer(location, size, GL_INT, stride * wordBytes, wordOffset(offset));
}

void Attributes::enable(int location, const Buffer& buffer) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer.id());
    glEnableVertexAttribArray(location);
    locations_.push_back(location);
}

Enabled::Enabled(std::initializer_list<GLenum> capabilities) : capabilities_(capabilities) {
    for (const GLenum capability : capabilities_) glEnable(capability);
}

Enabled::~Enabled() {
    for (const GLenum capability : capabilities_) glDisable(capability);
}

void drawIndexed(GLenum mode, const Buffer& indices, int first, int number) {
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices.id());
    glDrawElements(mode, number, GL_UNSIGNED_INT, wordOffset(first));
}

void drawIndexed(GLenum mode, const Buffer& indices) {
    drawIndexed(mode, indices, 0, static_cast<int>(indices.bytes() / wordBytes));
}

void copyPixels(GLuint from, GLuint to, int width, int height) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
}

void writeColour(bool on) {
    const GLboolean mask = on ? GL_TRUE : GL_FALSE;
    glColorMask(mask, mask, mask, mask);
}

void blendByAlpha() {
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

int limit(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

std::string driverText(GLenum name) {
    const GLubyte* text = glGetString(name);
    return text != nullptr ? reinterpret_cast<const char*>(text) : "nothing";
}

bool isSoftware() {
    const std::string device = driverText(GL_RENDERER);
    return device.starts_with("llvmpipe") || device.starts_with("softpipe");
}

}  // namespace supple::gl
