#include "core/scene/command.hpp"

#include <numbers>

namespace supple {

Turn Turn::of(const Mat3& rotation) {
    const Eigen::AngleAxisd turn(rotation);
    return {.axis = turn.axis(), .degrees = turn.angle() * 180 / std::numbers::pi};
}

Mat3 Turn::matrix() const {
    return Placement{.axis = axis, .degrees = degrees}.pose().linear();
}

}  // namespace supple
