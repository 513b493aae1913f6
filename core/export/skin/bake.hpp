#pragma once

#include "core/export/actor.hpp"
#include "core/export/export.hpp"
#include "core/export/skin/baked_skin.hpp"

namespace supple {

struct Bake {
    BakedSkin skin;  ///< Its times count from the start of the reel.
    SkinOutcome outcome;
};

/// Fits a skin to an actor's motion. Then plays it, and compares every vertex with the actor's at each key, at each
/// step, and half way between keys.
Bake bakeSkin(const Reel& reel, const Actor& actor, const ExportSettings& settings, const Progress& progress = {});

}  // namespace supple
