#pragma once

#include "render/gl/program.hpp"
#include "render/overlay/font.hpp"
#include "render/renderer.hpp"

namespace supple {

/// Collects smooth flat shapes and text, and draws them in one call. Positions and sizes are in logical pixels from the
/// top left corner, and colours are sRGB with alpha.
class Canvas {
public:
    using Point = Eigen::Vector2d;
    using Colour = Eigen::Vector4f;

    Canvas() : font_(findFont()) {}

    /// Clears it.
    void begin(const RenderTarget& target);
    [[nodiscard]] Point size() const;
    [[nodiscard]] double pixelRatio() const { return target_.pixelRatio; }

    void line(const Point& from, const Point& to, double width, const Colour& colour);
    void dot(const Point& centre, double diameter, const Colour& colour);
    /// Its sides lie between device pixels, so that boxes that meet leave no seam.
    void box(const Point& topLeft, const Point& bottomRight, double cornerRadius, const Colour& colour);
    /// `start` is the left end of the text, halfway up its capitals.
    void text(const Point& start, std::string_view words, double em, const Colour& colour);
    [[nodiscard]] double textWidth(std::string_view words, double em);

    /// Blends everything into the bound framebuffer.
    void draw(gl::Programs& programs);

private:
    /// In device pixels. `texel` is where the centre lies in the atlas, for a glyph.
    void add(const Point& centre, const Point& direction, const Point& halfSides, double radius, const Colour& colour,
             const std::optional<Point>& texel = std::nullopt);
    [[nodiscard]] std::vector<Font::Glyph> glyphs(std::string_view words, double em);

    RenderTarget target_;
    Font font_;
    std::vector<float> vertices_;  ///< Each has the attributes of canvas.glsl, in order.
    gl::Buffer buffer_;
    gl::Texture atlas_;
};

}  // namespace supple
