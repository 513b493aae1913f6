#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// Finds the pairs among some boxes that overlap, by sorting them along an axis. Memory is kept from use to use.
class BoxSweep {
public:
    void clear() { entries_.clear(); }
    /// A box that is not finite meets nothing.
    void add(int item, const Bounds& box) {
        if (box.sizes().allFinite()) entries_.push_back({box, item});
    }

    /// Calls `visit(first, second)` with first < second, in an order that depends on the boxes alone.
    void forEachPair(const auto& visit) {
        Bounds corners;
        for (const Entry& entry : entries_) corners.extend(entry.box.min());
        int axis = 0;
        corners.sizes().maxCoeff(&axis);
        std::ranges::sort(entries_, {}, [&](const Entry& one) { return std::pair(one.box.min()[axis], one.item); });
        for (auto one = entries_.begin(); one != entries_.end(); ++one) {
            for (auto other = one + 1; other != entries_.end() && other->box.min()[axis] <= one->box.max()[axis];
                 ++other) {
                if (one->box.intersects(other->box))
                    visit(std::min(one->item, other->item), std::max(one->item, other->item));
            }
        }
    }

private:
    struct Entry {
        Bounds box;
        int item = 0;
    };
    std::vector<Entry> entries_;
};

}  // namespace supple
