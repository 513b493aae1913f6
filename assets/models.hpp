#pragma once

#include "core/geometry/surface.hpp"

// The sample models, in metres, with +y up. Animals stand on y = 0 and look along +z.

namespace supple {

/// The skin of the long-eared creature, which is about half a metre tall: one closed surface with vertex colours and
/// about `triangles` triangles.
Surface makeCreature(int triangles);

/// The creature with its markings sharpened, and with eyes and a nose as loose parts.
Surface makeFinishedCreature();
/// A smaller, rounder creature that takes its body's colour, so that a crowd of them can share one model.
Surface makeKit();
Surface makeTurtle();
Surface makeSteak();

Surface makeBeam();
Surface makeTee();
Surface makeHorseshoe();
Surface makeBowl();
/// A bellows along +x with one closed cavity. Its flat side faces down, and it curls that way under pressure.
Surface makeFinger();
/// These two fit the hopper as it stands.
Surface makeHat();
Surface makeTail();

/// A block of labels, with x running fastest, in millimetres.
struct LabelMap {
    struct Segment {
        std::string name;
        Vec3f colour;  ///< sRGB
    };

    Vec3i size;
    double spacing = 1;
    Vec3 origin;  ///< The centre of the first voxel.
    std::string labels;
    std::vector<Segment> segments;  ///< For the labels from 1 on.
};

/// A bent leg of bones, ligaments, muscles and fat, with its knee at the origin.
LabelMap makeKnee();

}  // namespace supple
