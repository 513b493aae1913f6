#include <cstring>
#include <sstream>

#include "core/io/text.hpp"
#include "runs.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A cube of quads with a vertex that no face uses, whose faces come in no order of material and name the last vertex
/// first. Each corner's UV is its vertex's x and y.
constexpr auto quadCube = R"(mtllib cube.mtl
v 0 0 0
v 0 0 1
v 0.5 0.25 0.75
v 0 1 0
v 0 1 1
v 1 0 0
v 1 0 1
v 1 1 0
v +1 1,0 1e0
vt 0 0
vt 0 1
vt 1 0
vt 1 1
usemtl red
f -1/4 7/3 6/3 8/4
usemtl blue
f 1/1 2/1 5/2 4/2
g other
usemtl red
f 1/1 6/3 7/3 2/1
f 4/2 5/2 9/4
f 4/2 9/4 8/4
usemtl blue
f 1/1 4/2 8/4 6/3
f 2/1 7/3 9/4 5/2
)";

const std::vector<Vec3> cubeVertices{{0, 0, 0}, {0, 0, 1}, {0.5, 0.25, 0.75}, {0, 1, 0}, {0, 1, 1},
                                     {1, 0, 0}, {1, 0, 1}, {1, 1, 0},         {1, 1, 1}};
const std::vector<std::vector<int>> cubePolygons{{8, 6, 5, 7}, {0, 1, 4, 3}, {0, 5, 6, 1}, {3, 4, 8},
                                                 {3, 8, 7},    {0, 3, 7, 5}, {1, 6, 8, 4}};

struct ObjContent {
    explicit ObjContent(const std::filesystem::path& path) {
        std::istringstream text(readText(path));
        std::string material;
        for (std::string line, word; std::getline(text, line);) {
            std::istringstream words(line);
            words >> word;
            if (word == "usemtl") words >> material;
            if (word == "v" || word == "vt") {
                Vec3& values = (word == "v" ? vertices : uvs).emplace_back(0, 0, 0);
                words >> values.x() >> values.y() >> values.z();
            }
            if (word != "f") continue;
            materials += material.front();
            for (polygons.emplace_back(); words >> word;) {
                polygons.back().push_back(std::stoi(word) - 1);
                if (!uvs.empty())
                    cornerUvs.emplace_back(polygons.back().back(),
                                           uvs.at(std::stoi(word.substr(word.find('/') + 1)) - 1));
            }
        }
    }

    std::vector<Vec3> vertices;
    std::vector<Vec3> uvs;
    std::vector<std::vector<int>> polygons;
    std::vector<std::pair<int, Vec3>> cornerUvs;
    std::string materials;  ///< The first letter of each polygon's.
};

class SourceMeshExport : public ExportTest {
protected:
    /// Each body is that file, scaled by a tenth, and glides along x at 1 m/s for half a second.
    Reel glide(const std::vector<std::string>& files) const {
        Json scene{{"supple", 1}, {"gravity", {0, 0, 0}}};
        for (const std::string& file : files) {
            scene["bodies"].push_back({{"shape", {{"mesh", file}, {"scale", 0.1}}},
                                       {"placement", {{"translate", {0, 0, scene["bodies"].size()}}}},
                                       {"velocity", {1, 0, 0}},
                                       {"model", {{"quality", "draft"}, {"resolution", 6}}}});
        }
        return run(scene.dump(), 0.5);
    }

    static void expectTheCube(const std::vector<Vec3>& vertices, const Vec3& shift) {
        ASSERT_EQ(vertices.size(), cubeVertices.size());
        for (int vertex = 0; vertex < count(vertices); ++vertex)
            EXPECT_LT((vertices[vertex] - 0.1 * cubeVertices[vertex] - shift).norm(), 1e-6) << vertex;
    }

    [[nodiscard]] std::vector<Vec3> lastFrame(const std::string& cache) const {
        const std::string bytes = readBytes(folder / cache);
        std::int32_t points = 0;
        std::memcpy(&points, bytes.data() + 16, sizeof points);
        std::vector<Vec3> frame;
        for (std::size_t at = bytes.size() - 12 * points; at < bytes.size(); at += 12) {
            std::array<float, 3> point{};
            std::memcpy(point.data(), bytes.data() + at, sizeof point);
            frame.emplace_back(point[0], point[1], point[2]);
        }
        return frame;
    }

    std::filesystem::path cube = inputs.write("cube.obj", quadCube);
    std::filesystem::path library = inputs.write("cube.mtl", "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n");
};

