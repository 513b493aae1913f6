#include <cstring>
#include <sstream>

#include "core/io/bytes.hpp"
#include "core/io/text.hpp"
#include "runs.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Exact = ExportTest;

template <class Number>
std::vector<Number> numbersIn(const std::string& bytes, std::size_t offset) {
    std::vector<Number> numbers((bytes.size() - offset) / sizeof(Number));
    std::memcpy(numbers.data(), bytes.data() + offset, bytes.size() - offset);
    return numbers;
}

template <class Number>
std::vector<Number> arrayIn(const std::string& vtu, const std::string& name) {
    const std::size_t start = vtu.find('>', vtu.find("Name=\"" + name + '"')) + 1;
    return numbersIn<Number>(fromBase64(vtu.substr(start, vtu.find('<', start) - start)), 8);
}

std::vector<Vec3> verticesIn(const std::filesystem::path& obj) {
    std::vector<Vec3> vertices;
    std::istringstream text(readText(obj));
    for (std::string word; text >> word;) {
        if (word != "v") continue;
        Vec3& vertex = vertices.emplace_back();
        text >> vertex.x() >> vertex.y() >> vertex.z();
    }
    return vertices;
}

TEST_F(Exact, ASequenceAndACacheHoldTheSimulatedVertices) {
    const Reel reel = run(swingingBeam, 0.25);
    EXPECT_EQ(write(reel, "shot_##.obj", {.fps = 8}).frames, 3);
    write(reel, "cache.pc2", {.fps = 8});
    EXPECT_THAT(folder.names(), ElementsAre("cache.pc2", "cache_mesh.mtl", "cache_mesh.obj", "shot.mtl", "shot_00.obj",
                                            "shot_01.obj", "shot_02.obj"));
    const std::vector<Vec3> rest = verticesIn(folder / "cache_mesh.obj");
    const std::string cache = readBytes(folder / "cache.pc2");
    const std::vector<std::int32_t> header = numbersIn<std::int32_t>(cache, 12);
    EXPECT_TRUE(cache.starts_with("POINTCACHE2") && header[0] == 1 && header[1] == count(rest) && header[4] == 3);
    const std::vector<float> cached = numbersIn<float>(cache, 32);
    ASSERT_EQ(cached.size(), 9 * rest.size());
    for (int frame = 0; frame < 3; ++frame) {
        const BodySnapshot state = reel.at(frame / 8.0).bodies[0];
        const std::vector<Vec3> posed = verticesIn(folder / ("shot_0" + std::to_string(frame) + ".obj"));
        ASSERT_EQ(posed.size(), rest.size());
        for (int vertex = 0; vertex < count(rest); ++vertex) {
            ASSERT_LT((posed[vertex] - state.worldPoint(rest[vertex])).norm(), 1e-9);
            ASSERT_LT((Vec3f(&cached[3 * (frame * count(rest) + vertex)]).cast<double>() - posed[vertex]).norm(), 1e-7);
        }
    }
    EXPECT_THAT(warnings, IsEmpty());
    write(reel, "shot_##.obj", {.fps = 4});
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("shot_02.obj is left from an earlier")));
}

