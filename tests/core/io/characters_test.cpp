#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <gmock/gmock.h>
#include <meshoptimizer.h>

#include "core/format/scene_file.hpp"
#include "core/geometry/measure.hpp"
#include "core/io/rig/motion_reader.hpp"
#include "core/model/rig/retarget.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "played.hpp"
#include "tests/support/character_files.hpp"
#include "tests/support/designs.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class Characters : public testing::Test {
protected:
    ImportedMesh read(const std::string& name, const std::string& bytes) {
        return readMesh(folder.write(name, bytes), progress);
    }
    ImportedMesh read() { return read("brick.gltf", file.json.dump()); }
    static bool reaches(const ImportedMesh& mesh, double time, const Vec3& place) {
        return holds(played(mesh.rig, mesh.rig->clips.at(0), time), place, 1e-3);
    }
    static bool bends(const ImportedMesh& mesh) {
        return reaches(mesh, 0, {1, 2, 3}) && reaches(mesh, 1, {-1, 2, 3}) && reaches(mesh, 1, {1, 0, 3});
    }
    std::shared_ptr<const Model> build(const std::string& rig) {
        read();
        const auto scene = folder.write(
            "a.json",
            R"({"supple": 1, "bodies": [{"shape": {"mesh": "brick.gltf"}, "model": {"quality": "draft"}, "rig": )" +
                rig + "}]}");
        return buildModel(openScene(scene).bodies[0].design, progress);
    }

    GltfBrick file;
    ScratchFolder folder;
    std::vector<std::string> warnings;
    Progress progress{.onWarning = [this](const std::string& text) { warnings.push_back(text); }};
};

TEST_F(Characters, IntegersStandForTheirNumbers) {
    file.setAttribute<std::int16_t>("POSITION", "VEC3", [](const Vec3& at) { return at; });
    file.setAttribute<std::uint8_t>("WEIGHTS_0", "VEC4", [](const Vec3&) { return std::array{255, 0, 0, 0}; }, true);
    file.setAttribute<std::uint16_t>("TEXCOORD_0", "VEC2", [](const Vec3&) { return std::array{65535, 13107}; }, true);
    file.setAttribute<std::uint8_t>("COLOR_0", "VEC3", [](const Vec3&) { return std::array{255, 0, 51}; }, true);
    file.sampler()["output"] = file.add<std::int16_t>({0, 0, 0, 32767, 0, 0, -23170, -23170}, "VEC4", true);
    const ImportedMesh mesh = read();
    EXPECT_TRUE(bends(mesh));
    EXPECT_EQ(mesh.surface->uvs.at(0), Eigen::Vector2f(1, 0.2F));
    EXPECT_EQ(mesh.surface->colours.at(0), Eigen::Vector4f(1, 0, 0.2F, 1));
}

TEST_F(Characters, MeshoptAndDracoAreUnpacked) {
    std::vector<float> positions;
    for (const Vec3& position : brick().positions) appendAll(positions, position);
    std::vector<unsigned char> packed(meshopt_encodeVertexBufferBound(8, 12));
    packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), positions.data(), 8, 12));
    Json packing = file.json["bufferViews"][file.addView(bytesOf(packed))];
    packing.update({{"count", 8}, {"byteStride", 12}, {"mode", "ATTRIBUTES"}});
    file.json["bufferViews"][0]["extensions"]["EXT_meshopt_compression"] = packing;
    file.json["buffers"][0].erase("uri");
    EXPECT_TRUE(bends(read()));

    draco::TriangleSoupMeshBuilder builder;
    builder.Start(12);
    const int id = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    for (int face = 0; face < 12; ++face) {
        const auto [a, b, c] = brick().triangles[face];
        builder.SetAttributeValuesForFace(id, draco::FaceIndex(face), &positions[3 * a], &positions[3 * b],
                                          &positions[3 * c]);
    }
    draco::EncoderBuffer buffer;
    ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
    const int view = file.addView({buffer.data(), buffer.size()});
    file.primitive() = parseJson(
        R"({"attributes": {"POSITION": 0}, "extensions": {"KHR_draco_mesh_compression": {"attributes": {"POSITION": 0}}}})");
    file.primitive()["extensions"]["KHR_draco_mesh_compression"]["bufferView"] = view;
    EXPECT_NEAR(signedVolume(read().surface->mesh), 6, 1e-6);
}

