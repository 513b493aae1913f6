#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace supple {

/// `Deflate` is gzip or zlib. `Text` is decimal numbers, which pass through an Unpacker as they are.
enum class Encoding : std::uint8_t { Raw, Deflate, Bzip2, Hex, Text };

/// Gives the bytes that encoded data stands for, as they are asked for, so that a bomb is never set off.
class Unpacker {
public:
    Unpacker() = default;
    Unpacker(const Unpacker&) = delete;
    Unpacker& operator=(const Unpacker&) = delete;
    virtual ~Unpacker() = default;

    /// `data` must outlive the result.
    static std::unique_ptr<Unpacker> open(std::string_view data, Encoding encoding);

    /// Fills `buffer`, unless the data ends first, and returns how much it filled. Throws InputError if the data is
    /// damaged or is cut short.
    virtual std::size_t read(std::span<char> buffer) = 0;
};

/// No more bytes than this can come out of `size` encoded ones.
double mostUnpacked(std::size_t size, Encoding encoding);

inline bool isGzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}

}  // namespace supple
