#pragma once

#include "core/scene/body_spec.hpp"

namespace supple {

/// What a quality level supplies.
struct Preset {
    int voxels;
    int frames;
    int modes;
    int limbs;  ///< The most whose tips are tried with a force.
    /// Up to this many functions are added, until no tip or load has more than `error` of its energy outside the basis.
    int spareFunctions;
    double error;
    double pointsPerFunction;  ///< Cubature points.
    int cells;                 ///< Of voxel and tetrahedral FEM.
    int cageVertices;
};

inline Preset presetFor(Quality quality) {
    switch (quality) {
        case Quality::Draft:
            return {.voxels = 1500,
                    .frames = 6,
                    .modes = 4,
                    .limbs = 8,
                    .spareFunctions = 24,
                    .error = 0.5,
                    .pointsPerFunction = 3,
                    .cells = 80,
                    .cageVertices = 20};
        case Quality::Normal:
            break;
        case Quality::Fine:
            return {.voxels = 55'000,
                    .frames = 16,
                    .modes = 14,
                    .limbs = 16,
                    .spareFunctions = 64,
                    .error = 0.05,
                    .pointsPerFunction = 7,
                    .cells = 1500,
                    .cageVertices = 80};
    }
    return {.voxels = 8000,
            .frames = 8,
            .modes = 6,
            .limbs = 16,
            .spareFunctions = 64,
            .error = 0.2,
            .pointsPerFunction = 4.5,
            .cells = 200,
            .cageVertices = 40};
}

}  // namespace supple
