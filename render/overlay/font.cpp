#include "render/overlay/font.hpp"

#include <stb_truetype.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <utility>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

std::u32string decodeUtf8(std::string_view text) {
    std::u32string characters;
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        const auto leadingOnes = static_cast<unsigned>(std::countl_one(byte));
        if (leadingOnes == 1 && !characters.empty()) {
            characters.back() = ((characters.back() << 6U) | (byte & 0x3fU)) & 0x1fffffU;
        } else {
            characters.push_back(byte & (0x7fU >> leadingOnes));
        }
    }
    return characters;
}

}  // namespace

std::filesystem::path findFont() {
    if (const char* chosen = std::getenv("SUPPLE_FONT")) return chosen;
    for (const char* name : {"truetype/dejavu/DejaVuSans.ttf", "dejavu-sans-fonts/DejaVuSans.ttf", "TTF/DejaVuSans.ttf",
                             "truetype/noto/NotoSans-Regular.ttf", "truetype/liberation/LiberationSans-Regular.ttf"}) {
        std::filesystem::path path = std::filesystem::path("/usr/share/fonts") / name;
        std::error_code ignored;
        if (is_regular_file(path, ignored)) return path;
    }
    return {};
}

struct Font::Info : stbtt_fontinfo {};

Font::Font(const std::filesystem::path& path) : atlas_(std::size_t{atlasSide} * atlasSide) {
    try {
        file_ = readBytes(path);
    } catch (const InputError&) {
        return;
    }
    constexpr std::size_t smallestFont = 1024;
    if (file_.size() < smallestFont) return;
    const auto* bytes = reinterpret_cast<const unsigned char*>(file_.data());
    const int offset = stbtt_GetFontOffsetForIndex(bytes, 0);
    auto info = std::make_unique<Info>();
    if (offset >= 0 && stbtt_InitFont(info.get(), bytes, offset) != 0) info_ = std::move(info);
}

Font::~Font() = default;

std::vector<Font::Glyph> Font::glyphs(std::string_view text, int size) {
    std::vector<Glyph> run;
    if (!info_) return run;
    for (const char32_t character : decodeUtf8(text)) {
        const auto [entry, isNew] = glyphs_.try_emplace({character, size});
        if (isNew) entry->second = rasterise(character, size);
        run.push_back(entry->second);
    }
    return run;
}

Font::Glyph Font::rasterise(char32_t character, int size) {
    const int index = stbtt_FindGlyphIndex(info_.get(), static_cast<int>(character));
    const float scale = stbtt_ScaleForMappingEmToPixels(info_.get(), static_cast<float>(size));
    Glyph glyph;
    int advance = 0;
    int right = 0;
    int bottom = 0;
    stbtt_GetGlyphHMetrics(info_.get(), index, &advance, nullptr);
    stbtt_GetGlyphBitmapBox(info_.get(), index, scale, scale, &glyph.left, &glyph.top, &right, &bottom);
    glyph.advance = scale * static_cast<float>(advance);
    const int width = right - glyph.left;
    const int height = bottom - glyph.top;

    if (shelfX_ + width > atlasSide) {
        shelfY_ += std::exchange(shelfHeight_, 0);
        shelfX_ = 0;
    }
    if (width > atlasSide || shelfY_ + height >= atlasSide) return glyph;
    glyph.atlasX = std::exchange(shelfX_, shelfX_ + width);
    glyph.atlasY = shelfY_;
    glyph.width = width;
    glyph.height = height;
    shelfHeight_ = std::max(shelfHeight_, height);
    std::uint8_t* corner = &atlas_[(static_cast<std::size_t>(glyph.atlasY) * atlasSide) + glyph.atlasX];
    stbtt_MakeGlyphBitmap(info_.get(), corner, width, height, atlasSide, scale, scale, index);
    changed_ = true;
    return glyph;
}

const std::uint8_t* Font::changedAtlas() {
    return std::exchange(changed_, false) ? atlas_.data() : nullptr;
}

void Font::tidy() {
    if (shelfY_ < atlasSide / 2) return;
    glyphs_.clear();
    shelfX_ = shelfY_ = shelfHeight_ = 0;
}

}  // namespace supple
