#include "render/overlay/canvas.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace supple {
namespace {

constexpr std::array<int, 5> attributeSizes{2, 2, 3, 2, 4};
constexpr int vertexWords = std::accumulate(attributeSizes.begin(), attributeSizes.end(), 0);
constexpr double capitalHeight = 0.73;  ///< In ems.

}  // namespace

void Canvas::begin(const RenderTarget& target) {
    target_ = target;
    vertices_.clear();
    font_.tidy();
}

Canvas::Point Canvas::size() const {
    return Point(target_.width, target_.height) / pixelRatio();
}

void Canvas::line(const Point& from, const Point& to, double width, const Colour& colour) {
    const double length = (to - from).norm();
    const Point direction = length > 0 ? Point((to - from) / length) : Point::UnitX();
    const double half = pixelRatio() / 2;
    add(half * (from + to), direction, half * Point(length + width, width), half * width, colour);
}

void Canvas::dot(const Point& centre, double diameter, const Colour& colour) {
    line(centre, centre, diameter, colour);
}

void Canvas::box(const Point& topLeft, const Point& bottomRight, double cornerRadius, const Colour& colour) {
    const Point low = (pixelRatio() * topLeft).array().round();
    const Point high = (pixelRatio() * bottomRight).array().round();
    if ((low.array() >= high.array()).any()) return;
    add((low + high) / 2, Point::UnitX(), (high - low) / 2, pixelRatio() * cornerRadius, colour);
}

void Canvas::text(const Point& start, std::string_view words, double em, const Colour& colour) {
    Point pen = pixelRatio() * (start + Point(0, capitalHeight * em / 2));
    for (const Font::Glyph& glyph : glyphs(words, em)) {
        const Point half = Point(glyph.width, glyph.height) / 2;
        const Point corner = pen.array().round().matrix() + Point(glyph.left, glyph.top);
        if (glyph.width > 0)
            add(corner + half, Point::UnitX(), half, 0, colour, Point(glyph.atlasX, glyph.atlasY) + half);
        pen.x() += glyph.advance;
    }
}

double Canvas::textWidth(std::string_view words, double em) {
    double width = 0;
    for (const Font::Glyph& glyph : glyphs(words, em)) width += glyph.advance;
    return width / pixelRatio();
}

std::vector<Font::Glyph> Canvas::glyphs(std::string_view words, double em) {
    return font_.glyphs(words, static_cast<int>(std::lround(em * pixelRatio())));
}

void Canvas::add(const Point& centre, const Point& direction, const Point& halfSides, double radius,
                 const Colour& colour, const std::optional<Point>& texel) {
    const Point reach = halfSides.array() + (texel ? 0 : 1);  // Room for the smooth edge.
    const Point across(-direction.y(), direction.x());
    for (const int corner : {0, 1, 2, 2, 1, 3}) {
        const Point offset(corner % 2 == 0 ? -reach.x() : reach.x(), corner < 2 ? -reach.y() : reach.y());
        const Point pixel = centre + offset.x() * direction + offset.y() * across;
        const Point inAtlas = texel ? Point(*texel + offset) : Point(-1, -1);
        for (const double value : {pixel.x(), pixel.y(), offset.x(), offset.y(), halfSides.x(), halfSides.y(), radius,
                                   inAtlas.x(), inAtlas.y()}) {
            vertices_.push_back(static_cast<float>(value));
        }
        vertices_.insert(vertices_.end(), colour.begin(), colour.end());
    }
}

void Canvas::draw(gl::Programs& programs) {
    if (vertices_.empty()) return;
    if (const std::uint8_t* coverage = font_.changedAtlas()) {
        atlas_.assign(GL_R8, Font::atlasSide, Font::atlasSide, GL_RED, coverage);
    }
    const gl::Program& program = programs.use("canvas");
    program.set("atlas", atlas_, 0);
    program.set("viewport", glm::vec2(target_.width, target_.height));
    buffer_.assign(vertices_, GL_STREAM_DRAW);
    gl::Attributes attributes;
    for (int location = 0, offset = 0; location < count(attributeSizes); offset += attributeSizes[location++]) {
        attributes.floats(location, buffer_, attributeSizes[location], vertexWords, offset);
    }
    const gl::Enabled blending{GL_BLEND};
    glDrawArrays(GL_TRIANGLES, 0, count(vertices_) / vertexWords);
}

}  // namespace supple
