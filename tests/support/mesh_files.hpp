#pragma once

#include <string>

#include "core/geometry/mesh.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/geometry/weld.hpp"
#include "core/io/text.hpp"

// Meshes as the bytes of files in several formats, written without the code under test.

namespace supple {

inline Mesh brick(const Vec3& size = {1, 2, 3}) {
    return welded(tessellate(Box{Vec3::Zero(), size}).mesh);
}

template <class Number>
void appendRaw(std::string& bytes, Number number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

inline void appendFloats(std::string& bytes, const Vec3& vector) {
    for (const double value : vector) appendRaw(bytes, static_cast<float>(value));
}

inline std::string wordsOf(const Vec3& vector) {
    return numberText(vector.x()) + ' ' + numberText(vector.y()) + ' ' + numberText(vector.z());
}

/// A line for each vertex, then one for each triangle.
inline std::string listsOf(const Mesh& mesh, const std::string& vertexStart, const std::string& faceStart, int base) {
    std::string text;
    for (const Vec3& position : mesh.positions) text += vertexStart + wordsOf(position) + '\n';
    for (const auto& [a, b, c] : mesh.triangles) text += faceStart + wordsOf(Vec3(a + base, b + base, c + base)) + '\n';
    return text;
}

inline std::string objOf(const Mesh& mesh) {
    return listsOf(mesh, "v ", "f ", 1);
}

inline std::string offOf(const Mesh& mesh) {
    return "OFF\n" + wordsOf(Vec3(count(mesh.positions), count(mesh.triangles), 0)) + '\n' + listsOf(mesh, "", "3 ", 0);
}

inline std::string plyOf(const Mesh& mesh, bool binary) {
    std::string bytes = std::string("ply\nformat ") + (binary ? "binary_little_endian" : "ascii") +
                        " 1.0\nelement vertex " + std::to_string(mesh.positions.size()) +
                        "\nproperty float x\nproperty float y\nproperty float z\nelement face " +
                        std::to_string(mesh.triangles.size()) +
                        "\nproperty list uchar int vertex_indices\nend_header\n";
    if (!binary) return bytes + listsOf(mesh, "", "3 ", 0);
    for (const Vec3& position : mesh.positions) appendFloats(bytes, position);
    for (const Triangle& triangle : mesh.triangles) {
        bytes += '\3';
        appendRaw(bytes, triangle);
    }
    return bytes;
}

/// The binary form starts with "solid" too, as those of many programs do.
inline std::string stlOf(const Mesh& mesh, bool binary) {
    std::string bytes = "solid brick\n";
    if (binary) {
        bytes.resize(80, ' ');
        appendRaw(bytes, count(mesh.triangles));
    }
    for (const Triangle& triangle : mesh.triangles) {
        bytes += binary ? std::string(12, '\0') : "facet normal 0 0 0\nouter loop\n";
        for (const int vertex : triangle) {
            if (binary) appendFloats(bytes, mesh.positions[vertex]);
            if (!binary) bytes += "vertex " + wordsOf(mesh.positions[vertex]) + '\n';
        }
        bytes += binary ? std::string(2, '\0') : "endloop\nendfacet\n";
    }
    return binary ? bytes : bytes + "endsolid brick\n";
}

/// ASCII text as Windows Notepad saves it under "Unicode".
inline std::string asUtf16(const std::string& text) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : text) {
        if (letter == '\n') appendRaw(bytes, u'\r');
        appendRaw(bytes, static_cast<char16_t>(letter));
    }
    return bytes;
}

}  // namespace supple
