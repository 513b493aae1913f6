#include <random>

#include "pictures.hpp"
#include "render/framing.hpp"

namespace supple {
namespace {

const Camera::Pixel viewport(800, 500);

/// Cameras from a millimetre to a kilometre, up to a hundred thousand times that from the origin.
std::vector<Camera> variedCameras() {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> unit(-1, 1);
    std::vector<Camera> cameras;
    for (int index = 0; index < 60; ++index) {
        const double distance = std::pow(10, 3 * unit(random));
        const Vec3 direction{unit(random), unit(random), unit(random)};
        cameras.push_back({.target = 1e5 * distance * direction,
                           .distance = distance,
                           .yaw = 3 * unit(random),
                           .pitch = 1.57 * unit(random)});
    }
    return cameras;
}

bool inPicture(const Camera& camera, const Vec3& point) {
    const auto pixel = camera.project(point, viewport);
    return pixel && Eigen::AlignedBox2d(Camera::Pixel::Zero(), viewport).contains(*pixel);
}

TEST(Camera, APointOnARayProjectsToItsPixel) {
    const Camera::Pixel pixel(123.5, 401.25);
    for (const Camera& camera : variedCameras()) {
        const Camera::Ray ray = camera.ray(pixel, viewport);
        const Vec3 point = ray.pointAt(0.7 * camera.distance);
        EXPECT_LT((*camera.project(point, viewport) - pixel).norm(), 1e-5);
        EXPECT_LT((camera.unproject(pixel, viewport, point) - point).norm(), 1e-9 * camera.distance);
        EXPECT_FALSE(camera.project(ray.pointAt(-camera.distance), viewport));
    }
}

TEST(Camera, ZoomingKeepsThePointUnderThePointer) {
    const Camera::Pixel pixel(650, 80);
    for (Camera camera : variedCameras()) {
        const Vec3 point = camera.ray(pixel, viewport).pointAt(1.2 * camera.distance);
        const double before = camera.pixelSize(point, viewport);
        camera.zoom(0.5, point);
        EXPECT_LT((*camera.project(point, viewport) - pixel).norm(), 1e-5);
        EXPECT_NEAR(camera.pixelSize(point, viewport) / before, 0.5, 1e-6);
    }
}

TEST(Camera, TheSceneFollowsThePointer) {
    const Camera::Pixel drag(40, -25);
    for (Camera camera : variedCameras()) {
        const Vec3 point = camera.target;
        camera.pan(drag, viewport);
        EXPECT_LT((*camera.project(point, viewport) - viewport / 2 - drag).norm(), 1e-5);
    }
    Camera camera;
    const Vec3 nearSide = camera.target - 0.2 * camera.forward();
    camera.orbit(drag, viewport);
    EXPECT_GT((*camera.project(nearSide, viewport) - viewport / 2).normalized().dot(drag.normalized()), 0.95);
}

TEST(Camera, OrbitingNeverTurnsThePictureOver) {
    Camera camera;
    camera.orbit({0, 1e5}, viewport);
    EXPECT_GE(camera.up().y(), 0);
    EXPECT_NEAR(camera.up().norm(), 1, 1e-12);
}

TEST(Camera, FramedBoundsFillThePicture) {
    for (Camera camera : variedCameras()) {
        const Bounds box(camera.target, camera.target + camera.distance * Vec3(3, 1, 2));
        camera.frame(box, viewport);
        double reach = 0;
        for (int corner = 0; corner < 8; ++corner) {
            const Camera::Pixel pixel = *camera.project(box.corner(static_cast<Bounds::CornerType>(corner)), viewport);
            reach = std::max(reach, (2 * pixel.cwiseQuotient(viewport).array() - 1).abs().maxCoeff());
        }
        EXPECT_GT(reach, 0.8);
        EXPECT_LT(reach, 1);
    }
    Camera camera;
    camera.frame(Bounds(), viewport);
    EXPECT_EQ(camera, Camera());
}

TEST(Framing, KeepsAWholeMotionInThePicture) {
    std::vector<std::shared_ptr<const Snapshot>> motion;
    BodySpec bar = barSpec();
    for (int step = 0; step < 5; ++step) {
        bar.placement = {.translate = Vec3(500 + (0.3 * step), -0.1 * step * step, 0), .degrees = 40.0 * step};
        motion.push_back(std::make_shared<const Snapshot>(restSnapshot(bar)));
    }
    Camera camera = frameMotion(motion, viewport);
    const auto seesAll = [&] {
        return std::ranges::all_of(motion, [&](const auto& snapshot) {
            return std::ranges::all_of(snapshot->bodies[0].surfacePositions(),
                                       [&](const Vec3& point) { return inPicture(camera, point); });
        });
    };
    EXPECT_TRUE(seesAll());
    camera.distance *= 0.7;
    EXPECT_FALSE(seesAll());
}

TEST(Framing, TakesInPropsButNotScenery) {
    const ColliderSpec ball{.form = Sphere{Vec3(0.5, 0, 0), 0.1}};
    const ColliderSpec slab{.form = Box{Vec3(-50, -2, -50), Vec3(50, -1, 50)}};
    const Bounds box = subjectBounds(
        restSnapshot(Scene{.environment = {.colliders = {ball, slab, {.form = Plane()}}}, .bodies = {barSpec()}}));
    EXPECT_TRUE(box.isApprox(Bounds(Vec3(-0.2, -0.1, -0.1), Vec3(0.6, 0.1, 0.1)), 1e-5));
}

}  // namespace
}  // namespace supple
