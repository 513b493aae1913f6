#include "app/pictures.hpp"

#include <map>
#include <numbers>

#include "core/base/error.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/film/image_file.hpp"
#include "render/framing.hpp"
#include "render/offscreen.hpp"

namespace supple {

ViewOptions checkedViewOptions(const PictureOptions& options) {
    if (!options.image.empty()) checkImagePath(options.image);
    const std::optional<View> view = viewNamed(options.view);
    if (!view) {
        throw InputError(
            "--view: expected shaded, strain, weights, stiffness, density, stress or pressure, but found \"" +
            options.view + '"');
    }
    ViewOptions result{.view = *view};
    const std::map<std::string, bool Overlays::*> overlays{{"frames", &Overlays::frames},
                                                           {"voxels", &Overlays::voxels},
                                                           {"cubature", &Overlays::cubature},
                                                           {"contacts", &Overlays::contacts},
                                                           {"probes", &Overlays::probes}};
    for (const std::string& name : options.overlays) {
        if (!overlays.contains(name)) {
            throw InputError("--overlay: expected frames, voxels, cubature, contacts or probes, but found \"" + name +
                             '"');
        }
        result.overlays.*overlays.at(name) = true;
    }
    if (!options.image.empty()) checkOffscreenGraphics();
    return result;
}

Camera cameraFor(std::span<const std::shared_ptr<const Snapshot>> snapshots, const PictureOptions& options) {
    const Camera::Pixel viewport(options.width, options.height);
    if (!options.orbit) return frameMotion(snapshots, viewport);
    constexpr double degree = std::numbers::pi / 180;
    return frameMotion(snapshots, viewport,
                       {.yaw = (*options.orbit)[0] * degree, .pitch = (*options.orbit)[1] * degree});
}

ViewOptions withCut(ViewOptions view, const Snapshot& snapshot, const Camera& camera, const PictureOptions& options) {
    if (!options.cutAxis || snapshot.bodies.empty()) return view;
    Bounds bounds;
    for (const BodySnapshot& body : snapshot.bodies) bounds.extend(body.bounds());
    const Vec3 axis = Vec3::Unit(*options.cutAxis);
    view.clip =
        Plane{bounds.min() + options.cutAt * bounds.sizes(), axis.dot(camera.forward()) > 0 ? Vec3(-axis) : axis};
    return view;
}

void writeImage(const std::shared_ptr<const Snapshot>& snapshot, const ViewOptions& view,
                const PictureOptions& options) {
    const Camera camera = cameraFor({&snapshot, 1}, options);
    saveImage(Offscreen().picture(*snapshot, camera, withCut(view, *snapshot, camera, options), options.width,
                                  options.height),
              options.image);
}

}  // namespace supple
