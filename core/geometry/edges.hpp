#pragma once

#include <span>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

/// One triangle's use of the edge between two vertices.
struct EdgeUse {
    int low = 0;
    int high = 0;
    int triangle = 0;
    int direction = 1;  ///< 1 if the triangle runs from `low` to `high`, and -1 otherwise.
};

/// The edges of a welded mesh, with the triangles on each.
class Edges {
public:
    explicit Edges(const Mesh& mesh);

    /// Calls `visit` with the uses of each edge, as a span.
    template <class Visit>
    void forEach(Visit visit) const {
        for (int first = 0, last = 0; first < count(uses_); first = last) {
            while (last < count(uses_) && uses_[last].low == uses_[first].low &&
                   uses_[last].high == uses_[first].high) {
                ++last;
            }
            visit(std::span(uses_).subspan(first, last - first));
        }
    }

private:
    std::vector<EdgeUse> uses_;
};

}  // namespace supple
