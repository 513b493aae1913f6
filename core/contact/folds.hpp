#pragma once

#include <vector>

#include "core/contact/proxy.hpp"

namespace supple {

/// Where a body could touch itself, worked out once from its rest shape.
class Folds {
public:
    /// A point and the nearest triangle of a neighbouring patch that it faces across a gap.
    struct Witness {
        int point = 0;
        int triangle = 0;
        int corner = 0;   ///< Of that triangle.
        float side = 0;   ///< 1 if the point is in front of it, and -1 if behind.
        float alarm = 0;  ///< m: half of the point's height above it at rest.
    };

    struct Neighbour {
        int patch = 0;
        /// The patch's points cannot reach the neighbour while all of these stay above their alarms.
        std::vector<Witness> witnesses;
    };

    /// For each patch, those that its points may meet: the far ones at any time, and the near ones across a fold.
    std::vector<std::vector<int>> far;
    std::vector<std::vector<Neighbour>> near;

    /// Points spread over a body with no two parts that face each other, and none for any other body.
    std::vector<int> landmarks;

    explicit Folds(const Proxy& proxy);

    /// False for a pair that touches or overlaps at rest, or that are neighbours on a flat or convex surface.
    [[nodiscard]] bool mayMeet(int point, int triangle) const;

    /// Whether the landmarks, at `positions`, are so near an affine image of the rest shape that the body cannot
    /// touch itself: no line between two of them has turned far from where that image would have it.
    [[nodiscard]] bool unfolded(const Coefficients& positions) const;

private:
    /// The rest distance from the point to the triangle, and its height above it.
    [[nodiscard]] std::pair<double, double> separation(int point, int triangle) const;
    [[nodiscard]] bool acrossGap(int point, double distance, double height) const;
    [[nodiscard]] bool opposed(int point, int triangle) const;
    void classify(int patch, int other);
    [[nodiscard]] bool anyFacing() const;
    void placeLandmarks();

    const Proxy* proxy_;
    std::vector<Vec3> faceNormals_;
    std::vector<Vec3> normals_;
    std::vector<Vec3> offsets_;  ///< Of the landmarks from their mean, at rest.
    std::vector<Vec3> fit_;      ///< The sum of position × fitᵀ is the best affine map of the offsets.
};

}  // namespace supple