TEST_F(Characters, ATextureTransformTurnsAboutTheOriginAndAGlossyMaterialKeepsItsColour) {
    file.setAttribute<float>("TEXCOORD_1", "VEC2", [](const Vec3&) { return std::array{1, 0}; });
    file.primitive()["material"] = 0;
    file.json.update(parseJson(
        R"({"textures": [{"source": 0}], "images": [{"uri": "data:image/png;base64,UDYgMSAyIDI1NQr/AAAAAP8="}],
        "materials": [{"alphaMode": "MASK", "extensions": {"KHR_materials_pbrSpecularGlossiness": {
            "diffuseFactor": [1, 0, 0, 1], "glossinessFactor": 0.75, "diffuseTexture": {"index": 0, "extensions": {
            "KHR_texture_transform": {"texCoord": 1, "offset": [0, 1], "rotation": 1.57079633, "scale": [0.5, 0.5]}}}}}}]})"));
    const Surface surface = *read().surface;
    EXPECT_LT((surface.uvs.at(0) - Eigen::Vector2f(0, 0.5F)).norm(), 1e-6);
    EXPECT_EQ(surface.parts[0].colour, Vec3f::UnitX());
    EXPECT_EQ(surface.parts[0].roughness, 0.25F);
    EXPECT_EQ(surface.parts[0].cutoff, 0.5F);
}

TEST_F(Characters, NamesMayRepeatOrBeMissingAndASecondSkinNeedsNoBindMatrices) {
    file.json["nodes"][0]["name"] = "knee";
    EXPECT_THAT(namesOf(read().rig->joints), ElementsAre("knee", "knee 2"));
    file.json["nodes"][0].erase("name");
    file.json["skins"].push_back(parseJson(R"({"joints": [1, 1]})"));
    file.json["nodes"].push_back({{"mesh", 0}, {"skin", 1}});
    file.json["scenes"][0]["nodes"].push_back(3);
    const ImportedMesh mesh = read("brick.obj", file.json.dump());
    EXPECT_TRUE(bends(mesh));
    EXPECT_TRUE(reaches(mesh, 1, {-2, 2, 3}));
}

TEST_F(Characters, StepAndSplineKeysPlayAsTheFileSays) {
    file.sampler()["interpolation"] = "STEP";
    EXPECT_FALSE(reaches(read(), 0.99, {-1, 2, 3}));
    EXPECT_TRUE(reaches(read(), 0.99, {1, 2, 3}));
    // Leaving at 8 a second and arriving at rest, it is 1 beyond the middle at half time.
    file.json["animations"][0]["channels"][0]["target"]["path"] = "translation";
    const int output = file.add<float>({0, 0, 0, 0, 1, 0, 8, 0, 0, 0, 0, 0, 2, 1, 0, 0, 0, 0}, "VEC3");
    file.sampler().update({{"interpolation", "CUBICSPLINE"}, {"output", output}});
    EXPECT_TRUE(reaches(read(), 0.5, {3, 2, 3}));
}

TEST_F(Characters, WhatCannotBeUsedIsNamed) {
    file.json["animations"][0]["channels"].push_back(parseJson(R"({"sampler": 0, "target": {"path": "pointer"}})"));
    file.sampler()["output"] = file.add<float>({0, 0, 0, 1, 0, 0, 0, 1}, "VEC4");
    build("{}");
    EXPECT_THAT(warnings, Contains(HasSubstr("a channel of the clip \"bend\" is left out")));
    EXPECT_THAT(warnings, Contains(HasSubstr("the clip \"bend\" moves nothing")));
    file.json["extensionsRequired"] = {"KHR_texture_basisu"};
    EXPECT_THAT(complaintOf<InputError>([&] { read(); }), HasSubstr("KHR_texture_basisu"));
}

