#include "core/io/assimp/conversion.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/io/assimp/looks.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

Affine affineOf(const aiMatrix4x4& matrix) {
    Affine transform = Affine::Identity();
    for (unsigned entry = 0; entry < 12; ++entry) transform(entry / 4, entry % 4) = matrix[entry / 4][entry % 4];
    return transform;
}

std::vector<Vec3f> vectorsOf(const aiVector3D* given, unsigned size) {
    std::vector<Vec3f> vectors;
    for (const aiVector3D& vector : std::span(given, given != nullptr ? size : 0))
        vectors.emplace_back(vector.x, vector.y, vector.z);
    return vectors;
}

std::span<aiBone*> bonesOf(const aiMesh& mesh) {
    return {mesh.mBones, mesh.HasBones() ? mesh.mNumBones : 0};
}

SourceMesh convertMesh(const aiMesh& mesh, unsigned uvChannel, bool withNormals) {
    const unsigned size = mesh.mNumVertices;
    SourceMesh result{.positions = vectorsOf(mesh.mVertices, size),
                      .normals = vectorsOf(withNormals ? mesh.mNormals : nullptr, size)};
    for (const Vec3f& uv : vectorsOf(mesh.mTextureCoords[mesh.HasTextureCoords(uvChannel) ? uvChannel : 0], size))
        result.uvs.emplace_back(uv.x(), 1 - uv.y());
    for (const aiColor4D& colour : std::span(mesh.mColors[0], mesh.HasVertexColors(0) ? size : 0))
        result.colours.emplace_back(colour.r, colour.g, colour.b, colour.a);
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        const auto corner = [&](int index) { return static_cast<int>(face.mIndices[index]); };
        if (face.mNumIndices == 3) result.triangles.push_back({corner(0), corner(1), corner(2)});
    }
    if (mesh.HasBones()) result.influences.resize(size);
    for (int bone = 0; bone < count(bonesOf(mesh)); ++bone) {
        for (const aiVertexWeight& share : std::span(mesh.mBones[bone]->mWeights, mesh.mBones[bone]->mNumWeights)) {
            if (share.mVertexId < size && std::isnormal(share.mWeight) && share.mWeight > 0)
                result.influences[share.mVertexId].push_back({bone, share.mWeight});
        }
    }
    for (const aiAnimMesh* shape : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
        std::vector<Vec3f>& offsets = result.targets.emplace_back().positions;
        if (shape->mNumVertices == size) offsets = vectorsOf(shape->mVertices, size);
        for (int vertex = 0; vertex < count(offsets); ++vertex) offsets[vertex] -= result.positions[vertex];
    }
    return result;
}

bool readKey(const aiVectorKey& key, Vec3& value) {
    value = {key.mValue.x, key.mValue.y, key.mValue.z};
    return value.allFinite();
}

bool readKey(const aiQuatKey& key, Eigen::Quaterniond& value) {
    value = {key.mValue.w, key.mValue.x, key.mValue.y, key.mValue.z};
    const bool usable = std::isnormal(value.squaredNorm());
    value.normalize();
    return usable;
}

/// Leaves out keys that are out of order or not finite.
template <class Key, class Value>
void readKeys(std::span<Key> given, double ticksPerSecond, Keys<Value>& keys) {
    for (const Key& key : given) {
        const double time = key.mTime / ticksPerSecond;
        Value value;
        if (!std::isfinite(time) || !readKey(key, value) || (!keys.times.empty() && time <= keys.times.back()))
            continue;
        keys.times.push_back(time);
        keys.values.push_back(value);
    }
}

/// Bones and channels refer to nodes by name.
class SceneConverter {
public:
    SceneConverter(const aiScene& scene, PolygonsByMesh polygons, const std::filesystem::path& file, bool withNormals,
                   const Progress& progress)
        : scene_(scene),
          polygons_(std::move(polygons)),
          file_(file),
          withNormals_(withNormals),
          progress_(progress),
          looks_(scene, file, progress) {}

    SourceScene convert() && {
        addNodes();
        for (int node = 0; node < count(sources_); ++node) {
            for (const unsigned mesh : std::span(sources_[node]->mMeshes, sources_[node]->mNumMeshes)) {
                if (mesh < scene_.mNumMeshes) addInstance(node, *scene_.mMeshes[mesh]);
            }
        }
        for (const aiAnimation* animation : std::span(scene_.mAnimations, scene_.mNumAnimations)) addClip(*animation);
        return std::move(result_);
    }

private:
    void addNodes() {
        std::vector<std::pair<const aiNode*, int>> waiting{{scene_.mRootNode, -1}};
        while (!waiting.empty()) {
            const auto [node, parent] = waiting.back();
            waiting.pop_back();
            if (node == nullptr) continue;
            const int index = count(sources_);
            const Affine local = affineOf(node->mTransformation);
            sources_.push_back(node);
            result_.nodes.push_back({decodeText(node->mName.C_Str()), parent, local, Stance::of(local)});
            // Artists often give a mesh the name of its bone.
            const auto [entry, isNew] = named_.try_emplace(result_.nodes.back().name, index);
            if (!isNew && node->mNumMeshes == 0)
                entry->second = entry->second >= 0 && sources_[entry->second]->mNumMeshes > 0 ? index : -1;
            for (unsigned child = node->mNumChildren; child-- > 0;) waiting.emplace_back(node->mChildren[child], index);
        }
    }

