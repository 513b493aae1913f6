#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace supple {

/// The file named by SUPPLE_FONT if that is set, or else a common system font. Empty if there is none.
std::filesystem::path findFont();

/// A TrueType font, and an atlas of the glyphs that have been asked for. Without a usable file, text has no glyphs.
class Font {
public:
    static constexpr int atlasSide = 1024;

    /// In pixels.
    struct Glyph {
        int atlasX = 0;
        int atlasY = 0;
        int width = 0;
        int height = 0;
        int left = 0;  ///< From the pen, as is `top`.
        int top = 0;
        float advance = 0;
    };

    explicit Font(const std::filesystem::path& path);
    ~Font();
    Font(const Font&) = delete;
    Font& operator=(const Font&) = delete;

    /// `text` is UTF-8, and `size` is the em in pixels.
    std::vector<Glyph> glyphs(std::string_view text, int size);

    /// Coverage, top row first, if it has changed since the last call; otherwise null.
    const std::uint8_t* changedAtlas();
    /// Starts the atlas afresh if it is filling up. Glyphs from before are then void.
    void tidy();

private:
    struct Info;

    Glyph rasterise(char32_t character, int size);

    std::string file_;
    std::unique_ptr<Info> info_;
    std::map<std::pair<char32_t, int>, Glyph> glyphs_;
    std::vector<std::uint8_t> atlas_;
    int shelfX_ = 0;
    int shelfY_ = 0;
    int shelfHeight_ = 0;
    bool changed_ = true;
};

}  // namespace supple
