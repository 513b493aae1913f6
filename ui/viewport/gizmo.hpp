#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ui/viewport/pointer.hpp"

namespace supple {

struct Sketch;

/// Arrows that slide along the world's axes, rings that turn about them, and a centre that moves across the picture.
/// It keeps its size on the screen.
class Gizmo {
public:
    static constexpr double arrowPixels = 100;
    static constexpr double ringPixels = 68;

    /// What a drag has done since its press: a turn about the gizmo's centre, or a shift.
    struct Motion {
        Vec3 shift = Vec3::Zero();
        Mat3 turn = Mat3::Identity();
        Pose pose = Pose::Identity();  ///< Both, as a map of the world.
    };

    /// Hides it if `centre` is absent. During a drag it stays with the mouse instead.
    void place(const std::optional<Vec3>& centre, bool turns = true);

    /// Lights up the part under the mouse, and returns whether that changed.
    bool hover(const std::optional<Pointer>& pointer);
    [[nodiscard]] bool hovered() const { return active_.has_value(); }
    /// Starts a drag if a part is under the mouse.
    bool press(const Pointer& pointer);
    /// Starts a drag across the picture at the depth of `held`, wherever the mouse is.
    void pressAt(const Pointer& pointer, const Vec3& held);
    [[nodiscard]] bool dragging() const { return drag_.has_value(); }
    /// With Ctrl, turns snap to 15°.
    Motion drag(const Pointer& pointer);
    void release() { drag_.reset(); }

    void draw(Sketch& sketch, const Sight& sight) const;

private:
    enum class Kind : std::uint8_t { Centre, Arrow, Ring };
    struct Part {
        Kind kind = Kind::Centre;
        int axis = 0;
        bool operator==(const Part&) const = default;
    };
    struct Segment {
        Part part;
        Vec3 from;
        Vec3 to;
    };
    struct Grip {
        Pointer press;
        Vec3 centre;
        Segment segment;  ///< The piece that was taken.
    };

    [[nodiscard]] std::vector<Segment> segments(const Sight& sight) const;
    [[nodiscard]] std::optional<Segment> under(const Pointer& pointer) const;

    std::optional<Vec3> centre_;
    bool turns_ = true;
    std::optional<Part> active_;
    std::optional<Grip> drag_;
};

}  // namespace supple
