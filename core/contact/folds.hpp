#pragma once

#include <array>
#include <vector>

#include "core/contact/proxy.hpp"
#include "core/contact/quick_box.hpp"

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

    struct Stranger {
        int patch = 0;
        float squaredGap = 0;  ///< m²: the two cannot meet until they have drifted this far towards each other.
    };

    /// For each patch, those that its points may meet: the far ones, nearest first, and the near ones across a fold.
    std::vector<std::vector<Stranger>> far;
    std::vector<std::vector<Neighbour>> near;

    bool facing = false;         ///< Whether any two parts face each other.
    std::vector<int> landmarks;  ///< Points spread over the body.

    explicit Folds(const Proxy& proxy);

    /// False for a pair that touches or overlaps at rest, or that are neighbours on a flat or convex surface.
    [[nodiscard]] bool mayMeet(int point, int triangle) const;

    /// Whether the landmarks, at `positions`, are so near an affine image of the rest shape that the body cannot
    /// touch itself: no line between two of them has turned far from where that image would have it. Not if `facing`.
    [[nodiscard]] bool unfolded(const Coefficients& positions) const;

    /// How far the points lie from their rest positions once the body's affine motion is undone, which can make no
    /// two of them meet.
    struct Drift {
        std::array<QuickBox, Proxy::maxPatches> patches;  ///< Of a patch's points and corners.
        QuickBox whole;
    };
    [[nodiscard]] Drift driftAt(const std::vector<Vec3>& positions, std::vector<Quad>& scratch) const;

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
    std::vector<Quad> rest_;     ///< The points, from the first.
    std::vector<Vec3> offsets_;  ///< Of the landmarks from their mean, at rest.
    std::vector<Vec3> fit_;      ///< The sum of position × fitᵀ is the best affine map of the offsets.
};

}  // namespace supple
