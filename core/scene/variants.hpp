#pragma once

#include <string>
#include <vector>

#include "core/scene/scene.hpp"

namespace supple {

/// A few words for a model's method, such as "Spring network".
std::string methodTitle(const ModelOptions& options);

/// Each method, at the quality and resolution of `own` and with its frame count, cells and cage. With `all`, the
/// variations of the frames that `own` would otherwise hide are there too.
std::vector<ModelOptions> methodVariants(const ModelOptions& own, bool all);

/// Sets a linked copy of a body beside it for each other method, `step` apart. Throws InputError for a rigged body.
void addVariants(Scene& scene, int body, const Vec3& step);

/// Of a body and those linked to it, keeps only the first.
void removeVariants(Scene& scene, int body);

}  // namespace supple
