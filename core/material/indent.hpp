#pragma once

#include <array>
#include <vector>

// How a force on the surface of an elastic half-space moves the material: Boussinesq's solution, with the force spread
// as by `longWaveShare`. It is drawn at thousands of points in each frame, so it is in single precision, and lengths
// should be in a unit near the body's size.
namespace supple {

/// Sixteen points or moves, with a row for each axis.
struct alignas(64) PointPack {
    static constexpr int size = 16;
    std::array<std::array<float, size>, 3> axes{};
};

struct Indent {
    using Vector = std::array<float, 3>;
    /// A part of the force whose waves are longer than about `width`.
    struct Spread {
        float width = 0;
        float compliance = 0;  ///< Far away, it sinks the surface by this times the force, over the distance.
    };

    Vector at{};
    Vector inward{};  ///< Unit.
    float force = 0;  ///< Inwards.
    Vector shear{};   ///< A force along the surface, which moves it as the inward one sinks it.
    std::vector<Spread> spreads;
    float bulging = 0;  ///< 1 / (2 − 2ν)
    float drawing = 0;  ///< How far the surface is drawn towards the force, for its sinking.
    /// A layer gives way besides: by this for each unit of force, in a Gaussian patch that fades with the depth.
    float layer = 0;
    float layerWidth = 1;
    float layerDepth = 1;
    float reach = 1;  ///< It all fades to zero at this distance.

    /// Adds the move of each point to `moves`. One that lies up to about `straightening` above the surface goes on
    /// with the slope beneath it, so that the surface between it and its neighbours gets the whole dent.
    void addMoves(const std::vector<PointPack>& points, float straightening, std::vector<PointPack>& moves) const;
};

}  // namespace supple
