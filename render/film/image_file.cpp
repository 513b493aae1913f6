#include "render/film/image_file.hpp"

#include <stb_image_write.h>

#include "core/base/error.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr int jpegQuality = 93;

bool isPng(const std::filesystem::path& path) {
    const std::string extension = extensionOf(path);
    if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") {
        throw InputError(path.string() + ": a picture's name must end in .png, .jpg or .jpeg");
    }
    return extension == ".png";
}

void append(void* bytes, void* data, int size) {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
}

/// A picture is opaque, so its file is smaller without alpha.
std::vector<std::uint8_t> withoutAlpha(const Image& image) {
    std::vector<std::uint8_t> rgb(image.rgba.size() / 4 * 3);
    for (std::size_t index = 0; index < rgb.size(); ++index) rgb[index] = image.rgba[index + (index / 3)];
    return rgb;
}

}  // namespace

void checkImagePath(const std::filesystem::path& path) {
    isPng(path);
    checkWritable(path);
}

void saveImage(const Image& image, const std::filesystem::path& path) {
    const std::vector<std::uint8_t> rgb = withoutAlpha(image);
    std::string bytes;
    const int written =
        isPng(path) ? stbi_write_png_to_func(append, &bytes, image.width, image.height, 3, rgb.data(), 0)
                    : stbi_write_jpg_to_func(append, &bytes, image.width, image.height, 3, rgb.data(), jpegQuality);
    if (written == 0) throw OutputError(path.string() + ": the picture could not be encoded");
    writeFile(path, bytes);
}

}  // namespace supple
