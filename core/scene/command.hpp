#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "core/scene/body_spec.hpp"
#include "core/scene/environment.hpp"

// Commands name a body by its name, a collider by its index and a handle by a number of the sender's choice.

namespace supple {

/// A large constant value kept on the heap, so that a take's many small commands stay small.
template <class Value>
class Boxed {
public:
    Boxed(Value value = {})  // NOLINT(*-explicit-*): stands in for the value.
        : value_(std::make_shared<const Value>(std::move(value))) {}
    const Value& operator*() const { return *value_; }
    const Value* operator->() const { return value_.get(); }
    bool operator==(const Boxed& other) const { return value_ == other.value_ || *value_ == *other.value_; }

private:
    std::shared_ptr<const Value> value_;
};

/// Whether a point is given where it is now, or in the body's rest space.
enum class Space : std::uint8_t { World, Rest };

/// A rotation from rest space to the world.
struct Turn {
    Vec3 axis = Vec3::UnitY();
    double degrees = 0;

    static Turn of(const Mat3& rotation);
    [[nodiscard]] Mat3 matrix() const;
    bool operator==(const Turn&) const = default;
};

/// Takes hold of a material point where it is. A handle that was in use lets go first.
struct Grab {
    std::string body;
    int handle = 0;
    Vec3 at = Vec3::Zero();
    Space space = Space::Rest;
    Vec3 normal = Vec3::Zero();  ///< The surface's, in rest space, if known: it picks the side of a narrow gap.
    bool firm = false;           ///< Holds its target exactly, for posing; otherwise it pulls like a spring.
    double radius = 0;           ///< m: how much material turns with it. Zero picks a share of the body's size.
    bool operator==(const Grab&) const = default;
};

/// Moves a handle's target.
struct Drag {
    int handle = 0;
    Vec3 to = Vec3::Zero();  ///< In the world.
    std::optional<Turn> turn;
    double seconds = 0;  ///< How long the way there takes; zero for one step.
    bool operator==(const Drag&) const = default;
};

/// Lets go. The body keeps its velocity, so this throws it.
struct Release {
    static constexpr int all = -1;
    int handle = 0;
    bool operator==(const Release&) const = default;
};

/// In the static mode, for posing, each step moves towards equilibrium, and nothing has inertia.
enum class Mode : std::uint8_t { Dynamic, Static };

/// Changes the mode, and lets go of every handle if it differs.
struct SetMode {
    Mode mode = Mode::Dynamic;
    bool operator==(const SetMode&) const = default;
};

/// Makes the solver drop what it remembers, so that a replay can start here from the bodies' states alone.
struct Checkpoint {
    bool operator==(const Checkpoint&) const = default;
};

struct InsertFrame {
    std::string body;
    Vec3 at = Vec3::Zero();
    Space space = Space::World;
    std::optional<double> radius;  ///< m; by default a share of the body's size.
    bool operator==(const InsertFrame&) const = default;
};

/// Moves the frame nearest to the rest point `frame` through the material. To move it in the world, grab it firmly.
struct MoveFrame {
    std::string body;
    Vec3 frame = Vec3::Zero();
    Vec3 to = Vec3::Zero();        ///< In rest space.
    std::optional<double> radius;  ///< m: a new one, for an inserted frame.
    bool operator==(const MoveFrame&) const = default;
};

/// Deletes the frame nearest to the rest point `frame`.
struct DeleteFrame {
    std::string body;
    Vec3 frame = Vec3::Zero();
    bool operator==(const DeleteFrame&) const = default;
};

/// Puts a small pin sphere on the frame nearest to the rest point `frame`, or takes it away.
struct PinFrame {
    std::string body;
    Vec3 frame = Vec3::Zero();
    bool pinned = true;
    bool operator==(const PinFrame&) const = default;
};

struct AddStroke {
    std::string body;
    Stroke stroke;
    bool operator==(const AddStroke&) const = default;
};

/// Changes some of a body's values. `differences` makes these from two scenes.
struct SetBody {
    std::string body;
    std::vector<std::string>
        fields;  ///< Which of `values` count: their keys in a scene file, in the order of their declarations.
    Boxed<BodySpec> values;
    int keptStrokes = 0;  ///< If strokes are set, they follow this many of the present ones.
    bool operator==(const SetBody&) const = default;
};

struct AddBody {
    Boxed<BodySpec> spec;
    std::optional<int> index;  ///< Last by default.
    bool operator==(const AddBody&) const = default;
};

struct RemoveBody {
    std::string body;
    bool operator==(const RemoveBody&) const = default;
};

/// Changes some of the values that all bodies share.
struct SetWorld {
    std::vector<std::string> fields;  ///< As in SetBody.
    Boxed<Environment> values;
    bool operator==(const SetWorld&) const = default;
};

struct AddCollider {
    Boxed<ColliderSpec> spec;
    std::optional<int> index;  ///< Last by default.
    bool operator==(const AddCollider&) const = default;
};

/// Replaces a collider, which appears at its new place without pushing anything on the way.
struct SetCollider {
    int collider = 0;
    Boxed<ColliderSpec> spec;
    bool operator==(const SetCollider&) const = default;
};

/// Moves a collider that has no keys during the next step, pushing what is in its way.
struct MoveCollider {
    int collider = 0;
    Placement placement;
    bool operator==(const MoveCollider&) const = default;
};

struct RemoveCollider {
    int collider = 0;
    bool operator==(const RemoveCollider&) const = default;
};

/// Anything that the window, a scene's events or a replay can do to a simulation.
using Command =
    std::variant<Grab, Drag, Release, SetMode, Checkpoint, InsertFrame, MoveFrame, DeleteFrame, PinFrame, AddStroke,
                 SetBody, AddBody, RemoveBody, SetWorld, AddCollider, SetCollider, MoveCollider, RemoveCollider>;

/// A command that takes effect once the simulation has reached `time`, before it steps on.
struct Event {
    double time = 0;  ///< s
    Command command;
    bool operator==(const Event&) const = default;
};

}  // namespace supple
