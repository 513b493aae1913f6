#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/geometry/measure.hpp"
#include "core/io/json.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/obj_writer.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// One red pixel above one blue one.
const std::string redOverBlue = "P6 1 2 255\n\xFF\0\0\0\0\xFF"s;
const std::string texturedTriangle =
    "mtllib look.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl skin\nf 1/1 2/2 3/3\n";

class MeshImport : public testing::Test {
protected:
    Surface read(const fs::path& name, const std::string& bytes) {
        const Progress progress{.onWarning = [&](const std::string& message) { warnings.push_back(message); }};
        return *readMesh(folder.write(name, bytes), progress).surface;
    }

    std::string refusal(const fs::path& name, const std::string& bytes) {
        return complaintOf<InputError>([&] { read(name, bytes); });
    }

    /// A glTF file whose mesh 0 is the brick, with each vertex bound to joint 0. `rest` gives the nodes and more.
    Surface readGltf(const std::string& rest, bool skinned = false) {
        const Mesh mesh = brick();
        std::string buffer;
        for (const Vec3& position : mesh.positions) appendFloats(buffer, position);
        for (const Triangle& triangle : mesh.triangles) appendRaw(buffer, triangle);
        for (int vertex = 0; vertex < 8; ++vertex) appendRaw(buffer, std::array<float, 4>{1, 0, 0, 0});
        buffer.append(32, '\0');
        folder.write("brick.bin", buffer);
        Json file = parseJson(R"({
            "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
            "buffers": [{"uri": "brick.bin", "byteLength": 400}], "bufferViews": [{"buffer": 0, "byteLength": 400}],
            "accessors": [
                {"bufferView": 0, "byteOffset": 0, "componentType": 5126, "count": 8, "type": "VEC3"},
                {"bufferView": 0, "byteOffset": 96, "componentType": 5125, "count": 36, "type": "SCALAR"},
                {"bufferView": 0, "byteOffset": 240, "componentType": 5126, "count": 8, "type": "VEC4"},
                {"bufferView": 0, "byteOffset": 368, "componentType": 5121, "count": 8, "type": "VEC4"}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}]})");
        file.update(parseJson(rest));
        Json& primitive = file["meshes"][0]["primitives"][0];
        if (file.contains("materials")) primitive["material"] = 0;
        if (skinned) {
            primitive["attributes"].update({{"WEIGHTS_0", 2}, {"JOINTS_0", 3}});
            const Eigen::Matrix4f bind = Eigen::Affine3f(Eigen::Translation3f(0, -1, 0)).matrix();
            folder.write("bind.bin", {reinterpret_cast<const char*>(bind.data()), 64});
            file["buffers"].push_back({{"uri", "bind.bin"}, {"byteLength", 64}});
            file["bufferViews"].push_back({{"buffer", 1}, {"byteLength", 64}});
            file["accessors"].push_back({{"bufferView", 1}, {"componentType", 5126}, {"count", 1}, {"type", "MAT4"}});
        }
        return read("brick.gltf", file.dump());
    }

    ScratchFolder folder;
    std::vector<std::string> warnings;
};

std::vector<std::pair<std::string, std::string>> textFiles() {
    const Mesh mesh = brick();
    return {
        {"a.obj", objOf(mesh)}, {"a.off", offOf(mesh)}, {"a.ply", plyOf(mesh, false)}, {"a.stl", stlOf(mesh, false)}};
}

void expectBrick(const Surface& surface) {
    EXPECT_NEAR(signedVolume(surface.mesh), 6, 1e-6);
    EXPECT_EQ(count(surface.mesh.positions), 24) << "each corner has three normals";
    ASSERT_EQ(count(surface.parts), 1);
    EXPECT_EQ(surface.parts[0].triangleCount, 12);
    EXPECT_FALSE(surface.parts[0].colour.has_value());
    for (const Triangle& triangle : surface.mesh.triangles) {
        const Vec3f facing = areaVector(surface.mesh, triangle).normalized().cast<float>();
        EXPECT_NEAR(surface.normals[triangle[0]].dot(facing), 1, 1e-5);
    }
}

TEST_F(MeshImport, EveryFormatAndEncodingGivesTheSameSurface) {
    for (const auto& [name, text] : textFiles()) {
        SCOPED_TRACE(name);
        expectBrick(read(name, text));
        expectBrick(read(name, "\xEF\xBB\xBF\n" + text.substr(0, text.size() - 1)));
        expectBrick(read("模型 1/Tést" + name, asUtf16(text)));
    }
    expectBrick(read("B.PLY", plyOf(brick(), true)));
    expectBrick(read("B.STL", stlOf(brick(), true) + "padding"));
    expectBrick(readGltf(R"({"nodes": [{"mesh": 0}]})"));
}

