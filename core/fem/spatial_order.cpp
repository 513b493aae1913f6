#include "core/fem/spatial_order.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace supple {
namespace {

void bisect(std::span<int> order, const std::vector<Vec3>& points, int group) {
    if (count(order) <= group) return;
    Bounds bounds;
    for (const int index : order) bounds.extend(points[index]);
    int axis = 0;
    bounds.sizes().maxCoeff(&axis);
    std::ranges::sort(order, {}, [&](int index) { return std::pair(points[index][axis], index); });
    const int half = (count(order) + group - 1) / group / 2 * group;
    bisect(order.first(half), points, group);
    bisect(order.subspan(half), points, group);
}

}  // namespace

std::vector<int> spatialOrder(const std::vector<Vec3>& points, int group) {
    std::vector<int> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    bisect(order, points, group);
    return order;
}

}  // namespace supple
