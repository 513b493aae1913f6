#pragma once

#include <span>
#include <vector>

#include "core/solver/constraint.hpp"
#include "core/solver/solver.hpp"

namespace supple {

/// The constraints of one step, and the forces that they hand on to the next.
class ConstraintSet {
public:
    std::vector<Constraint> constraints;

    /// Starts a step of the bodies that are awake.
    void clear();
    /// `timeStep` is zero when seeking equilibrium.
    void addHandle(const Handle& handle, BodyList& bodies, double timeStep, const Vec3& gravity);
    /// The first call in a step adds all the contacts. Later ones add just those that the bodies' ends violate. Marks
    /// the bodies that got any in `disturbed`.
    void addContacts(std::span<const Contact> found, BodyList& bodies, std::vector<char>& disturbed);

    /// Keeps the forces for the next step, along with those of sleeping bodies, and lists the contacts among them.
    void remember(const BodyList& bodies, std::vector<Touch>& touches);
    void forget();

private:
    struct Record {
        Contact contact;
        int constraint = 0;
        Vec3 force = Vec3::Zero();
        Vec3 position = Vec3::Zero();
    };
    struct Pull {
        std::uint64_t key = 0;
        int constraint = 0;
        Vec3 force = Vec3::Zero();
    };

    static Constraint constraintFor(const Contact& contact, const Vec3& force, BodyList& bodies);
    void addSpring(Constraint spring, std::uint64_t key, BodyList& bodies);

    std::vector<Record> contacts_;  ///< These two are sorted by key.
    std::vector<Record> remembered_;
    std::vector<Pull> pulls_, rememberedPulls_;
    std::vector<std::pair<int, int>> lone_;  ///< The body and record of each new contact that has one body.
    std::vector<char> needed_;
    bool solved_ = false;  ///< Whether this step has had its first contacts.
};

}  // namespace supple
