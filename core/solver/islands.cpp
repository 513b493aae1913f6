#include "core/solver/islands.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

namespace supple {

void Islands::joinConstraints(const std::vector<Constraint>& constraints, int bodies) {
    const auto pairOf = [&](int index) {
        const Constraint& constraint = constraints[index];
        const auto [low, high] = std::minmax(constraint.bodies[0], constraint.bodies[constraint.sides() - 1]);
        return std::array{low, high};
    };
    order_.resize(constraints.size());
    for (int index = 0; index < count(order_); ++index) {
        const auto [low, high] = pairOf(index);
        order_[index] = {std::int64_t{low} * bodies + high, index};
    }
    std::ranges::sort(order_);
    constraints_.resize(order_.size());
    std::ranges::transform(order_, constraints_.begin(), [](const auto& entry) { return entry.second; });

    constexpr int sharedColours = 64;
    junctions_.clear();
    usedColours_.assign(bodies, 0);
    for (auto begin = constraints_.begin(), end = begin; begin != constraints_.end(); begin = end) {
        const auto [first, second] = pairOf(*begin);
        end = std::find_if(begin, constraints_.end(), [&](int index) { return pairOf(index) != pairOf(*begin); });
        const int colour = std::countr_one(usedColours_[first] | usedColours_[second]);
        junctions_.push_back(
            {{first, second}, {begin, end}, colour < sharedColours ? colour : sharedColours + count(junctions_)});
        for (const int body : {first, second})
            usedColours_[body] |= colour < sharedColours ? std::uint64_t{1} << colour : 0;
        sets_.join(first, second);
    }
}

std::span<const Island> Islands::group(std::span<const char> stepping, const std::vector<Constraint>& constraints) {
    sets_.reset(count(stepping));
    joinConstraints(constraints, count(stepping));
    bodies_.clear();
    for (int body = 0; body < count(stepping); ++body) {
        if (stepping[body] != 0) bodies_.push_back(body);
    }
    std::ranges::sort(bodies_, {}, [&](int body) { return std::pair(sets_.find(body), body); });
    std::ranges::sort(junctions_, {}, [&](const Junction& one) {
        return std::tuple(sets_.find(one.bodies[0]), one.colour, one.bodies[0]);
    });

    islands_.clear();
    auto junction = junctions_.begin();
    for (auto body = bodies_.begin(); body != bodies_.end();) {
        const int island = sets_.find(*body);
        const auto lastBody = std::find_if(body, bodies_.end(), [&](int other) { return sets_.find(other) != island; });
        const auto lastJunction = std::find_if(
            junction, junctions_.end(), [&](const Junction& one) { return sets_.find(one.bodies[0]) != island; });
        islands_.push_back({{body, lastBody}, {junction, lastJunction}});
        body = lastBody;
        junction = lastJunction;
    }
    return islands_;
}

}  // namespace supple