TEST_F(MeshImport, RefusesFilesThatAreCutShort) {
    auto files = textFiles();
    files.erase(files.begin());  // OBJ has no counts.
    files.insert(files.end(), {{"b.ply", plyOf(brick(), true)}, {"b.stl", stlOf(brick(), true)}});
    for (const auto& [name, bytes] : files) {
        for (std::size_t length = 0; length + 16 < bytes.size(); length += 7) {
            EXPECT_THAT(refusal(name, bytes.substr(0, length)), HasSubstr(name + ": ")) << length << " bytes";
        }
        EXPECT_THAT(refusal(name, bytes.substr(0, bytes.size() - 20)), HasSubstr("cut short"));
    }
    EXPECT_THAT(refusal("a.obj", objOf(brick()) + "f 1 2"), HasSubstr("cut short"));
    EXPECT_THAT(refusal("huge.off", "OFF\n99999999999 1 0\n0 0 0\n"), HasSubstr("cut short"));
}

TEST_F(MeshImport, RefusesWhatIsNoSurface) {
    EXPECT_THAT(refusal("empty.obj", ""), HasSubstr("empty.obj: the file is empty"));
    EXPECT_THAT(refusal("cloud.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\n"), HasSubstr("no triangles"));
    EXPECT_THAT(refusal("nan.obj", "v 0 0 0\nv nan 0 0\nv 0 1 0\nf 1 2 3\n"), HasSubstr("not a finite number"));
    EXPECT_THAT(refusal("dot.obj", "v 1 1 1\nv 1 1 1\nv 1 1 1\nf 1 2 3\n"), HasSubstr("one point"));
    EXPECT_THAT(refusal("notes.docx", "not a mesh at all"), HasSubstr("neither a scene"));
    EXPECT_THAT(refusal("scan.nii.gz", "x"), HasSubstr("not that of a NIfTI"));
    Mesh broken = brick();
    broken.triangles[3][1] = 50;
    EXPECT_THAT(refusal("index.obj", objOf(broken)), HasSubstr("index.obj: "));
    EXPECT_THAT(refusal("index.ply", plyOf(broken, false)), HasSubstr("names a vertex"));
}

TEST_F(MeshImport, DropsUnusedVerticesAndSplitsConcavePolygons) {
    const Surface surface =
        read("l.obj", "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 9 9 9\nf 3 4 5 6 1 2\n");
    EXPECT_EQ(count(surface.mesh.positions), 6);
    EXPECT_NEAR(area(surface.mesh), 3, 1e-9);
}

TEST_F(MeshImport, ReadsNumbersWithNoLeadingZero) {
    const Surface surface = read("dots.obj", "v .5 0 0\nv -.5 0 0\nv 0\t.25 0\nf 1 2 3\n");
    EXPECT_TRUE(surface.mesh.bounds().isApprox(Bounds(Vec3(-0.5, 0, 0), Vec3(0.5, 0.25, 0))));
}

TEST_F(MeshImport, KeepsTheFilesNormalsAndSmoothsWhereItHasNone) {
    const Surface given = read("n.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 3 4\nf 1//1 2//1 3//1\n");
    EXPECT_TRUE(given.normals[0].isApprox(Vec3f(0, 0.6F, 0.8F)));
    const Mesh ball = welded(tessellate(Sphere(), 32).mesh);
    const Surface smooth = read("ball.stl", stlOf(ball, true));
    EXPECT_EQ(smooth.mesh.positions.size(), ball.positions.size());
    for (int vertex = 0; vertex < count(smooth.normals); ++vertex) {
        EXPECT_GT(smooth.normals[vertex].cast<double>().dot(smooth.mesh.positions[vertex]), 0.99);
    }
}

TEST_F(MeshImport, AppliesNestedTransformsAndKeepsMirroredCopiesFacingOut) {
    const Surface surface = readGltf(R"({"nodes": [{"translation": [0, 10, 0], "children": [1, 2]}, {"mesh": 0},
                                                   {"mesh": 0, "scale": [-2, 1, 1], "translation": [-1, 0, 0]}]})");
    EXPECT_TRUE(surface.mesh.bounds().isApprox(Bounds(Vec3(-3, 10, 0), Vec3(1, 12, 3))));
    EXPECT_NEAR(signedVolume(surface.mesh), 6 + 12, 1e-6);
}

TEST_F(MeshImport, ASkinnedMeshFollowsItsJointsAndNotItsNode) {
    const Surface surface = readGltf(R"({"skins": [{"joints": [2], "inverseBindMatrices": 4}], "nodes": [
        {"children": [1, 2]}, {"mesh": 0, "skin": 0, "translation": [100, 0, 0]}, {"translation": [0, 5, 0]}]})",
                                     true);
    EXPECT_TRUE(surface.mesh.bounds().isApprox(Bounds(Vec3(0, 4, 0), Vec3(1, 6, 3))));
}

TEST_F(MeshImport, ReadsAnEmbeddedTextureAndItsTint) {
    const Surface surface = readGltf(R"({"nodes": [{"mesh": 0}], "textures": [{"source": 0}],
        "images": [{"uri": "data:image/png;base64,UDYgMSAyIDI1NQr/AAAAAP8="}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 1], "roughnessFactor": 0.25,
                                                "baseColorTexture": {"index": 0}}}]})");
    ASSERT_TRUE(surface.parts[0].texture);
    EXPECT_THAT(surface.parts[0].texture->rgba, ElementsAre(255, 0, 0, 255, 0, 0, 255, 255));
    EXPECT_EQ(surface.parts[0].colour, Vec3f(0.5F, 1, 1));
    EXPECT_EQ(surface.parts[0].roughness, 0.25F);
}

