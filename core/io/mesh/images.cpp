#include "core/io/mesh/images.hpp"

#include <stb_image.h>

#include <algorithm>

#include "core/base/error.hpp"

namespace supple {

Image decodeImage(std::string_view bytes) {
    constexpr int maxTextureSide = 16384;
    const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
    Image image;
    if (stbi_info_from_memory(data, count(bytes), &image.width, &image.height, nullptr) == 0) {
        throw InputError("is not a PNG, JPEG, TGA, BMP, GIF or PSD image");
    }
    if (std::max(image.width, image.height) > maxTextureSide) {
        throw InputError("is more than " + std::to_string(maxTextureSide) + " pixels across");
    }
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_memory(data, count(bytes), &image.width, &image.height, nullptr, STBI_rgb_alpha),
        stbi_image_free);
    if (!pixels) throw InputError("is damaged");
    image.rgba.assign(pixels.get(), pixels.get() + std::size_t{4} * image.width * image.height);
    return image;
}

}  // namespace supple
