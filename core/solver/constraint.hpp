#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "core/contact/contact.hpp"
#include "core/solver/body.hpp"

namespace supple {

using BodyList = std::vector<std::unique_ptr<Body>>;

/// A condition on the gap, which is the first row's position, less the second's, less `offset`. Its force acts on the
/// first row, and the opposite on the second.
struct Constraint {
    std::array<int, 2> bodies{Contact::noBody, Contact::noBody};
    std::array<int, 2> rows{};
    Vec3 offset = Vec3::Zero();
    Vec3 force = Vec3::Zero();  ///< N
    double softness = 0;        ///< m/N: how far it yields; for a contact, along the normal only.

    /// For a contact, the gap along the normal is the distance, and the gap across it the slip during this step.
    /// Without a normal, the constraint is a spring that closes the gap.
    Vec3 normal = Vec3::Zero();
    double friction = 0;
    double largestForce = std::numeric_limits<double>::infinity();  ///< Of a spring.
    bool internal = false;                                          ///< Whether it is between two points of one body.
    double startGap = 0;                                            ///< m, along the normal,
    double guessedGap = 0;               ///< and at the end that was guessed when the contact was found.
    double dent = 0;                     ///< m: what damping keeps of the dent that it started with.
    Vec3 anchorVelocity = Vec3::Zero();  ///< Of a collider.
    int collider = -1;
    int tie = -1;                         ///< The tie of which this spring holds one moment, if any,
    bool slope = false;                   ///< and whether that is not its mean, so that it bears no net force.
    double overlap = 0;                   ///< m: as in Contact, less the dent.
    std::array<int, 2> dentRows{-1, -1};  ///< On each side that dents.
    double deepestDent = 0;               ///< m
    double dentingForce = 0;  ///< N: the normal force, less what the contact bears rigidly once its dent is that deep.
    double clearUntil = 0;    ///< An open contact cannot close before its bodies' summed travel reaches this.

    [[nodiscard]] bool isContact() const { return !normal.isZero(0); }
    [[nodiscard]] bool dents() const { return dentRows[0] >= 0 || dentRows[1] >= 0; }
    [[nodiscard]] int dentedBody(int side) const { return bodies[internal ? 0 : side]; }
    [[nodiscard]] int sides() const { return bodies[1] == Contact::noBody ? 1 : 2; }

    /// The force that meets the condition by itself, if the gap is `gap` under the present force and grows by
    /// `compliance` times any added force. For a contact: Signorini's condition and Coulomb's law.
    [[nodiscard]] Vec3 solve(const Vec3& gap, const Mat3& compliance) const;
};

/// m: how far both sides of a contact are now dented.
double dentOf(const Constraint& contact, const BodyList& bodies);

/// The gap after the bodies' proposed moves.
Vec3 gapOf(const Constraint& constraint, const BodyList& bodies);

/// Solves one constraint with the others' forces held, and returns how far that moved its gap, in metres.
/// `travelled` is its bodies' summed travel.
double solveConstraint(Constraint& constraint, BodyList& bodies, double travelled);

}  // namespace supple
