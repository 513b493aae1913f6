#pragma once

#include "core/scene/body_spec.hpp"

namespace supple {

/// What a quality level supplies.
struct Preset {
    int voxels;
    /// Cut voxels are a little stiff, which shows most where a mesh hangs by thin parts from the pins of a scene.
    int pinnedMeshVoxels;
    int frames;
    int modes;
    int shellModes;  ///< For a free body that is found to bend like a shell.
    int limbs;       ///< The most whose tips are tried with a force.
    /// Up to this many functions are added, until no tip or load has more than `error` of its energy outside the basis.
    int spareFunctions;
    double error;
    int dentSolves;            ///< As in Flexibility.
    int localFunctions;        ///< Of an inserted frame.
    double pointsPerFunction;  ///< Cubature points.
    int cells;                 ///< Of voxel and tetrahedral FEM.
    int cageVertices;
};

inline Preset presetFor(Quality quality) {
    switch (quality) {
        case Quality::Draft:
            return {.voxels = 1500,
                    .pinnedMeshVoxels = 1500,
                    .frames = 6,
                    .modes = 4,
                    .shellModes = 4,
                    .limbs = 8,
                    .spareFunctions = 24,
                    .error = 0.5,
                    .dentSolves = 1,
                    .localFunctions = 8,
                    .pointsPerFunction = 3,
                    .cells = 80,
                    .cageVertices = 20};
        case Quality::Normal:
            break;
        case Quality::Fine:
            return {.voxels = 55'000,
                    .pinnedMeshVoxels = 55'000,
                    .frames = 20,
                    .modes = 16,
                    .shellModes = 16,
                    .limbs = 16,
                    .spareFunctions = 64,
                    .error = 0.05,
                    .dentSolves = 4,
                    .localFunctions = 24,
                    .pointsPerFunction = 7,
                    .cells = 1500,
                    .cageVertices = 80};
    }
    return {.voxels = 8000,
            .pinnedMeshVoxels = 15'000,
            .frames = 8,
            .modes = 6,
            .shellModes = 16,
            .limbs = 16,
            .spareFunctions = 80,
            .error = 0.2,
            .dentSolves = 1,
            .localFunctions = 16,
            .pointsPerFunction = 4.5,
            .cells = 200,
            .cageVertices = 40};
}

}  // namespace supple
