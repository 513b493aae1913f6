#include <gtest/gtest.h>

#include <cstdlib>

#include "core/io/mesh_reader.hpp"
#include "tests/support/references.hpp"

namespace supple::test {
namespace {

TEST(RealMeshes, SpotSagsAsInCalculix) {
    const char* data = std::getenv("SUPPLE_TEST_DATA");
    const auto path = std::filesystem::path(data == nullptr ? "" : data) / "meshes/spot/spot_triangulated.obj";
    if (!std::filesystem::exists(path)) GTEST_SKIP() << "set SUPPLE_TEST_DATA to a folder that holds " << path;
    Reference reference = spotSag({.path = path, .surface = readMesh(path).surface});
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.05);
    reference.design.model.quality = Quality::Fine;
    EXPECT_LT(staticError(reference, buildModel(reference.design)), 0.02);
}

}  // namespace
}  // namespace supple::test
