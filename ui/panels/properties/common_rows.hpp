#pragma once

#include "ui/panels/properties/form.hpp"

// Rows that several sheets have. No value that they accept makes a scene that could not be read back.

namespace supple {

inline constexpr NumberRange coordinateRange{Unit::Metres, -1e6, 1e6};
inline constexpr NumberRange lengthRange{Unit::Metres, 1e-6, 1e6, 0};
inline constexpr NumberRange modulusRange{Unit::Pascals, 1, 1e13, 0};
inline constexpr NumberRange typedDensityRange{Unit::Density, 1e-3, 1e6, 0};
inline constexpr NumberRange typedPoissonRange{Unit::None, -0.99, 0.499, 0.005};
inline constexpr NumberRange timeRange{Unit::Seconds, 0, 1e6, 0.01};

/// The way to the whole scene.
Ref<Scene> wholeScene();

/// `mayBeFlat` allows a side of no length, as a zone on a face has.
void addBoxRows(Form& form, const Ref<Box>& box, bool mayBeFlat = false);
void addMeshRows(Form& form, const Ref<MeshShape>& mesh);
/// The position is that of the point which `pivot` gives, and the rotation is about it.
void addPlacementRows(Form& form, const Ref<Placement>& placement, const std::function<Vec3(Scene&)>& pivot = {});
void addGravityRow(Form& form);

Bounds boundsOf(const Box& box);
Bounds boundsOf(const Sphere& sphere);

/// Keeps the time of `item`, one of `all`, between those of its neighbours, and at least `margin` from them.
template <class Item>
void setTimeInOrder(std::vector<Item>& all, Item& item, double time, double margin) {
    const auto index = static_cast<int>(&item - all.data());
    const double earliest = index > 0 ? all[index - 1].time + margin : 0;
    const double latest = index + 1 < count(all) ? all[index + 1].time - margin : timeRange.max;
    if (earliest <= latest) item.time = std::clamp(time, earliest, latest);
}

}  // namespace supple
