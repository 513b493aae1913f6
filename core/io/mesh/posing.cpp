#include "core/io/mesh/posing.hpp"

#include <assimp/scene.h>

#include <cmath>
#include <span>

namespace supple {
namespace {

using Eigen::Affine3d;

Affine3d toAffine(const aiMatrix4x4& matrix) {
    Affine3d transform = Affine3d::Identity();
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = 0; column < 4; ++column) transform(row, column) = matrix[row][column];
    }
    return transform;
}

Vec3 toVector(const aiVector3D& vector) {
    return {vector.x, vector.y, vector.z};
}

Vec3 morphedPosition(const aiMesh& mesh, unsigned vertex) {
    const Vec3 base = toVector(mesh.mVertices[vertex]);
    Vec3 position = base;
    for (const aiAnimMesh* target : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
        if (target->mWeight == 0 || !target->HasPositions() || vertex >= target->mNumVertices) continue;
        position += target->mWeight * (toVector(target->mVertices[vertex]) - base);
    }
    return position;
}

Vec3f turnedNormal(const Mat3& linear, const aiVector3D& given) {
    const Vec3 normal = linear.inverse().transpose() * toVector(given);
    return std::isnormal(normal.squaredNorm()) ? Vec3f(normal.normalized().cast<float>()) : Vec3f::Zero();
}

}  // namespace

NodeTree::NodeTree(const aiScene& scene) {
    std::vector<std::pair<const aiNode*, Affine3d>> waiting{{scene.mRootNode, Affine3d::Identity()}};
    while (!waiting.empty()) {
        const auto [node, parent] = waiting.back();
        waiting.pop_back();
        if (node == nullptr) continue;
        const Affine3d transform = parent * toAffine(node->mTransformation);
        const auto [entry, isNew] = named_.try_emplace(node->mName.C_Str(), transform);
        if (!isNew && entry->second && !entry->second->isApprox(transform)) entry->second.reset();
        for (const unsigned mesh : std::span(node->mMeshes, node->mNumMeshes)) {
            if (mesh < scene.mNumMeshes) instances_.push_back({scene.mMeshes[mesh], transform, node});
        }
        for (unsigned child = node->mNumChildren; child-- > 0;) waiting.emplace_back(node->mChildren[child], transform);
    }
}

std::vector<Affine3d> NodeTree::skinTransforms(const MeshInstance& instance) const {
    const aiMesh& mesh = *instance.mesh;
    if (!mesh.HasBones()) return {};
    std::vector<Affine3d> transforms(mesh.mNumVertices, Affine3d(Eigen::Matrix4d::Zero()));
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
        const auto node = named_.find(bone->mName.C_Str());
        if (node == named_.end() || !node->second) return {};
        const Affine3d transform = *node->second * toAffine(bone->mOffsetMatrix);
        for (const aiVertexWeight& share : std::span(bone->mWeights, bone->mNumWeights)) {
            if (share.mVertexId >= mesh.mNumVertices || share.mWeight <= 0) continue;
            transforms[share.mVertexId].matrix() += share.mWeight * transform.matrix();
        }
    }
    for (Affine3d& transform : transforms) {
        const double totalWeight = transform(3, 3);
        transform = totalWeight > 0 ? Affine3d(transform.matrix() / totalWeight) : instance.transform;
    }
    return transforms;
}

PosedVertices NodeTree::pose(const MeshInstance& instance, bool morphed) const {
    const aiMesh& mesh = *instance.mesh;
    const std::vector<Affine3d> skin = skinTransforms(instance);
    PosedVertices posed;
    posed.positions.reserve(mesh.mNumVertices);
    unsigned mirroredVertices = 0;
    for (unsigned vertex = 0; vertex < mesh.mNumVertices; ++vertex) {
        const Affine3d& transform = skin.empty() ? instance.transform : skin[vertex];
        const Vec3 unposed = morphed ? morphedPosition(mesh, vertex) : toVector(mesh.mVertices[vertex]);
        posed.positions.push_back(transform * unposed);
        if (mesh.HasBones()) posed.unposed.push_back(unposed);
        if (mesh.HasNormals()) posed.normals.push_back(turnedNormal(transform.linear(), mesh.mNormals[vertex]));
        if (transform.linear().determinant() < 0) ++mirroredVertices;
    }
    posed.mirrored = mirroredVertices > mesh.mNumVertices / 2;
    return posed;
}

}  // namespace supple
