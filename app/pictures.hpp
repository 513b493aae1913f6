#pragma once

#include <memory>
#include <span>

#include "app/options.hpp"
#include "render/camera.hpp"
#include "render/view_options.hpp"

namespace supple {

struct Snapshot;

/// Throws InputError for a view, an overlay or an image format that does not exist.
ViewOptions checkedViewOptions(const PictureOptions& options);

/// Keeps the subject of every snapshot in the picture.
Camera cameraFor(std::span<const std::shared_ptr<const Snapshot>> snapshots, const PictureOptions& options);

/// `view` with the cut that was asked for, through the bodies of `snapshot` and open towards the camera.
ViewOptions withCut(ViewOptions view, const Snapshot& snapshot, const Camera& camera, const PictureOptions& options);

/// Draws the snapshot into `options.image`.
void writeImage(const std::shared_ptr<const Snapshot>& snapshot, const ViewOptions& view,
                const PictureOptions& options);

}  // namespace supple
