#pragma once

#include <epoxy/gl.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

/// Owners of OpenGL objects and state.
namespace supple::gl {

enum class Kind : std::uint8_t { Buffer, Texture, Framebuffer, Renderbuffer, VertexArray, Query };

class Object {
public:
    explicit Object(Kind kind);
    ~Object();
    Object(Object&& other) noexcept : kind_(other.kind_), id_(std::exchange(other.id_, 0)) {}
    Object& operator=(Object&& other) noexcept {
        std::swap(kind_, other.kind_);
        std::swap(id_, other.id_);
        return *this;
    }

    [[nodiscard]] GLuint id() const { return id_; }

private:
    Kind kind_;
    GLuint id_ = 0;
};

class Buffer : public Object {
public:
    Buffer() : Object(Kind::Buffer) {}

    /// Null `data` leaves the content for the GPU to write. Throws GraphicsError when memory runs out.
    void assign(const void* data, std::size_t bytes, GLenum usage = GL_STATIC_DRAW);
    template <class Container>
    void assign(const Container& values, GLenum usage = GL_STATIC_DRAW) {
        assign(values.data(), values.size() * sizeof(*values.data()), usage);
    }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    std::size_t bytes_ = 0;
};

class Texture : public Object {
public:
    Texture() : Object(Kind::Texture) {}

    /// Makes it a 2D image with linear filtering and clamped edges, and leaves it bound to unit 0.
    void assign(GLenum format, int width, int height, GLenum channels, const std::uint8_t* pixels = nullptr) const;
    void bind(int unit) const;
    /// Makes it a view of `buffer` for texelFetch, bound to `unit`.
    void bindBuffer(int unit, GLenum format, const Buffer& buffer) const;
};

/// A framebuffer that draws into one texture.
class TextureTarget {
public:
    /// Binds it and sets the viewport, first making the texture if the size is new. `format` is GL_R8, GL_RGBA8 or
    /// GL_DEPTH_COMPONENT24; a depth texture is set up for comparison.
    void begin(GLenum format, int width, int height);

    [[nodiscard]] GLuint id() const { return framebuffer_.id(); }
    [[nodiscard]] const Texture& texture() const { return texture_; }

private:
    Object framebuffer_{Kind::Framebuffer};
    Texture texture_;
    std::pair<int, int> size_;
};

/// A framebuffer with colour, depth and stencil.
class SceneTarget {
public:
    /// Binds it and sets the viewport. It has as many of `samples` as the driver allows.
    void begin(int width, int height, int samples);
    [[nodiscard]] GLuint id() const { return framebuffer_.id(); }

private:
    Object framebuffer_{Kind::Framebuffer};
    Object colour_{Kind::Renderbuffer};
    Object depth_{Kind::Renderbuffer};
    std::pair<int, int> size_;
    int samples_ = 0;
};

/// Feeds vertex attributes from buffers while it lives. Strides and offsets count 4-byte words.
class Attributes {
public:
    Attributes() = default;
    ~Attributes();
    Attributes(const Attributes&) = delete;
    Attributes& operator=(const Attributes&) = delete;

    void floats(int location, const Buffer& buffer, int size, int stride = 0, int offset = 0);
    void integers(int location, const Buffer& buffer, int size, int stride = 0, int offset = 0);

private:
    void enable(int location, const Buffer& buffer);

    std::vector<int> locations_;
};

/// Switches capabilities on while it lives. Between passes, all are off.
class Enabled {
public:
    Enabled(std::initializer_list<GLenum> capabilities);
    ~Enabled();
    Enabled(const Enabled&) = delete;
    Enabled& operator=(const Enabled&) = delete;

private:
    std::vector<GLenum> capabilities_;
};

/// Draws `number` 32-bit indices, or all of them.
void drawIndexed(GLenum mode, const Buffer& indices, int first, int number);
void drawIndexed(GLenum mode, const Buffer& indices);

/// Copies colour, averaging any samples, and leaves the framebuffer `to` bound.
void copyPixels(GLuint from, GLuint to, int width, int height);

void writeColour(bool on);
/// The blending that holds between passes. It leaves the picture's alpha as it is.
void blendByAlpha();
int limit(GLenum name);
/// What the driver says of itself, or "nothing".
std::string driverText(GLenum name);
/// Whether the CPU stands in for a GPU.
bool isSoftware();

}  // namespace supple::gl
