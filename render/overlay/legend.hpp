#pragma once

#include "render/colour/scale.hpp"

namespace supple {

class Canvas;

/// The key to a view's colours.
struct Legend {
    struct Swatch {
        Vec3f colour;
        std::string label;
        bool striped = false;
    };

    View view = View::Shaded;
    Scale scale;
    std::vector<Swatch> swatches;
    int frameColours = 0;  ///< How many frames' colours to list.
};

/// Draws it in the bottom right corner, unless it has no title or the picture is too small to hold it.
void drawLegend(const Legend& legend, Canvas& canvas);

}  // namespace supple
