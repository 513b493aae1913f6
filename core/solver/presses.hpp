#pragma once

#include <span>

#include "core/solver/constraint.hpp"

namespace supple {

/// Keeps track of the colliders that squeeze each body.
class Presses {
public:
    /// Starts on a step that the bodies marked in `accepted` have taken. The others keep their presses.
    void begin(std::span<const char> accepted);
    /// One of that step's contacts, with its force, and where its point ended.
    void add(const Contact& contact, const Vec3& force, const Vec3& position);
    /// `shortfalls` are in sizes: how deep each body was left in contacts that were found too late to be solved.
    void end(const BodyList& bodies, std::span<const double> shortfalls);

    [[nodiscard]] std::span<const Press> all() const { return presses_; }
    void clear() { presses_.clear(); }

private:
    struct Balance {
        Vec3 net = Vec3::Zero();
        double summed = 0;
    };
    /// A press whose normal is still the sum of those of its contacts.
    struct Tally {
        Press press;
        int contacts = 0;
        bool parting = false;
    };

    std::span<const char> accepted_;
    std::vector<Balance> balances_;
    std::vector<Tally> tallies_;
    std::vector<Press> presses_;
};

}  // namespace supple
