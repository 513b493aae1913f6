#include "core/io/bytes.hpp"

#include <array>
#include <cstdint>

namespace supple {
namespace {

constexpr std::string_view digits64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

std::string toBase64(std::string_view bytes) {
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    std::size_t size = 0;
    std::uint32_t buffer = 0;
    unsigned bits = 0;
    for (const unsigned char byte : bytes) {
        buffer = buffer << 8U | byte;
        for (bits += 8; bits >= 6; bits -= 6) text[size++] = digits64[buffer >> (bits - 6) & 63U];
    }
    if (bits > 0) text[size] = digits64[buffer << (6 - bits) & 63U];
    return text;
}

std::string fromBase64(std::string_view text) {
    std::array<unsigned, 256> values{};
    values.fill(64);
    for (unsigned value = 0; value < 64; ++value) values[static_cast<unsigned char>(digits64[value])] = value;
    std::string bytes;
    std::uint32_t buffer = 0;
    unsigned bits = 0;
    for (const unsigned char letter : text) {
        if (values[letter] == 64) continue;
        buffer = buffer << 6U | values[letter];
        bits += 6;
        if (bits < 8) continue;
        bits -= 8;
        bytes.push_back(static_cast<char>(buffer >> bits));
    }
    return bytes;
}

}  // namespace supple
