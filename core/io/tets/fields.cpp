#include "core/io/tets/fields.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

#include <utility>

#include "core/base/error.hpp"

namespace supple {
namespace {

constexpr std::string_view spaces = " \t\r\n";
constexpr int mostItems = 5'000'000;

}  // namespace

std::string_view Fields::word() {
    while ((place_ = std::min(content_.find_first_not_of(spaces, place_), content_.size())) < content_.size() &&
           content_[place_] == '#')
        skipLine();
    const std::size_t start =
        std::exchange(place_, std::min(content_.find_first_of(" \t\r\n#", place_), content_.size()));
    return content_.substr(start, place_ - start);
}

template <class Number>
Number Fields::next() {
    Number value{};
    if (binary_) {
        if (content_.size() - place_ < sizeof(value)) fail("the file ends too early");
        std::memcpy(&value, &content_[std::exchange(place_, place_ + sizeof(value))], sizeof(value));
        return value;
    }
    std::string_view text = word();
    if (text.empty()) fail("the file ends too early");
    if (text.front() == '+') text.remove_prefix(1);
    const char* last = std::to_address(text.end());
    const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
    if (error != std::errc() || end != last) {
        fail(std::string(std::is_integral_v<Number> ? "a whole number" : "a number") + " is expected, and not \"" +
             std::string(text.substr(0, 30)) + (text.find(',') < text.size() ? "\"; decimals need a point" : "\""));
    }
    return value;
}

std::int64_t Fields::integer(int bytes) {
    return binary_ && bytes == 4 ? next<std::int32_t>() : next<std::int64_t>();
}

int Fields::amount(int bytes) {
    const std::int64_t value = integer(bytes);
    if (value < 0 || value > mostItems)
        fail("a count of " + std::to_string(value) + " is outside the limits, 0 to " + std::to_string(mostItems));
    if (static_cast<std::size_t>(value) > content_.size() - place_)
        fail("the file ends before its " + std::to_string(value) + " items");
    return static_cast<int>(value);
}

double Fields::real() {
    const auto value = next<double>();
    if (!(std::abs(value) < 1e30)) fail("a number is not finite, or is far too large");
    return value;
}

Vec3 Fields::point() {
    const std::array coordinates{real(), real(), real()};
    return Vec3(coordinates.data());
}

void Fields::skipLine() {
    place_ = std::min(content_.find('\n', place_), content_.size() - 1) + 1;
}

void Fields::skipTo(std::string_view text) {
    place_ = std::min(content_.find(text, place_), content_.size());
}

void Fields::fail(const std::string& cause) const {
    const auto line = 1 + std::ranges::count(content_.substr(0, place_), '\n');
    throw InputError(label_ + (binary_ ? "byte " + std::to_string(place_) : "line " + std::to_string(line)) + ": " +
                     cause);
}

void NumberedMesh::addNode(std::int64_t number, const Vec3& position, const Fields& source) {
    if (!places_.try_emplace(number, count(mesh.positions)).second)
        source.fail("two nodes have the number " + std::to_string(number));
    mesh.positions.push_back(position);
}

void NumberedMesh::readElement(Fields& source, int nodes, bool tetrahedron, int bytes) {
    if (tetrahedron && nodes < 4) source.fail("a tetrahedron needs four nodes");
    Tet tet{};
    for (int corner = 0; corner < nodes; ++corner) {
        const std::int64_t number = source.integer(bytes);
        if (!tetrahedron || corner >= 4) continue;
        const auto place = places_.find(number);
        if (place == places_.end()) source.fail("there is no node " + std::to_string(number));
        tet[corner] = place->second;
    }
    if (tetrahedron) mesh.tets.push_back(tet);
}

}  // namespace supple