    /// Negative if there is none, or several.
    [[nodiscard]] int nodeCalled(const aiString& name) const {
        const auto found = named_.find(decodeText(name.C_Str()));
        return found != named_.end() ? found->second : -1;
    }

    void addInstance(int node, const aiMesh& mesh) {
        progress_.check();
        std::shared_ptr<const SourceMesh>& converted = meshes_[&mesh];
        if (!converted) {
            const Look look = looks_.read(mesh.mMaterialIndex);
            SourceMesh made = convertMesh(mesh, look.uvChannel, withNormals_);
            made.polygons = std::move(polygons_[&mesh]);
            made.material = static_cast<int>(std::min(mesh.mMaterialIndex, scene_.mNumMaterials));
            result_.materials.resize(scene_.mNumMaterials + 1);
            result_.materials[made.material] = look.part;
            converted = std::make_shared<const SourceMesh>(std::move(made));
        }
        // The meshes of one node are the materials of one shape, and share its targets.
        const SourceInstance* last = result_.instances.empty() ? nullptr : &result_.instances.back();
        const bool shares = last != nullptr && last->node == node && last->mesh->targets.size() == mesh.mNumAnimMeshes;
        SourceInstance instance{
            .mesh = converted, .node = node, .firstMorph = shares ? last->firstMorph : count(result_.morphs)};
        for (const aiAnimMesh* shape : std::span(mesh.mAnimMeshes, shares ? 0 : mesh.mNumAnimMeshes))
            result_.morphs.push_back({unusedName(result_.morphs, decodeText(shape->mName.C_Str()))});
        for (const aiBone* bone : bonesOf(mesh))
            instance.bones.push_back(
                {decodeText(bone->mName.C_Str()), nodeCalled(bone->mName), affineOf(bone->mOffsetMatrix)});
        result_.instances.push_back(std::move(instance));
    }

    void addClip(const aiAnimation& animation) {
        constexpr double usualTicksPerSecond = 25;
        const double rate = animation.mTicksPerSecond > 0 ? animation.mTicksPerSecond : usualTicksPerSecond;
        Clip clip{.name = decodeText(animation.mName.C_Str()), .tracks = std::vector<NodeTrack>(sources_.size())};
        unsigned dropped = animation.mNumMeshChannels + animation.mNumMorphMeshChannels;
        for (const aiNodeAnim* channel : std::span(animation.mChannels, animation.mNumChannels)) {
            const int node = nodeCalled(channel->mNodeName);
            dropped += node < 0 ? 1 : 0;
            if (node < 0) continue;
            NodeTrack& track = clip.tracks[node];
            readKeys(std::span(channel->mPositionKeys, channel->mNumPositionKeys), rate, track.translation);
            readKeys(std::span(channel->mRotationKeys, channel->mNumRotationKeys), rate, track.rotation);
            readKeys(std::span(channel->mScalingKeys, channel->mNumScalingKeys), rate, track.scale);
        }
        if (dropped > 0) {
            progress_.warn(file_.string() + ": " + std::to_string(dropped) + " channels of the clip \"" + clip.name +
                           "\" are left out, since they move vertices or name no single node");
        }
        result_.addClip(std::move(clip));
    }

    const aiScene& scene_;
    PolygonsByMesh polygons_;
    const std::filesystem::path& file_;
    bool withNormals_;
    const Progress& progress_;
    LookReader looks_;
    SourceScene result_;
    std::vector<const aiNode*> sources_;
    std::map<std::string, int> named_;
    std::map<const aiMesh*, std::shared_ptr<const SourceMesh>> meshes_;
};

}  // namespace

void checkFaces(const aiScene& scene) {
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
        if (mesh == nullptr || (mesh->mNumFaces > 0 && mesh->mFaces == nullptr) ||
            (mesh->mNumVertices > 0 && mesh->mVertices == nullptr)) {
            throw InputError("one of its meshes is incomplete");
        }
        for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
            const auto absent = [&](unsigned vertex) { return vertex >= mesh->mNumVertices; };
            if (face.mIndices == nullptr) throw InputError("a face has no vertices");
            if (std::ranges::any_of(std::span(face.mIndices, face.mNumIndices), absent)) {
                throw InputError("a face names a vertex that the file does not have");
            }
        }
    }
}

PolygonsByMesh polygonsOf(const aiScene& scene) {
    PolygonsByMesh polygons;
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
        const std::span faces(mesh->mFaces, mesh->mNumFaces);
        if (std::ranges::all_of(faces, [](const aiFace& face) { return face.mNumIndices <= 3; })) continue;
        std::vector<std::vector<int>>& own = polygons[mesh];
        for (const aiFace& face : faces) {
            if (face.mNumIndices >= 3) own.emplace_back(face.mIndices, face.mIndices + face.mNumIndices);
        }
    }
    return polygons;
}

SourceScene convertScene(const aiScene& scene, PolygonsByMesh polygons, const std::filesystem::path& file,
                         bool withNormals, const Progress& progress) {
    return SceneConverter(scene, std::move(polygons), file, withNormals, progress).convert();
}

}  // namespace supple