TEST_F(Characters, ShapesThatComeOutOtherwiseThanTheyWentInSaySo) {
    const auto buildMesh = [&](Mesh mesh) {
        BodyDesign design = meshDesign(std::move(mesh));
        design.model.quality = Quality::Draft;
        warnings.clear();
        buildModel(design, progress);
    };
    Mesh tube = brick();
    std::erase_if(tube.triangles, [&](const Triangle& triangle) { return areaVector(tube, triangle).z() != 0; });
    buildMesh(tube);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("2 openings, as a garment or a bowl has, and is filled solid")));
    buildMesh(sheetMesh(1));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("encloses no volume")));
    buildMesh(brick());
    EXPECT_THAT(warnings, ElementsAre());
    EXPECT_THAT(complaintOf<InputError>([&] { buildMesh({{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}, {{0, 1, 2}}}); }),
                HasSubstr("lie on a line"));

    openScene(folder.write("big.obj", objOf(brick({100, 200, 300}))), progress);
    read("mixed.mesh",
         "MeshVersionFormatted 1\nDimension 3\nVertices 4\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n"
         "Prisms 1\n1 2 3 4 1 2 1\nTetrahedra 1\n1 2 3 4 1\nEnd\n");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("would be 300 m long, so it is scaled to 0.51 m"),
                                      HasSubstr("1 of its elements are left out")));
}

TEST_F(Characters, BothVersionsOfVrmGiveRolesAndSprings) {
    for (
        const char* extensions :
        {R"({"VRM": {"humanoid": {"humanBones": [{"bone": "hips", "node": 0}]}, "secondaryAnimation": {"boneGroups": [{"bones": [1]}]}}})",
         R"({"VRMC_vrm": {"humanoid": {"humanBones": {"hips": {"node": 0}}}}, "VRMC_springBone": {"springs": [{"joints": [{"node": 1}]}]}})"}) {
        file.json["extensions"] = parseJson(extensions);
        EXPECT_EQ(read("avatar.vrm", file.json.dump()).rig->joints[0].role, "hips");
        const auto model = build(R"({"release_springs": true})");
        EXPECT_FALSE(model->rig->joints[0].released);
        EXPECT_TRUE(model->rig->joints[1].released);
    }
}

TEST_F(Characters, FbxPivotsAndPreAndPostRotationsFollowAutodesksFormula) {
    const auto vector = [](const std::string& name, const std::string& numbers) {
        return "\nP: \"" + name + R"(", "Vector3D", "", "A",)" + numbers;
    };
    const std::string raised = FbxBrick().knee;
    const std::string turnedBind = "0,1,0,0,-1,0,0,0,0,0,1,0,1,0,0,1";
    for (const FbxBrick& fbx : std::vector<FbxBrick>{
             {},
             {vector("RotationPivot", "0,1,0") + vector("ScalingPivot", "0,1,0"), "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1"},
             {raised + vector("PostRotation", "0,0,90"), turnedBind},
             {raised + vector("PreRotation", "0,0,-90"), turnedBind}}) {
        const ImportedMesh mesh = read("brick.fbx", fbx.text());
        EXPECT_TRUE(bends(mesh)) << fbx.knee;
        EXPECT_LT((mesh.rig->joints[1].bind.translation() - Vec3::UnitY()).norm(), 1e-9) << fbx.knee;
    }
    EXPECT_TRUE(
        reaches(read("brick.fbx", FbxBrick{.mesh = vector("GeometricTranslation", "0,0,5")}.text()), 1, {-1, 2, 8}));
    EXPECT_TRUE(reaches(read("brick.fbx", FbxBrick{.degrees = "0,360"}.text()), 0.25, {-1, 2, 3}));
}

TEST_F(Characters, MotionComesFromFbxOrGltfWithOrWithoutAMesh) {
    const ImportedMesh mesh = read();
    const std::string whole = file.json.dump();
    file.json["nodes"][2] = Json::object();
    for (const std::string& bytes : {FbxBrick().text(), FbxBrick{.withMesh = false}.text(), whole, file.json.dump()}) {
        const auto path = folder.write("motion", bytes);
        EXPECT_TRUE(holds(played(mesh.rig, retarget(readMotion(path, "bend"), *mesh.rig), 1), {-1, 2, 3}));
        EXPECT_THAT(complaintOf<InputError>([&] { readMotion(path, "walk"); }), HasSubstr(R"(it has "bend")"));
    }
}

}  // namespace
}  // namespace supple::test