TEST_F(MeshImport, FindsATextureByAWindowsPathWithItsTopRowAtZero) {
    folder.write("Maps/SKIN.ppm", redOverBlue);
    folder.write("LOOK.MTL", asUtf16("newmtl skin\nKd 0 0 0\nmap_Kd C:\\art\\maps\\skin.ppm\n"));
    const Surface surface = read("a.obj", texturedTriangle);
    ASSERT_TRUE(surface.parts[0].texture);
    EXPECT_EQ(surface.parts[0].colour, Vec3f::Ones());
    EXPECT_EQ(surface.uvs[2], Eigen::Vector2f(0, 0));
    EXPECT_TRUE(warnings.empty());
}

TEST_F(MeshImport, MissingLooksAreWarnings) {
    EXPECT_FALSE(read("a.obj", texturedTriangle).parts[0].colour.has_value());
    folder.write("look.mtl", "newmtl skin\nKd 1 0 0\nmap_Kd gone.png\n");
    EXPECT_EQ(read("a.obj", texturedTriangle).parts[0].colour, Vec3f(1, 0, 0));
    folder.write("gone.png", "not a picture");
    EXPECT_FALSE(read("a.obj", texturedTriangle).parts[0].texture);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("look.mtl"), AllOf(HasSubstr("gone.png"), HasSubstr("not found")),
                                      HasSubstr("is not a PNG")));
}

TEST_F(MeshImport, VertexColoursBecomeLinear) {
    const Surface surface = read("c.obj", "v 0 0 0 1 0.5 0\nv 1 0 0 1 1 1\nv 0 1 0 0 0 1\nf 1 2 3\n");
    ASSERT_EQ(count(surface.colours), 3);
    EXPECT_TRUE(surface.colours[0].isApprox(Eigen::Vector4f(1, 0.214F, 0, 1), 1e-3F));
}

TEST_F(MeshImport, StopsWhenAsked) {
    std::stop_source source;
    const Progress progress{.stop = source.get_token(), .onStage = [&](auto, auto) { source.request_stop(); }};
    EXPECT_THROW(readMesh(folder.write("a.obj", objOf(brick())), progress), Cancelled);
}

TEST_F(MeshImport, AnExportedPoseComesBackWithItsLooks) {
    folder.write("skin.ppm", redOverBlue);
    folder.write("look.mtl", "newmtl skin\nmap_Kd skin.ppm\n");
    const auto sheet = std::make_shared<const Surface>(read("a.obj", texturedTriangle));
    const auto solid = std::make_shared<const Surface>(read("b.obj", objOf(brick())));
    std::vector<PosedSurface> posed{{"a sheet\nv 9 9 9", sheet, sheet->mesh.positions, sheet->normals},
                                    {"brick", solid, solid->mesh.positions, solid->normals, Vec3f(0, 1, 0)}};
    for (Vec3& position : posed[1].positions) position.z() += 5;
    writeObj(folder / "my pose.obj", posed);

    const Surface back = *readMesh(folder / "my pose.obj").surface;
    EXPECT_TRUE(back.mesh.bounds().isApprox(Bounds(Vec3::Zero(), Vec3(1, 2, 8))));
    ASSERT_EQ(count(back.parts), 2);
    ASSERT_TRUE(back.parts[0].texture);
    EXPECT_EQ(back.parts[0].texture->rgba, sheet->parts[0].texture->rgba);
    EXPECT_EQ(back.uvs[2], sheet->uvs[2]);
    EXPECT_TRUE(back.parts[1].colour->isApprox(Vec3f(0, 1, 0)));
    EXPECT_EQ(back.parts[1].triangleCount, 12);
}

TEST(RealMeshes, EveryOneImportsWithUnitNormals) {
    const char* data = std::getenv("SUPPLE_TEST_DATA");
    if (data == nullptr) GTEST_SKIP() << "set SUPPLE_TEST_DATA to a folder of meshes";
    const std::set<std::string> formats{".obj", ".ply", ".stl", ".fbx", ".glb"};
    for (const auto& entry : fs::recursive_directory_iterator(data)) {
        if (!formats.contains(extensionOf(entry.path()))) continue;
        if (entry.path().stem().string().ends_with("clip_only")) continue;
        const ImportedMesh mesh = readMesh(entry.path());
        EXPECT_EQ(mesh.surface->normals.size(), mesh.surface->mesh.positions.size()) << entry.path();
        const auto isUnit = [](const Vec3f& normal) { return std::abs(normal.norm() - 1) < 1e-4F; };
        EXPECT_TRUE(std::ranges::all_of(mesh.surface->normals, isUnit)) << entry.path();
    }
}

}  // namespace
}  // namespace supple
