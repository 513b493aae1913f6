#include "core/model/dent.hpp"

namespace supple {
namespace {

using Terms = Eigen::Array<double, 8, 1>;

/// Each term is the dent of a pressure whose spectrum is exp(−kd), for one of these lengths d.
Terms lengthsOf(double core, double size) {
    const Eigen::Array4d edges = (size * Eigen::Array4d(0, dentBands[0], dentBands[1], dentBands[2])).max(core);
    return (Terms() << edges, 2 * edges).finished();
}

/// A band is the difference of the filters (1 − exp(−kd))² of its two edges, so an even pressure makes no dent.
Terms weightsOf(const Vec3& bands) {
    const Eigen::Array4d steps(bands[0], bands[1] - bands[0], bands[2] - bands[1], -bands[2]);
    return (Terms() << 2 * steps, -steps).finished();
}

}  // namespace

double dentCompliance(const Dimple& a, const Dimple& b, double size) {
    const Terms cores = lengthsOf((a.core + b.core) / 2, size);
    const Terms potentials = (cores.square() + (a.at - b.at).squaredNorm()).rsqrt();
    return a.inward.dot(b.inward) * (weightsOf(a.softness.cwiseProduct(b.softness)) * potentials).sum();
}

double dentDepth(const Dimples& dimples, const Dimple& where, double size) {
    double depth = 0;
    for (const Dimple& dimple : dimples) depth += dimple.force * dentCompliance(dimple, where, size);
    return depth;
}

Vec3 dentDisplacement(const Dimple& dimple, const Vec3& point, double size) {
    const Vec3 offset = point - dimple.at;
    const double farness = offset.squaredNorm() / (dentReach * dentReach * size * size);
    if (farness >= 1) return Vec3::Zero();
    const Vec3 across = offset - offset.dot(dimple.inward) * dimple.inward;
    const double z = std::max(0.0, offset.dot(dimple.inward));
    const Terms depths = lengthsOf(dimple.core, size) + z;
    const Terms distances = (depths.square() + across.squaredNorm()).sqrt();
    const Terms cubes = z / distances.cube();
    const Terms weights = weightsOf(dimple.softness.cwiseAbs2());
    const double share = 1 / (2 * (1 - dimple.poisson));
    const double inward = (weights * (distances.inverse() + share * depths * cubes)).sum();
    const double outward =
        share * (weights * (cubes - (1 - 2 * dimple.poisson) / (distances * (distances + depths)))).sum();
    return dimple.force * (1 - farness * farness) * (inward * dimple.inward + outward * across);
}

}  // namespace supple
