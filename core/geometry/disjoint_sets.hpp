#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace supple {

/// Numbered items in sets that can be joined. A set is named by its lowest member.
class DisjointSets {
public:
    explicit DisjointSets(int size = 0) { reset(size); }

    void reset(int size) {
        parents_.resize(size);
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    int find(int item) {
        while (parents_[item] != item) {
            parents_[item] = parents_[parents_[item]];
            item = parents_[item];
        }
        return item;
    }

    /// Returns whether the two were apart.
    bool join(int first, int second) {
        const int a = find(first);
        const int b = find(second);
        parents_[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

private:
    std::vector<int> parents_;
};

}  // namespace supple
