#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>
#include <map>

#include "ui/theme/theme.hpp"

namespace supple::theme {
namespace {

/// SVG elements on a 24×24 canvas, stroked unless they say otherwise. INK stands for the icon's colour.
std::string_view drawing(std::string_view name) {
    // clang-format off
    static const std::map<std::string_view, std::string_view> drawings{
        {"logo", "<path stroke='none' fill='#62b0ff' d='M2 17C2 11 6 9 9 7s4-5 8-5c3 0 2 4 2.5 7S22 13 22 17s-5 5-10 5S2 21 2 17z'/><path stroke='#e8f3ff' d='M6 15c.5-2 2-3 4-4.2'/>"},
        // Files
        {"open", "<path d='M3 18V6a1 1 0 0 1 1-1h5l2 2.5h7a1 1 0 0 1 1 1V11M3 19l3-8h16l-3 8z'/>"},
        {"save", "<path d='M5 4h11l4 4v11a1 1 0 0 1-1 1H5a1 1 0 0 1-1-1V5a1 1 0 0 1 1-1zM8 4v5h7M8 20v-6h8v6'/>"},
        {"export", "<path d='M12 15V4M8 8l4-4 4 4M4 14v5a1 1 0 0 0 1 1h14a1 1 0 0 0 1-1v-5'/>"},
        {"gallery", "<rect x='4' y='4' width='6.5' height='6.5' rx='1.5'/><circle cx='16.75' cy='7.25' r='3.4'/><rect x='4' y='13.5' width='6.5' height='6.5' rx='1.5'/><rect x='13.5' y='13.5' width='6.5' height='6.5' rx='1.5'/>"},
        {"picture", "<path d='M4 7h3.5L9 4.5h6L16.5 7H20a1 1 0 0 1 1 1v10a1 1 0 0 1-1 1H4a1 1 0 0 1-1-1V8a1 1 0 0 1 1-1z'/><circle cx='12' cy='12.7' r='3.3'/>"},
        {"video", "<rect x='3' y='6' width='12.5' height='12' rx='2'/><path d='M15.5 10.5L21 7.5v9l-5.5-3'/>"},
        // Editing
        {"undo", "<path d='M8.5 5L4 9.5 8.5 14M4 9.5h10.5a5 5 0 0 1 0 10H10'/>"},
        {"redo", "<path d='M15.5 5L20 9.5 15.5 14M20 9.5H9.5a5 5 0 0 0 0 10H14'/>"},
        {"add", "<path d='M12 5v14M5 12h14'/>"},
        {"remove", "<path d='M4 7h16M9.5 7V4h5v3M6 7l1 13h10l1-13M10 11v5M14 11v5'/>"},
        {"duplicate", "<rect x='9' y='9' width='11' height='11' rx='2'/><path d='M15 5.5A1.5 1.5 0 0 0 13.5 4H6a2 2 0 0 0-2 2v7.5A1.5 1.5 0 0 0 5.5 15'/>"},
        {"close", "<path d='M6 6l12 12M18 6L6 18'/>"},
        {"warning", "<path d='M12 4l9.5 16h-19zM12 10v4.5M12 17.2v.1'/>"},
        {"info", "<circle cx='12' cy='12' r='8.5'/><path d='M12 11v5.5M12 7.7v.1'/>"},
        {"compare", "<rect x='3' y='6' width='7.5' height='12' rx='1.5'/><rect x='13.5' y='6' width='7.5' height='12' rx='1.5'/><path d='M13.5 12H21M17.25 6v12'/>"},
        {"verify", "<circle cx='12' cy='12' r='8.5'/><path d='M8 12.3l2.8 2.7 5.2-5.5'/>"},
        {"plot", "<path d='M4 4v16h16M7 14c2-11 4-8 5.5-3s3 3 7-2'/>"},
        // Time
        {"play", "<path fill='INK' d='M8 5.5v13L18.5 12z'/>"},
        {"pause", "<path fill='INK' d='M7 5.5h2.5v13H7zM14.5 5.5H17v13h-2.5z'/>"},
        {"step", "<path fill='INK' d='M6 6.5v11l8.5-5.5z'/><path d='M18 6v12'/>"},
        {"reset", "<path fill='INK' d='M18 6.5v11L9.5 12z'/><path d='M6 6v12'/>"},
        {"restart", "<path d='M4 4.5V9h4.5M4.5 9A8 8 0 1 1 4 13'/>"},
        {"resume", "<path fill='INK' d='M11 6.5v11l8.5-5.5z'/><path d='M6 6v12'/>"},
        {"replay", "<path d='M4 4.5V9h4.5M4.5 9A8 8 0 1 1 4 13'/><path fill='INK' stroke-width='1' d='M10.5 9v6l4.8-3z'/>"},
        {"record", "<circle cx='12' cy='12' r='8.5'/><circle cx='12' cy='12' r='4' fill='INK'/>"},
        {"stop", "<rect x='6.5' y='6.5' width='11' height='11' rx='1.5' fill='INK'/>"},
        {"key", "<path d='M12 5l7 7-7 7-7-7z'/>"},
        // Tools
        {"grab", "<path d='M8 13.5V6a1.5 1.5 0 0 1 3 0v5V4.5a1.5 1.5 0 0 1 3 0V11V5.5a1.5 1.5 0 0 1 3 0v6V8.5a1.5 1.5 0 0 1 3 0V14c0 4.5-2.5 7-6.5 7-3 0-4.5-1.5-6-3.8L4.2 12.5c-.9-1.5 1-2.8 2.2-1.4z'/>"},
        {"paint", "<path d='M9.5 13L18 4.2c1.5-1.4 3.3.4 2 2L12 15.3M9.5 13c-4-.5-3 5.5-6.5 6.5 4 2 9.5.5 9-4.2z'/>"},
        {"frame", "<circle cx='11' cy='14' r='2.5'/><path d='M11 11.5V3M8.7 5.3L11 3l2.3 2.3M13.4 14.8L21 17.5M19.5 14.7l1.5 2.8-2.9 1.2M9 15.5L3.5 20'/>"},
        {"pose", "<circle cx='5' cy='18.5' r='2.2'/><circle cx='10' cy='7.5' r='2.2'/><circle cx='19' cy='11' r='2.2' fill='INK'/><path d='M5.3 16.2c.4-2.7 1.4-5 3.1-7M12.2 7.3c2 .1 3.7.9 5.1 2.2'/>"},
        {"move", "<path d='M12 3v18M3 12h18M9.5 5.5L12 3l2.5 2.5M9.5 18.5L12 21l2.5-2.5M5.5 9.5L3 12l2.5 2.5M18.5 9.5L21 12l-2.5 2.5'/>"},
        {"poke", "<circle cx='12' cy='8' r='4.5'/><path d='M2.5 13.5c4.5 0 4.5 4 9.5 4s5-4 9.5-4'/>"},
        {"muscle", "<path d='M3 21l3-3M18 6l3-3M6 18C4 11 11 4 18 6c2 7-5 14-12 12zM6 18C8 13 13 8 18 6M6 18c5-2 10-7 12-12'/>"},
        {"attach", "<path d='M10 8l2.6-2.6a4.2 4.2 0 0 1 6 6L16 14M14 16l-2.6 2.6a4.2 4.2 0 0 1-6-6L8 10M9.5 14.5l5-5'/>"},
        {"probe", "<circle cx='12' cy='12' r='6'/><path d='M12 3v5M12 16v5M3 12h5M16 12h5M12 12v.1'/>"},
        {"pin", "<path d='M8 3.5h8M9.5 3.5V9L6.5 13v1.5h11V13l-3-4V3.5M12 14.5V21'/>"},
        {"stiffness", "<path d='M2.5 12h3l2-6 3 12 3-12 3 12 2-6h3'/>"},
        {"stress", "<path d='M8 5h12l-4 14H4z'/><path d='M10.5 12h3'/>"},
        {"pressure", "<path d='M12 3v9m-3.5-3.5L12 12l3.5-3.5M3 15h3c2 0 3 4 6 4s4-4 6-4h3'/>"},
        {"density", "<circle cx='12' cy='6' r='2.5'/><path d='M7.5 8.5h9L20 20H4z'/>"},
        {"rigid", "<path d='M7.5 4.5h9L21 10l-9 10.5L3 10zM3 10h18M9 10l3 10.5L15 10'/>"},
        {"erase", "<path d='M9 19.5l-5-5L14.5 4l6.5 6.5-9 9zM9 9.5l6.5 6.5M12 19.5h8'/>"},
        {"mirror", "<path d='M8.5 7v11H3zM15.5 7v11H21z'/><path d='M12 3.5v2M12 8.5v2M12 13.5v2M12 18.5v2'/>"},
        {"through", "<circle cx='12' cy='12' r='5.5'/><path d='M2 12h20M19.5 9.5L22 12l-2.5 2.5'/>"},
        {"clip", "<path d='M14 3v18M14 5.3A7 7 0 1 0 14 18.7'/><path stroke-dasharray='.1 3.4' d='M17 7.1a7 7 0 0 1 0 9.8'/>"},
        {"flip", "<path d='M4 8.5h16L16.5 5M20 15.5H4L7.5 19'/>"},
        // Views
        {"fit", "<path d='M4 8.5V5a1 1 0 0 1 1-1h3.5M15.5 4H19a1 1 0 0 1 1 1v3.5M20 15.5V19a1 1 0 0 1-1 1h-3.5M8.5 20H5a1 1 0 0 1-1-1v-3.5'/><circle cx='12' cy='12' r='3'/>"},
        {"shaded", "<circle cx='12' cy='12' r='8.5'/><path d='M7.5 11.5a4.7 4.7 0 0 1 4-4'/>"},
        {"strain", "<path d='M8 6c2 2.5 6 2.5 8 0v12c-2-2.5-6-2.5-8 0zM4.5 9.5L2 12l2.5 2.5M19.5 9.5L22 12l-2.5 2.5'/>"},
        {"weights", "<circle cx='12' cy='12' r='1.5' fill='INK'/><circle cx='12' cy='12' r='5'/><circle cx='12' cy='12' r='9' stroke-dasharray='.1 3.43'/>"},
        {"overlays", "<path d='M12 4l9 5-9 5-9-5zM3 14.5l9 5 9-5'/>"},
        {"voxels", "<path d='M4 9.3h16V20H4zM9.3 20V4H20v5.3M14.7 4v16M4 14.7h16'/>"},
        {"points", "<path stroke-width='3' d='M6 7v.1M13 5v.1M19 10v.1M11 12v.1M5 16v.1M16 18v.1'/>"},
        {"contact", "<path d='M3 20h18M12 16.5V4M8 8l4-4 4 4'/><circle cx='12' cy='18' r='1.5' fill='INK'/>"},
        // Things in a scene
        {"world", "<circle cx='12' cy='12' r='8.5'/><ellipse cx='12' cy='12' rx='3.8' ry='8.5'/><path d='M3.5 12h17'/>"},
        {"body", "<path d='M3.5 15.5C3.5 11 7 9.5 9.5 8S13 4 16 4s2 3.5 2.5 6 2 3 2 5.5c0 3.5-4 4.5-8.5 4.5s-8.5-1-8.5-4.5z'/>"},
        {"plane", "<path d='M7 8h15l-5 8H2z'/>"},
        {"box", "<path d='M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9'/>"},
        {"sphere", "<circle cx='12' cy='12' r='8.5'/><path d='M3.5 12c2 4.5 15 4.5 17 0'/>"},
        {"capsule", "<path d='M5.3 12.3l7-7a4.5 4.5 0 0 1 6.4 6.4l-7 7a4.5 4.5 0 0 1-6.4-6.4z'/>"},
        {"mesh", "<path d='M12 3.5l9 16H3zM7.5 11.5h9l-4.5 8z'/>"},
        {"region", "<rect x='4' y='4' width='16' height='16' rx='2' stroke-dasharray='2 3.3'/>"},
        {"load", "<path d='M12 3.5V16M7.5 11.5L12 16l4.5-4.5M4 20h16'/>"},
    };
    // clang-format on
    return drawings.at(name);
}

class IconEngine : public QIconEngine {
public:
    IconEngine(std::string_view elements, const QColor& colour) : elements_(elements), colour_(colour) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        QColor ink = state == QIcon::On && colour_ == text ? accent : colour_;
        if (mode == QIcon::Disabled) ink = disabled;
        QByteArray svg =
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><g fill='none' stroke='INK' "
            "stroke-width='1.7' stroke-linecap='round' stroke-linejoin='round'>";
        svg.append(QByteArrayView(elements_)).append("</g></svg>").replace("INK", ink.name().toLatin1());
        QSvgRenderer(svg).render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap& cached = pixmaps_[{size.width(), size.height(), mode, state}];
        if (cached.isNull() && !size.isEmpty()) {
            cached = QPixmap(size);
            cached.fill(Qt::transparent);
            QPainter painter(&cached);
            paint(&painter, cached.rect(), mode, state);
        }
        return cached;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new IconEngine(elements_, colour_); }

private:
    std::string_view elements_;
    QColor colour_;
    std::map<std::array<int, 4>, QPixmap> pixmaps_;
};

}  // namespace

QIcon icon(std::string_view name, const QColor& colour) {
    return QIcon(new IconEngine(drawing(name), colour));
}

}  // namespace supple::theme
