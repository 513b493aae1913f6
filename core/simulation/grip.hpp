#pragma once

#include "core/scene/command.hpp"
#include "core/solver/solver.hpp"

namespace supple {

/// A handle over time, which keeps hold of the same material when its body gets a new model.
class Grip {
public:
    /// Throws InputError if the point is far from the body.
    Grip(const Grab& grab, int number, int body, const Model& model, const Coefficients& position);

    [[nodiscard]] int number() const { return static_cast<int>(goal_.id); }
    [[nodiscard]] int body() const { return goal_.body; }
    [[nodiscard]] const Vec3& restPoint() const { return rest_; }
    [[nodiscard]] Handle at(double time) const;
    [[nodiscard]] bool arrived(double time) const { return time >= leftAt_ + seconds_; }

    void drag(const Drag& drag, double time, const Model& model, const Coefficients& position);
    void embed(const Model& model);
    void setBody(int body) { goal_.body = body; }

private:
    Vec3 rest_;
    Vec3 normal_;
    Handle goal_;
    Vec3 from_ = Vec3::Zero();
    Mat3 fromRotation_ = Mat3::Identity();
    double leftAt_ = 0;
    double seconds_ = 0;
};

}  // namespace supple
