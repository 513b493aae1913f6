#pragma once

#include <bit>
#include <string>
#include <string_view>
#include <vector>

namespace supple {

static_assert(std::endian::native == std::endian::little, "glTF, PC2 and our VTU files are little-endian");

template <class Number>
std::string_view bytesOf(const std::vector<Number>& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

template <class Number>
void appendBytes(std::string& bytes, Number number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

/// Appends the entries of a vector, converted.
template <class Number, class Vector>
void appendAll(std::vector<Number>& numbers, const Vector& vector) {
    for (int i = 0; i < static_cast<int>(vector.size()); ++i) numbers.push_back(static_cast<Number>(vector[i]));
}

std::string toBase64(std::string_view bytes);
/// Skips whatever is not a digit of base 64.
std::string fromBase64(std::string_view text);

}  // namespace supple
