#include "core/io/mesh/listing.hpp"

#include <algorithm>
#include <charconv>

#include "core/geometry/weld.hpp"

namespace supple {
namespace {

/// The number at the start of each word, up to a comment. That of a corner such as 4/2/7 is its vertex.
std::vector<double> leadingNumbers(std::string_view words) {
    std::vector<double> numbers;
    for (std::size_t at = 0; (at = words.find_first_not_of(" \t+", at)) != std::string_view::npos;) {
        double number = 0;
        if (std::from_chars(words.data() + at, words.data() + words.size(), number).ec != std::errc()) break;
        numbers.push_back(number);
        at = words.find_first_of(" \t", at);
    }
    return numbers;
}

void listObjLine(std::string_view line, Listing& listing) {
    if (line.size() < 2 || (line[0] != 'v' && line[0] != 'f') || (line[1] != ' ' && line[1] != '\t')) return;
    const std::vector<double> numbers = leadingNumbers(line.substr(2));
    if (line[0] == 'v') {
        if (numbers.size() < 3) throw InputError("a vertex has fewer than three coordinates");
        const double weight = numbers.size() == 4 ? numbers[3] : 1;
        listing.positions.emplace_back((Vec3(numbers.data()) / weight).cast<float>());
    } else if (numbers.size() >= 3) {
        std::vector<int>& polygon = listing.polygons.emplace_back();
        for (const double number : numbers) {
            const double index = number < 0 ? count(listing.positions) + number : number - 1;
            polygon.push_back(index >= 0 && index <= INT32_MAX ? static_cast<int>(index) : -1);
        }
    }
}

}  // namespace

Listing listObj(std::string text) {
    std::ranges::replace(text, ',', '.');
    for (std::size_t at = 0; (at = text.find("\\\n", at)) != std::string::npos;) text.replace(at, 2, "  ");
    Listing listing;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        listObjLine(std::string_view(text).substr(start, end - start), listing);
        start = end + 1;
    }
    return listing;
}

Listing listWelded(const SourceScene& scene) {
    std::vector<Vec3> corners;
    for (const SourceInstance& instance : scene.instances) {
        for (const Triangle& triangle : instance.mesh->triangles) {
            for (const int vertex : triangle) corners.emplace_back(instance.mesh->positions[vertex].cast<double>());
        }
    }
    Listing listing;
    std::vector<int> numbers = weldIndices(corners);
    for (int corner = 0; corner < count(corners); ++corner) {
        const bool isNew = numbers[corner] == corner;
        numbers[corner] = isNew ? count(listing.positions) : numbers[numbers[corner]];
        if (isNew) listing.positions.emplace_back(corners[corner].cast<float>());
        if (corner % 3 == 2) listing.polygons.push_back({numbers[corner - 2], numbers[corner - 1], numbers[corner]});
    }
    return listing;
}

}  // namespace supple
