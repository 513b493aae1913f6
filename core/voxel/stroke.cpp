#include "core/voxel/stroke.hpp"

#include <algorithm>

#include "core/geometry/distance.hpp"

namespace supple {

double strengthAtReach(double reach, double falloff) {
    if (reach >= 1) return 0;
    if (reach <= 1 - falloff) return 1;
    const double fade = (1 - reach) / falloff;
    return fade * fade * (3 - (2 * fade));
}

double strengthAt(const Stroke& stroke, const Vec3& point) {
    double reach = 1;
    for (const Capsule& dab : stroke.dabs) {
        if (dab.radius > 0) reach = std::min(reach, 1 + (signedDistance(dab, point) / dab.radius));
    }
    return strengthAtReach(reach, stroke.falloff);
}

}  // namespace supple
