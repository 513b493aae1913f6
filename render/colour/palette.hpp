#pragma once

#include "render/view_options.hpp"

/// The colours of the picture, in sRGB unless a name says otherwise. The window can use them for its swatches.
namespace supple::palette {

/// From 0xRRGGBB.
Vec3f hex(unsigned rgb);
Vec3f toLinear(const Vec3f& srgb);
Eigen::Vector4f withAlpha(const Vec3f& colour, float alpha = 1);

/// Of a body that is given none.
Vec3f body(int index);
/// Of a frame, in View::Weights with none chosen. Frames that are near in the list are far apart in hue.
Vec3f frame(int index);
/// The colour map of a view, from 0 to 1.
Vec3f ramp(View view, double position);

constexpr unsigned accent = 0x62b0ff;
constexpr unsigned rigid = 0xe6e8ee;
constexpr unsigned pinned = 0xf0524f;
constexpr unsigned neutral = 0x9aa0ab;
constexpr unsigned ink = 0x12141a;
constexpr unsigned text = 0xdfe3ea;

}  // namespace supple::palette
