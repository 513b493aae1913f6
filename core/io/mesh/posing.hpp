#pragma once

#include "core/io/mesh/source.hpp"

namespace supple {

/// An instance's vertices in the pose and with the morph weights that its file is stored with.
class PosedInstance {
public:
    PosedInstance(const SourceScene& scene, const std::vector<Affine>& places, const SourceInstance& instance);

    /// Empty for a vertex that follows its node, and not bones.
    [[nodiscard]] std::span<const Influence> influences(int vertex) const;
    /// From the mesh's space to the file's.
    [[nodiscard]] Affine transform(int vertex) const;
    /// These two are in the mesh's space, with the morph targets added.
    [[nodiscard]] Vec3 position(int vertex) const;
    [[nodiscard]] Vec3 normal(int vertex) const;
    /// Whether its triangles must be turned over to keep facing outwards.
    [[nodiscard]] bool mirrored() const;

private:
    const SourceMesh& mesh_;
    Affine place_;
    std::vector<Affine> bones_;  ///< Empty if there are none, or if one cannot be identified.
    std::vector<std::pair<const SourceMesh::Target*, double>> targets_;  ///< Those that have a weight.
};

/// Zero where it is unusable.
Vec3f turnedNormal(const Mat3& linear, const Vec3& normal);

}  // namespace supple