TEST_F(SourceMeshExport, AnObjKeepsItsVerticesPolygonsUvsAndMaterials) {
    const Reel reel = glide({"cube.obj"});
    write(reel, "last.obj", {.sourceMesh = true});
    write(reel, "cache.pc2", {.sourceMesh = true});
    expectTheCube(ObjContent(folder / "last.obj").vertices, {0.5, 0, 0});
    expectTheCube(lastFrame("cache.pc2"), {0.5, 0, 0});
    for (const char* name : {"last.obj", "cache_mesh.obj"}) {
        const ObjContent written(folder / name);
        EXPECT_EQ(written.polygons, cubePolygons);
        EXPECT_EQ(written.materials, "rbrrrbb");
        ASSERT_EQ(written.cornerUvs.size(), 26);
        for (const auto& [vertex, uv] : written.cornerUvs) EXPECT_EQ(uv.head<2>(), cubeVertices[vertex].head<2>());
    }
}

TEST_F(SourceMeshExport, SoDoPlyOffAndFbxAndEachBodyGetsACache) {
    std::ostringstream records;
    std::ostringstream fbx;
    fbx << "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
        << "Model: 2, \"Model::cube\", \"Mesh\" {\n}\nGeometry: 1, \"Geometry::cube\", \"Mesh\" {\nVertices: *27 "
           "{\na: ";
    for (const Vec3& vertex : cubeVertices) {
        records << vertex.x() << ' ' << vertex.y() << ' ' << vertex.z() << '\n';
        fbx << (&vertex == cubeVertices.data() ? "" : ",") << vertex.x() << ',' << vertex.y() << ',' << vertex.z();
    }
    fbx << "\n}\nPolygonVertexIndex: *26 {\na: ";
    for (const std::vector<int>& polygon : cubePolygons) {
        records << polygon.size();
        for (const int& vertex : polygon) {
            records << ' ' << vertex;
            fbx << (&vertex == cubePolygons[0].data() ? "" : ",") << (vertex == polygon.back() ? ~vertex : vertex);
        }
        records << '\n';
    }
    inputs.write("cube.fbx", fbx.str() + "\n}\n}\n}\nConnections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\n}\n");
    inputs.write("cube.off", "OFF\n9 7 0\n" + records.str());
    inputs.write("cube.ply",
                 "ply\nformat ascii 1.0\nelement vertex 9\nproperty float x\nproperty float y\nproperty float z\n"
                 "element face 7\nproperty list uchar int vertex_indices\nend_header\n" +
                     records.str());
    write(glide({"cube.ply", "cube.off", "cube.fbx"}), "cache.pc2", {.sourceMesh = true});
    EXPECT_EQ(lastFrame("cache.pc2").size(), 27);
    std::vector<std::vector<int>> polygons;
    for (int body = 0; body < 3; ++body) {
        expectTheCube(lastFrame("cache_body" + std::to_string(body + 1) + ".pc2"), Vec3(0.5, 0, body));
        for (const std::vector<int>& polygon : cubePolygons) {
            for (int& vertex : polygons.emplace_back(polygon)) vertex += 9 * body;
        }
    }
    EXPECT_EQ(ObjContent(folder / "cache_mesh.obj").polygons, polygons);
}

TEST_F(SourceMeshExport, AnStlIsWeldedInOrderOfUse) {
    std::string text = "solid corner\n";
    const std::array points{"1 0 0", "0 0 0", "0 1 0", "0 0 1"};
    const std::vector<std::vector<int>> triangles{{0, 1, 2}, {1, 0, 3}, {1, 3, 2}, {0, 2, 3}};
    for (const std::vector<int>& triangle : triangles) {
        text += "facet normal 0 0 0\nouter loop\n";
        for (const int vertex : triangle) text += std::string("vertex ") + points[vertex] + '\n';
        text += "endloop\nendfacet\n";
    }
    inputs.write("corner.stl", text + "endsolid corner\n");
    write(glide({"corner.stl"}), "last.obj", {.sourceMesh = true});
    const ObjContent written(folder / "last.obj");
    EXPECT_EQ(written.polygons, triangles);
    ASSERT_EQ(written.vertices.size(), 4);
    EXPECT_LT((written.vertices[0] - Vec3(0.6, 0, 0)).norm(), 1e-6);
}

TEST_F(SourceMeshExport, AFileThatHasChangedOrHasNoNumberingIsRefused) {
    const Reel reel = glide({"cube.obj"});
    inputs.write("cube.obj", std::string(quadCube) + "f 1 2 3\n");
    EXPECT_THAT(complaintOf<InputError>([&] { write(reel, "a.pc2", {.sourceMesh = true}); }),
                HasSubstr("cube.obj: it has changed"));
    inputs.write("a.node", "4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n");
    inputs.write("a.ele", "1 4 0\n1 1 2 3 4\n");
    EXPECT_THAT(complaintOf<InputError>([&] { write(glide({"a.node"}), "a.obj", {.sourceMesh = true}); }),
                HasSubstr("only from OBJ"));
    EXPECT_THAT(folder.names(), ElementsAre());
}

}  // namespace
}  // namespace supple
