#pragma once

#include <string_view>

#include "core/geometry/surface.hpp"

namespace supple {

/// An image file's pixels. Throws an InputError whose text follows the image's name.
Image decodeImage(std::string_view bytes);

}  // namespace supple
