#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// A balanced hierarchy of bounding boxes over numbered items.
struct BoxTree {
    /// Holds items[first] to items[last - 1]. Its children are the next node and node `second`.
    struct Node {
        Bounds bounds;
        int first = 0;
        int last = 0;
        int second = 0;

        [[nodiscard]] bool leaf() const { return second == 0; }
    };

    std::vector<Node> nodes;  ///< Parents come before their children. Empty if there are no items.
    std::vector<int> items;

    BoxTree() = default;
    explicit BoxTree(std::span<const Bounds> boxes, int leafSize = 4);

    /// Follows the items to new boxes, keeping the hierarchy. Does not allocate.
    void refit(std::span<const Bounds> boxes);

    /// Walks down from the root, entering the children of each node for which `enter(index)` is true.
    template <class Enter>
    void descend(Enter enter) const {
        std::array<int, 64> pending;  // NOLINT(*-member-init): only entries below `size` are read
        int size = 0;
        if (!nodes.empty()) pending[size++] = 0;
        while (size > 0) {
            const int index = pending[--size];
            if (!enter(index) || nodes[index].leaf()) continue;
            pending[size++] = nodes[index].second;
            pending[size++] = index + 1;
        }
    }

    /// Calls `visit(item)` for the items of each leaf whose bounds, and whose ancestors' bounds, pass `accept`.
    template <class Accept, class Visit>
    void search(Accept accept, Visit visit) const {
        descend([&](int index) {
            const Node& node = nodes[index];
            if (!accept(node.bounds)) return false;
            if (node.leaf()) {
                for (int slot = node.first; slot < node.last; ++slot) visit(items[slot]);
            }
            return true;
        });
    }
};

}  // namespace supple
