#include "pictures.hpp"

#include <algorithm>

namespace supple {
namespace {

std::shared_ptr<const Model> modelOf(const BodyDesign& design) {
    static std::vector<std::shared_ptr<const Model>> built;
    const auto found = std::ranges::find(built, design, &Model::design);
    return found != built.end() ? *found : built.emplace_back(buildModel(design));
}

}  // namespace

Offscreen& sharedOffscreen() {
    static Offscreen offscreen;
    return offscreen;
}

BodySpec barSpec(double scale) {
    const Vec3 half = scale * Vec3(0.2, 0.05, 0.05);
    return {.design = {.shape = {Box{-half, half}},
                       .model = {.quality = Quality::Draft, .frameCount = 3, .resolution = 16}}};
}

Snapshot restSnapshot(const Scene& scene) {
    Snapshot snapshot{.scene = std::make_shared<const Scene>(scene)};
    for (const BodySpec& body : scene.bodies) {
        const auto model = modelOf(body.design);
        snapshot.bodies.push_back({.model = model, .position = startingState(*model, body.placement.pose()).position});
    }
    for (const ColliderSpec& collider : scene.environment.colliders) snapshot.colliders.push_back(collider.poseAt(0));
    return snapshot;
}

Snapshot restSnapshot(const BodySpec& body) {
    return restSnapshot(Scene{.bodies = {body}});
}

Image Pictures::picture() const {
    return sharedOffscreen().picture(snapshot, camera, options, width, height, 1);
}

Vec3f Pictures::colourAt(const Image& image, const Vec3& point) const {
    const Eigen::Vector2i pixel = pixelOf(point).cast<int>();
    return pixelColour(image, pixel.x(), pixel.y());
}

Eigen::AlignedBox2d Pictures::changedBy(const std::function<void()>& edit) {
    const Image before = picture();
    edit();
    return differingPixels(before, picture());
}

Vec3f pixelColour(const Image& image, int x, int y) {
    const auto channel = [&](int index) {
        return static_cast<float>(image.rgba.at((4 * ((y * image.width) + x)) + index));
    };
    return Vec3f(channel(0), channel(1), channel(2)) / 255;
}

Eigen::AlignedBox2d differingPixels(const Image& first, const Image& second) {
    Eigen::AlignedBox2d box;
    for (int y = 0; y < first.height; ++y) {
        for (int x = 0; x < first.width; ++x) {
            if ((pixelColour(first, x, y) - pixelColour(second, x, y)).cwiseAbs().maxCoeff() < 0.04F) continue;
            box.extend(Camera::Pixel(x, y)).extend(Camera::Pixel(x + 1, y + 1));
        }
    }
    return box;
}

testing::AssertionResult sameHue(const Vec3f& seen, const Vec3f& wanted) {
    const bool same = (seen.normalized() - wanted.normalized()).norm() < 0.08F && seen.norm() > 0.55F * wanted.norm();
    return testing::AssertionResult(same) << "saw " << seen.transpose() << " against " << wanted.transpose();
}

}  // namespace supple
