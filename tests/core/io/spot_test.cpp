#include <gtest/gtest.h>

#include <cstdlib>

#include "core/io/default_scene.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/solver/verify.hpp"
#include "tests/support/arena.hpp"
#include "tests/support/references.hpp"

namespace supple::test {
namespace {

class RealSpot : public testing::Test {
protected:
    void SetUp() override {
        const char* data = std::getenv("SUPPLE_TEST_DATA");
        path = std::filesystem::path(data == nullptr ? "" : data) / "meshes/spot/spot_triangulated.obj";
        if (!std::filesystem::exists(path)) GTEST_SKIP() << "set SUPPLE_TEST_DATA to a folder that holds " << path;
    }
    std::filesystem::path path;
};

TEST_F(RealSpot, SagsAsInCalculix) {
    Reference reference = spotSag({.path = path, .surface = readMesh(path).surface});
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.03);
    reference.design.model.quality = Quality::Fine;
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.015);
}

TEST_F(RealSpot, LandsOnItsFeetAtDraftAndAtNormal) {
    Scene scene = defaultScene(path, readMesh(path));
    BodySpec& spot = scene.bodies.front();
    for (const Quality quality : {Quality::Draft, Quality::Normal}) {
        spot.design.model.quality = quality;
        const ModelPointer model = buildModel(spot.design);
        Arena arena{scene.environment};
        arena.add(model, spot.placement.translate, Vec3::Zero(), spot.settings);
        arena.run(4);
        EXPECT_GT(overallPose(*model, arena.solver.state(0).position, Pose::Identity()).linear()(1, 1), 0.98);
    }
}

}  // namespace
}  // namespace supple::test
