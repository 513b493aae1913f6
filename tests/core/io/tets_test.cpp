#include <gmock/gmock.h>

#include <random>

#include "core/geometry/measure.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/tets/tet_formats.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// Each file holds the same two tetrahedra, one of them inside out, and a triangle where the format has those.
const std::string gmsh1 =
    "$NOD\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n9 1 1 1\n$ENDNOD\n$ELM\n3\n1 2 1 1 3 1 2 3\n2 4 1 1 4 1 2 3 4\n3 4 1 "
    "1 4 2 4 3 9\n$ENDELM\n";
const std::string gmsh2 =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n3 1 \"a b\"\n$EndPhysicalNames\n$Nodes\n5\n1 0 0 0\n2 1 "
    "0 0\n3 0 1 0\n4 0 0 1\n9 1 1 1\n$EndNodes\n$Elements\n3\n1 2 2 0 1 1 2 3\n2 4 2 0 1 1 2 3 4\n3 4 0 2 4 3 "
    "9\n$EndElements\n";
const std::string gmsh4 =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n2 5 1 9\n1 1 1 1\n1\n0 0 0 0.5\n3 1 0 4\n2\n3\n4\n9\n1 0 0\n0 1 "
    "0\n0 0 1\n1 1 1\n$EndNodes\n$Elements\n2 3 1 3\n2 1 2 1\n1 1 2 3\n3 1 4 2\n2 1 2 3 4\n3 2 4 3 9\n$EndElements\n";
const std::string gmsh40 =
    "$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 5\n1 3 0 5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n9 1 1 "
    "1\n$EndNodes\n$Elements\n1 2\n1 3 4 2\n2 1 2 3 4\n3 2 4 3 9\n$EndElements\n";
const std::string medit =
    "MeshVersionFormatted 1\nDimension\n3\n# a note\nVertices\n5\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 1 1 "
    "1\nTriangles 1\n1 2 3 0\nTetrahedra\n2\n1 2 3 4 0\n2 4 3 5 0\nEnd\n";
const std::string tetGenNodes =
    "# nodes\n5 3 1 1\n0 0 0 0 7 1\n1 1 0 0 7 1\n2 0 +1 0 7 1\n3 0 0 1e0 7 1\n4 1 1 1 7 1\n";
const std::string tetGenElements = "2 4 1\n0 0 1 2 3 5\n1 1 3 2 4 5\n# the end";

std::string binaryGmsh(bool four) {
    constexpr std::array<double, 15> points{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1};
    std::string bytes = four ? "$MeshFormat\n4.1 1 8\n" : "$MeshFormat\n2.2 1 8\n";
    appendRaw(bytes, 1);
    bytes += four ? "\n$EndMeshFormat\n$Nodes\n" : "\n$EndMeshFormat\n$Nodes\n5\n";
    if (four) {
        appendRaw(bytes, std::array<std::int64_t, 4>{1, 5, 1, 5});
        appendRaw(bytes, std::array{3, 1, 0});
        appendRaw(bytes, std::array<std::int64_t, 6>{5, 1, 2, 3, 4, 5});
    }
    for (int i = 0; i < 15; ++i) {
        if (!four && i % 3 == 0) appendRaw(bytes, i / 3 + 1);
        appendRaw(bytes, points[i]);
    }
    bytes += four ? "\n$EndNodes\n$Elements\n" : "\n$EndNodes\n$Elements\n2\n";
    if (four) {
        appendRaw(bytes, std::array<std::int64_t, 4>{1, 2, 1, 2});
        appendRaw(bytes, std::array{3, 1, 4});
        appendRaw(bytes, std::array<std::int64_t, 11>{2, 1, 1, 2, 3, 4, 2, 2, 4, 3, 5});
    } else {
        appendRaw(bytes, std::array{4, 2, 1, 1, 7, 1, 2, 3, 4, 2, 7, 2, 4, 3, 5});
    }
    return bytes + "\n$EndElements\n";
}

TEST(TetFiles, EveryFormatGivesTheSameMesh) {
    const ScratchFolder folder;
    folder.write("A.ELE", tetGenElements);
    std::string windows = "\xEF\xBB\xBF";
    for (const char letter : gmsh2) windows += letter == '\n' ? "\r\n" : std::string(1, letter);
    const std::vector<std::pair<std::string, std::string>> files{{"1.msh", gmsh1},
                                                                 {"2.msh", gmsh2},
                                                                 {"40.msh", gmsh40},
                                                                 {"41.msh", gmsh4},
                                                                 {"2b.msh", binaryGmsh(false)},
                                                                 {"4b.msh", binaryGmsh(true)},
                                                                 {"w.MSH", windows},
                                                                 {"m.mesh", medit},
                                                                 {"A.node", tetGenNodes}};
    for (const auto& [name, content] : files) {
        const ImportedMesh mesh = readMesh(folder.write(name, content));
        EXPECT_EQ(count(mesh.tets->tets), 2) << name;
        EXPECT_EQ(count(mesh.surface->mesh.triangles), 6) << name;
        EXPECT_NEAR(signedVolume(mesh.surface->mesh), 0.5, 1e-12) << name;
    }
}

TEST(TetFiles, ABadOneIsRefusedWithItsNameAndTheCause) {
    const ScratchFolder folder;
    const auto refusal = [&](const char* name, const std::string& content) {
        return complaintOf<InputError>([&] { readMesh(folder.write(name, content)); });
    };
    EXPECT_THAT(refusal("alone.node", tetGenNodes), AllOf(HasSubstr("alone.node"), HasSubstr("alone.ele")));
    EXPECT_THAT(refusal("half.msh", gmsh2.substr(0, 120)), AllOf(HasSubstr("half.msh"), HasSubstr("ends too early")));
    EXPECT_THAT(refusal("huge.msh", "$NOD\n4000000\n1 0 0 0\n"), HasSubstr("ends before its 4000000 items"));
    EXPECT_THAT(refusal("comma.msh", "$NOD\n1\n1 0,5 0 0\n"), AllOf(HasSubstr("line 3"), HasSubstr("need a point")));
    EXPECT_THAT(refusal("flat.mesh", medit.substr(0, medit.find("Tetra"))), HasSubstr("no tetrahedra"));
}

TEST(TetFiles, DamageGivesASoundMeshOrAnInputError) {
    std::mt19937 random(1);
    const std::vector<std::string> seeds{gmsh1, gmsh2,      gmsh4, gmsh40, binaryGmsh(false), binaryGmsh(true),
                                         medit, tetGenNodes};
    int refused = 0;
    for (int trial = 0; trial < 4000; ++trial) {
        const int format = trial % count(seeds);
        std::string bytes = seeds[format];
        bytes[random() % bytes.size()] = "09- \n$#e\xFF"[random() % 9];
        if (trial % 3 == 0) bytes.resize(random() % bytes.size());
        try {
            const TetMesh mesh = tidied(format < 6    ? parseGmsh(bytes)
                                        : format == 6 ? parseMedit(bytes)
                                                      : parseTetGen(bytes, tetGenElements));
            for (const Tet& tet : mesh.tets) ASSERT_GT(mesh.edges(tet).determinant(), 0);
        } catch (const InputError&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace supple
