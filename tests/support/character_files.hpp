#pragma once

#include <nlohmann/json.hpp>

#include "core/io/bytes.hpp"
#include "core/io/json.hpp"
#include "tests/support/mesh_files.hpp"

// A brick of 1 × 2 × 3 on the bones "hip" and "knee", as files. Its top follows the knee, which lies 1 above the hip.
// In one second the knee turns by 90° about z, which takes the corner (1, 2, 3) to (−1, 2, 3).
namespace supple {

struct GltfBrick {
    Json json = parseJson(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 2]}],
        "nodes": [{"name": "hip", "children": [1]}, {"name": "knee", "translation": [0, 1, 0]}, {"mesh": 0, "skin": 0}],
        "meshes": [{"primitives": [{}]}], "skins": [{"joints": [0, 1]}],
        "animations": [{"name": "bend", "samplers": [{}], "channels": [{"sampler": 0, "target": {"node": 1, "path": "rotation"}}]}]})");

    GltfBrick() {
        setAttribute<float>("POSITION", "VEC3", [](const Vec3& at) { return std::array{at.x(), at.y(), at.z()}; });
        setAttribute<std::uint8_t>("JOINTS_0", "VEC4",
                                   [](const Vec3& at) { return std::array{at.y() / 2, 0.0, 0.0, 0.0}; });
        setAttribute<float>("WEIGHTS_0", "VEC4", [](const Vec3&) { return std::array{1, 0, 0, 0}; });
        std::vector<std::uint16_t> corners;
        for (const Triangle& triangle : brick().triangles) appendAll(corners, triangle);
        primitive()["indices"] = add(corners, "SCALAR");
        json["skins"][0]["inverseBindMatrices"] = add<float>(
            {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1}, "MAT4");
        sampler() = {{"input", add<float>({0, 1}, "SCALAR")}, {"output", add<float>({0, 0, 0, 1, 0, 0, 1, 1}, "VEC4")}};
    }

    Json& primitive() { return json["meshes"][0]["primitives"][0]; }
    Json& sampler() { return json["animations"][0]["samplers"][0]; }

    int addView(std::string_view bytes) {
        json["buffers"].push_back(
            {{"byteLength", bytes.size()}, {"uri", "data:application/octet-stream;base64," + toBase64(bytes)}});
        json["bufferViews"].push_back({{"buffer", json["buffers"].size() - 1}, {"byteLength", bytes.size()}});
        return count(json["bufferViews"]) - 1;
    }

    template <class Number>
    int add(const std::vector<Number>& numbers, const std::string& type, bool normalised = false) {
        const int width = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
        const int component = std::is_same_v<Number, float>
                                  ? 5126
                                  : 5118 + 2 * static_cast<int>(sizeof(Number)) + (std::is_signed_v<Number> ? 0 : 1);
        const int view = addView(bytesOf(numbers));
        json["accessors"].push_back({{"bufferView", view},
                                     {"componentType", component},
                                     {"count", count(numbers) / width},
                                     {"type", type},
                                     {"normalized", normalised}});
        return count(json["accessors"]) - 1;
    }

    template <class Number>
    void setAttribute(const char* name, const std::string& type, const auto& valueAt, bool normalised = false) {
        std::vector<Number> numbers;
        for (const Vec3& position : brick().positions) appendAll(numbers, valueAt(position));
        const int accessor = add(numbers, type, normalised);
        primitive()["attributes"][name] = accessor;
    }

    /// Adds the morph target "swell", which adds one to z at the top, and which the clip takes from 0 to 1.
    void addSwelling() {
        std::vector<float> offsets;
        for (const Vec3& position : brick().positions) appendAll(offsets, Vec3(0, 0, position.y() / 2));
        const int target = add(offsets, "VEC3");
        primitive()["targets"].push_back({{"POSITION", target}});
        json["meshes"][0].update(parseJson(R"({"weights": [0.25], "extras": {"targetNames": ["swell"]}})"));
        const int ramp = sampler()["input"];
        json["animations"][0]["samplers"].push_back({{"input", ramp}, {"output", ramp}});
        json["animations"][0]["channels"].push_back(
            parseJson(R"({"sampler": 1, "target": {"node": 2, "path": "weights"}})"));
    }
};

struct FbxBrick {
    std::string knee = R"(P: "Lcl Translation", "Lcl Translation", "", "A",0,1,0)";
    std::string kneeBind = "1,0,0,0,0,1,0,0,0,0,1,0,0,-1,0,1";
    std::string mesh;  ///< Its properties.
    std::string degrees = "0,90";
    bool withMesh = true;

    [[nodiscard]] std::string text() const {
        const auto array = [](const std::string& name, const std::string& list) {
            return name + ": *" + std::to_string(std::ranges::count(list, ',') + 1) + " {\na: " + list + "\n}\n";
        };
        const auto model = [](const std::string& head, const std::string& properties) {
            return "Model: " + head + " {\nProperties70: {\nP: \"RotationActive\", \"bool\", \"\", \"\",1\n" +
                   properties + "\n}\n}\n";
        };
        std::array<std::string, 4> lists;  // The vertices, the faces, and the vertices of each bone.
        const auto list = [&](int which, double number) {
            lists[which] += (lists[which].empty() ? "" : ",") + numberText(number);
        };
        const Mesh shape = brick();
        for (int vertex = 0; vertex < count(shape.positions); ++vertex) {
            for (const double number : shape.positions[vertex]) list(0, number);
            list(shape.positions[vertex].y() > 1 ? 3 : 2, vertex);
        }
        for (const auto& [a, b, c] : shape.triangles) {
            for (const int number : {a, b, -c - 1}) list(1, number);
        }
        const auto cluster = [&](const std::string& id, const std::string& vertices, const std::string& bind) {
            return "Deformer: " + id + ", \"SubDeformer::c\", \"Cluster\" {\n" + array("Indexes", vertices) +
                   array("Weights", "1,1,1,1") + array("Transform", bind) +
                   array("TransformLink", "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1") + "}\n";
        };
        std::string objects =
            model(R"(1, "Model::hip", "LimbNode")", "") + model(R"(2, "Model::knee", "LimbNode")", knee) +
            "AnimationStack: 8, \"AnimStack::bend\", \"\" {\n}\nAnimationLayer: 9, \"AnimLayer::a\", \"\" {\n}\n"
            "AnimationCurveNode: 10, \"AnimCurveNode::R\", \"\" {\n}\nAnimationCurve: 11, \"AnimCurve::\", \"\" {\n" +
            array("KeyTime", "0,46186158000") + array("KeyValueFloat", degrees) + "}\n";
        std::vector<std::string> links{"1,0", "2,1", "9,8", "10,9", R"(10,2, "Lcl Rotation")", R"(11,10, "d|Z")"};
        if (withMesh) {
            objects += model(R"(3, "Model::brick", "Mesh")", mesh) + "Geometry: 4, \"Geometry::brick\", \"Mesh\" {\n" +
                       array("Vertices", lists[0]) + array("PolygonVertexIndex", lists[1]) +
                       "}\nDeformer: 5, \"Deformer::s\", \"Skin\" {\n}\n" +
                       cluster("6", lists[2], "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1") + cluster("7", lists[3], kneeBind);
            links.insert(links.end(), {"3,0", "4,3", "5,4", "6,5", "7,5", "1,6", "2,7"});
        }
        std::string file = "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n" +
                           objects + "}\nConnections: {\n";
        for (const std::string& link : links) file += (link.ends_with('"') ? "C: \"OP\"," : "C: \"OO\",") + link + '\n';
        return file + "}\n";
    }
};

}  // namespace supple
