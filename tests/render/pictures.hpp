#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "core/simulation/snapshot.hpp"
#include "render/offscreen.hpp"

namespace supple {

/// One context for the whole program, since compiling shaders is most of what a picture costs.
Offscreen& sharedOffscreen();

/// A coarse bar from -0.2 to 0.2 in x, and from -0.05 to 0.05 in y and z, times `scale`.
BodySpec barSpec(double scale = 1);

/// The scene at rest. Equal designs share a model.
Snapshot restSnapshot(const Scene& scene);
Snapshot restSnapshot(const BodySpec& body);

/// A body, and a camera that sees the bar side on: x runs to the right and y up.
class Pictures : public testing::Test {
protected:
    static constexpr int width = 400;
    static constexpr int height = 300;

    [[nodiscard]] Image picture() const;
    /// The sRGB colour, from 0 to 1, where a world point is seen.
    [[nodiscard]] Vec3f colourAt(const Image& image, const Vec3& point) const;
    [[nodiscard]] Vec3f colourAt(const Vec3& point) const { return colourAt(picture(), point); }
    /// The box of the pixels that `edit` changes.
    Eigen::AlignedBox2d changedBy(const std::function<void()>& edit);
    [[nodiscard]] Camera::Pixel pixelOf(const Vec3& point) const { return *camera.project(point, {width, height}); }

    Snapshot snapshot = restSnapshot(barSpec());
    Camera camera{.distance = 1, .yaw = 0, .pitch = 0};
    ViewOptions options{.legend = false};
};

Vec3f pixelColour(const Image& image, int x, int y);
Eigen::AlignedBox2d differingPixels(const Image& first, const Image& second);

/// Whether two sRGB colours are the same apart from how brightly they are lit.
testing::AssertionResult sameHue(const Vec3f& seen, const Vec3f& wanted);

}  // namespace supple
