#pragma once

#include "core/export/actor.hpp"
#include "core/export/export.hpp"
#include "core/export/skin/baked_skin.hpp"

namespace supple {

/// Fits a skin to an actor's motion. Its times count from the start of the reel.
BakedSkin bakeSkin(const Reel& reel, const Actor& actor, const ExportSettings& settings, const Progress& progress = {});

/// Plays a skin, and compares every vertex with the actor's at each key, at each step, and half way between keys.
SkinOutcome judgeSkin(const BakedSkin& skin, const Reel& reel, const Actor& actor, const ExportSettings& settings,
                      const Progress& progress = {});

}  // namespace supple
