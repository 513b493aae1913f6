#pragma once

#include "core/base/vector.hpp"
#include "ui/window/cards.hpp"

namespace supple {

class SliderField;
class Viewport;

/// Sets the clipping plane. It shows while its action is checked.
class CutControl : public Card {
public:
    explicit CutControl(Viewport& viewport);

    [[nodiscard]] QAction* action() const { return action_; }

private:
    /// Cuts across `direction`, and hides the side that faces the camera.
    void cutAcross(const Vec3& direction);
    void apply();

    Viewport& viewport_;
    QAction* action_;
    SliderField* depth_;
    Vec3 normal_ = Vec3::UnitZ();
};

}  // namespace supple