TEST_F(Exact, AStretchedBarHasTheStressOfItsLoad) {
    constexpr double stress = 64 / (0.08 * 0.08);
    for (const std::string law : {"linear", "stable-neo-hookean"}) {
        // The second hangs along y, which the tensors must follow.
        const int axis = law == "linear" ? 0 : 1;
        const Reel reel =
            run(swingingBeam, -1,
                {"gravity=[0,0,0]", "bodies.0.model.method=voxels", "bodies.0.model.cells=24",
                 "bodies.0.material.young=5e6", "bodies.0.stiffness_scale=2", "bodies.0.material.law=" + law,
                 R"(bodies.0.placement={"translate":[1,2,3],"rotate":{"axis":[0,0,1],"degrees":)" +
                     std::to_string(90 * axis) + "}}",
                 R"(bodies.0.loads=[{"where":{"box":{"min":[0.6,-1,-1],"max":[1,1,1]}},"force":)" +
                     toJson(64 * Vec3::Unit(axis)).dump() + "}]"});
        write(reel, "bar.vtu");
        const std::string vtu = readText(folder / "bar.vtu");
        const auto points = arrayIn<double>(vtu, "points");
        const auto corners = arrayIn<std::int32_t>(vtu, "connectivity");
        const auto stresses = arrayIn<float>(vtu, "stress");
        const auto strains = arrayIn<float>(vtu, "strain");
        const auto vonMises = arrayIn<float>(vtu, "von_mises");
        double volume = 0;
        int cells = 0;
        for (int cell = 0; cell < count(vonMises); ++cell) {
            const auto corner = [&](int i) { return Vec3(&points[3 * corners[8 * cell + i]]); };
            volume += (corner(1) - corner(0)).cross(corner(3) - corner(0)).dot(corner(4) - corner(0));
            EXPECT_TRUE(corner(6).isApprox(corner(2) + corner(4) - corner(0)));
            if (std::abs((corner(0) - Vec3(1, 2, 3))[axis] - 0.3) > 0.1) continue;
            const Eigen::Array4d found(stresses[6 * cell + axis], vonMises[cell], strains[6 * cell + axis],
                                       strains[6 * cell + 2]);
            const Eigen::Array4d expected(stress, stress, stress / 1e7, -0.3 * stress / 1e7);
            ASSERT_LT((found / expected - 1).abs().maxCoeff(), 0.01) << law << ": " << found.transpose();
            ++cells;
        }
        EXPECT_GT(cells, 0);
        EXPECT_NEAR(volume, 0.6 * 0.08 * 0.08, 1e-9);
        EXPECT_NEAR(std::ranges::max(arrayIn<float>(vtu, "displacement")), 0.6 * stress / 1e7, 2e-5) << law;
    }
}

TEST_F(Exact, ASeriesListsItsFilesAndProbesHaveEveryStep) {
    const Reel reel = run(swingingBeam, 0.01, {"time_step=0.0005"});
    write(reel, "a&b.#.vtu", {.fps = 100});
    EXPECT_THAT(readText(folder / "a&b.pvd"), HasSubstr(R"(timestep="0.01" file="a&#38;b.1.vtu")"));
    EXPECT_EQ(write(reel, "probes.csv").frames, 21);
    EXPECT_THAT(readText(folder / "probes.csv"), testing::StartsWith("time,beam.tip.dx"));
    EXPECT_LT(count(reel.steps()), 8);
}

TEST_F(Exact, ACancelledOrRefusedExportLeavesWhatWasThere) {
    const Reel reel = run(swingingBeam, 0.2);
    folder.write("a.glb", "old");
    for (const char* name : {"a.glb", "a.gltf", "a_##.obj", "a.pc2", "a_##.vtu"}) {
        std::stop_source stop;
        double last = 0;
        const auto onStage = [&](std::string_view /*stage*/, double fraction) {
            EXPECT_GE(fraction, std::exchange(last, fraction));
            if (fraction > 0.4) stop.request_stop();
        };
        EXPECT_THROW(exportReel(reel, folder / name, {}, {.stop = stop.get_token(), .onStage = onStage}), Cancelled);
    }
    std::filesystem::create_directory(folder / "b_3.obj");
    EXPECT_THAT(complaintOf<OutputError>([&] { write(reel, "b_#.obj"); }), HasSubstr("b_3.obj: cannot be written"));
    EXPECT_THAT(complaintOf<InputError>([&] { write(reel, "a.fbx"); }), HasSubstr("unknown format"));
    EXPECT_THAT(complaintOf<InputError>([&] { write(Reel(), "a.glb"); }), HasSubstr("no body"));
    EXPECT_THAT(folder.names(), ElementsAre("a.glb", "b_3.obj"));
    EXPECT_EQ(readText(folder / "a.glb"), "old");
}

}  // namespace
}  // namespace supple
