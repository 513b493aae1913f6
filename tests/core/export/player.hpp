#pragma once

#include <gtest/gtest.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "core/io/json.hpp"
#include "core/io/text.hpp"

namespace supple {

/// Plays a .glb file as the glTF specification says, without the code under test.
class Player {
public:
    struct Vertex {
        Vec3 rest;
        Vec3 position;
        Vec3 normal;
    };

    explicit Player(const std::filesystem::path& path) : bytes_(readBytes(path)) {
        EXPECT_EQ(numberAt<std::uint32_t>(8), bytes_.size());
        const auto length = numberAt<std::uint32_t>(12);
        gltf = parseJson(bytes_.substr(20, length));
        buffer_ = 28 + length;
    }

    [[nodiscard]] std::string view(const Json& index) const {
        const Json& entry = item("bufferViews", index);
        return bytes_.substr(buffer_ + entry["byteOffset"].get<std::size_t>(), entry["byteLength"]);
    }

    [[nodiscard]] std::vector<double> read(const Json& index) const {
        const Json& accessor = item("accessors", index);
        const Json& entry = item("bufferViews", accessor["bufferView"]);
        const int type = accessor["componentType"];
        const std::size_t start = buffer_ + entry["byteOffset"].get<std::size_t>();
        const std::size_t end = start + entry["byteLength"].get<std::size_t>();
        std::vector<double> numbers;
        for (std::size_t at = start; at < end; at += type == 5121 ? 1 : type == 5123 ? 2 : 4) {
            if (type == 5121) numbers.push_back(numberAt<std::uint8_t>(at));
            if (type == 5123) numbers.push_back(numberAt<std::uint16_t>(at));
            if (type == 5125) numbers.push_back(numberAt<std::uint32_t>(at));
            if (type == 5126) numbers.push_back(numberAt<float>(at));
        }
        return numbers;
    }

    [[nodiscard]] std::vector<Vertex> play(int body, double time) const {
        const std::vector<Eigen::Affine3d> nodes = nodesAt(time);
        const Json& skin = gltf["skins"][body];
        const std::vector<double> binds = read(skin["inverseBindMatrices"]);
        std::vector<Vertex> vertices;
        for (const Json& primitive : gltf["meshes"][body]["primitives"]) {
            const Json& attributes = primitive["attributes"];
            const std::vector<double> rest = read(attributes["POSITION"]);
            const std::vector<double> normals = read(attributes["NORMAL"]);
            const std::vector<double> joints = read(attributes["JOINTS_0"]);
            const std::vector<double> weights = read(attributes["WEIGHTS_0"]);
            for (int vertex = 0; vertex < count(rest) / 3; ++vertex) {
                const Eigen::Vector4d own(&weights[4 * vertex]);
                EXPECT_TRUE(own.minCoeff() >= 0 && std::abs(own.sum() - 1) < 2e-7) << own.transpose();
                Eigen::Affine3d blend(Eigen::Matrix4d::Zero().eval());
                for (int i = 0; i < 4; ++i) {
                    const int joint = static_cast<int>(joints[4 * vertex + i]);
                    blend.matrix() +=
                        own[i] * nodes[skin["joints"][joint]].matrix() * Eigen::Matrix4d(&binds[16 * joint]);
                }
                const Vec3 x(&rest[3 * vertex]);
                vertices.push_back({x, blend * x, (blend.linear() * Vec3(&normals[3 * vertex])).normalized()});
            }
        }
        return vertices;
    }

    /// Each node's transform to the world.
    [[nodiscard]] std::vector<Eigen::Affine3d> nodesAt(double time) const {
        Json nodes = gltf["nodes"];
        const Json& animation = gltf["animations"][0];
        for (const Json& channel : animation["channels"]) {
            const Json& target = channel["target"];
            nodes[target["node"].get<int>()][target["path"].get<std::string>()] =
                sample(animation["samplers"][channel["sampler"].get<int>()], time);
        }
        std::vector<Eigen::Affine3d> world(nodes.size(), Eigen::Affine3d::Identity());
        for (int index = 0; index < count(nodes); ++index) {
            const Json& node = nodes[index];
            world[index].translate(Vec3(node.value("translation", std::vector<double>{0, 0, 0}).data()));
            world[index].rotate(Eigen::Quaterniond(node.value("rotation", std::vector<double>{0, 0, 0, 1}).data()));
            world[index].scale(Vec3(node.value("scale", std::vector<double>{1, 1, 1}).data()));
            for (const int child : node.value("children", std::vector<int>())) {
                EXPECT_GT(child, index);
                world[child] = world[index];
            }
        }
        return world;
    }

    Json gltf;

private:
    [[nodiscard]] const Json& item(const char* list, const Json& index) const { return gltf[list][index.get<int>()]; }

    template <class Number>
    [[nodiscard]] Number numberAt(std::size_t offset) const {
        Number number{};
        std::memcpy(&number, &bytes_.at(offset), sizeof number);
        return number;
    }

    [[nodiscard]] std::vector<double> sample(const Json& sampler, double time) const {
        const std::vector<double> times = read(sampler["input"]);
        const std::vector<double> values = read(sampler["output"]);
        const int width = count(values) / count(times);
        int key = 0;
        while (key + 1 < count(times) && times[key + 1] <= static_cast<float>(time)) ++key;
        const double* from = &values[width * key];
        if (key + 1 == count(times) || time < times[0] || sampler["interpolation"] == "STEP")
            return {from, from + width};
        const double part = (time - times[key]) / (times[key + 1] - times[key]);
        if (width == 3) {
            const Vec3 value = (1 - part) * Vec3(from) + part * Vec3(from + 3);
            return {value.begin(), value.end()};
        }
        const Eigen::Vector4d value = Eigen::Quaterniond(from).slerp(part, Eigen::Quaterniond(from + 4)).coeffs();
        return {value.begin(), value.end()};
    }

    std::string bytes_;
    std::size_t buffer_ = 0;
};

}  // namespace supple
