#pragma once

#include <span>
#include <vector>

#include "core/contact/detector.hpp"
#include "core/solver/constraint.hpp"
#include "core/solver/presses.hpp"
#include "core/solver/solver.hpp"

namespace supple {

/// The constraints of one step, and the forces that they hand on to the next.
class ConstraintSet {
public:
    std::vector<Constraint> constraints;

    /// Starts a step.
    void clear();
    /// `timeStep` is zero when seeking equilibrium. A firm handle goes `share` of the way to its target.
    void addHandle(const Handle& handle, BodyList& bodies, double timeStep, double share, const Vec3& gravity);
    /// `collider` counts only for a tie to one.
    void addTie(const Tie& tie, int index, BodyList& bodies, const ColliderSweep& collider);
    /// The first call in a step adds all the contacts. Later ones add just those that the bodies' ends violate. Marks
    /// the bodies that got any in `disturbed`.
    void addContacts(std::span<const Contact> found, BodyList& bodies, std::vector<char>& disturbed);

    /// Adds the last step's contacts of which no side has moved, and which detection therefore left out.
    void carryOver(std::span<const BodySweep> bodies, std::vector<Contact>& found) const;

    /// Keeps the forces on the bodies marked in `accepted` for their next step. Those on the others stay as they were.
    /// `shortfalls` are as in Presses.
    void remember(const BodyList& bodies, std::span<const char> accepted, std::span<const double> shortfalls);
    [[nodiscard]] std::span<const Press> presses() const { return presses_.all(); }
    /// For when colliders have jumped.
    void forgetPresses() { presses_.clear(); }
    /// The contacts that bore force in each body's last step.
    void listTouches(std::vector<Touch>& touches) const;
    /// The keys of those that were missed at first, and would be again. Valid until the next call.
    std::span<const std::uint64_t> lateKeys();
    void forget();

private:
    struct Record {
        Contact contact;
        int constraint = 0;
        bool late = false;  ///< Whether it was missed at first, in this step or when it began to bear force.
        Vec3 force = Vec3::Zero();
        Vec3 position = Vec3::Zero();
        double denting = 0;  ///< As in Touch.
    };
    struct Side {
        int body = 0;
        int record = 0;
        int side = 0;
        auto operator<=>(const Side&) const = default;
    };
    struct Pull {
        std::uint64_t key = 0;
        int body = 0;
        int constraint = 0;
        Vec3 force = Vec3::Zero();
    };

    /// Contacts come and go during an impact. This keeps them from starting a step with more energy than the last left.
    void shareDents(std::span<const Contact> found, const BodyList& bodies);
    /// For one that has its rows. It changes only their forces.
    void completeContact(Constraint& constraint, const Contact& contact, BodyList& bodies) const;
    [[nodiscard]] Vec3 lastPull(std::uint64_t key) const;
    void addSpring(Constraint spring, std::uint64_t key, BodyList& bodies);

    std::vector<Record> contacts_;  ///< These two are sorted by key.
    std::vector<Record> remembered_;
    std::vector<Pull> pulls_, rememberedPulls_;
    std::vector<Side> sides_;  ///< Of the new contacts.
    std::vector<std::uint64_t> lateKeys_;
    Presses presses_;
    std::vector<char> needed_;
    std::vector<double> springBack_;  ///< For each body: the share of its overlaps that are dents.
    bool solved_ = false;             ///< Whether this step has had its first contacts.
};

/// How far the bodies' present ends violate a contact, in sizes of the smaller.
double violation(const Contact& contact, const BodyList& bodies);

}  // namespace supple
