#include "core/geometry/box_tree.hpp"

#include <algorithm>
#include <tuple>

namespace supple {

namespace {

struct Centred {
    Vec3 centre;
    int item = 0;
};

void build(std::vector<BoxTree::Node>& nodes, std::vector<Centred>& order, int first, int last, int leafSize) {
    const int index = count(nodes);
    nodes.push_back({.bounds = Bounds(), .first = first, .last = last});
    if (last - first <= leafSize) return;
    Bounds spread;
    for (int slot = first; slot < last; ++slot) spread.extend(order[slot].centre);
    int axis = 0;
    spread.sizes().maxCoeff(&axis);
    const int middle = (first + last) / 2;
    std::nth_element(order.begin() + first, order.begin() + middle, order.begin() + last,
                     [axis](const Centred& a, const Centred& b) {
                         return std::tie(a.centre[axis], a.item) < std::tie(b.centre[axis], b.item);
                     });
    build(nodes, order, first, middle, leafSize);
    nodes[index].second = count(nodes);
    build(nodes, order, middle, last, leafSize);
}

}  // namespace

BoxTree::BoxTree(std::span<const Bounds> boxes, int leafSize) {
    if (boxes.empty()) return;
    std::vector<Centred> order;
    order.reserve(boxes.size());
    for (const Bounds& box : boxes) order.push_back({.centre = box.center(), .item = count(order)});
    build(nodes, order, 0, count(order), leafSize);
    items.reserve(order.size());
    for (const Centred& entry : order) items.push_back(entry.item);
    refit(boxes);
}

void BoxTree::refit(std::span<const Bounds> boxes) {
    for (int index = count(nodes) - 1; index >= 0; --index) {
        Node& node = nodes[index];
        if (node.leaf()) {
            node.bounds.setEmpty();
            for (int slot = node.first; slot < node.last; ++slot) node.bounds.extend(boxes[items[slot]]);
        } else {
            node.bounds = nodes[index + 1].bounds.merged(nodes[node.second].bounds);
        }
    }
}

}  // namespace supple
